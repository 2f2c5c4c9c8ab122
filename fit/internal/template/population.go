package template

// What Type Ia supernovae are like. docs/template.md says how these numbers were found.
var (
	stretchMean, stretchBelow, stretchAbove = 0.05, 0.15, 0.057 // of ln stretch
	riseMean, riseSpread                    = 0.09, 0.055       // of the log of the extra speed of the rise
	roughSpread                             = 0.5               // of ln deviation scale
	errorMean, errorSpread                  = 0.05, 0.22        // of ln error scale
	lensingSpread                           = 0.8               // of ln microlensing scale

	deviationByPhase      = []knot{{-15, 0.15}, {0, 0.016}, {15, 0.039}, {30, 0.037}, {60, 0.031}}
	redByPhase            = []knot{{-15, 0.11}, {0, 0.02}, {15, 0.051}, {30, 0.044}, {60, 0.05}}
	deviationByWavelength = []knot{{2800, 3}, {3500, 2}, {4400, 1}, {5500, 0.75}, {6500, 1}, {8000, 1.5}}
	colourByWavelength    = []knot{{2500, 1}, {3000, 0.25}, {3600, 0.08}, {4400, 0.05}, {6500, 0.05}, {8000, 0.1}}

	deviationPower = 0.8
	waveSpan       = 45.0
	waveCutoff     = 7.0
	waveFirst      = 1.0
	baselineSpread = 0.005
	chromatic      = 0.5
	driftSpan      = 25.0
	dustSpread     = 0.45
	outlierCut     = 2.3
)

const (
	amplitudeSpread = 3.0
	dustWavelength  = 5500.0
	maxRedshift     = 1.5
	peakSpread      = 30.0
)

// knot is one point of a function that is interpolated in its logarithm and is flat beyond its ends.
type knot struct{ at, value float64 }
