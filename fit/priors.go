package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"unblend/fit/internal/priors"
)

// usualB is the default model's range of the time scale b, for a Type Ia out to usualRedshift.
var usualB = Range{2.6, 4.56}

const usualRedshift = 0.4

// derivedB lets a known redshift slow the event, but never quicken it: a catalog's redshift may be the lens's,
// and so only a lower limit.
func (p *Plan) derivedB() (Range, string) {
	z := p.redshift()
	if z <= usualRedshift {
		return usualB, fmt.Sprintf("a Type Ia out to a redshift near %g; the middle of the range is favoured", usualRedshift)
	}
	shift := math.Log((1 + z) / (1 + usualRedshift))
	return Range{roundTo(usualB.Low+shift, 2), roundTo(usualB.High+shift, 2)},
		fmt.Sprintf("a Type Ia slowed by a redshift of %.2f; the middle of the range is favoured", z)
}

// slowness is how many times longer than a nearby Type Ia the priors expect the event to last.
func (p *Plan) slowness() float64 {
	b, chosen := p.Settings.span("prior.b")
	if !chosen {
		b, _ = p.derivedB()
	}
	return max(1, math.Exp((b.Low+b.High-usualB.Low-usualB.High)/2))
}

// findPeaks smooths every band, and runs the paper's procedure on the two guide bands.
func (p *Plan) findPeaks() priors.Ranges {
	s := p.Settings
	thresholds := priors.Thresholds{
		Height: s.number("peak.height"), Prominence: s.number("peak.prominence"),
		Separation: s.number("peak.separation"), Width: s.number("peak.width"),
	}
	found := make([]priors.Band, len(p.Bands))
	for j := range p.Bands {
		band := &p.Bands[j]
		curve := priors.Smooth(band.Points, s.number("smoothing"), s.count("smoothing.iterations"))
		peaks := curve.Peaks(thresholds)
		band.SmoothMJD, band.Smooth = curve.MJD, curve.Flux
		for _, peak := range peaks {
			band.Peaks = append(band.Peaks, Peak{peak.MJD, peak.Flux})
		}
		if len(peaks) > 0 {
			band.Width.Low, band.Width.High = curve.Width(slices.MaxFunc(peaks, func(a, b priors.Peak) int { return cmp.Compare(a.Flux, b.Flux) }))
		}
		found[j] = priors.Band{Name: band.Name, Peaks: peaks, Width: band.Width.High - band.Width.Low}
	}
	var guides []priors.Band
	for _, j := range p.guideBands() {
		guides = append(guides, found[j])
	}
	return priors.Derive(guides)
}

// guideBands picks g and r, or else the two best-sampled bands.
func (p *Plan) guideBands() []int {
	var order []int
	for j, band := range p.Bands {
		if band.Used {
			order = append(order, j)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return len(p.Bands[b].Points) - len(p.Bands[a].Points) })
	find := func(name string, low, high float64) int {
		return slices.IndexFunc(order, func(j int) bool {
			return p.Bands[j].Name == name || p.Bands[j].Wavelength > low && p.Bands[j].Wavelength < high
		})
	}
	if g, r := find("g", 4500, 5200), find("r", 5900, 6700); g >= 0 && r >= 0 && g != r {
		return []int{order[g], order[r]}
	}
	return order[:min(2, len(order))]
}

func (p *Plan) derivePriors(peaks priors.Ranges) {
	p.Shape = peaks.Shape
	switch {
	case p.Settings.asPublished():
		p.publishedPriors(peaks)
	case forTemplate(p.Settings):
		p.templatePriors(peaks)
	default:
		p.openPriors(peaks)
		slower := p.slowness()
		p.addPrior("prior.t1", Range{math.Round(-20 * slower), math.Round(10 * slower)}, "time zero is only an estimate of the onset")
		b, reason := p.derivedB()
		p.addPrior("prior.b", b, reason)
		p.addPrior("prior.sigma", Range{0.31, 0.61}, "a Type Ia in any band; the middle of the range is favoured")
	}
}

// publishedPriors is the paper's table I.
func (p *Plan) publishedPriors(peaks priors.Ranges) {
	const table = "the paper's range for a Type Ia"
	p.addPrior("prior.delay", rangeOf(peaks.Delay), peaks.DelayReason)
	p.addPrior("prior.ratio", rangeOf(peaks.Ratio), peaks.RatioReason)
	p.addPrior("prior.t1", Range{-5, 5}, "the paper's allowance for the onset")
	p.addPrior("prior.b", Range{3, 4.1}, table)
	p.addPrior("prior.sigma", Range{0.4, 0.8}, table)
	p.addPrior("prior.c0", Range{0.4, 2}, "the first image holds from a fifth to all of the peak")
	p.addPrior("prior.c", Range{-5, 5}, table)
}

// openPriors lets the peaks lengthen the range of the delay but never shut out short ones. The paper's lower bounds
// force a second image on a slow supernova, and on one whose second bump counts as a peak.
func (p *Plan) openPriors(peaks priors.Ranges) {
	const leastReach = 40
	delay := Range{0, max(leastReach, math.Ceil(peaks.Delay[1]))}
	p.addPrior("prior.delay", delay, fmt.Sprintf("%s; the paper's %.0f to %.0f d is opened so that it cannot force a result",
		peaks.DelayReason, peaks.Delay[0], peaks.Delay[1]))
	ratio := Range{0.2, max(5, math.Ceil(peaks.Ratio[1]))}
	p.addPrior("prior.ratio", ratio, fmt.Sprintf("%s; the paper's %.2g to %.2g is opened likewise", peaks.RatioReason, peaks.Ratio[0], peaks.Ratio[1]))
}

func (p *Plan) addPrior(key string, derived Range, reason string) {
	prior := Prior{Key: key, Range: derived, Derived: derived, Reason: reason}
	if chosen, ok := p.Settings.span(key); ok {
		prior.Range, prior.Changed = chosen, true
	}
	p.Priors = append(p.Priors, prior)
}
