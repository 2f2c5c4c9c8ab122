package fit

import (
	"fmt"
	"math"

	"unblend/fit/internal/report"
)

// Parameter returns the posterior of a parameter by name, or zeros.
func (r *Result) Parameter(name string) Summary {
	return (&report.Outcome{Parameters: r.Parameters}).Parameter(name)
}

// Strength ranks results of one model by how lensed they look. It is the largest log Bayes factor against one image,
// or the delay where there is none, as in the paper. An inconclusive result ranks below all others.
func (r *Result) Strength() float64 {
	const lowest = -1000
	if r.Verdict == Inconclusive {
		return lowest
	}
	if r.Resolved != nil && r.Verdict == Lensed {
		return -lowest // imaging has settled it
	}
	if len(r.Evidence) == 0 {
		return r.Parameter("delay").Q50
	}
	best := float64(lowest + 1)
	for _, evidence := range r.Evidence {
		if evidence.Images > 1 {
			best = max(best, evidence.LnB)
		}
	}
	return best
}

// Disagreement says how two results for one object contradict each other, or returns "" if they do not.
func Disagreement(a, b *Result) string {
	if a == nil || b == nil || a.Verdict == Inconclusive || b.Verdict == Inconclusive {
		return ""
	}
	if b.Verdict.Flagged() && !a.Verdict.Flagged() {
		a, b = b, a
	}
	switch {
	case !a.Verdict.Flagged():
		return ""
	case !b.Verdict.Flagged():
		text := fmt.Sprintf("%s finds %d images and %s does not", a.Model, a.Images, b.Model)
		if n := len(a.Delays); n > 0 && a.Delays[n-1].Q50 < b.shortestDelay() {
			text += ", but the delay is too short for it to see"
		}
		return text
	case a.Images != b.Images:
		return fmt.Sprintf("%s finds %d images and %s finds %d", a.Model, a.Images, b.Model, b.Images)
	}
	for i := range min(len(a.Delays), len(b.Delays)) {
		x, y := a.Delays[i], b.Delays[i]
		if math.Abs(x.Q50-y.Q50) > 2.5*math.Hypot(x.Q84-x.Q16, y.Q84-y.Q16)/2 {
			return fmt.Sprintf("the delays differ by more than their errors: %s from %s and %s from %s", report.Days(x), a.Model, report.Days(y), b.Model)
		}
	}
	return ""
}

// shortestDelay is the least that this result's model could have reported.
func (r *Result) shortestDelay() float64 {
	s := Merge(r.Record.Settings, Settings{"model": r.Model}).effective()
	if !s.applies("cut.marginal") {
		return 0
	}
	return s.values().Number("cut.marginal")
}
