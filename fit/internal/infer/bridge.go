package infer

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Bridge estimates the log mass of a target from draws of its coordinates and the log density at each,
// by bridge sampling against a Gaussian (Meng & Wong 1996). Unlike Laplace's, the estimate holds for a
// skewed or curved mode. It reports false when the draws are too few or too alike.
func Bridge(t Target, draws [][]float64, lnDensity []float64, rng *rand.Rand) (float64, bool) {
	// One half shapes the Gaussian and the other is weighed against it; using a draw for both biases the mass low.
	n, half := t.Dim(), len(draws)/2
	if half < 3*n {
		return 0, false
	}
	shaping := mat.NewDense(half, n, slices.Concat(draws[:half]...))
	mean := make([]float64, n)
	for _, x := range draws[:half] {
		floats.AddScaled(mean, 1/float64(half), x)
	}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, shaping, nil)
	proposal, ok := newGaussian(mean, covariance.RawSymmetric().Data)
	if !ok {
		return 0, false
	}

	own, proposed := make([]float64, half), make([]float64, half)
	x, grad := make([]float64, n), make([]float64, n)
	for i := range half {
		own[i] = lnDensity[half+i] - proposal.lnDensity(draws[half+i])
		proposal.draw(x, rng)
		proposed[i] = density(t, x, grad) - proposal.lnDensity(x)
	}
	lnMass := stat.Mean(own, nil)
	for range 30 {
		var up, down float64
		for i := range half {
			up += sigmoid(proposed[i] - lnMass)
			down += sigmoid(lnMass - own[i])
		}
		lnMass += math.Log(up / down)
	}
	return lnMass, !math.IsNaN(lnMass) && !math.IsInf(lnMass, 0)
}

type gaussian struct {
	mean []float64
	root mat.TriDense // lower Cholesky factor of the covariance
}

func newGaussian(mean, covariance []float64) (*gaussian, bool) {
	var factor mat.Cholesky
	if len(covariance) == 0 || !factor.Factorize(mat.NewSymDense(len(mean), covariance)) {
		return nil, false
	}
	g := &gaussian{mean: mean}
	factor.LTo(&g.root)
	return g, true
}

func (g *gaussian) draw(x []float64, rng *rand.Rand) []float64 {
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	blas64.Trmv(blas.NoTrans, g.root.RawTriangular(), blas64.Vector{N: len(x), Inc: 1, Data: x})
	floats.Add(x, g.mean)
	return x
}

func (g *gaussian) lnDensity(x []float64) float64 {
	z := floats.SubTo(make([]float64, len(x)), x, g.mean)
	blas64.Trsv(blas.NoTrans, g.root.RawTriangular(), blas64.Vector{N: len(z), Inc: 1, Data: z})
	lp := -floats.Dot(z, z) / 2
	for i := range z {
		lp -= math.Log(g.root.At(i, i) * math.Sqrt(2*math.Pi))
	}
	return lp
}

// WithCoordinates appends a target's coordinates to its values, so that the sampler keeps them for Bridge.
func WithCoordinates(t Target) Target { return withCoordinates{t} }

type withCoordinates struct{ Target }

func (w withCoordinates) Names() []string {
	return slices.Concat(w.Target.Names(), make([]string, w.Dim()))
}

func (w withCoordinates) Values(x, out []float64) {
	named := len(out) - len(x)
	w.Target.Values(x, out[:named])
	copy(out[named:], x)
}

func (w withCoordinates) Clone() Target { return withCoordinates{w.Target.Clone()} }
