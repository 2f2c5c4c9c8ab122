package verdict

import (
	"fmt"
	"slices"

	"unblend/fit/internal/report"
)

// docs/method.md gives the reasons for these.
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

// ratio is that of the brightest later image.
func (c *Case) ratio() (most float64) {
	for _, ratio := range c.Ratios {
		most = max(most, ratio.Q50)
	}
	return most
}

func (c *Case) vague() bool { return (c.delay().Q84-c.delay().Q16)/2 > widestDelay*c.delay().Q50 }

func (c *Case) faint() bool { return c.ratio() < brightRatio*c.Settings.Number("cut.ratio") }

// but holds back a delay that passed the cuts.
func (c *Case) but(holds bool, format string, args ...any) string {
	return because(holds, "a delay of %s is above the %g d cut, but %s; %s",
		report.Days(c.delay()), c.Settings.Number("cut.lensed"), fmt.Sprintf(format, args...), c.soundness())
}

func unobserved(c *Case) string {
	return because(c.Gap != "" && (c.lnB() < despiteGap || delayUnderCut(c) != "" || imageTooFaint(c) != ""),
		"%s, which could hide an image or mimic one; add data from another survey if there is any", c.Gap)
}

func tooFewPoints(c *Case) string {
	return because(c.Quality.Dof < leastDof, "the points leave only %d degrees of freedom, too few to test a second image; try the template model", c.Quality.Dof)
}

func missesThePoints(c *Case) string {
	scale := c.Parameter("error_scale").Q50
	return because(scale > worstErrorScale,
		"the model misses the points by %.1f times their errors; mask bad points, narrow the window, or try a preset for another kind of transient", scale)
}

func imageTooFaint(c *Case) string {
	faintest := c.Settings.Number("cut.ratio")
	return because(c.ratio() < faintest, "any later image is under %g of the first, which a Type Ia's own second bump can mimic; %s", faintest, c.soundness())
}

func noBetterThanOne(c *Case) string {
	suspect := c.vague() || c.faint() && c.delay().Q50 > bumpDays
	return because(c.lnB() < againstEvidence || suspect && c.lnB() < strongEvidence,
		"%d images fit no better than one, within chance (ln B %.1f); short delays are not ruled out; %s", c.Images, c.lnB(), c.soundness())
}

func delayOnItsBound(c *Case) string {
	return because(slices.ContainsFunc(c.Warnings, func(w report.Warning) bool { return w.Key == "prior.delay" }),
		"the delay may be set by an end of its prior; widen the prior")
}

func fitsDespiteGap(c *Case) string {
	return because(c.Gap != "", "a delay of %s fits well (ln B %.1f), but %s", report.Days(c.delay()), c.lnB(), c.Gap)
}

func otherDelaysFit(c *Case) string {
	return c.but(c.vague() || len(c.Modes) > 1 && c.Modes[0].Share < 0.9, "other delays fit nearly as well")
}

func weakEvidence(c *Case) string {
	return c.but(c.lnB() < strongEvidence, "one image fits nearly as well (ln B %.1f)", c.lnB())
}

func couldBeSecondBump(c *Case) string {
	return c.but(c.faint(), "an image as faint as %.2f of the first could be a Type Ia's second bump", c.ratio())
}
