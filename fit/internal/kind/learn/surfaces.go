package learn

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/kind"
)

// Mean, Slow and the modes are learned by factor analysis, with everything else about an object integrated out.
// A step corrects the loading of each of z = (1, ln stretch, θ…) by a sum of the basis's functions B:
//
//	miss = Σₐ zₐ (loadingₐ + B stepₐ) + noise.

// whitened is an object's part in that, in terms that make its noise white.
type whitened struct {
	design      *mat.Dense // B
	loadings    *mat.Dense // minus the miss, and then the factors' loadings
	information []float64  // the upper triangle of BᵀB
}

func (l *learner) whiten(lin *linear) *whitened {
	n, factors := lin.loadings.Dims()
	size := len(l.basis.pairs)
	w := &whitened{design: mat.NewDense(n, size, nil), loadings: mat.NewDense(n, 1+factors, nil)}
	for i, r := range lin.rows {
		l.basis.at(w.design.RawRowView(i), lin.across[i], lin.along[i], r.Model)
		w.loadings.SetRow(i, append([]float64{-lin.miss.AtVec(i)}, lin.loadings.RawRowView(i)...))
	}
	var root mat.Cholesky
	if !root.Factorize(upper(lin.rest)) {
		return nil
	}
	var u mat.TriDense
	root.UTo(&u)
	blas64.Trsm(blas.Left, blas.Trans, 1, u.RawTriangular(), w.design.RawMatrix())
	blas64.Trsm(blas.Left, blas.Trans, 1, u.RawTriangular(), w.loadings.RawMatrix())
	full := product(w.design.T(), w.design)
	w.information = make([]float64, 0, size*(size+1)/2)
	for p := range size {
		w.information = append(w.information, full.RawRowView(p)[p:]...)
	}
	return w
}

// expect gives the posterior mean of z zᵀ after a step, and the slope of ln L in the step.
func (w *whitened) expect(step *mat.Dense) (second, slope *mat.Dense) {
	loadings := product(w.design, step.T())
	loadings.Add(loadings, w.loadings)
	n := loadings.RawMatrix().Cols
	// With z₀ free, zᵀ(LᵀL + I)z would be the exponent. Holding it at 1 leaves the rest of the rows.
	cross := product(loadings.T(), loadings)
	precision := mat.DenseCopyOf(cross.Slice(1, n, 1, n))
	addScaled(precision, 1, identity(n-1))
	covariance := power(precision, -1)
	mean := mat.NewVecDense(n, nil)
	mean.SliceVec(1, n).(*mat.VecDense).MulVec(covariance, cross.ColView(0).(*mat.VecDense).SliceVec(1, n))
	mean.ScaleVec(-1, mean)
	mean.SetVec(0, 1)
	second = product(mean, mean.T())
	addScaled(second.Slice(1, n, 1, n).(*mat.Dense), 1, covariance)
	slope = product(second, loadings.T(), w.design)
	slope.Scale(-1, slope)
	return second, slope
}

// learnSurfaces takes some steps of expectation and maximisation, and gives the surfaces that result.
func (l *learner) learnSurfaces(objects []*whitened, stretch [2]float64) []kind.Surface {
	const steps = 6
	n, size := l.corrections.Dims()
	// The corrections multiply ln stretch itself, and the steps its standardised value.
	toCorrections := identity(n)
	toCorrections.Set(0, 1, -stretch[0]/stretch[1])
	toCorrections.Set(1, 1, 1/stretch[1])

	step, corrections := mat.NewDense(n, size, nil), mat.DenseCopyOf(l.corrections)
	var root mat.Cholesky
	for round := range steps {
		seconds, slopes := make([]*mat.Dense, len(objects)), make([]*mat.Dense, len(objects))
		l.each(len(objects), func(i int) { seconds[i], slopes[i] = objects[i].expect(step) })
		slope := mat.NewDense(n, size, nil)
		for _, s := range slopes {
			slope.Add(slope, s)
		}
		// The information changes little, so that one factoring serves for several steps.
		var information *mat.Dense
		if round%3 == 0 {
			information = l.information(objects, seconds)
		}
		l.addPriors(corrections, toCorrections, slope, information)
		if information != nil && !root.Factorize(upper(information)) {
			break
		}
		var change mat.VecDense
		_ = root.SolveVecTo(&change, mat.NewVecDense(n*size, slope.RawMatrix().Data)) // it only warns of the condition number
		addScaled(step, 1, mat.NewDense(n, size, change.RawVector().Data))
		corrections.Add(l.corrections, product(toCorrections, step))
	}
	l.corrections = corrections
	surfaces := append([]kind.Surface{l.draft.Mean, l.draft.Slow}, l.draft.Modes...)
	for a := range surfaces {
		surfaces[a] = l.basis.corrected(surfaces[a], corrections.RawRowView(a))
	}
	return surfaces
}

// information is the upper triangle of Σ z zᵀ ⊗ BᵀB.
func (l *learner) information(objects []*whitened, seconds []*mat.Dense) *mat.Dense {
	n, size := l.corrections.Dims()
	out := mat.NewDense(n*size, n*size, nil)
	l.each(n*n, func(block int) {
		a, b := block/n, block%n
		if b < a {
			return
		}
		sum := make([]float64, size*(size+1)/2)
		for i, w := range objects {
			floats.AddScaled(sum, seconds[i].At(a, b), w.information)
		}
		for p := range size {
			for q := p; q < size; q, sum = q+1, sum[1:] {
				out.Set(a*size+p, b*size+q, sum[0])
				out.Set(a*size+q, b*size+p, sum[0])
			}
		}
	})
	return out
}

// addPriors holds the surfaces near the draft's, and the typical member's maximum in g at the age Peak.
// information may be nil.
func (l *learner) addPriors(corrections, toCorrections, slope, information *mat.Dense) {
	n, size := corrections.Dims()
	precisions := make([]float64, n)
	for a := range precisions {
		precisions[a] = 1 / square(l.outline.freedom[min(a, 2)])
	}
	weighted := product(toCorrections.T(), mat.NewDiagDense(n, precisions))
	addScaled(slope, -1, product(weighted, corrections))

	e, tolerance := l.draft, 0.01/l.draft.Peak
	across, along := e.WavelengthCell(lnG), e.AgeCell(e.Peak)
	along.Weight = along.Slope
	tilt := make([]float64, size)
	l.basis.at(tilt, across, along, 1/tolerance)
	rising := (surfaceAt(e.Mean, across, along) - e.Decay + 2/e.Peak/(1+square(e.Peak/e.Onset))) / tolerance
	rising += floats.Dot(tilt, corrections.RawRowView(0)) + l.kind.Explosion.Stretch.Mode*floats.Dot(tilt, corrections.RawRowView(1))
	typical := mat.NewVecDense(n, nil)
	typical.SetVec(0, 1)
	typical.SetVec(1, l.kind.Explosion.Stretch.Mode)
	byStep := product(toCorrections.T(), typical, mat.NewDense(1, size, tilt))
	addScaled(slope, -rising, byStep)
	if information == nil {
		return
	}
	between, all := product(weighted, toCorrections), byStep.RawMatrix().Data
	for i := range n * size {
		floats.AddScaled(information.RawRowView(i), all[i], all)
		for b := range n {
			information.RawRowView(i)[b*size+i%size] += between.At(i/size, b)
		}
	}
}
