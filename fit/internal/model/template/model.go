// Package template fits a lightcurve as the sum of 1, 2 or 4 copies of one Type Ia supernova.
//
// In each band the flux is
//
//	Σ_images share · [A·T(phase) + deviations(phase) + microlensing(phase)],
//
// where T is the Hsiao template. A and the coefficients of the deviations and of the microlensing
// enter linearly and have Gaussian priors, so they are integrated out exactly. What is left has few enough
// dimensions to integrate by importance sampling, which gives the evidence for each number of images.
package template

import (
	"math"
	"slices"

	"unblend/fit/internal/infer"
	"unblend/fit/internal/prep"
)

const maxImages = 4

// Band is the photometry in one filter.
type Band = prep.Band

// Priors holds what the user knows about the system.
type Priors struct {
	Redshift     float64    // 0 marginalises over it
	Delay, Ratio [2]float64 // the ranges for every image after the first
	FlatRatio    bool       // flat in ln ratio; otherwise the prior tapers to the ends of the range
	Microlensing float64    // the typical change of magnification; 0 for none
}

// Model is the posterior for one number of images. It is not safe for concurrent use.
type Model struct {
	priors  Priors
	images  int
	layout  layout
	centre  float64    // the flux-weighted mean time of the bright points
	seen    [2]float64 // the times of the first and the last point
	bands   []*band
	colours []colour
}

// band is one filter's data, as the model weighs them, with the scratch space of its linear fit.
type band struct {
	Band
	shape   *shape
	unit    float64   // the flux that counts as 1: about the peak
	noise   float64   // the variance of ln amplitude that noise alone gives
	root    []float64 // the square root of each point's weight
	inflate []float64 // the factor by which each variance is raised to tame an outlier
	doubt   []float64 // the variance with which the other points predict each, relative to its own
	offset  float64   // the terms of the log likelihood that depend only on the weights
	spots   []spot    // [point][image]
	linear
}

// newModel returns the posterior for 1, 2 or 4 images. Every band must hold a point.
func newModel(bands []Band, priors Priors, images int) *Model {
	m := &Model{priors: priors, images: images, layout: newLayout(priors, images), centre: brightTime(bands)}
	m.seen = [2]float64{math.Inf(1), math.Inf(-1)}
	for _, input := range bands {
		m.seen = [2]float64{min(m.seen[0], input.Time[0]), max(m.seen[1], input.Time[len(input.Time)-1])}
		b := &band{Band: input, shape: shapeOf(input.Passband, priors.Redshift)}
		b.unit, b.noise = brightness(input)
		m.add(b)
	}
	return m
}

// with returns another posterior of the same data and outliers, with scratch space of its own.
func (m *Model) with(priors Priors, images int) *Model {
	c := &Model{priors: priors, images: images, layout: newLayout(priors, images), centre: m.centre, seen: m.seen}
	for _, b := range m.bands {
		shape := b.shape
		if priors.Redshift != m.priors.Redshift {
			shape = shapeOf(b.Passband, priors.Redshift)
		}
		c.add(&band{Band: b.Band, shape: shape, unit: b.unit, noise: b.noise})
	}
	c.adoptOutliers(m)
	return c
}

func (m *Model) copy() *Model { return m.with(m.priors, m.images) }

// Clone makes a Model an infer.Target.
func (m *Model) Clone() infer.Target { return m.copy() }

func (m *Model) add(b *band) {
	n := len(b.Time)
	b.root, b.spots = make([]float64, n), make([]spot, n*m.images)
	b.inflate, b.doubt = slices.Repeat([]float64{1}, n), make([]float64, n)
	b.linear = newLinear(n, m.columns())
	b.weigh()
	m.bands = append(m.bands, b)
	m.colours = append(m.colours, colour{dust: dustWavelength / (b.Passband.Low + b.Passband.High) * 2})
}

// Images is the number of images.
func (m *Model) Images() int { return m.images }

// Dim is the number of coordinates.
func (m *Model) Dim() int { return m.layout.dim }

// LogDensity is the log of likelihood times prior, normalised so that its integral is the evidence.
// It fills grad unless grad is nil.
func (m *Model) LogDensity(x, grad []float64) float64 {
	var p, slope params
	density := m.decode(x, &p)
	density += m.likelihood(&p)
	if math.IsNaN(density) {
		return math.Inf(-1)
	}
	if grad != nil {
		for i, b := range m.bands {
			m.pullBand(b, &p, m.colours[i].pull(&slope), &slope)
		}
		m.pullCoordinates(x, &p, &slope, grad)
	}
	return density
}

// likelihood includes the priors on the linear terms and on the colours.
func (m *Model) likelihood(p *params) (sum float64) {
	for i, b := range m.bands {
		sum += m.fitBand(b, p)
		m.colours[i].observe(b, p)
	}
	return sum + colourPrior(m.colours)
}

// brightness gives a band's peak flux, roughly, and the squared relative error of its overall level.
func brightness(b Band) (peak, noise float64) {
	signal := 1.0
	for i, flux := range b.Flux {
		peak = max(peak, flux-b.Err[i])
		signal += max(0, flux*flux/(b.Err[i]*b.Err[i])-1)
	}
	return max(peak, slices.Min(b.Err)), 1 / signal
}

// brightTime is the mean time of the points, weighted heavily toward those that are surely bright.
func brightTime(bands []Band) float64 {
	var sum, total float64
	for _, b := range bands {
		peak, noise := brightness(b)
		for i, t := range b.Time {
			level := max(0, b.Flux[i]-b.Err[i]) / peak
			weight := level*level*level/(1+100*noise) + 1e-12
			sum, total = sum+weight*t, total+weight
		}
	}
	return sum / total
}
