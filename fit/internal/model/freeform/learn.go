package freeform

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"unblend/data"
	"unblend/fit/internal/infer"
	"unblend/fit/internal/model"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/setting"
)

const (
	learningRounds = 40
	learningDraws  = 60  // of each object in each round
	mostObjects    = 250 // the best sampled
	leastObjects   = 8

	// How many bands' worth of say the plain log-normal has in the family, and the family at each knot.
	plainWeight, familyWeight = 1, 5
)

// Learn finds the Shape of highest marginal likelihood for unlensed transients of one family, by
// expectation-maximisation. It uses those with a redshift whose rise and decline were seen.
func Learn(ctx context.Context, objects []*data.Lightcurve) (Shape, error) {
	examples := examplesOf(objects)
	if len(examples) < leastObjects {
		return Shape{}, fmt.Errorf("a shape needs %d objects with a redshift and a curve seen to rise and fall, and there are %d", leastObjects, len(examples))
	}
	shape, rng := plainShape(), rand.New(rand.NewPCG(0, model.EvidenceStream))
	for round := range learningRounds {
		t := &tally{series: make([]moments, len(knots))}
		for _, e := range examples {
			if err := e.expect(ctx, &shape, rng, t); err != nil {
				return Shape{}, err
			}
		}
		if len(t.objects) < leastObjects {
			return Shape{}, fmt.Errorf("a smooth curve follows only %d of the objects, and a shape needs %d", len(t.objects), leastObjects)
		}
		// The envelope settles first, or the series would take up a time scale that is merely wrong.
		t.maximise(&shape, round >= learningRounds/5)
	}
	slices.Sort(shape.Objects)
	shape.Count = len(objects)
	return shape, nil
}

// example is one object to learn from.
type example struct {
	id     string
	bands  []prep.Band
	priors Priors
	best   []float64 // the coordinates of its peak in the last round
}

func examplesOf(objects []*data.Lightcurve) (examples []*example) {
	settings := setting.Values{Table: slices.Concat(setting.Common, fields)}
	for _, curve := range objects {
		plan := prep.NewPlan(curve, settings)
		choosePoints(plan)
		if plan.Problem != "" || plan.Gap != "" || curve.Redshift == 0 {
			continue
		}
		examples = append(examples, &example{id: curve.ID, bands: plan.Series(), priors: Priors{
			Start: setting.Pair(onsetRange(plan)), B: [2]float64{1, 7.5}, Sigma: [2]float64{0.15, 1.2}, Flexibility: 1,
			Redshift: curve.Redshift, Bright: plan.Event.First - plan.TimeZero, learning: true,
		}})
	}
	points := func(e *example) (n int) {
		for _, b := range e.bands {
			n += len(b.Time)
		}
		return n
	}
	slices.SortFunc(examples, func(a, b *example) int { return cmp.Or(points(b)-points(a), cmp.Compare(a.id, b.id)) })
	return examples[:min(len(examples), mostObjects)]
}

// tally holds the posterior moments of one round.
type tally struct {
	objects  []string
	envelope moments
	series   []moments // by knot
	bands    []float64 // by knot; series is weighted by each draw's stiffness, and this is not
}

// expect adds an object's posterior to the tally, unless the shape misses its points.
func (e *example) expect(ctx context.Context, shape *Shape, rng *rand.Rand, t *tally) error {
	const clipAt, worstErrorScale = 4, 3
	clipped := noneClipped(e.bands)
	m := New(e.bands, clipped, shape, e.priors, 1)
	starts := m.Guesses(nil, nil)
	if e.best != nil {
		starts = [][]float64{starts[0], e.best}
	}
	best := summits(m, starts)[0]
	if m.clip(best.X, clipAt, clipped) {
		m = New(e.bands, clipped, shape, e.priors, 1)
		best = infer.Summit(m, best.X)
	}
	e.best = best.X
	posterior := infer.Laplace(best)
	if err := posterior.Integrate(ctx, rng, learningDraws); err != nil {
		return err
	}
	if m.transform(e.best); posterior.Draws == nil || m.value[m.errorScale()] > worstErrorScale {
		return nil
	}
	t.objects = append(t.objects, e.id)
	t.add(m, posterior.Draws, math.Log1p(e.priors.Redshift))
	return nil
}

func (t *tally) add(m *Model, draws []infer.Draw, lnDilation float64) {
	if t.bands == nil {
		t.bands = make([]float64, len(knots))
	}
	for _, d := range draws {
		if d.Weight < 1e-3 {
			continue
		}
		m.transform(d.X)
		m.placeImages()
		v := m.value[m.ends():]
		t.envelope.add(d.Weight, []float64{v[0] - lnDilation, v[1], v[2] - lnDilation, v[3]}, nil)
		_, stiffness := m.weights()
		for j := range m.bands {
			m.solve(j)
			b := &m.bands[j]
			covariance := b.covariance()
			for k, share := range b.shares {
				t.series[k].add(d.Weight*share*stiffness, b.mean, covariance)
				t.bands[k] += d.Weight * share
			}
		}
	}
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
	var family moments
	own := make([]Gaussian, len(knots))
	for k := range knots {
		own[k] = t.series[k].gaussian()
		floats.Scale(t.series[k].weight/t.bands[k], own[k].Covariance)
		family.add(t.bands[k], own[k].Mean, own[k].Covariance)
	}
	family.add(plainWeight, family.gaussian().Mean, plain.Series[0].Covariance)
	all := family.gaussian()
	for k := range knots {
		var at moments
		at.add(t.bands[k], own[k].Mean, own[k].Covariance)
		at.add(familyWeight, all.Mean, all.Covariance)
		shape.Series[k] = at.gaussian()
	}
}

// plainShape is where learning starts: a log-normal of almost any time scale, with smooth departures of a tenth
// of its peak that fade toward the onset and the tail.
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
	var half, covariance mat.Dense
	_ = half.Solve(design, wander) // Solve fails only on a singular design, and this one is fixed.
	_ = covariance.Solve(design, half.T())
	series := Gaussian{make([]float64, terms), covariance.RawMatrix().Data}
	series.Mean[0] = 1
	return Shape{
		Series: slices.Repeat([]Gaussian{series}, len(knots)),
		Envelope: Gaussian{[]float64{3.5, 0.6, 3.5, 0.6}, []float64{
			0.5, 0, 0.4, 0,
			0, 0.04, 0, 0.03,
			0.4, 0, 0.5, 0,
			0, 0.03, 0, 0.04,
		}},
	}
}
