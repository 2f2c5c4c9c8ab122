package fit

import (
	"fmt"
	"math"
)

// Parameter returns the posterior of a parameter by name, or zeros.
func (r *Result) Parameter(name string) Summary {
	for _, parameter := range r.Parameters {
		if parameter.Name == name {
			return parameter.Summary
		}
	}
	return Summary{}
}

// Strength ranks results of one model by how lensed they look. It is the largest log Bayes factor against one image,
// or the delay where there is none, as in the paper. An inconclusive result ranks below all others.
func (r *Result) Strength() float64 {
	const lowest = -1000
	if r.Verdict == Inconclusive {
		return lowest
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
		if n := len(a.Delays); b.Model == freeformModel && n > 0 && a.Delays[n-1].Q50 < b.Record.Settings.effective().number("cut.marginal") {
			text += ", but the delay is too short for it to see"
		}
		return text
	case a.Images != b.Images:
		return fmt.Sprintf("%s finds %d images and %s finds %d", a.Model, a.Images, b.Model, b.Images)
	}
	for i := range min(len(a.Delays), len(b.Delays)) {
		x, y := a.Delays[i], b.Delays[i]
		if math.Abs(x.Q50-y.Q50) > 2.5*math.Hypot(x.Q84-x.Q16, y.Q84-y.Q16)/2 {
			return fmt.Sprintf("the delays differ by more than their errors: %s from %s and %s from %s", days(x), a.Model, days(y), b.Model)
		}
	}
	return ""
}

// days writes a delay with its 68% error.
func days(s Summary) string {
	sigma := (s.Q84 - s.Q16) / 2
	if sigma < 0.095 {
		return fmt.Sprintf("%.2f ± %.2f d", s.Q50, sigma)
	}
	return fmt.Sprintf("%.1f ± %.1f d", s.Q50, sigma)
}
