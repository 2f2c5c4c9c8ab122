package template

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"unblend/data/sed"
	"unblend/fit/internal/model"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/prep/peaks"
	"unblend/fit/internal/setting"
)

// Spec is the model as package fit lists it.
var Spec = model.Spec{
	Summary: "assumes a Type Ia",
	Prepare: prepare,
	New:     func(p *prep.Plan) model.Fit { return &typeIa{plan: p} },
	Screen:  screen,
	Reads:   []string{"redshift", "floor", "impostor"},
	Fields: []setting.Field{
		{Key: "microlensing", Group: "Model", Label: "microlensing", Default: "0.02", Check: setting.NumberWithin(0, 1),
			Help: "typical slow change in an image's magnification, as a share of it; the data can raise it, and 0 allows none"},
		{Key: "evidence.marginal", Group: "Verdict", Label: "marginal from", Default: "0.7", Check: setting.NumberWithin(0, 1000),
			Help: "least log Bayes factor against one image at which more are reported"},
		{Key: "evidence.lensed", Group: "Verdict", Label: "lensed from", Default: "5", Check: setting.NumberWithin(0, 1000),
			Help: "least log Bayes factor against one image that is called lensed"},
	},
}

const leastPoints, leastBandPoints = 10, 4

func prepare(p *prep.Plan) {
	if slowness := max(1, (1+p.Redshift())/1.4); p.FindEvent() {
		p.Cut(p.UsualWindow(slowness))
		p.FindGap(slowness)
		p.AddFloor()
	}
	p.DropBands(func(band prep.Selection) string {
		return cmp.Or(beyondTemplate(p, band), p.Thin(band, leastBandPoints, 2))
	})
	templatePriors(p, p.FindPeaks())
	p.Require(leastPoints, leastBandPoints)
}

// templatePriors keeps to the same wide ranges for every object, so that Bayes factors compare across a catalog.
func templatePriors(p *prep.Plan, shown peaks.Ranges) {
	const reach = 60
	delay, why := setting.Range{Low: 0, High: reach}, "most galaxy lenses; a wider range lowers the evidence for any one delay"
	if shown.Delay[1] > reach {
		delay.High, why = math.Ceil(shown.Delay[1]), shown.DelayReason
	}
	p.AddPrior("prior.delay", delay, why)
	p.AddPrior("prior.ratio", setting.Range{Low: 0.1, High: 10}, "most likely near 1, and tapering to the ends; a range of your own is flat in the logarithm")
	if len(p.Bands) > 0 && !slices.ContainsFunc(p.Bands, func(band prep.Selection) bool { return beyondTemplate(p, band) == "" }) {
		p.Problem = fmt.Sprintf("the template has no band like %s; say which filter or wavelength each band is, or use the freeform model", p.Bands[0].Name)
	}
}

// beyondTemplate says why the template model cannot use a band, or returns "".
func beyondTemplate(p *prep.Plan, band prep.Selection) string {
	passband, known := sed.Passband(band.Filter, band.Wavelength)
	if !known {
		return "the template needs its wavelength"
	}
	if _, peak := sed.Lightcurve(passband, p.Redshift()).Peak(); peak == 0 {
		return "the template does not reach its wavelength"
	}
	return ""
}
