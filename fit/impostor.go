package fit

import (
	"unblend/fit/internal/impostor"
	"unblend/fit/internal/template"
)

// The leads in χ² that a blend needs over one transient of another kind. docs/method.md gives the reasons.
const (
	marginalLead, lensedLead = 0, 4
	microlensedLead          = 15
)

// doubtImpostor holds back a verdict of several images where one transient of another kind fits about as well
// as the blend at these values.
func doubtImpostor(plan *Plan, m method, values []float64, result *Result) {
	s := plan.Settings
	if !result.Verdict.Flagged() || s.asPublished() || s.images() > 0 || s.Get("impostor") == "ignore" {
		return
	}
	var bands []impostor.Band
	for j, band := range plan.used() {
		points := plan.series(band)
		blend := total(m.images(values, j, band.epochs(), nil))
		bands = append(bands, impostor.Band{Wavelength: band.Wavelength, Time: points.time, Flux: points.flux, Err: points.err, Blend: blend})
	}
	const other = "one transient of another kind, such as a Type II supernova,"
	switch lead := impostor.Lead(bands, m.account(values).parameters); {
	case lead < marginalLead, lead < microlensedLead && result.Parameter("microlensing").Q50 > template.StrongMicrolensing:
		result.Verdict = Inconclusive
		result.Reason = other + " explains it as well as several images do; if a spectrum rules that out, set impostor to ignore"
	case lead < lensedLead && result.Verdict == Lensed:
		result.Verdict = Marginal
		result.Reason += "; but " + other + " fits nearly as well"
	}
}
