// Package paper is the model of Bag, Kim, Linder & Shafieloo (arXiv:2010.03774, equations 3, 4
// and B1) with flat priors and Gaussian errors, in coordinates that are quick to sample.
package paper

import (
	"fmt"
	"math"
	"slices"

	"unblend/fit/internal/infer/hmc"
	"unblend/fit/internal/kernel"
	"unblend/fit/internal/prep"
)

// terms is the length of the Chebyshev series.
const terms = 5

// Each band has b, σ and its coefficients, in that order, both as coordinates and as values.
const (
	bandB = iota
	bandSigma
	bandCoefficients
	bandSize = bandCoefficients + terms
)

// Priors holds the ends of each flat prior. C0 must be positive, and C0 and C wider than a point.
type Priors struct {
	Delay, Ratio, Start, B, Sigma, C0, C [2]float64
}

// Model is an hmc.Target. Its coordinates are a delay and a ratio for each image after the first,
// then the start, then the bands. Delays count from the first image and are kept in order.
// The density is likelihood times normalised prior, so its mass is the evidence.
type Model struct {
	priors   Priors
	images   int
	names    []string
	constant float64
	bands    []band
	box      box

	odds  []float64 // exp of each coordinate
	shape kernel.Shape
}

type band struct {
	points    *kernel.Band
	basis     kernel.Basis
	amplitude float64
	solver    solver
}

// New builds the model for 1 to 4 images.
func New(bands []prep.Band, p Priors, images int) *Model {
	m := &Model{priors: p, images: images, box: newBox(p.C0, p.C)}
	for i := 1; i < images; i++ {
		suffix := ""
		if i > 1 {
			suffix = fmt.Sprint(i)
		}
		m.names = append(m.names, "delay"+suffix, "ratio"+suffix)
		m.constant += math.Log(float64(i)) // ordering the delays leaves 1/(images-1)! of their cube
	}
	m.names = append(m.names, "t1")
	for _, b := range bands {
		m.addBand(b)
	}
	m.odds = make([]float64, len(m.names))
	return m
}

func (m *Model) addBand(b prep.Band) {
	m.names = append(m.names, "b_"+b.Name, "sigma_"+b.Name)
	for k := range terms {
		m.names = append(m.names, fmt.Sprintf("c%d_%s", k, b.Name))
	}
	amplitude := largest(b.Flux) / 2
	flux, weight := make([]float64, len(b.Flux)), make([]float64, len(b.Flux))
	for i, err := range b.Err {
		flux[i], weight[i] = b.Flux[i]/amplitude, amplitude/err
		m.constant -= math.Log(err * math.Sqrt(2*math.Pi))
	}
	basis := kernel.Basis{Terms: terms, Alpha: 1 / largest(b.Time), Gamma: -1}
	points := kernel.NewBand(b.Time, flux, weight, basis, m.images)
	m.bands = append(m.bands, band{points: points, basis: basis, amplitude: amplitude})
	m.constant -= points.SumSquares()/2 + math.Log(width(m.priors.C0)) + (terms-1)*math.Log(width(m.priors.C))
}

// largest is safe to divide by.
func largest(values []float64) float64 {
	if len(values) == 0 || slices.Max(values) == 0 {
		return 1
	}
	return slices.Max(values)
}

func width(r [2]float64) float64 { return r[1] - r[0] }

// Dim is the number of coordinates, and of values.
func (m *Model) Dim() int { return len(m.names) }

// Names labels the values.
func (m *Model) Names() []string { return m.names }

// Clone returns the model with its own scratch space.
func (m *Model) Clone() hmc.Target {
	c := *m
	c.bands, c.odds = slices.Clone(m.bands), slices.Clone(m.odds)
	for i := range c.bands {
		c.bands[i].points = m.bands[i].points.Clone()
	}
	return &c
}

func (m *Model) startIndex() int        { return 2 * (m.images - 1) }
func (m *Model) bandIndex(band int) int { return m.startIndex() + 1 + band*bandSize }

// Guesses returns one set of coordinates, with those delays and ratios for the images after the
// first, moved inside their priors if need be. The rest is central.
func (m *Model) Guesses(delays, ratios []float64) [][]float64 {
	x, room := make([]float64, m.Dim()), m.priors.Delay
	for i := range m.images - 1 {
		x[2*i], x[2*i+1] = logit(delays[i], room), logit(ratios[i], m.priors.Ratio)
		room[0] = within(room, math.Exp(x[2*i]))
	}
	return [][]float64{x}
}

func logit(v float64, r [2]float64) float64 {
	if width(r) <= 0 {
		return 0
	}
	share := min(max((v-r[0])/width(r), 0.01), 0.99)
	return math.Log(share / (1 - share))
}

// ImageFlux writes the flux of one image in one band, given a draw's values. It is safe on any goroutine.
func (m *Model) ImageFlux(values []float64, band, image int, time, out []float64) {
	b, own := &m.bands[band], values[m.bandIndex(band):]
	start, scale := values[m.startIndex()], b.amplitude*own[bandCoefficients]
	if image > 0 {
		start, scale = start+values[2*image-2], scale*values[2*image-1]
	}
	series := [terms]float64(own[bandCoefficients:])
	series[0] = 1
	for i, t := range time {
		out[i] = scale * b.basis.Flux(own[bandB], own[bandSigma], series[:], t-start)
	}
}
