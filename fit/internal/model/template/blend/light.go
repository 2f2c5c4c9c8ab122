package blend

import (
	"math"

	"unblend/fit/internal/kernel"
)

// light is one image at some times.
type light struct {
	spots  []kernel.Spot // the place of each age among the knots
	motion []motion
	flux   []float64 // 0 before the explosion, and where the point does not hold this image
	onset  []float64 // the factor of the flux that rises from 0
}

// motion is what the slopes of a flux need.
type motion struct {
	phase, hinge  float64 // stretched days from the peak, and a smooth absolute value of that
	lnSlope, gain float64 // the slope of ln flux in the age, and of the age in the phase
	speed         float64 // the slope of the place in the age
}

// newLight pads the fluxes to whole vectors.
func newLight(n int) light {
	return light{make([]kernel.Spot, n), make([]motion, n), make([]float64, kernel.Padded(n)), make([]float64, n)}
}

// shine finds every image's flux at a band's times, and their sum.
func (m *Model) shine(b *band, p *params) {
	clear(b.model)
	for j := range m.Images {
		l := &b.images[j]
		if l.spots == nil {
			*l = newLight(len(b.times))
		}
		m.shineAt(l, b, p, j, b.times)
		for i, sees := range b.Sees {
			if sees != 0 && sees&(1<<j) == 0 {
				l.flux[i] = 0
			}
		}
		for i, ratio := range b.Against {
			if j == 0 && ratio != 0 {
				l.flux[i] *= -ratio
			}
		}
		for i, flux := range l.flux[:len(b.model)] {
			b.model[i] += flux
		}
	}
}

// shineAt goes over the times twice and leaves the exponentials to a vector kernel, so that no step waits for another.
func (m *Model) shineAt(l *light, b *band, p *params, image int, times []float64) {
	e := m.source
	pace, quick, bend, onset := kernel.Exp1(-p[lnScale]), (kernel.Exp1(p[rise])-1)/2, square(e.Bend()), square(e.Onset)
	cells, top, warp, decay := float64(len(b.knots)-2), e.Peak, e.Warp, e.Decay
	days, ln := p.image(image)
	days, ln = days+p[peak], ln+p[amplitude]-p[colour]*b.dimming.value-b.milkyWay
	spots, moves, flux, rising := l.spots[:len(times)], l.motion[:len(times)], l.flux[:len(times)], l.onset[:len(times)]
	for i, t := range times {
		phase := (t - days) * pace
		hinge := math.Sqrt(phase*phase + bend)
		age := top + phase + quick*(phase-hinge)
		if !(age > 1e-6 && age < 1e6) {
			spots[i].At, moves[i], flux[i], rising[i] = 0, motion{}, 0, 0
			continue
		}
		// One division serves for all four denominators. The place is that of e.AgeCell(age), written out for speed.
		warped, bright, rest := age+warp, age*age+onset, age*hinge
		all := 1 / (warped * bright * rest)
		perWarped, perRest := all*bright*rest, all*warped*bright
		moves[i] = motion{phase, hinge, 2*onset*all*warped*hinge - decay, 1 + quick*(1-phase*perRest*age), cells * warp * perWarped * perWarped}
		spots[i].At, flux[i], rising[i] = cells*age*perWarped, ln-decay*age, age*age*all*warped*rest
	}
	for i := range spots {
		s := &spots[i]
		s.Cell = int(s.At)
		s.At -= float64(s.Cell)
		k := b.knots[s.Cell:][:3]
		slope, bend := k[1]-k[0], (k[0]+k[2])/2-k[1]
		flux[i] += (k[0]+k[1])/2 + s.At*(slope+s.At*bend)
		moves[i].lnSlope += moves[i].speed * (slope + 2*s.At*bend)
	}
	clear(l.flux[len(times):])
	kernel.Exp(l.flux, l.flux)
	for i, factor := range rising {
		flux[i] *= factor
	}
}
