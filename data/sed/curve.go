package sed

import "math"

// slowestDecline is the decay rate of cobalt-56 per day; no tail fades more slowly.
const slowestDecline = 0.009

// Curve is the template's flux in one band against rest-frame phase. It is never negative, and its slope is continuous.
type Curve struct {
	cubics  [phases - 1][4]float64 // in days from each knot
	last    float64                // the flux at lastPhase
	decline float64                // per day, after lastPhase
}

// Lightcurve views the template at redshift z through a band. The flux is f_ν, so that colours are AB,
// in units of the rest-frame B band at maximum. It has no dimming by distance.
func Lightcurve(band Band, z float64) *Curve {
	flux := bandFlux(band.Low/(1+z), band.High/(1+z))
	c := &Curve{last: flux[phases-1], decline: slowestDecline}
	if c.last > 0 {
		c.decline = max(slowestDecline, math.Log(flux[phases-2]/c.last)/phaseStep)
	}
	slope := splineSlopes(&flux, -c.decline*c.last)
	for k := range c.cubics {
		chord := (flux[k+1] - flux[k]) / phaseStep
		c.cubics[k] = [4]float64{
			flux[k], slope[k],
			(3*chord - 2*slope[k] - slope[k+1]) / phaseStep,
			(slope[k] + slope[k+1] - 2*chord) / (phaseStep * phaseStep),
		}
	}
	return c
}

// splineSlopes solves for a cubic spline that starts flat, as a fireball does, and ends with the given slope.
func splineSlopes(flux *[phases]float64, end float64) (slope [phases]float64) {
	var upper [phases]float64
	for k := 1; k < phases-1; k++ {
		upper[k] = 1 / (4 - upper[k-1])
		slope[k] = (3*(flux[k+1]-flux[k-1])/phaseStep - slope[k-1]) * upper[k]
	}
	slope[phases-1] = end
	for k := phases - 2; k > 0; k-- {
		slope[k] -= upper[k] * slope[k+1]
	}
	for k := range slope {
		limit := 3 * flux[k] / phaseStep // a steeper cubic could dip below zero
		slope[k] = max(-limit, min(limit, slope[k]))
	}
	return slope
}

// At returns the flux, and its slope per day, at a phase in rest-frame days from maximum light in B.
func (c *Curve) At(phase float64) (flux, slope float64) {
	if !(phase > FirstPhase) {
		return 0, 0
	}
	if phase >= lastPhase {
		flux = c.last * math.Exp(-c.decline*(phase-lastPhase))
		return flux, -c.decline * flux
	}
	k := min(int((phase-FirstPhase)*(1/phaseStep)), len(c.cubics)-1)
	x, p := phase-FirstPhase-phaseStep*float64(k), &c.cubics[k]
	return max(0, p[0]+x*(p[1]+x*(p[2]+x*p[3]))), p[1] + x*(2*p[2]+3*x*p[3])
}

// Peak returns the phase and flux of maximum light in this band. The flux is 0 for a band beyond the template.
func (c *Curve) Peak() (phase, flux float64) {
	for k, p := range c.cubics {
		// Where the slope falls through zero, in a form that holds when the cubic term vanishes.
		turn := p[1] / (math.Sqrt(p[2]*p[2]-3*p[1]*p[3]) - p[2])
		knot := FirstPhase + phaseStep*float64(k)
		for _, at := range [...]float64{knot, knot + turn} {
			if f, _ := c.At(at); f > flux {
				phase, flux = at, f
			}
		}
	}
	return phase, flux
}
