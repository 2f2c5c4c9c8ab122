package sky

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"unblend/data/sim"
	"unblend/fit/internal/kind"
)

const (
	pathDays    = 2000 // in the rest frame; beyond them a path runs backwards
	flareWithin = 200  // days about the middle, where the greatest excursion counts as the peak
	flareRise   = 50
	colourTurn  = 3 // radians per ln wavelength by which the bands' own parts differ
)

// path is a damped random walk of unit width, a day at a time.
type path []float64

func drawPath(rng *rand.Rand, memory float64) path {
	p, kept := make(path, pathDays+1), math.Exp(-1/memory)
	step := math.Sqrt(1 - kept*kept)
	p[0] = rng.NormFloat64()
	for i := range pathDays {
		p[i+1] = kept*p[i] + step*rng.NormFloat64()
	}
	return p
}

func (p path) at(day float64) float64 {
	day = math.Abs(math.Remainder(day, 2*pathDays))
	i := min(int(day), pathDays-1)
	return p[i] + (day-float64(i))*(p[i+1]-p[i])
}

// wanderer is a walk as difference imaging shows it: less its level when the reference was taken, long before.
func wanderer(k *kind.Kind, rng *rand.Rand) sim.Transient {
	memory, slope, jitter := math.Exp(k.Walk.Memory.Draw(rng)), k.Walk.Slope.Draw(rng), math.Exp(k.Walk.Jitter.Draw(rng))
	shared, first, second := drawPath(rng, memory), drawPath(rng, memory), drawPath(rng, memory)
	floats.AddConst(-shared[0], shared)
	const from = (pathDays - flareWithin) / 2
	middle := shared[from:][:flareWithin]
	if -floats.Min(middle) > floats.Max(middle) {
		floats.Scale(-1, shared)
	}
	peak := float64(from + floats.MaxIdx(middle))
	curve := func(wavelength float64) func(float64) float64 {
		size := math.Pow(wavelength/kind.G, -slope) / shared.at(peak)
		sin, cos := math.Sincos(colourTurn * math.Log(wavelength))
		own := func(day float64) float64 { return jitter * (cos*first.at(day) + sin*second.at(day)) }
		level := own(peak)
		return func(days float64) float64 { return size * (shared.at(peak+days) + own(peak+days) - level) }
	}
	return sim.Transient{Type: k.Name, Stretch: 1, Rise: flareRise, Curve: curve}
}
