package freeform

import (
	"fmt"
	"math"

	"unblend/fit/internal/model"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/prep/peaks"
	"unblend/fit/internal/report"
	"unblend/fit/internal/setting"
)

// Spec is the model as package fit lists it.
var Spec = model.Spec{
	Summary: "assumes only a smooth shape",
	Prepare: prepare,
	New:     func(p *prep.Plan) model.Fit { return &flexible{plan: p} },
	Reads:   []string{"prior.t1", "prior.b", "prior.sigma", "redshift", "floor", "cut.marginal", "cut.lensed", "impostor"},
	Fields: []setting.Field{
		{Key: "flexibility", Group: "Priors", Label: "flexibility", Default: "1", Check: setting.NumberWithin(0.1, 10),
			Help: "how far the shape may depart from a log-normal; 1 suits a Type Ia"},
		{Key: "clip", Group: "Data", Label: "clip at", Default: "4", Check: setting.NumberWithin(2, 1000),
			Help: "standard deviations from the fit beyond which a point is an outlier"},
		{Key: "cut.ratio", Group: "Verdict", Label: "faintest image", Default: "0.25", Check: setting.NumberWithin(0, 1),
			Help: "a later image fainter than this cannot be told from a Type Ia's second bump"},
	},
}

const leastPoints, leastBandPoints = 10, 4

func prepare(p *prep.Plan) {
	slower := slowness(p)
	if p.FindEvent() {
		p.Cut(p.UsualWindow(slower))
		p.FindGap(slower)
		p.AddFloor()
	}
	p.DropBands(func(band prep.Selection) string { return p.Thin(band, leastBandPoints, 2) })
	openPriors(p, p.FindPeaks())
	p.AddPrior("prior.t1", setting.Range{Low: math.Round(-20 * slower), High: math.Round(10 * slower)}, "time zero is only an estimate of the onset")
	b, reason := derivedB(p)
	p.AddPrior("prior.b", b, reason)
	p.AddPrior("prior.sigma", setting.Range{Low: 0.31, High: 0.61}, "a Type Ia in any band; the middle of the range is favoured")
	p.Require(leastPoints, leastBandPoints)
}

// usualB is the default model's range of the time scale b, for a Type Ia out to usualRedshift.
var usualB = setting.Range{Low: 2.6, High: 4.56}

const usualRedshift = 0.4

// derivedB lets a known redshift slow the event, but never quicken it: a catalog's redshift may be the lens's,
// and so only a lower limit.
func derivedB(p *prep.Plan) (setting.Range, string) {
	z := p.Redshift()
	if z <= usualRedshift {
		return usualB, fmt.Sprintf("a Type Ia out to a redshift near %g; the middle of the range is favoured", usualRedshift)
	}
	shift := math.Log((1 + z) / (1 + usualRedshift))
	return setting.Range{Low: report.Round(usualB.Low+shift, 2), High: report.Round(usualB.High+shift, 2)},
		fmt.Sprintf("a Type Ia slowed by a redshift of %.2f; the middle of the range is favoured", z)
}

// slowness is how many times longer than a nearby Type Ia the priors expect the event to last.
func slowness(p *prep.Plan) float64 {
	b, chosen := p.Settings.Range("prior.b")
	if !chosen {
		b, _ = derivedB(p)
	}
	return max(1, math.Exp((b.Low+b.High-usualB.Low-usualB.High)/2))
}

// openPriors lets the peaks lengthen the range of the delay but never shut out short ones. The paper's lower bounds
// force a second image on a slow supernova, and on one whose second bump counts as a peak.
func openPriors(p *prep.Plan, shown peaks.Ranges) {
	const leastReach = 40
	delay := setting.Range{Low: 0, High: max(leastReach, math.Ceil(shown.Delay[1]))}
	p.AddPrior("prior.delay", delay, fmt.Sprintf("%s; the paper's %.0f to %.0f d is opened so that it cannot force a result",
		shown.DelayReason, shown.Delay[0], shown.Delay[1]))
	ratio := setting.Range{Low: 0.2, High: max(5, math.Ceil(shown.Ratio[1]))}
	p.AddPrior("prior.ratio", ratio, fmt.Sprintf("%s; the paper's %.2g to %.2g is opened likewise", shown.RatioReason, shown.Ratio[0], shown.Ratio[1]))
}
