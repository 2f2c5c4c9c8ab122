package kernel

import (
	"math"

	"unblend/fit/internal/kernel/layout"
)

// Clock turns times into the ages of an explosion, whose rise runs at another speed than its decline:
//
//	phase = (time − Zero)·Pace,  hinge = √(phase² + Bend),  age = Peak + phase + Quick·(phase − hinge).
type Clock struct {
	Zero, Pace, Bend, Peak, Quick float64

	Warp, Cells      float64 // an age lies at the place Cells·age/(age + Warp) among the knots
	Onset, Decay, Ln float64 // the flux, but for its spline, is age²/(age² + Onset)·exp(Ln − Decay·age)
}

// Ages holds what a clock says of eight times. Before the explosion, Rising is 0 and the rest are finite.
type Ages struct {
	Place, Rising, Ln   [Block]float64 // the flux is Rising·exp(Ln)
	Phase, Hinge        [Block]float64
	LnSlope, Gain, Pace [Block]float64 // the slopes of ln flux in the age, of the age in the phase, and of the place in the age
}

// Block is the number of times in one Ages.
const Block = 8

// Read fills one Ages for each Block of times.
func (c *Clock) Read(out []Ages, times []float64) {
	if len(out) > 0 {
		chosen.read(c, out, times[:Block*len(out)])
	}
}

func readGo(c *Clock, out []Ages, times []float64) {
	for n, t := range times {
		o, i := &out[n/Block], n%Block
		phase := (t - c.Zero) * c.Pace
		hinge := math.Sqrt(phase*phase + c.Bend)
		age, lit := c.Peak+phase+c.Quick*(phase-hinge), 1.0
		if !(age > layout.Youngest && age < layout.Oldest) {
			age, lit = 1, 0
		}
		// One division serves for all four denominators.
		warped, bright, rest := age+c.Warp, age*age+c.Onset, age*hinge
		all := 1 / (warped * bright * rest)
		perWarped := all * bright * rest
		o.Place[i], o.Rising[i], o.Ln[i] = c.Cells*age*perWarped, lit*age*age*all*warped*rest, c.Ln-c.Decay*age
		o.Phase[i], o.Hinge[i], o.Pace[i] = phase, hinge, c.Cells*c.Warp*perWarped*perWarped
		o.LnSlope[i], o.Gain[i] = 2*c.Onset*all*warped*hinge-c.Decay, 1+c.Quick*(1-phase*all*warped*bright*age)
	}
}
