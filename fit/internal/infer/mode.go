package infer

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Mode is one peak of a posterior.
type Mode struct {
	Target     Target    // where there are several modes, it should keep chains within this one
	Peak       []float64 // in the target's coordinates
	Covariance []float64 // of a Gaussian that resembles the mode, row-major
	LnMass     float64
}

// ModeAt describes the mode whose peak is at x by the curvature there.
func ModeAt(t Target, x []float64) Mode {
	// No direction counts as wider than the logit of a flat prior.
	const step, leastCurvature = 1e-5, 0.3
	n := t.Dim()
	shifted, up, down := slices.Clone(x), make([]float64, n), make([]float64, n)
	curvature := mat.NewSymDense(n, nil)
	for i := range n {
		shifted[i] = x[i] + step
		above := density(t, shifted, up)
		shifted[i] = x[i] - step
		below := density(t, shifted, down)
		shifted[i] = x[i]
		for j := 0; j <= i && !math.IsInf(above+below, -1); j++ {
			curvature.SetSym(i, j, (down[j]-up[j])/(2*step))
		}
	}

	mode := Mode{Target: t, Peak: x, Covariance: make([]float64, n*n), LnMass: density(t, x, up)}
	var eigen mat.EigenSym
	if !eigen.Factorize(curvature, true) {
		mode.Covariance, mode.LnMass = nil, math.Inf(-1)
		return mode
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	for k, value := range eigen.Values(nil) {
		variance := 1 / max(value, leastCurvature)
		mode.LnMass += math.Log(2*math.Pi*variance) / 2
		axis := mat.Col(up, k, &axes)
		for i := range n {
			floats.AddScaled(mode.Covariance[i*n:(i+1)*n], variance*axis[i], axis)
		}
	}
	return mode
}

// Values gives the physical parameters at the peak.
func (m Mode) Values() []float64 {
	values := make([]float64, len(m.Target.Names()))
	m.Target.Values(m.Peak, values)
	return values
}

// Starts scatters starting points over the mode, so that chains which fail to mix show it.
func (m Mode) Starts(chains int, rng *rand.Rand) [][]float64 {
	n := len(m.Peak)
	target, grad := m.Target.Clone(), make([]float64, n)
	top := density(target, m.Peak, grad)
	spread, ok := newGaussian(make([]float64, n), m.Covariance)
	starts := make([][]float64, chains)
	for c := range starts {
		starts[c] = slices.Clone(m.Peak)
		if !ok {
			continue
		}
		offset := spread.draw(make([]float64, n), rng)
		// A curved mode falls away faster than its Gaussian.
		for range 10 {
			if density(target, floats.AddTo(starts[c], m.Peak, offset), grad) > top-5-1.5*float64(n) {
				break
			}
			floats.Scale(0.5, offset)
			copy(starts[c], m.Peak)
		}
	}
	return starts
}

// Shares turns log masses into shares that sum to 1.
func Shares(lnMasses []float64) []float64 {
	total := floats.LogSumExp(lnMasses)
	shares := make([]float64, len(lnMasses))
	for i, lnMass := range lnMasses {
		shares[i] = math.Exp(lnMass - total)
	}
	return shares
}

// weighty keeps the few modes that could hold a share worth reporting, the heaviest first.
func weighty(found []Mode) []Mode {
	const most, lnLeastShare = 3, -5
	found = slices.DeleteFunc(found, func(m Mode) bool { return math.IsInf(m.LnMass, -1) })
	slices.SortStableFunc(found, func(a, b Mode) int { return cmp.Compare(b.LnMass, a.LnMass) })
	n := 0
	for n < min(most, len(found)) && found[n].LnMass > found[0].LnMass+lnLeastShare {
		n++
	}
	return found[:n]
}
