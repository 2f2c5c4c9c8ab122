package freeform

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kernel"
)

// band integrates out one band's Chebyshev coefficients a. With the prior N(e₀, Λ⁻¹/stiffness) and the errors'
// weights multiplied by trust, their posterior has precision A = trust G + stiffness Λ and mean A⁻¹r,
// where r = trust h + stiffness Λe₀.
type band struct {
	points *kernel.Band
	prior  shapePrior
	height float64 // the unit of flux
	kept   float64 // points with any weight
	g, h   []float64
	root   []float64 // Cholesky factor of A
	mean   []float64
	dG, dh []float64
}

func newBand(b Band, prior shapePrior, images int) band {
	height := b.height()
	flux, weight := make([]float64, len(b.Flux)), make([]float64, len(b.Flux))
	kept := 0
	for i := range flux {
		if flux[i] = b.Flux[i] / height; b.Clipped == nil || !b.Clipped[i] {
			weight[i] = 1 / math.Hypot(b.Err[i]/height, peakFloor)
			kept++
		}
	}
	return band{points: kernel.NewBand(b.Time, flux, weight, prior.basis, images), prior: prior, height: height, kept: float64(kept)}.clone()
}

var peakFloor = T("PF", 0.004)

func (b band) clone() band {
	b.points = b.points.Clone()
	b.g, b.root, b.dG = make([]float64, terms*terms), make([]float64, terms*terms), make([]float64, terms*terms)
	b.h, b.mean, b.dh = make([]float64, terms), make([]float64, terms), make([]float64, terms)
	return b
}

// solve finds the coefficients' posterior, and returns the log likelihood with them integrated out, but for the
// logs of trust and stiffness and a constant.
func (b *band) solve(shape *kernel.Shape, trust, stiffness float64) float64 {
	b.points.Forward(shape, b.g, b.h)
	precision := b.prior.precision
	for i, g := range b.g {
		b.root[i] = trust*g + stiffness*precision[i]
	}
	for k, h := range b.h {
		b.mean[k] = trust*h + stiffness*precision[k]
	}
	if !kernel.Cholesky(b.root, terms) {
		return math.NaN()
	}
	kernel.SolveLower(b.root, b.mean)
	explained := floats.Dot(b.mean, b.mean)
	kernel.SolveUpper(b.root, b.mean)
	return (explained - trust*b.points.SumSquares() - stiffness*precision[0] - kernel.LogDet(b.root, terms) + b.prior.lnDet) / 2
}

// slopes differentiates the last solve.
func (b *band) slopes(trust float64, shape *kernel.Shape) (dTrust, dStiffness float64) {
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
	dStiffness = floats.Dot(b.dG, precision) + floats.Dot(b.mean, precision[:terms]) - precision[0]/2
	floats.Scale(trust, b.dG)
	b.points.Backward(b.dG, b.dh, shape)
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

// freedom is how many coefficients the data of the last solve pinned down.
func (b *band) freedom(trust float64) float64 {
	kernel.Inverse(b.root, b.dG, terms)
	return trust * floats.Dot(b.dG, b.g)
}
