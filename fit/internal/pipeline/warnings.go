package pipeline

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"unblend/fit/internal/prep"
	"unblend/fit/internal/report"
	"unblend/fit/internal/setting"
)

// warnOfQuality points out chains that diverge often, and a fit far from its points.
func warnOfQuality(o *report.Outcome) {
	const divergentShare, worstChi2, sigmas = 0.01, 2, 5
	q := o.Quality
	if float64(q.Divergences) > divergentShare*float64(q.Draws) {
		o.Warnings = append(o.Warnings, report.Warning{Text: fmt.Sprintf(
			"%d of %d draws diverged, so the intervals may be too narrow; try a longer warm-up", q.Divergences, q.Draws)})
	}
	if dof := float64(q.Dof); q.Chi2 > max(worstChi2*dof, dof+sigmas*math.Sqrt(2*dof)) {
		o.Warnings = append(o.Warnings, report.Warning{Text: fmt.Sprintf(
			"χ²/dof is %.1f: the errors are too small or the model misses part of the curve; check the residuals", q.Chi2/dof)})
	}
}

// warnOfBands points out the chosen bands whose wavelength is unknown.
func warnOfBands(plan *prep.Plan, o *report.Outcome) {
	chosen := setting.Names(plan.Settings.Get("bands"))
	var unknown []string
	for _, band := range plan.Curve.Bands {
		if band.Wavelength == 0 && len(band.Points) > 0 && (len(chosen) == 0 || slices.Contains(chosen, band.Name)) {
			unknown = append(unknown, band.Name)
		}
	}
	if len(unknown) > 0 {
		o.Warnings = append(o.Warnings, report.Warning{Text: fmt.Sprintf(
			"no wavelength is known for %s, which can change the verdict; name each filter, as in --band %s=ztfg", strings.Join(unknown, ", "), unknown[0])})
	}
}
