package freeform

import (
	"math"

	"unblend/fit/internal/kernel"
)

// Priors holds the ends of each range. The delay, the start and the log of the ratio are otherwise flat, but for
// distinctness; b and σ favour the middles of their ranges.
type Priors struct {
	Delay, Ratio, Start, B, Sigma [2]float64
	Flexibility                   float64 // 1 suits a Type Ia
}

// The ranges of the fitted factors on the errors and on the shape's scatter.
var (
	errorScales   = [2]float64{0.5, 20}
	flexibilities = [2]float64{0.12, 1.5}
)

const (
	peakScatter = 0.04 // between bands, in the log of the time to the peak
	sigmaShare  = 0.1  // the scatter of σ, as a share of its range
	// The scatter of the bands' mean time scale, as a share of the range of b. A blend is slower than its source,
	// so it is the slow side that tells the two apart.
	slowShare, quickShare = 0.072, 0.154
	blurShare             = 0.41 // of the time to the peak
)

func middle(r [2]float64) float64 { return (r[0] + r[1]) / 2 }

// lnRise is the log of the usual days from onset to peak.
func (p Priors) lnRise() float64 { return middle(p.B) - middle(p.Sigma)*middle(p.Sigma) }

// kinship is the prior that one source's bands have about the usual width and peak at about the same, usual time.
func (m *Model) kinship() (lp float64) {
	lnRise := func(j int) float64 {
		sigma := m.value[m.band(j)+1]
		return m.value[m.band(j)] - sigma*sigma - m.bands[j].lag
	}
	var mean, weight float64
	for j := range m.bands {
		w := 1 / (m.bands[j].tie * m.bands[j].tie)
		mean, weight = mean+w*lnRise(j), weight+w
	}
	mean /= weight

	slow, paceScatter := mean-m.priors.lnRise(), slowShare*(m.priors.B[1]-m.priors.B[0])
	if slow < 0 {
		paceScatter *= quickShare / slowShare
	}
	lp = -slow * slow / (2 * paceScatter * paceScatter)
	sigmaScatter := sigmaShare * (m.priors.Sigma[1] - m.priors.Sigma[0])
	for j := range m.bands {
		at, tie := m.band(j), m.bands[j].tie
		late, wide := (lnRise(j)-mean)/tie, (m.value[at+1]-middle(m.priors.Sigma))/sigmaScatter
		lp -= (late*late + wide*wide) / 2
		slope := -late/tie - slow/(paceScatter*paceScatter*tie*tie*weight)
		m.slope[at] += slope
		m.slope[at+1] -= 2*m.value[at+1]*slope + wide/sigmaScatter
	}
	return lp
}

// distinctness is the prior that a later image is not the first one again. With no delay two images are one,
// which is the rival hypothesis; left in, that corner drags every weakly measured delay down.
// The density is s², where s = Δt²/(Δt² + blur²).
func (m *Model) distinctness() (lp float64) {
	for i := 0; i < m.start(); i += 2 {
		share := m.distinct(m.value[i])
		lp += 2*kernel.Log1(share) - m.lnDistinct
		m.slope[i] += 4 * (1 - share) / m.value[i]
	}
	return lp
}

func (m *Model) distinct(delay float64) float64 {
	blur := blurShare * m.riseDays
	return delay * delay / (delay*delay + blur*blur)
}

// lnMeanDistinctness normalises that prior over the range of the delay.
func (m *Model) lnMeanDistinctness() float64 {
	const steps = 200
	sum := 0.0
	for i := range steps {
		share := m.distinct(flat(m.priors.Delay).at((float64(i) + 0.5) / steps))
		sum += share * share / steps
	}
	return math.Log(sum)
}
