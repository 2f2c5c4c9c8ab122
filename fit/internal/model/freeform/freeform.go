// Package freeform is the paper's log-normal × Chebyshev model, loosened where it misleads on real data.
//
// The series is longer and its coefficients have a Gaussian prior, learned for each family of transient, so they
// integrate out. The errors have a fitted scale, and the flux ratios are flat in their logarithm, so that
// neither order of the images is favoured.
package freeform

import (
	"math"
	"math/rand/v2"

	"unblend/fit/internal/infer"
	"unblend/fit/internal/kernel"
	"unblend/fit/internal/prep"
)

// Model is an infer.Target for one family. Its mass is odds times evidence, up to a factor that neither the family nor the
// number of images changes. Its parameters are a delay and a ratio for each later image, the start, the factors on
// the errors and on the shape's scatter, then b and σ at the bluest and at the reddest wavelength. Each band takes
// its own from between those, so more bands bring no more coordinates. A coordinate is the logit of a parameter's
// place in its range, but for shear.
type Model struct {
	priors Priors
	images int
	names  []string
	ranges []span
	bands  []band

	usual      []float64 // the mean of envelope
	envelope   factored
	lnFamily   float64 // its prior odds, and the constants of envelope
	rarity     float64
	peakDays   float64 // the usual width of a peak
	lnDistinct float64

	// Scratch: at each coordinate, the parameter's place in its range, its value, and the density's slope in it.
	place, value, slope []float64
	shape               kernel.Shape
	overlap             [kernel.MaxImages][kernel.MaxImages]float64
	norm                float64
	shared              kernel.Matrix
	last, mean          [factors + 1]float64
}

// New builds the model for 1 to 4 images. It ignores the points that are clipped.
func New(bands []prep.Band, clipped [][]bool, family *Shape, p Priors, images int) *Model {
	p.unlensed = images == 1
	envelope := p.envelope(family)
	_, scatter := p.dilation()
	b, sigma := (&Shape{Envelope: envelope}).usual()
	m := &Model{
		priors: p, images: images, usual: envelope.Mean, envelope: envelope.factor(scatter, []float64{1, 0, 1, 0}),
		lnFamily: math.Log(float64(max(family.Count, 1))) + 2*math.Log(flat(p.B).width*flat(p.Sigma).width/(2*math.Pi)),
		rarity:   family.Rarity, peakDays: sigma * math.Exp(b-sigma*sigma),
	}
	m.lnFamily += lnTilt(family.Rarity)
	m.lnDistinct = m.lnMeanDistinctness(flat(p.Delay))
	add := func(name string, s span) { m.names, m.ranges = append(m.names, name), append(m.ranges, s) }
	for _, suffix := range []string{"", "2", "3"}[:images-1] {
		add("delay"+suffix, flat(p.Delay))
		add("ratio"+suffix, flatInLog(p.Ratio))
	}
	add("t1", flat(p.Start))
	add("error_scale", flatInLog(errorScales))
	add("departure", flatInLog(flexibilities))
	m.ranges = append(m.ranges, flat(p.B), flat(p.Sigma), flat(p.B), flat(p.Sigma))
	for j, points := range bands {
		m.names = append(m.names, "b_"+points.Name, "sigma_"+points.Name)
		m.bands = append(m.bands, newBand(points, clipped[j], family, basisFor(sigma), p, images))
	}
	m.allocate()
	return m
}

func (m *Model) allocate() {
	m.place, m.value, m.slope = make([]float64, m.Dim()), make([]float64, m.Dim()), make([]float64, m.Dim())
}

// shapeCoordinates is how many follow the delays and ratios.
const shapeCoordinates = 7

// Where the parameters lie.
func (m *Model) start() int      { return 2 * (m.images - 1) }
func (m *Model) errorScale() int { return m.start() + 1 }
func (m *Model) flex() int       { return m.start() + 2 }
func (m *Model) ends() int       { return m.start() + 3 }

// Dim is the number of coordinates.
func (m *Model) Dim() int { return len(m.ranges) }

// Names labels the values.
func (m *Model) Names() []string { return m.names }

// Clone returns the model with its own scratch space.
func (m *Model) Clone() infer.Target {
	c := *m
	c.bands = make([]band, len(m.bands))
	for j, b := range m.bands {
		c.bands[j] = b.clone()
	}
	c.allocate()
	return &c
}

// Values writes the parameters, with the later images in order of delay, and b and σ for each band.
func (m *Model) Values(x, out []float64) {
	m.transform(x)
	copy(out, m.value[:m.ends()])
	for j := range m.bands {
		out[m.ends()+2*j], out[m.ends()+2*j+1] = m.envelopeOf(j)
	}
	for i := 2; i < m.start(); i += 2 {
		for j := i; j > 0 && out[j] < out[j-2]; j -= 2 {
			out[j], out[j-2], out[j+1], out[j-1] = out[j-2], out[j], out[j-1], out[j+1]
		}
	}
}

// Guesses returns coordinates with these delays and ratios, one of each for every later image: first with the usual
// shape, then with a quick one. From the usual shape alone, a bright, quick pair is fitted as one slow supernova.
// One image also gets a slow shape, since its onset trades against its time scale.
func (m *Model) Guesses(delays, ratios []float64) (guesses [][]float64) {
	paces := []float64{0, -0.4}
	if m.images == 1 {
		paces = append(paces, 0.5)
	}
	for _, pace := range paces {
		var values []float64
		for i := range m.images - 1 {
			values = append(values, delays[i], ratios[i])
		}
		u := m.usual
		b, sigma := (u[0]+u[2])/2+pace, (u[1]+u[3])/2
		onset := m.priors.Bright - math.Exp(b-sigma*sigma-1.2*sigma) // at half of the peak
		values = append(values, onset, 3, 1, u[0]+pace, u[1], u[2]+pace, u[3])
		shear := m.shear(values)
		for i, s := range m.ranges {
			values[i] = s.logit(values[i])
		}
		values[m.start()] += shear
		guesses = append(guesses, values)
	}
	return guesses
}

// Images gives each image's flux in a band. The coefficients are drawn with rng, or are at their mean if it is nil.
func (m *Model) Images(values []float64, band int, times []float64, rng *rand.Rand) [][]float64 {
	m.solveAt(values)
	b := &m.bands[band]
	peak, sigma := values[m.ends()+2*band], values[m.ends()+2*band+1]
	a := b.coefficients(rng)
	images := make([][]float64, m.images)
	for i := range images {
		images[i] = make([]float64, len(times))
		for k, t := range times {
			images[i][k] = b.height * m.shape.Ratio[i] * b.basis.Flux(peak, sigma, a, t-m.shape.Start[i])
		}
	}
	return images
}

// ErrorScale is the factor on the errors.
func (m *Model) ErrorScale(values []float64) float64 { return values[m.errorScale()] }

// Parameters counts those that the data pin down.
func (m *Model) Parameters(values []float64) float64 {
	n := float64(m.start() + 1)
	m.solveAt(values)
	for j := range m.bands {
		n += m.bands[j].freedom(math.Pow(m.ErrorScale(values), -2))
	}
	return n
}

func (m *Model) solveAt(values []float64) {
	copy(m.value, values[:m.ends()])
	m.placeImages()
	m.solve(func(j int) (b, sigma float64) { return values[m.ends()+2*j], values[m.ends()+2*j+1] })
}
