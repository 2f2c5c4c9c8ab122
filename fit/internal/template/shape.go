package template

import (
	"math"
	"sync"

	"unblend/data/sed"
)

// The template and the waves are tabulated in rest-frame phase and interpolated linearly.
const (
	phaseStep = 0.5
	phases    = 360
	waves     = 8 // the number of deviation terms in a band
)

// Where the redshift is unknown, the template is tabulated at even steps of ln(1+z) too.
const redshiftSteps = 36

var (
	maxDilation  = math.Log1p(maxRedshift)
	dilationStep = maxDilation / redshiftSteps
)

// sample is the template at one phase, in units of its peak, and the size of a typical deviation from it.
type sample struct{ flux, envelope float64 }

// sheet is what one filter sees of a supernova at one redshift.
type sheet struct {
	samples       [phases]sample
	lnPeak        float64
	colourScatter float64 // of ln peak
}

// shape is one sheet where the redshift is known, and a ladder of them where it is not.
type shape []sheet

// ladders keeps the shape of each filter at unknown redshift, which every object of a survey shares.
var ladders = struct {
	sync.Mutex
	byBand map[sed.Band]*shape
}{byBand: map[sed.Band]*shape{}}

const maxLadders = 64

func shapeOf(passband sed.Band, z float64) *shape {
	if z > 0 {
		s := make(shape, 1)
		s[0].fill(passband, z)
		return &s
	}
	ladders.Lock()
	defer ladders.Unlock()
	if s, ok := ladders.byBand[passband]; ok {
		return s
	}
	if len(ladders.byBand) >= maxLadders {
		clear(ladders.byBand)
	}
	s := make(shape, redshiftSteps+2)
	for k := range s {
		s[k].fill(passband, math.Expm1((float64(k)-0.5)*dilationStep))
	}
	ladders.byBand[passband] = &s
	return &s
}

func (s *sheet) fill(passband sed.Band, z float64) {
	curve := sed.Lightcurve(passband, z)
	_, peak := curve.Peak()
	peak = max(peak, 1e-6)
	wavelength := (passband.Low + passband.High) / 2 / (1 + z)
	s.lnPeak, s.colourScatter = math.Log(peak), interpolate(colourByWavelength, wavelength)
	size, table := interpolate(deviationByWavelength, wavelength), waveTable()
	red := max(0, min((wavelength-5000)/2000, 1))
	for k := range s.samples {
		flux, _ := curve.At(phaseAt(k))
		s.samples[k] = sample{flux / peak, size * (table[k].size + red*(table[k].red-table[k].size)) * math.Pow(flux/peak, deviationPower)}
	}
}

func phaseAt(k int) float64 { return sed.FirstPhase + phaseStep*float64(k) }

// blend holds the weights of a quadratic B-spline over three neighbouring sheets, and their slopes in ln(1+z).
type blend struct {
	first         int
	weight, slope [3]float64
}

func blendAt(dilation float64) blend {
	first := max(0, min(int(dilation/dilationStep), redshiftSteps-1))
	f := dilation/dilationStep - float64(first)
	return blend{
		first:  first,
		weight: [3]float64{(1 - f) * (1 - f) / 2, 0.5 + f*(1-f), f * f / 2},
		slope:  [3]float64{(f - 1) / dilationStep, (1 - 2*f) / dilationStep, f / dilationStep},
	}
}

// cell returns the samples at both ends of a phase cell, mixed over the sheets from first on.
func (s shape) cell(k, first int, weight *[3]float64) (low, high sample) {
	for j, w := range weight {
		pair := s[first+j].samples[k : k+2]
		low.flux, low.envelope = low.flux+w*pair[0].flux, low.envelope+w*pair[0].envelope
		high.flux, high.envelope = high.flux+w*pair[1].flux, high.envelope+w*pair[1].envelope
	}
	return low, high
}

// waveCell holds the functions of phase that all bands share, at the start of a cell, and their steps across it.
type waveCell struct {
	wave, waveStep   [waves]float64 // cosines, each times its prior spread
	drift, driftStep float64        // the course of microlensing: from about −1 at explosion to 1 in the tail
	size, red        float64
}

var waveTable = sync.OnceValue(newWaveTable)

func newWaveTable() *[phases]waveCell {
	var spread [waves]float64
	total := 0.0
	for j := range spread {
		spread[j] = 1 / (1 + math.Pow((float64(j)+waveFirst)/waveCutoff, 4))
		total += spread[j] * spread[j] / 2
	}
	var table [phases]waveCell
	for k := range table {
		c, phase := &table[k], phaseAt(k)
		c.size, c.drift = interpolate(deviationByPhase, phase), math.Tanh(phase/driftSpan)
		c.red = interpolate(redByPhase, phase)
		angle := math.Pi * math.Tanh((phase-sed.FirstPhase)/waveSpan) // the waves lengthen as the supernova fades
		for j := range c.wave {
			c.wave[j] = spread[j] / math.Sqrt(total) * math.Cos((float64(j)+waveFirst)*angle)
		}
		if k > 0 {
			before := &table[k-1]
			before.driftStep = c.drift - before.drift
			for j := range c.wave {
				before.waveStep[j] = c.wave[j] - before.wave[j]
			}
		}
	}
	return &table
}

func interpolate(knots []knot, at float64) float64 {
	if at <= knots[0].at {
		return knots[0].value
	}
	for i, high := range knots[1:] {
		if low := knots[i]; at < high.at {
			return low.value * math.Pow(high.value/low.value, (at-low.at)/(high.at-low.at))
		}
	}
	return knots[len(knots)-1].value
}
