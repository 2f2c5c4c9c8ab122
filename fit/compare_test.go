package fit

import (
	"strings"
	"testing"
)

func around(centre, sigma float64) Summary {
	return Summary{Q025: centre - 2*sigma, Q16: centre - sigma, Q50: centre, Q84: centre + sigma, Q975: centre + 2*sigma}
}

func soundDouble() *Result {
	return &Result{
		Model: "freeform", Verdict: Lensed, Images: 2, Converged: true,
		Delays: []Summary{around(20, 0.5)}, Ratios: []Summary{around(1, 0.1)},
		Evidence: []Evidence{{Images: 2, LnB: 10}}, Quality: &Quality{RHat: 1.2, Chi2: 50, Dof: 50},
	}
}

func TestDisagreement(t *testing.T) {
	for want, change := range map[string]func(*Result){
		"":              func(r *Result) { r.Delays[0] = around(21, 0.5) },
		"delays differ": func(r *Result) { r.Delays[0] = around(25, 0.5) },
		"finds 4":       func(r *Result) { r.Images = 4 },
		"does not":      func(r *Result) { r.Verdict = NoEvidence },
	} {
		other := soundDouble()
		change(other)
		if got := Disagreement(soundDouble(), other); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
