package freeform

import (
	"embed"
	"encoding/json"
	"io/fs"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kernel"
)

// The series has ten terms in the log of the time since onset, counted from the log-normal's peak.
// A band's shape therefore stretches with its time scale.
const terms = 10

// Shape is what the curves of one family of transients are like, in the rest frame. Learn makes one.
type Shape struct {
	Name    string   `json:"name"`
	Sources []string `json:"sources,omitempty"` // credit for the data
	Objects []string `json:"objects"`           // those it was learned from
	Count   int      `json:"count"`             // of the objects offered; the families' prior odds are in proportion to it

	// Envelope is over the log-normal's b and σ at the bluest wavelength, then at the reddest.
	Envelope Gaussian `json:"envelope"`
	// Series is over the Chebyshev coefficients of a curve that peaks near 1, at each of the knots.
	Series []Gaussian `json:"series"`
}

// Gaussian is a normal distribution, with its covariance row by row.
type Gaussian struct {
	Mean       []float64 `json:"mean"`
	Covariance []float64 `json:"covariance"`
}

// knots are rest-frame wavelengths in Å. A band beyond the ends counts as at them.
var knots = []float64{3200, 3900, 4600, 5400, 6300, 7800}

//go:embed shapes/*.json
var shapeFiles embed.FS

// families are the built-in shapes. A test checks that every file loads.
var families = sync.OnceValue(func() (all []*Shape) {
	names, _ := fs.Glob(shapeFiles, "shapes/*.json")
	for _, name := range names {
		text, _ := shapeFiles.ReadFile(name)
		if s := new(Shape); json.Unmarshal(text, s) == nil {
			all = append(all, s)
		}
	}
	return all
})

// usual gives the envelope's b and σ midway between the ends.
func (s *Shape) usual() (b, sigma float64) {
	m := s.Envelope.Mean
	return (m[0] + m[2]) / 2, (m[1] + m[3]) / 2
}

// seriesReach is how many σ from the peak the series' argument stays within ±1.
const seriesReach = 3.6

func basisFor(sigma float64) kernel.Basis {
	return kernel.Basis{Terms: terms, Beta: 1 / (seriesReach * sigma)}
}

// redness places a rest-frame wavelength between the ends of the knots, from 0 to 1. An unknown one is midway.
func redness(wavelength float64) float64 {
	if wavelength == 0 {
		return 0.5
	}
	return min(max(math.Log(wavelength/knots[0])/math.Log(knots[len(knots)-1]/knots[0]), 0), 1)
}

// knotShares spreads a band over the knots, by blur in the log of its wavelength. An unknown band could be at any.
func knotShares(wavelength, blur float64) []float64 {
	shares := slices.Repeat([]float64{1}, len(knots))
	for k, knot := range knots {
		if wavelength > 0 {
			away := math.Log(min(max(wavelength, knots[0]), knots[len(knots)-1])/knot) / blur
			shares[k] = math.Exp(-away * away / 2)
		}
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return shares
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

// factor first scales the scatter by size, then adds a scatter along one direction.
func (g Gaussian) factor(size, scatter float64, along []float64) factored {
	n := len(g.Mean)
	root := floats.ScaleTo(make([]float64, n*n), size*size, g.Covariance)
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

// seriesAt is the prior on the coefficients of a band with these shares of the knots.
func (s *Shape) seriesAt(shares []float64) Gaussian {
	var mixed moments
	for k, share := range shares {
		mixed.add(share, s.Series[k].Mean, s.Series[k].Covariance)
	}
	return mixed.gaussian()
}
