package freeform

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kernel"
	"unblend/fit/internal/prep"
)

// peakFloor is added to every error, as a share of the peak. The faint points of a bright supernova would otherwise
// be measured more finely than any smooth curve can follow.
const peakFloor = 0.004

// band integrates out one band's Chebyshev coefficients a. With the prior N(ā, Λ⁻¹/stiffness) and the points'
// weights multiplied by trust, their posterior has precision A = trust G + stiffness Λ and mean A⁻¹r,
// where r = trust h + stiffness Λā.
type band struct {
	points *kernel.Band
	basis  kernel.Basis
	prior  factored
	height float64   // the unit of flux
	kept   float64   // detections with any weight
	red    float64   // its place between the bluest and the reddest wavelength
	shares []float64 // of the knots

	g, h, dG, dh []float64
	root         []float64 // Cholesky factor of A
	mean         []float64
}

func newBand(b prep.Band, clipped []bool, family *Shape, basis kernel.Basis, p Priors, images int) band {
	factor, scatter := p.dilation()
	rest := b.Wavelength / factor
	own := band{basis: basis, height: height(b, clipped), red: redness(rest), shares: knotShares(rest, math.Hypot(passbandBlur, scatter/2))}
	series, loose := family.seriesAt(own.shares), heightScatter
	if p.learning {
		loose = 0
	}
	own.prior = series.factor(p.Flexibility, loose, series.Mean)
	time, flux, err := withLimits(b)
	weight := make([]float64, len(flux))
	for i := range flux {
		if flux[i] /= own.height; clipped[i] {
			continue
		}
		if weight[i] = 1 / math.Hypot(err[i]/own.height, peakFloor); i < len(b.Time) {
			own.kept++
		}
	}
	own.points = kernel.NewBand(time, flux, weight, basis, images)
	return own.clone()
}

// height is a peak flux that one noisy point cannot inflate much.
func height(b prep.Band, clipped []bool) float64 {
	top := 0.0
	for i, flux := range b.Flux {
		if !clipped[i] {
			top = max(top, flux-b.Err[i])
		}
	}
	return max(top, slices.Min(b.Err))
}

func (b band) clone() band {
	b.points = b.points.Clone()
	b.g, b.root, b.dG = make([]float64, terms*terms), make([]float64, terms*terms), make([]float64, terms*terms)
	b.h, b.mean, b.dh = make([]float64, terms), make([]float64, terms), make([]float64, terms)
	return b
}

// solve finds the coefficients' posterior, and returns the log likelihood with them integrated out, but for the
// logs of trust and stiffness and a constant.
func (b *band) solve(shape *kernel.Shape, trust, stiffness float64) float64 {
	b.basis.Gamma = -b.basis.Beta * (shape.B - shape.Sigma*shape.Sigma)
	b.points.SetGamma(b.basis.Gamma)
	b.points.Forward(shape, b.g, b.h)
	precision := b.prior.precision
	for i, g := range b.g {
		b.root[i] = trust*g + stiffness*precision[i]
	}
	for k, h := range b.h {
		b.mean[k] = trust*h + stiffness*b.prior.pull[k]
	}
	if !kernel.Cholesky(b.root, terms) {
		return math.NaN()
	}
	kernel.SolveLower(b.root, b.mean)
	explained := floats.Dot(b.mean, b.mean)
	kernel.SolveUpper(b.root, b.mean)
	return (explained - trust*b.points.SumSquares() - stiffness*b.prior.cost - kernel.LogDet(b.root, terms) + b.prior.lnDet) / 2
}

// slopes differentiates the last solve, whose σ it needs again.
func (b *band) slopes(trust, sigma float64, shape *kernel.Shape) (dTrust, dStiffness float64) {
	kernel.Inverse(b.root, b.dG, terms)
	for i, a := range b.mean {
		row := b.dG[i*terms:][:terms]
		for j, other := range b.mean {
			row[j] = -(row[j] + a*other) / 2
		}
		b.dh[i] = trust * a
	}
	precision := b.prior.precision
	dTrust = floats.Dot(b.dG, b.g) + floats.Dot(b.mean, b.h) - b.points.SumSquares()/2
	dStiffness = floats.Dot(b.dG, precision) + floats.Dot(b.mean, b.prior.pull) - b.prior.cost/2
	floats.Scale(trust, b.dG)
	b.points.Backward(b.dG, b.dh, shape)
	// The series moves with the peak, at b − σ².
	later := -b.basis.Beta * kernel.GammaSlope(b.g, b.h, b.dG, b.dh)
	shape.B += later
	shape.Sigma -= 2 * sigma * later
	return dTrust, dStiffness
}

// coefficients draws from the last solve's posterior, or gives its mean when rng is nil.
func (b *band) coefficients(rng *rand.Rand) []float64 {
	if rng == nil {
		return slices.Clone(b.mean)
	}
	a := make([]float64, terms)
	for k := range a {
		a[k] = rng.NormFloat64()
	}
	kernel.SolveUpper(b.root, a)
	floats.Add(a, b.mean)
	return a
}

// covariance is that of the last solve's posterior. It lasts until the next call on the band.
func (b *band) covariance() []float64 {
	kernel.Inverse(b.root, b.dG, terms)
	return b.dG
}

// freedom is how many coefficients the data of the last solve pinned down.
func (b *band) freedom(trust float64) float64 {
	return trust * floats.Dot(b.covariance(), b.g)
}
