package sim

import "math/rand/v2"

// Population supplies transients of other kinds than the Hsiao template's. It must be safe for concurrent use.
type Population interface {
	Transient(rng *rand.Rand) Transient
}

// Transient is one member of a population, in its own rest frame.
type Transient struct {
	Type    string
	Stretch float64
	Rise    float64 // days from the explosion to the peak

	// Curve gives f_ν at a wavelength in Å against the days from the peak. It is about 1 at the peak in g.
	Curve func(wavelength float64) func(days float64) float64
}

// Sky supplies the transients of a survey, as often and as bright as they come. It must be safe for concurrent use.
type Sky interface {
	// Event draws from the transients that may get brighter than a limiting magnitude.
	Event(rng *rand.Rand, limit float64) Event
}

// Event is a transient set in the universe. Its Curve includes all dust.
type Event struct {
	Transient
	Redshift  float64
	Magnitude float64 // AB, where Curve is 1 and there is no lens
	EBV       float64 // the Milky Way's

	// Magnifications and Delays are of every image, in order of arrival: 1 and 0 where there is no lens.
	LensRedshift           float64
	Magnifications, Delays []float64
}
