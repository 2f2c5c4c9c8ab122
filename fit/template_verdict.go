package fit

import (
	"fmt"
	"slices"

	"unblend/fit/internal/template"
)

func (t *typeIa) judge(result *Result) {
	result.Images = t.chosen.Model.Images()
	for _, f := range t.fits[1:] {
		lnB, err := t.fits.LnBayes(f)
		result.Evidence = append(result.Evidence, Evidence{Images: f.Model.Images(), LnB: roundTo(finite(lnB), 2), Error: roundTo(finite(err), 2)})
	}
	if t.rival > 0 {
		result.Warnings = append(result.Warnings, t.redshiftWarning(result))
	}
	switch doubt := t.doubt(); {
	case doubt != "":
		result.Verdict, result.Reason = Inconclusive, doubt
	case !result.Converged && !result.Screened:
		result.Verdict, result.Reason = Inconclusive, unconverged(result)
	case len(t.fits) == 1:
		result.Verdict, result.Reason = NoEvidence, "one image was fitted, as asked"+t.soundness(result)
	case result.Images == 1:
		for _, e := range t.excluded {
			result.RuledOut = append(result.RuledOut, Exclusion{rangeOf(e.Delay), rangeOf(e.Ratio)})
		}
		result.Verdict = NoEvidence
		result.Reason = fmt.Sprintf("one Type Ia explains it (ln B %.1f for two images)%s%s", result.Evidence[0].LnB, ruledOut(result), t.soundness(result))
	default:
		result.Verdict, result.Reason = t.byEvidence(result)
	}
}

// doubt says why no verdict can be trusted, or returns "".
func (t *typeIa) doubt() string {
	const notIa = "the Type Ia template does not describe it: %s; try the freeform model, or check the redshift and the bands"
	// A gap can mimic an image, but one image stands if the template shows that its main parts were seen.
	if t.plan.gap != "" && (t.chosen != t.fits[0] || !t.chosen.Observed()) {
		return t.plan.gap + ", so an image could be hidden or mimicked; more data or another band may settle it"
	}
	switch t.chosen.Strain() {
	case template.Shape:
		return fmt.Sprintf(notIa, "its shape departs from the template far more than a Type Ia's does")
	case template.Width:
		return fmt.Sprintf(notIa, fmt.Sprintf("it needs a stretch of %.2f", t.chosen.Value("stretch")))
	case template.Scatter:
		return fmt.Sprintf(notIa, fmt.Sprintf("the points scatter by %.1f times their errors", t.chosen.Value("error_scale")))
	}
	return ""
}

func (t *typeIa) byEvidence(result *Result) (Verdict, string) {
	s, sound := t.plan.Settings, t.soundness(result)
	lnB, _ := t.fits.LnBayes(t.chosen)
	if lnB < s.number("evidence.marginal") {
		return NoEvidence, fmt.Sprintf("%d images were fitted, as asked, but one does as well (ln B %.1f), so the delay is only known to be under %.1f d%s",
			result.Images, lnB, result.Delays[len(result.Delays)-1].Q975, sound)
	}
	var delays []string
	for _, delay := range result.Delays {
		delays = append(delays, days(delay))
	}
	found := fmt.Sprintf("two images, %s apart,", delays[0])
	if result.Images > 2 {
		found = fmt.Sprintf("four images, with delays of %s, %s and %s,", delays[0], delays[1], delays[2])
	}
	caveat := t.chosen.Caveat()
	if t.rival > 0 && s.Get("redshift") != "" {
		caveat = "only if the redshift is right"
	}
	switch {
	case lnB < s.number("evidence.lensed"):
		return Marginal, fmt.Sprintf("%s fit somewhat better than one (ln B %.1f; lensed needs %s)%s", found, lnB, s.Get("evidence.lensed"), sound)
	case caveat != "":
		return Marginal, fmt.Sprintf("%s fit better than one (ln B %.1f), but %s%s", found, lnB, caveat, sound)
	}
	return Lensed, fmt.Sprintf("%s fit far better than one (ln B %.1f)%s", found, lnB, sound)
}

// soundness ends a reason.
func (t *typeIa) soundness(result *Result) string {
	if result.Screened {
		return "; from screening"
	}
	return "; chains agree, " + chi2PerDof(result)
}

// ruledOut quotes the longest run of delays at which an image within a factor of 2 of the other is ruled out.
func ruledOut(result *Result) string {
	if result.Screened {
		return ""
	}
	var longest, run Range
	for _, e := range result.RuledOut {
		if e.Ratio.Low > 0.5 || e.Ratio.High < 2 {
			continue
		}
		if e.Delay.Low != run.High {
			run.Low = e.Delay.Low
		}
		if run.High = e.Delay.High; run.High-run.Low > longest.High-longest.Low {
			longest = run
		}
	}
	if longest.High == 0 {
		return ", though the data rule out little"
	}
	return fmt.Sprintf("; a second image with a ratio of 0.5 to 2 is ruled out at delays of %g to %g d", longest.Low, longest.High)
}

func (t *typeIa) redshiftWarning(result *Result) Warning {
	fitted := t.rival
	if slices.Contains(t.chosen.Model.Names(), "redshift") {
		fitted = result.Parameter("redshift").Q50
	}
	text := fmt.Sprintf("the colours and width suit a redshift near %.2f, not %.3g", fitted, t.plan.redshift())
	if t.plan.Settings.Get("redshift") != "" {
		return Warning{Text: text + "; the one you set was used", Key: "redshift", Value: "unknown"}
	}
	return Warning{Text: text + ", which may be the lens's, so the redshift was fitted; set it to insist on one"}
}
