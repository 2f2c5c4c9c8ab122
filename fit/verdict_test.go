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
		Model: freeformModel, Verdict: Lensed, Images: 2, Converged: true,
		Delays: []Summary{around(20, 0.5)}, Ratios: []Summary{around(1, 0.1)},
		Evidence: []Evidence{{Images: 2, LnB: 10}}, Quality: &Quality{RHat: 1.2, Chi2: 50, Dof: 50},
	}
}

func TestFreeformVerdictWeighsEachDoubt(t *testing.T) {
	for _, c := range []struct {
		change func(*Result)
		gap    string
		want   Verdict
		says   string
	}{
		{func(*Result) {}, "", Lensed, "20.0 ± 0.5 d"},
		{func(r *Result) { r.Delays[0] = around(11, 0.5) }, "", Marginal, "between the 10 and 12 d cuts"},
		{func(r *Result) { r.Delays[0] = around(8, 0.5) }, "", NoEvidence, "try the template model"},
		{func(r *Result) { r.Ratios[0].Q50 = 0.22 }, "", NoEvidence, "second bump"},
		{func(r *Result) { r.Ratios[0].Q50 = 0.3 }, "", Marginal, "second bump"},
		{func(r *Result) { r.Ratios[0].Q50, r.Evidence[0].LnB = 0.3, 1 }, "", NoEvidence, "no better than one"},
		{func(r *Result) { r.Evidence[0].LnB = 1 }, "", Marginal, "one image fits nearly as well"},
		{func(r *Result) { r.Evidence[0].LnB = -5 }, "", NoEvidence, "no better than one"},
		{func(r *Result) { r.Delays[0] = around(20, 6) }, "", Marginal, "other delays"},
		{func(r *Result) { r.Modes = []Mode{{Share: 0.87}, {Share: 0.13}} }, "", Marginal, "other delays"},
		{func(r *Result) { r.Converged = false }, "", Inconclusive, "R-hat 1.20"},
		{func(r *Result) { r.Quality.Dof = 5 }, "", Inconclusive, "degrees of freedom"},
		{func(r *Result) { r.Parameters = []Parameter{{"error_scale", around(6, 1)}} }, "", Inconclusive, "6.0 times their errors"},
		{func(*Result) {}, "the rise was not observed", Inconclusive, "the rise"},
		{func(r *Result) { r.Evidence[0].LnB = 40 }, "the rise was not observed", Marginal, "the rise"},
	} {
		result := soundDouble()
		c.change(result)
		got, reason := weighFreeform(result, nil, c.gap)
		if got != c.want || !strings.Contains(reason, c.says) || !got.Flagged() && strings.Contains(reason, "±") {
			t.Errorf("got %s: %s; want %s: %s", got, reason, c.want, c.says)
		}
	}
}

func TestTheCutsAreSettings(t *testing.T) {
	if got, _ := weighFreeform(soundDouble(), Settings{"cut.lensed": "25"}, ""); got != Marginal {
		t.Errorf("got %s", got)
	}
}

func TestPressingOnABound(t *testing.T) {
	prior := Prior{Key: "prior.delay", Range: Range{10, 20}}
	for want, posterior := range map[string]Summary{
		"10:25": {Q025: 18, Q16: 19, Q50: 19.6, Q84: 19.9, Q975: 19.99},
		"5:20":  {Q025: 10.01, Q16: 10.1, Q50: 10.4, Q84: 11, Q975: 12},
		"":      around(18.5, 0.5),
	} {
		if got, _ := pressing(prior, Parameter{"delay", posterior}); got.Value != want {
			t.Errorf("got %+v, want %q", got, want)
		}
	}
	if got, ok := pressing(prior, Parameter{"delay", Summary{Q025: 10.2, Q16: 11.6, Q50: 15, Q84: 18.4, Q975: 19.8}}); ok {
		t.Errorf("a flat posterior gave %+v", got)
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
