package fit

import (
	"cmp"
	"fmt"
	"slices"
)

func unconverged(result *Result) string {
	if result.Quality.RHat == 0 {
		return "the chains did not move; try a longer warm-up or other priors"
	}
	return fmt.Sprintf("the chains disagree (R-hat %.2f after %d draws); try a longer warm-up, more draws or narrower priors",
		result.Quality.RHat, result.Quality.Draws)
}

func oneImageAsked(result *Result) string {
	return "one image was fitted, as asked, with " + chi2PerDof(result)
}

func chi2PerDof(result *Result) string {
	return fmt.Sprintf("χ²/dof %.2f", result.Quality.Chi2/float64(result.Quality.Dof))
}

// byDelay is the paper's rule, on the delay of the last image. An unlensed supernova fits to a tidy delay near 8 d,
// so one under the cut is never quoted.
func byDelay(result *Result, s Settings) (Verdict, string) {
	delay := result.Delays[len(result.Delays)-1]
	marginal, lensed := s.number("cut.marginal"), s.number("cut.lensed")
	soundness := "chains agree, " + chi2PerDof(result)
	switch {
	case delay.Q50 >= lensed:
		return Lensed, fmt.Sprintf("a delay of %s is above the %g d cut; %s", days(delay), lensed, soundness)
	case delay.Q50 >= marginal:
		return Marginal, fmt.Sprintf("a delay of %s lies between the %g and %g d cuts; %s", days(delay), marginal, lensed, soundness)
	}
	return NoEvidence, fmt.Sprintf("no delay above the %g d cut, and a shorter one cannot be told from a single image; %s", marginal, soundness)
}

// What the default freeform verdict asks for beyond the paper's rule. docs/method.md gives the reasons.
const (
	strongEvidence  = 3   // ln B for lensed
	againstEvidence = -3  // below this ln B, one image has won
	widestDelay     = 0.2 // half the 68% interval, as a share of the delay
	brightRatio     = 1.5 // times cut.ratio, for lensed
	worstErrorScale = 3
	despiteGap      = 15 // ln B that outweighs a gap in the coverage
	leastDof        = 10
	bumpDays        = 15 // from here on, a faint image looks like the second bump
)

// weighFreeform starts from the paper's rule, and holds back whatever the ratio, the evidence, the coverage or the
// quality of the fit does not support. gap is the part of the event that went unobserved, if any.
func weighFreeform(result *Result, s Settings, gap string) (Verdict, string) {
	scale := result.Parameter("error_scale").Q50
	lnB := 0.0
	if len(result.Evidence) > 0 {
		lnB = result.Evidence[0].LnB
	}
	unobserved := gap + ", which could hide an image or mimic one; add data from another survey if there is any"
	switch {
	case gap != "" && lnB < despiteGap:
		return Inconclusive, unobserved
	case result.Quality.Dof < leastDof:
		return Inconclusive, fmt.Sprintf("the points leave only %d degrees of freedom, too few to test a second image; try the template model", result.Quality.Dof)
	case !result.Converged:
		return Inconclusive, unconverged(result)
	case scale > worstErrorScale:
		return Inconclusive, fmt.Sprintf("the model misses the points by %.1f times their errors; mask bad points, narrow the window, or try a preset for another kind of transient", scale)
	case result.Images == 1:
		return NoEvidence, oneImageAsked(result)
	}

	verdict, reason := byDelay(result, s)
	if verdict.Flagged() {
		verdict, reason = doubt(result, s, verdict, reason)
	} else if lnB > strongEvidence {
		reason += fmt.Sprintf("; %d images do fit better than one (ln B %.1f), so try the template model", result.Images, lnB)
	}
	switch {
	case gap == "":
		return verdict, reason
	case verdict.Flagged():
		return Marginal, fmt.Sprintf("a delay of %s fits well (ln B %.1f), but %s", days(result.Delays[len(result.Delays)-1]), lnB, gap)
	}
	return Inconclusive, unobserved
}

// doubt tests a verdict that passed the paper's cut.
func doubt(result *Result, s Settings, verdict Verdict, reason string) (Verdict, string) {
	last := len(result.Delays) - 1
	delay, lnB := result.Delays[last], result.Evidence[0].LnB
	ratio := slices.MaxFunc(result.Ratios, func(a, b Summary) int { return cmp.Compare(a.Q50, b.Q50) }).Q50
	faintest, vague := s.number("cut.ratio"), (delay.Q84-delay.Q16)/2 > widestDelay*delay.Q50
	soundness := "chains agree, " + chi2PerDof(result)
	bumpLike := ratio < brightRatio*faintest && delay.Q50 > bumpDays
	switch {
	case ratio < faintest:
		return NoEvidence, fmt.Sprintf("any later image is under %g of the first, which a Type Ia's own second bump can mimic; %s", faintest, soundness)
	case lnB < againstEvidence || (vague || bumpLike) && lnB < strongEvidence:
		return NoEvidence, fmt.Sprintf("%d images fit no better than one, within chance (ln B %.1f); short delays are not ruled out; %s", result.Images, lnB, soundness)
	case slices.ContainsFunc(result.Warnings, func(w Warning) bool { return w.Key == "prior.delay" }):
		return Inconclusive, "the delay presses on an end of its prior, which may be what sets it; widen the prior"
	case verdict == Marginal:
		return verdict, fmt.Sprintf("%s, ln B %.1f", reason, lnB)
	}

	var but string
	switch {
	case vague || len(result.Modes) > 1 && result.Modes[0].Share < 0.9:
		but = "other delays fit nearly as well"
	case lnB < strongEvidence:
		but = fmt.Sprintf("one image fits nearly as well (ln B %.1f)", lnB)
	case ratio < brightRatio*faintest:
		but = fmt.Sprintf("an image as faint as %.2f of the first could be a Type Ia's second bump", ratio)
	default:
		return Lensed, fmt.Sprintf("%s, ln B %.1f", reason, lnB)
	}
	return Marginal, fmt.Sprintf("a delay of %s is above the %g d cut, but %s; %s", days(delay), s.number("cut.lensed"), but, soundness)
}
