package hmc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/kernel"
)

// metric maps whitened coordinates z to the target's: x = origin + L z, with L Lᵀ the inverse mass matrix.
// It never changes, so chains share it.
type metric struct {
	factor *mat.TriDense
	packed *kernel.Triangle
}

// newMetric returns nil unless the covariance is positive definite.
func newMetric(covariance []float64, dim int) *metric {
	var cholesky mat.Cholesky
	if covariance == nil || !finite(dot(covariance, covariance)) ||
		!cholesky.Factorize(mat.NewSymDense(dim, covariance)) {
		return nil
	}
	m := &metric{factor: new(mat.TriDense)}
	cholesky.LTo(m.factor)
	m.packed = kernel.NewTriangle(dim, m.factor.At)
	return m
}

// curvatureMetric inverts the Hessian at x. Away from a mode, directions may be flat or
// curve upward, so it takes the size of each curvature and bounds it below.
func curvatureMetric(target Target, x []float64) *metric {
	const step, flattest = 1e-5, 0.3
	dim := len(x)
	hessian := mat.NewDense(dim, dim, nil)
	probe, below := slices.Clone(x), make([]float64, dim)
	for i := range x {
		row := hessian.RawRowView(i)
		probe[i] = x[i] + step
		target.LogDensity(probe, row)
		probe[i] = x[i] - step
		target.LogDensity(probe, below)
		probe[i] = x[i]
		addScaled(row, row, -1, below)
	}
	covariance := mapSpectrum(hessian, func(v float64) float64 { return 1 / max(math.Abs(v)/(2*step), flattest) })
	if m := newMetric(covariance.RawMatrix().Data, dim); m != nil {
		return m
	}
	return newMetric(identity(dim).RawMatrix().Data, dim)
}

// mapSpectrum applies f to the eigenvalues of the symmetric part of a. It gives the identity if there are none.
func mapSpectrum(a *mat.Dense, f func(float64) float64) *mat.Dense {
	dim, _ := a.Dims()
	symmetric := mat.NewSymDense(dim, nil)
	for i := range dim {
		for j := i; j < dim; j++ {
			symmetric.SetSym(i, j, (a.At(i, j)+a.At(j, i))/2)
		}
	}
	var eigen mat.EigenSym
	if !finite(mat.Sum(a)) || !eigen.Factorize(symmetric, true) {
		return identity(dim)
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	for i, v := range values {
		values[i] = f(v)
	}
	return sandwich(&vectors, mat.NewDiagDense(dim, values))
}

// sandwich returns outer · inner · outerᵀ.
func sandwich(outer, inner mat.Matrix) *mat.Dense {
	var half, whole mat.Dense
	half.Mul(outer, inner)
	whole.Mul(&half, outer.T())
	return &whole
}

func identity(dim int) *mat.Dense {
	m := mat.NewDense(dim, dim, nil)
	for i := range dim {
		m.Set(i, i, 1)
	}
	return m
}

// vectors returns aligned vectors, each with the zeros that the kernel needs hidden past its end.
func vectors(count, dim int) [][]float64 {
	size := kernel.Padded(dim)
	store, out := kernel.Aligned(count*size), make([][]float64, count)
	for i := range out {
		out[i] = store[i*size : i*size+dim : (i+1)*size]
	}
	return out
}

func padded(v []float64) []float64 { return v[:cap(v)] }
