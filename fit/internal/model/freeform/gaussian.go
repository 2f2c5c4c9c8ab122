package freeform

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kernel"
)

// Gaussian is a normal distribution, with its covariance row by row.
type Gaussian struct {
	Mean       []float64 `json:"mean"`
	Covariance []float64 `json:"covariance"`
}

// moments gathers weighted Gaussians, to give the one with the mean and covariance of their mixture.
type moments struct {
	weight        float64
	first, second []float64
}

// add takes a nil covariance for a point.
func (m *moments) add(weight float64, mean, covariance []float64) {
	n := len(mean)
	if m.first == nil {
		m.first, m.second = make([]float64, n), make([]float64, n*n)
	}
	m.weight += weight
	floats.AddScaled(m.first, weight, mean)
	for i, v := range mean {
		floats.AddScaled(m.second[i*n:][:n], weight*v, mean)
	}
	if covariance != nil {
		floats.AddScaled(m.second, weight, covariance)
	}
}

func (m *moments) gaussian() Gaussian {
	n := len(m.first)
	g := Gaussian{floats.ScaleTo(make([]float64, n), 1/m.weight, m.first), floats.ScaleTo(make([]float64, n*n), 1/m.weight, m.second)}
	for i, v := range g.Mean {
		floats.AddScaled(g.Covariance[i*n:][:n], -v, g.Mean)
	}
	return g
}

// factored is a Gaussian in the form that a density needs.
type factored struct {
	precision []float64
	pull      []float64 // the precision times the mean
	cost      float64   // the mean times pull
	lnDet     float64   // of the precision
}

// factor first adds a scatter along one direction.
func (g Gaussian) factor(scatter float64, along []float64) factored {
	n := len(g.Mean)
	root := slices.Clone(g.Covariance)
	for i, v := range along {
		floats.AddScaled(root[i*n:][:n], scatter*scatter*v, along)
	}
	kernel.Cholesky(root, n)
	f := factored{precision: make([]float64, n*n), pull: make([]float64, n), lnDet: -kernel.LogDet(root, n)}
	kernel.Inverse(root, f.precision, n)
	for i := range n {
		f.pull[i] = floats.Dot(f.precision[i*n:][:n], g.Mean)
	}
	f.cost = floats.Dot(g.Mean, f.pull)
	return f
}
