package template

import "math"

// What Type Ia supernovae are like. docs/template.md says how these numbers were found.
// Phases are in rest-frame days from maximum light, and wavelengths in rest-frame Å.
const (
	stretchMean, stretchBelow, stretchAbove = 0.057, 0.145, 0.052 // of ln stretch
	riseMean, riseSlope, riseSpread         = 0.072, 0.15, 0.035  // of ln speed of the rise; the slope is in ln stretch
	roughSpread                             = 0.45                // of ln deviation scale
	errorMean, errorSpread                  = 0.05, 0.22          // of ln error scale
	dustSpread, dustWavelength              = 0.45, 5500.0        // of ln dimming at that wavelength

	deviationPower = 0.8  // deviations grow as this power of the flux
	waveSpan       = 38.0 // days over which their waves lengthen
	waveCutoff     = 7.0  // the wave whose spread is halved

	lensingSpread          = 1.4        // of ln microlensing scale
	chromatic              = 0.25       // the spread of a ratio between bands, in that scale
	driftCentre, driftSpan = -7.0, 27.0 // the drift of magnification is a tanh in phase
)

// Priors too wide to matter.
const (
	amplitudeSpread = 3.0  // times the amplitude itself
	peakSpread      = 30.0 // days
	maxRedshift     = 1.5
)

// The spread of the deviations is a size by wavelength times a size by phase, which turns from blue to red.
var (
	deviationByWavelength = []knot{{2800, 1.4}, {3500, 1.25}, {4400, 1}, {5500, 0.6}, {6500, 1}, {8000, 1.5}}
	blueByPhase           = []knot{{-15, 0.12}, {0, 0.018}, {15, 0.038}, {30, 0.035}, {60, 0.017}}
	redByPhase            = []knot{{-15, 0.1}, {0, 0.02}, {15, 0.063}, {30, 0.03}, {60, 0.028}}
	blueToRed             = []float64{5000, 7000}

	colourByWavelength = []knot{{2500, 1}, {3000, 0.25}, {3600, 0.08}, {4400, 0.05}, {6500, 0.05}, {8000, 0.1}}
)

// slowShape is how the shape changes with ln stretch, beyond the stretching itself. Above all,
// the second bump in the red comes later in a slow supernova than stretching makes it.
var (
	slowPhases      = [...]float64{-16, -8, 0, 8, 16, 24, 32, 44, 62}
	slowWavelengths = []float64{3400, 4400, 5500, 6500, 7800}
	slowShape       = [...][len(slowPhases)]float64{
		{-0.53, -0.49, 0.18, 0.19, 0.26, 0.2, 0.24, 0.24, 0.29},
		{0.31, 0.5, 0.05, -0.31, 0.21, 0.03, 0.29, -0.07, 0.27},
		{0.19, 0.5, 0.31, -0.21, -0.43, -0.13, 0.43, -0.06, 0.03},
		{0.12, 0.12, -0.04, -0.38, -0.19, -0.69, 0.48, 0.17, -0.38},
		{0.1, 0.22, -0.09, -0.13, -0.34, -0.48, 0.26, -0.08, 0.11},
	}
)

// slowWeights smooths slowShape in phase.
func slowWeights(phase float64) (weights [len(slowPhases)]float64) {
	total := 0.0
	for j, at := range slowPhases {
		weights[j] = math.Exp(-square((min(phase, 70)-at)/(5+max(0, at-25)/4)) / 2)
		total += weights[j]
	}
	for j := range weights {
		weights[j] /= total
	}
	return weights
}

// knot is one point of a function that is interpolated in its logarithm and is flat beyond its ends.
type knot struct{ at, value float64 }

func interpolate(knots []knot, at float64) float64 {
	places := make([]float64, len(knots))
	for i, k := range knots {
		places[i] = k.at
	}
	i, part := between(places, at)
	return knots[i].value * math.Pow(knots[i+1].value/knots[i].value, part)
}

// between finds the interval of places that is nearest to at, and the way across it, from 0 to 1.
func between(places []float64, at float64) (i int, part float64) {
	for i < len(places)-2 && at >= places[i+1] {
		i++
	}
	return i, max(0, min((at-places[i])/(places[i+1]-places[i]), 1))
}
