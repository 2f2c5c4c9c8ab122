package template

import (
	"fmt"
	"slices"

	"unblend/fit/internal/model/impostor"
	"unblend/fit/internal/report"
	"unblend/fit/internal/setting"
	"unblend/fit/internal/verdict"
)

func (t *typeIa) Judge(result *report.Outcome, best []float64) {
	result.Images = t.chosen.Model.Images()
	for _, f := range t.fits[1:] {
		lnB, err := t.fits.LnBayes(f)
		result.Evidence = append(result.Evidence, report.NewEvidence(f.Model.Images(), lnB, err))
	}
	if t.rival > 0 {
		result.Warnings = append(result.Warnings, t.redshiftWarning(result))
	}
	for _, e := range t.excluded {
		if result.Converged {
			result.RuledOut = append(result.RuledOut, report.Exclusion{Delay: setting.RangeOf(e.Delay), Ratio: setting.RangeOf(e.Ratio)})
		}
	}
	c := &verdict.Case{Outcome: result, Settings: t.plan.Settings, Misfit: t.doubt(), Caveat: t.chosen.Caveat(), Lead: impostor.Check(t.plan, t, best)}
	if t.rival > 0 && t.plan.Settings.Get("redshift") != "" {
		c.Caveat = "only if the redshift is right"
	}
	verdict.Template.Decide(c)
}

// doubt says why no verdict can be trusted, or returns "".
func (t *typeIa) doubt() string {
	const notIa = "the Type Ia template does not describe it: %s; try the freeform model, or check the redshift and the bands"
	// A gap can mimic an image, but one image stands if the template shows that its main parts were seen.
	if t.plan.Gap != "" && (t.chosen != t.fits[0] || !t.chosen.Observed()) {
		return t.plan.Gap + ", so an image could be hidden or mimicked; more data or another band may settle it"
	}
	switch t.chosen.Strain() {
	case Shape:
		return fmt.Sprintf(notIa, "its shape departs from the template far more than a Type Ia's does")
	case Width:
		return fmt.Sprintf(notIa, fmt.Sprintf("it needs a stretch of %.2f", t.chosen.Value("stretch")))
	case Scatter:
		return fmt.Sprintf(notIa, fmt.Sprintf("the points scatter by %.1f times their errors", t.chosen.Value("error_scale")))
	}
	return ""
}

func (t *typeIa) redshiftWarning(result *report.Outcome) report.Warning {
	fitted := t.rival
	if slices.Contains(t.chosen.Model.Names(), "redshift") {
		fitted = result.Parameter("redshift").Q50
	}
	text := fmt.Sprintf("the colours and width suit a redshift near %.2f, not %.3g", fitted, t.plan.Redshift())
	if t.plan.Settings.Get("redshift") != "" {
		return report.Warning{Text: text + "; the one you set was used", Key: "redshift", Value: "unknown"}
	}
	return report.Warning{Text: text + ", which may be the lens's, so the redshift was fitted; set it to insist on one"}
}
