package infer

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// Mass estimates the log of the modes' total mass and its standard error, by importance sampling from each mode's
// Gaussian. A share of the draws comes from a wider one, so that no tail is left to a single lucky draw.
func Mass(found []Mode, draws int, rng *rand.Rand) (lnMass, stdErr float64) {
	lnMasses, errs := make([]float64, len(found)), make([]float64, len(found))
	for i, mode := range found {
		lnMasses[i], errs[i] = mode.importance(draws, rng)
	}
	floats.Mul(errs, Shares(lnMasses))
	return floats.LogSumExp(lnMasses), floats.Norm(errs, 2)
}

func (m Mode) importance(draws int, rng *rand.Rand) (lnMass, stdErr float64) {
	const widening = 2.5 // in variance, for every third draw
	narrow, ok := newGaussian(m.Peak, m.Covariance)
	if !ok {
		return m.LnMass, 1
	}
	wide, _ := newGaussian(m.Peak, floats.ScaleTo(make([]float64, len(m.Covariance)), widening, m.Covariance))
	target, x, grad := m.Target.Clone(), make([]float64, len(m.Peak)), make([]float64, len(m.Peak))
	lnWeights := make([]float64, draws)
	for i := range lnWeights {
		[]*gaussian{narrow, narrow, wide}[i%3].draw(x, rng)
		lnProposal := floats.LogSumExp([]float64{narrow.lnDensity(x) + math.Log(2.0/3), wide.lnDensity(x) + math.Log(1.0/3)})
		lnWeights[i] = density(target, x, grad) - lnProposal
	}
	shares := Shares(lnWeights)
	return floats.LogSumExp(lnWeights) - math.Log(float64(draws)), math.Sqrt(max(0, floats.Dot(shares, shares)-1/float64(draws)))
}
