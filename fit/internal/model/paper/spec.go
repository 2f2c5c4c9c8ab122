package paper

import (
	"unblend/fit/internal/model"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/prep/peaks"
	"unblend/fit/internal/setting"
)

// Spec is the model as package fit lists it.
var Spec = model.Spec{
	Summary: "is the paper's model",
	Prepare: prepare,
	New:     newFit,
	Reads:   []string{"prior.t1", "prior.b", "prior.sigma", "cut.marginal", "cut.lensed"},
	Fields: []setting.Field{
		{Key: "prior.c0", Group: "Priors", Label: "height C0", Check: setting.RangeWithin(0.001, 100),
			Help: "peak of the first image, in halves of the band's largest flux"},
		{Key: "prior.c", Group: "Priors", Label: "shape C1-C4", Check: setting.RangeWithin(-100, 100),
			Help: "range of each Chebyshev coefficient"},
	},
}

const leastPoints, leastBandPoints = 10, 4

func prepare(p *prep.Plan) {
	p.KeepAsGiven()
	p.Smoothing = peaks.PaperScale
	p.DropBands(func(band prep.Selection) string { return p.Thin(band, leastBandPoints, 0) })
	publishedPriors(p, p.FindPeaks())
	p.Require(leastPoints, leastBandPoints)
}

// publishedPriors is the paper's table I.
func publishedPriors(p *prep.Plan, shown peaks.Ranges) {
	const table = "the paper's range for a Type Ia"
	p.AddPrior("prior.delay", setting.RangeOf(shown.Delay), shown.DelayReason)
	p.AddPrior("prior.ratio", setting.RangeOf(shown.Ratio), shown.RatioReason)
	p.AddPrior("prior.t1", setting.Range{Low: -5, High: 5}, "the paper's allowance for the onset")
	p.AddPrior("prior.b", setting.Range{Low: 3, High: 4.1}, table)
	p.AddPrior("prior.sigma", setting.Range{Low: 0.4, High: 0.8}, table)
	p.AddPrior("prior.c0", setting.Range{Low: 0.4, High: 2}, "the first image holds from a fifth to all of the peak")
	p.AddPrior("prior.c", setting.Range{Low: -5, High: 5}, table)
}
