// Package freeform is the paper's log-normal × Chebyshev model, loosened where it misleads on real data.
//
// The series is longer and its coefficients have a Gaussian prior, so they integrate out. The errors have a fitted
// scale, and the flux ratios are flat in their logarithm, so that neither order of the images is favoured.
package freeform

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"unblend/fit/internal/infer/hmc"
	"unblend/fit/internal/kernel"
	"unblend/fit/internal/prep"
)

// height is a peak flux that one noisy point cannot inflate much.
func height(b prep.Band, clipped []bool) float64 {
	top := 0.0
	for i, flux := range b.Flux {
		if !clipped[i] {
			top = max(top, flux-b.Err[i])
		}
	}
	return max(top, slices.Min(b.Err))
}

// Model is an hmc.Target whose mass is the evidence, up to a factor that the number of images does not change.
// Its parameters are a delay and a ratio for each later image, the start, the factors on the errors and on the
// shape's scatter, then b and σ of each band. Each coordinate is the logit of a parameter's place in its range.
type Model struct {
	priors     Priors
	images     int
	names      []string
	ranges     []span
	bands      []band
	riseDays   float64
	lnDistinct float64

	// Scratch: at each coordinate, the parameter's place in its range, its value, and the density's slope in it.
	place, value, slope []float64
	shape               kernel.Shape
	overlap             [kernel.MaxImages][kernel.MaxImages]float64
	norm                float64
}

// New builds the model for 1 to 4 images. It ignores the points that are clipped.
func New(bands []prep.Band, clipped [][]bool, p Priors, images int) *Model {
	m := &Model{priors: p, images: images, riseDays: math.Exp(p.lnRise())}
	m.lnDistinct = m.lnMeanDistinctness()
	add := func(name string, s span) { m.names, m.ranges = append(m.names, name), append(m.ranges, s) }
	for i := 1; i < images; i++ {
		suffix := ""
		if i > 1 {
			suffix = fmt.Sprint(i)
		}
		add("delay"+suffix, flat(p.Delay))
		add("ratio"+suffix, flatInLog(p.Ratio))
	}
	add("t1", flat(p.Start))
	add("error_scale", flatInLog(errorScales))
	add("departure", flatInLog(flexibilities))
	for j, b := range bands {
		add("b_"+b.Name, flat(p.B))
		add("sigma_"+b.Name, flat(p.Sigma))
		m.bands = append(m.bands, newBand(b, clipped[j], p.Flexibility, images))
	}
	m.allocate()
	return m
}

func (m *Model) allocate() {
	m.place, m.value, m.slope = make([]float64, m.Dim()), make([]float64, m.Dim()), make([]float64, m.Dim())
}

// Where the parameters lie.
func (m *Model) start() int        { return 2 * (m.images - 1) }
func (m *Model) errorScale() int   { return m.start() + 1 }
func (m *Model) flex() int         { return m.start() + 2 }
func (m *Model) band(band int) int { return m.start() + 3 + 2*band }

// Dim is the number of coordinates, and of values.
func (m *Model) Dim() int { return len(m.names) }

// Names labels the values.
func (m *Model) Names() []string { return m.names }

// Clone returns the model with its own scratch space.
func (m *Model) Clone() hmc.Target {
	c := *m
	c.bands = make([]band, len(m.bands))
	for j, b := range m.bands {
		c.bands[j] = b.clone()
	}
	c.allocate()
	return &c
}

// Values writes the parameters, with the later images in order of delay.
func (m *Model) Values(x, out []float64) {
	m.transform(x)
	copy(out, m.value)
	for i := 2; i < m.start(); i += 2 {
		for j := i; j > 0 && out[j] < out[j-2]; j -= 2 {
			out[j], out[j-2], out[j+1], out[j-1] = out[j-2], out[j], out[j-1], out[j+1]
		}
	}
}

// Guesses returns coordinates with these delays and ratios, one of each for every later image: first with a usual
// shape, then with a quick one. From the usual shape alone, a bright, quick pair is fitted as one slow supernova.
func (m *Model) Guesses(delays, ratios []float64) [][]float64 {
	const quickPlace = 0.2 // in the range of b
	x := make([]float64, m.Dim())
	for i := range m.images - 1 {
		x[2*i], x[2*i+1] = m.ranges[2*i].logit(delays[i]), m.ranges[2*i+1].logit(ratios[i])
	}
	x[m.errorScale()] = m.ranges[m.errorScale()].logit(3)
	quick := slices.Clone(x)
	for j, b := range m.bands {
		s := m.ranges[m.band(j)]
		quick[m.band(j)] = s.logit(s.at(quickPlace) + b.lag)
	}
	return [][]float64{x, quick}
}

// Images gives each image's flux in a band. The coefficients are drawn with rng, or are at their mean if it is nil.
func (m *Model) Images(values []float64, band int, times []float64, rng *rand.Rand) [][]float64 {
	b := m.solveAt(values, band)
	a := b.coefficients(rng)
	images := make([][]float64, m.images)
	for i := range images {
		images[i] = make([]float64, len(times))
		for k, t := range times {
			images[i][k] = b.height * m.shape.Ratio[i] * b.basis.Flux(m.shape.B, m.shape.Sigma, a, t-m.shape.Start[i])
		}
	}
	return images
}

// Pulls gives a band's residuals in units of the scaled errors, and 0 for clipped points.
func (m *Model) Pulls(values []float64, band int, out []float64) {
	b := m.solveAt(values, band)
	b.points.Residuals(b.mean, out)
	for i := range out {
		out[i] /= m.ErrorScale(values)
	}
}

// ErrorScale is the factor on the errors.
func (m *Model) ErrorScale(values []float64) float64 { return values[m.errorScale()] }

// Parameters counts those that the data pin down.
func (m *Model) Parameters(values []float64) float64 {
	n := float64(m.start() + 1)
	for j := range m.bands {
		n += m.solveAt(values, j).freedom(math.Pow(m.ErrorScale(values), -2))
	}
	return n
}

func (m *Model) solveAt(values []float64, j int) *band {
	copy(m.value, values)
	m.placeImages()
	m.solve(j)
	return &m.bands[j]
}
