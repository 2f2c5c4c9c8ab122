package freeform

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kernel"
)

// Priors is what a fit assumes beside the family's Shape. The delay, the start and the log of the ratio are flat
// within their ranges, but for distinctness.
type Priors struct {
	Delay, Ratio, Start, B, Sigma [2]float64
	Flexibility                   float64 // the factor on the family's scatter in shape
	Redshift                      float64 // 0 when unknown
	Bright                        float64 // the time of the first bright point, where searches start from

	unlensed bool // New sets it
	learning bool // the redshift is surely the transient's, and there is one image
}

// The ranges of the fitted factors on the errors and on the shape's scatter.
var (
	errorScales   = [2]float64{0.75, 20}
	flexibilities = [2]float64{0.25, 1.5}
)

const (
	usualRedshift = 0.35 // taken where none is known
	lensScatter   = 0.07 // in the log of 1 + z
	passbandBlur  = 0.07 // about a filter's half width, in the log of the wavelength
	heightScatter = 0.3  // a blend's peak is only roughly that of its images' sum
)

// dilation gives 1 + z, and the scatter of its log. A lens's catalog redshift may be the galaxy's in front,
// so the source of several images may well be slower than it says, and seldom quicker.
func (p Priors) dilation() (factor, scatter float64) {
	switch {
	case p.learning:
		return 1 + p.Redshift, 0
	case p.Redshift == 0:
		return 1 + usualRedshift, 0.2
	case p.unlensed:
		return 1 + p.Redshift, lensScatter
	}
	return (1 + p.Redshift) * math.Exp(lensScatter), lensScatter
}

// envelope is the family's prior on b and σ as observed. Where the user's range shuts the usual values out,
// they move just inside it.
func (p Priors) envelope(s *Shape) Gaussian {
	inside := func(v float64, r [2]float64) float64 {
		margin := (r[1] - r[0]) / 20
		return min(max(v, r[0]+margin), r[1]-margin)
	}
	factor, _ := p.dilation()
	mean := slices.Clone(s.Envelope.Mean)
	for end := 0; end < len(mean); end += 2 {
		mean[end], mean[end+1] = inside(mean[end]+math.Log(factor), p.B), inside(mean[end+1], p.Sigma)
	}
	return Gaussian{mean, s.Envelope.Covariance}
}

// envelopePrior is normalised like a flat prior on each range, so that the families' evidences compare.
func (m *Model) envelopePrior() float64 {
	v, f := m.value[m.ends():], &m.envelope
	lp := (f.lnDet-f.cost)/2 + m.lnFamily
	for i := range v {
		pushed := floats.Dot(f.precision[i*len(v):][:len(v)], v)
		lp += v[i] * (f.pull[i] - pushed/2)
		m.slope[m.ends()+i] += f.pull[i] - pushed
	}
	return lp
}

// departurePrior is exponential in the log of the factor on the scatter: most objects depart little, and a few a lot.
func (m *Model) departurePrior() float64 {
	i := m.flex()
	m.slope[i] -= m.rarity / (m.ranges[i].width * m.value[i])
	return -m.rarity * m.place[i]
}

// lnTilt normalises exp(−rate × place) over places from 0 to 1.
func lnTilt(rate float64) float64 {
	if rate == 0 {
		return 0
	}
	return math.Log(-rate / math.Expm1(-rate))
}

// distinctness is the prior that a later image is not the first one again. With no delay two images are one,
// which is the rival hypothesis; left in, that corner drags every weakly measured delay down.
// The density is s², where s = Δt²/(Δt² + w²) and w is half the width of the family's peak.
func (m *Model) distinctness() (lp float64) {
	for i := 0; i < m.start(); i += 2 {
		share := m.distinct(m.value[i])
		lp += 2*kernel.Log1(share) - m.lnDistinct
		m.slope[i] += 4 * (1 - share) / m.value[i]
	}
	return lp
}

func (m *Model) distinct(delay float64) float64 {
	return delay * delay / (delay*delay + m.peakDays*m.peakDays/4)
}

// lnMeanDistinctness normalises that prior over the range of the delay.
func (m *Model) lnMeanDistinctness(delay span) float64 {
	const steps = 200
	sum := 0.0
	for i := range steps {
		share := m.distinct(delay.at((float64(i) + 0.5) / steps))
		sum += share * share / steps
	}
	return math.Log(sum)
}
