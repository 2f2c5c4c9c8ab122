package sim

import (
	"math"
	"math/rand/v2"
)

// field is a smooth random function of phase and colour: a few waves that stand in for a Gaussian process
// with a squared-exponential kernel. The nil field is zero everywhere.
type field []wave

type wave struct{ height, perDay, perColour, offset float64 }

const waves = 8

func drawField(rng *rand.Rand, rms, days, colour float64) field {
	if rms == 0 {
		return nil
	}
	f := make(field, waves)
	for i := range f {
		f[i] = wave{rms * math.Sqrt(2.0/waves), rng.NormFloat64() / days, rng.NormFloat64() / colour, 2 * math.Pi * rng.Float64()}
	}
	return f
}

func (f field) at(phase, colour float64) float64 {
	sum := 0.0
	for _, w := range f {
		sum += w.height * math.Cos(w.perDay*phase+w.perColour*colour+w.offset)
	}
	return sum
}
