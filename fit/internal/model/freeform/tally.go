package freeform

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/infer"
	"unblend/fit/internal/kernel"
)

// How many bands' worth of say the plain log-normal has in the family, and the family at each knot.
const plainWeight, familyWeight = 1, 5

// tally holds the posterior moments of one round of learning.
type tally struct {
	objects   []string
	envelope  moments
	departure moments        // of its place in its range
	shared    stiffMoments   // of the factors, once for each object
	series    []stiffMoments // by knot
}

// stiffMoments gathers Gaussians that were each drawn with a stiffness of its own, and gives the one for a stiffness of 1.
type stiffMoments struct {
	moments
	count float64
}

func (s *stiffMoments) add(weight, stiffness float64, g Gaussian) {
	s.moments.add(weight*stiffness, g.Mean, g.Covariance)
	s.count += weight
}

func (s *stiffMoments) gaussian() Gaussian {
	g := s.moments.gaussian()
	floats.Scale(s.weight/s.count, g.Covariance)
	return g
}

func newTally() *tally { return &tally{series: make([]stiffMoments, len(knots))} }

func (t *tally) add(m *Model, draws []infer.Draw, lnDilation float64) {
	for _, d := range draws {
		if d.Weight < 1e-3 {
			continue
		}
		m.transform(d.X)
		m.placeImages()
		v := m.value[m.ends():]
		t.envelope.add(d.Weight, []float64{v[0] - lnDilation, v[1], v[2] - lnDilation, v[3]}, nil)
		t.departure.add(d.Weight, m.place[m.flex():][:1], nil)
		_, stiffness := m.weights()
		m.solve(m.envelopeOf)
		for j := range m.bands {
			posterior := m.bands[j].series()
			if j == 0 {
				t.shared.add(d.Weight, stiffness, posterior.leading(factors))
			}
			for k, share := range m.bands[j].shares {
				t.series[k].add(d.Weight*share, stiffness, posterior)
			}
		}
	}
}

// series is the band's posterior in the form of Shape.Series.
func (b *band) series() Gaussian {
	toSeries := mat.NewDense(joint, constant, nil)
	for i := range factors {
		toSeries.Set(i, terms+i, 1)
	}
	for i := range terms {
		toSeries.SetRow(factors+i, b.lift[i][:constant])
	}
	var covariance mat.Dense
	covariance.Product(toSeries, mat.NewDense(constant, constant, b.covariance()), toSeries.T())
	return Gaussian{slices.Concat(b.second[constant][terms:constant], b.coefficients(nil)), covariance.RawMatrix().Data}
}

// maximise moves the shape to the tally's moments. Where few bands fall near a knot, it keeps close to the rest.
func (t *tally) maximise(shape *Shape, series bool) {
	plain := plainShape()
	seen := t.envelope.gaussian()
	t.envelope.add(plainWeight, seen.Mean, floats.ScaleTo(make([]float64, len(seen.Covariance)), 0.1, plain.Envelope.Covariance))
	shape.Objects, shape.Envelope = t.objects, t.envelope.gaussian()
	if !series {
		return
	}
	shape.Rarity = likeliestRate(t.departure.gaussian().Mean[0])
	var family moments
	own := make([]Gaussian, len(knots))
	for k := range knots {
		own[k] = t.series[k].gaussian()
		family.add(t.series[k].count, own[k].Mean, own[k].Covariance)
	}
	family.add(plainWeight, family.gaussian().Mean, plain.Series[0].Covariance)
	all := family.gaussian()
	for k := range knots {
		var at moments
		at.add(t.series[k].count, own[k].Mean, own[k].Covariance)
		at.add(familyWeight, all.Mean, all.Covariance)
		shape.Series[k] = standardise(at.gaussian(), t.shared.gaussian())
	}
}

// likeliestRate is that of lnTilt's distribution, for places with this mean.
func likeliestRate(mean float64) (best float64) {
	const most, step = 8, 0.05
	for rate := step; rate <= most; rate += step {
		if lnTilt(rate)-rate*mean > lnTilt(best)-best*mean {
			best = rate
		}
	}
	return best
}

// standardise keeps the coefficients' regression on the factors, lets those follow the family's own distribution,
// and then measures them in its standard deviations. That is the parameter expansion of Liu, Rubin and Wu.
func standardise(series, shared Gaussian) Gaussian {
	root, sharedRoot := lowerRoot(series), lowerRoot(shared)
	own, loadings := root.Slice(0, factors, 0, factors).(*mat.Dense), root.Slice(factors, joint, 0, factors).(*mat.Dense)
	var regression mat.Dense
	_ = regression.Solve(own.T(), loadings.T()) // the plain shape's share keeps own regular
	var shift mat.VecDense
	shift.MulVec(regression.T(), mat.NewVecDense(factors, floats.SubTo(make([]float64, factors), shared.Mean, series.Mean[:factors])))
	loadings.Mul(regression.T(), sharedRoot)
	own.Zero()
	for i := range factors {
		own.Set(i, i, 1)
	}
	mean := make([]float64, joint)
	floats.AddTo(mean[factors:], series.Mean[factors:], shift.RawVector().Data)
	return withRoot(mean, root)
}

func lowerRoot(g Gaussian) *mat.Dense {
	n, root := len(g.Mean), slices.Clone(g.Covariance)
	kernel.Cholesky(root, n)
	for i := range n {
		clear(root[i*n+i+1 : (i+1)*n])
	}
	return mat.NewDense(n, n, root)
}

func withRoot(mean []float64, root *mat.Dense) Gaussian {
	var covariance mat.Dense
	covariance.Mul(root, root.T())
	return Gaussian{mean, covariance.RawMatrix().Data}
}

func (g Gaussian) leading(n int) Gaussian {
	return Gaussian{g.Mean[:n], mat.DenseCopyOf(mat.NewDense(len(g.Mean), len(g.Mean), g.Covariance).Slice(0, n, 0, n)).RawMatrix().Data}
}

// plainShape is where learning starts: a log-normal of almost any time scale, with smooth departures of a tenth
// of its peak that fade toward the onset and the tail. The bands share half of the largest ones.
func plainShape() Shape {
	const dates, reach, scatter, coherence, roughness = 60, 4.8, 0.1, 1.1, 0.003 // times are in units of σ
	design, wander := mat.NewDense(dates, terms, nil), mat.NewSymDense(dates, nil)
	at := func(i int) float64 { return reach * (2*float64(i)/(dates-1) - 1) }
	size := func(u float64) float64 { return scatter * math.Exp(-(u-1)*(u-1)/10) }
	for i := range dates {
		for k := range terms {
			var unit [terms]float64
			unit[k] = 1
			design.Set(i, k, basisFor(1).Flux(1, 1, unit[:], math.Exp(at(i))))
		}
		for j := range i + 1 {
			apart := (at(i) - at(j)) / coherence
			wander.SetSym(i, j, size(at(i))*size(at(j))*math.Exp(-apart*apart/2))
		}
		wander.SetSym(i, i, wander.At(i, i)+roughness*roughness)
	}
	var eigen mat.EigenSym
	var curves, modes mat.Dense
	eigen.Factorize(wander, true)
	eigen.VectorsTo(&curves)
	_ = modes.Solve(design, &curves) // Solve fails only on a singular design, and this one is fixed.
	root := mat.NewDense(joint, factors+dates, nil)
	for k, variance := range eigen.Values(nil) { // the largest come last
		factor, column := dates-1-k, mat.Col(nil, k, &modes)
		floats.Scale(math.Sqrt(variance), column)
		if factor < factors {
			floats.Scale(math.Sqrt(0.5), column)
			root.SetCol(factor, slices.Concat(make([]float64, factors), column))
			root.Set(factor, factor, 1)
		}
		root.SetCol(factors+k, slices.Concat(make([]float64, factors), column))
	}
	mean := make([]float64, joint)
	mean[factors] = 1
	return Shape{
		Series: slices.Repeat([]Gaussian{withRoot(mean, root)}, len(knots)),
		Envelope: Gaussian{[]float64{3.5, 0.6, 3.5, 0.6}, []float64{
			0.5, 0, 0.4, 0,
			0, 0.04, 0, 0.03,
			0.4, 0, 0.5, 0,
			0, 0.03, 0, 0.04,
		}},
	}
}
