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

// sample is the template at one phase, in units of its peak.
type sample struct {
	flux     float64
	envelope float64 // the size of a typical deviation
	slow     float64 // the change of flux with ln stretch
}

func (s *sample) addScaled(weight float64, other *sample) {
	s.flux += weight * other.flux
	s.envelope += weight * other.envelope
	s.slow += weight * other.slow
}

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
	_, red := between(blueToRed, wavelength)
	i, part := between(slowWavelengths, wavelength)
	for k := range s.samples {
		flux, _ := curve.At(phaseAt(k))
		c, level := &table[k], math.Pow(flux/peak, deviationPower)
		s.samples[k] = sample{flux: flux / peak, envelope: level * size * (c.blue + red*(c.red-c.blue))}
		for j, weight := range c.slow {
			s.samples[k].slow += level * weight * (slowShape[i][j] + part*(slowShape[i+1][j]-slowShape[i][j]))
		}
	}
}

// phaseAt makes the last cell flat, and it serves for all later phases. A drop to zero there would stall the chains.
func phaseAt(k int) float64 { return sed.FirstPhase + phaseStep*float64(min(k, phases-2)) }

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
		low.addScaled(w, &pair[0])
		high.addScaled(w, &pair[1])
	}
	return low, high
}

// waveCell holds the functions of phase that all bands share, at the start of a cell, and their steps across it.
type waveCell struct {
	wave, waveStep   [waves]float64 // cosines, each times its prior spread
	drift, driftStep float64        // the course of microlensing, which levels off at 1 in the tail
	blue, red        float64        // the size of the deviations
	slow             [len(slowPhases)]float64
}

var waveTable = sync.OnceValue(func() *[phases]waveCell {
	var spread [waves]float64
	total := 0.0
	for j := range spread {
		spread[j] = 1 / (1 + math.Pow(float64(j+1)/waveCutoff, 4))
		total += spread[j] * spread[j] / 2
	}
	var table [phases]waveCell
	for k := range table {
		c, phase := &table[k], phaseAt(k)
		c.blue, c.red, c.slow = interpolate(blueByPhase, phase), interpolate(redByPhase, phase), slowWeights(phase)
		c.drift = math.Tanh((phase - driftCentre) / driftSpan)
		angle := math.Pi * math.Tanh((phase-sed.FirstPhase)/waveSpan)
		for j := range c.wave {
			c.wave[j] = spread[j] / math.Sqrt(total) * math.Cos(float64(j+1)*angle)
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
})
