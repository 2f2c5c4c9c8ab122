package infer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Posterior is a target mapped by a search, and then by importance sampling.
type Posterior struct {
	Target     Target
	Best       []float64 // the coordinates of the highest point
	LnEvidence float64   // Laplace's estimate, until Integrate improves on it
	Error      float64   // numerical, on LnEvidence; 0 until Integrate
	Draws      []Draw    // of the last round of Integrate

	proposal mixture
	tilt     []float64
}

// negligible is the depth below the highest peak, in log density, at which another does not matter.
const negligible = 9

// Laplace approximates a posterior about the places of climbers that have arrived. The others count where
// they are high enough and lie apart.
func Laplace(best *Climber, others ...*Climber) *Posterior {
	p := &Posterior{Target: best.Target, Best: slices.Clone(best.X), proposal: mixture{}.with(best), tilt: best.tilt}
	for _, c := range others {
		if c.Height > best.Height-negligible {
			p.proposal = p.proposal.with(c)
		}
	}
	p.LnEvidence = p.proposal.normalise()
	if p.tilt != nil {
		// The scales that call for a tilt also give the other coordinates heavy tails.
		const widening = 1.25
		for k, l := range p.proposal {
			l.covariance.ScaleSym(widening, l.covariance)
			floats.Scale(math.Sqrt(widening), l.factor)
			p.proposal[k].lnVolume += float64(len(l.mean)) / 2 * math.Log(widening)
		}
	}
	return p
}

// curvature is minus the Hessian here, from differences of the gradient.
func (c *Climber) curvature() *mat.SymDense {
	n := len(c.X)
	x, grad := slices.Clone(c.X), make([]float64, n)
	curvature := mat.NewSymDense(n, nil)
	_, scaled := c.Target.(Scaled)
	for i := range n {
		step := min(c.typical[i], math.Sqrt(c.inverse[i*n+i])) / 4
		if !scaled {
			step = 1e-5 // a Scaled target may have kinks, which a long step averages over
		}
		x[i] += step
		finite := !math.IsInf(c.density(x, grad), 0)
		x[i] = c.X[i]
		for j := 0; finite && j < n; j++ {
			entry := (c.grad[j] - grad[j]) / step
			if i != j {
				entry = curvature.At(i, j) + entry/2
			}
			curvature.SetSym(i, j, entry)
		}
	}
	return curvature
}

// covariance is the inverse of the curvature here, made no wider than the prior in any direction.
func (c *Climber) covariance() *mat.SymDense {
	if _, ok := c.Target.(Curved); ok && !math.IsInf(c.density(c.X, c.grad), 0) && c.refresh() {
		return mat.NewSymDense(len(c.X), slices.Clone(c.inverse))
	}
	n, curvature := len(c.X), c.curvature()
	for i := range n {
		for j := range i + 1 {
			curvature.SetSym(i, j, curvature.At(i, j)*c.widest[i]*c.widest[j])
		}
	}
	covariance := mat.NewSymDense(n, nil)
	var eigen mat.EigenSym
	if sum := mat.Sum(curvature); math.IsNaN(sum-sum) || !eigen.Factorize(curvature, true) {
		for i, scale := range c.typical {
			covariance.SetSym(i, i, scale*scale)
		}
		return covariance
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	axis := make([]float64, n)
	for k, value := range eigen.Values(nil) {
		floats.Mul(mat.Col(axis, k, &axes), c.widest)
		covariance.SymRankOne(covariance, 1/max(math.Abs(value), 1), mat.NewVecDense(n, axis))
	}
	return covariance
}
