package study

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"unblend/data/sim"
	"unblend/fit"
)

func gaussian(mean, sd float64) fit.Summary {
	return fit.Summary{Q025: mean - 1.96*sd, Q16: mean - 0.9945*sd, Q50: mean, Q84: mean + 0.9945*sd, Q975: mean + 1.96*sd}
}

// outcome is a single if the true delay is 0.
func outcome(study string, truth float64, verdict fit.Verdict, fitted, sd float64) Outcome {
	o := Outcome{Study: study, Truth: sim.Truth{Images: 1, WellSampled: true}, Answer: Answer{Verdict: verdict}}
	if truth > 0 {
		o.Truth.Images, o.Truth.Delays = 2, []float64{truth}
	}
	if verdict.Flagged() {
		o.Answer.Images, o.Answer.Delays = 2, []fit.Summary{gaussian(fitted, sd)}
	}
	return o
}

func TestScoresOfAWorkedExample(t *testing.T) {
	r := Score([]Outcome{
		outcome("", 0, fit.NoEvidence, 0, 0),
		outcome("", 0, fit.NoEvidence, 0, 0),
		outcome("", 0, fit.Marginal, 11, 1),
		outcome("", 0, fit.Lensed, 13, 1),
		outcome("", 8, fit.Marginal, 10, 1),
		outcome("", 10, fit.NoEvidence, 0, 0),
		outcome("", 15, fit.Inconclusive, 0, 0),
		outcome("", 20, fit.Lensed, 21, 2),
		outcome("", 30, fit.Lensed, 27, 2),
	})
	s, at10, at12, at16 := r.Overall, r.Cuts[0], r.Cuts[2], r.Cuts[6]
	for name, pair := range map[string][2]float64{
		"false flagged": {s.FalseFlagged.Value, 0.5}, "false lensed": {s.FalseLensed.Value, 0.25},
		"found": {s.Found.Value, 0.5}, "found short": {s.FoundShort.Value, 1}, "inconclusive": {s.Inconclusive.Value, 1.0 / 9},
		"error": {s.Error.Value, 2}, "rms": {s.RMS.Value, math.Sqrt(5)},
		"bias": {s.Bias.Value, -0.025}, "its error": {s.Bias.Error, 0.075},
		"cover68": {s.Cover68.Value, 0.5}, "cover95": {s.Cover95.Value, 1},
		"false at 10": {at10.FalsePositives.Value, 0.5}, "false at 12": {at12.FalsePositives.Value, 0.25},
		"A at 10": {at10.Accuracy.Value, (0.25 + 0.05 - 0.1) / 3}, "A at 12": {at12.Accuracy.Value, -0.025},
		"complete at 12": {at12.Completeness.Value, 2.0 / 3}, "complete at 16": {at16.Completeness.Value, 1},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-12 {
			t.Errorf("%s is %g, want %g", name, pair[0], pair[1])
		}
	}
	if len(r.Paper) > 0 || s.ImagesRight.Of != 0 {
		t.Error("a catalog is not set beside the paper, and one without quads has no count of images")
	}
}

func TestQuadsAreScoredByAllTheirDelays(t *testing.T) {
	right := Outcome{Truth: sim.Truth{Images: 4, Delays: []float64{10, 20, 30}},
		Answer: Answer{Verdict: fit.Lensed, Images: 4, Delays: []fit.Summary{gaussian(11, 1), gaussian(18, 1), gaussian(35, 1)}}}
	asDouble := outcome("", 0, fit.Lensed, 20, 1)
	asDouble.Truth = right.Truth
	if s := Score([]Outcome{right, asDouble}).Overall; s.ImagesRight.Value != 0.5 || s.QuadError.Value != 2 || s.Error.Of != 0 {
		t.Errorf("got %+v", s)
	}
}

func TestPullsShowWhetherIntervalsAreHonest(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, narrowBy := range []float64{1, 2} {
		var outcomes []Outcome
		for range 4000 {
			outcomes = append(outcomes, outcome("", 20, fit.Lensed, 20.5+rng.NormFloat64(), 1/narrowBy))
		}
		p := Score(outcomes).Pulls
		if math.Abs(p.Width.Value/narrowBy-1) > 0.05 || math.Abs(p.Median.Value/narrowBy-0.5) > 0.05 {
			t.Errorf("pulls %+v ± %+v for intervals %g times too narrow", p.Median, p.Width, narrowBy)
		}
		if below := p.Cumulative[len(p.Cumulative)/2]; math.Abs(below-0.69) > 0.03 || p.Cumulative[len(p.Cumulative)-1] != 1 {
			t.Errorf("%.2f of the truths lie below the median of fits half a sigma too long; want 0.69", below)
		}
	}
}

func TestComparisonCountsBothErrors(t *testing.T) {
	quiet, loud := outcome(Unlensed, 0, fit.NoEvidence, 0, 0), outcome(Unlensed, 0, fit.Marginal, 11, 1)
	for count, want := range map[int]float64{19: 0, 38: 2.62} {
		paper := Score(slices.Concat(slices.Repeat([]Outcome{quiet}, 381-count), slices.Repeat([]Outcome{loud}, count))).Paper
		if len(paper) != 2 || math.Abs(paper[0].Sigmas-want) > 0.01 || paper[1].Sigmas != 0 {
			t.Errorf("%d of 381: got %+v, want %g sigma at 10 d and 0 at 12 d", count, paper, want)
		}
	}
}

func TestAnyReportCanBeWritten(t *testing.T) {
	verdicts := []fit.Verdict{fit.Lensed, fit.Marginal, fit.NoEvidence, fit.Inconclusive}
	days := rapid.SampledFrom([]float64{0, 0.5, 10, 20})
	rapid.Check(t, func(t *rapid.T) {
		outcomes := rapid.SliceOf(rapid.Custom(func(t *rapid.T) Outcome {
			return outcome(rapid.SampledFrom(Names()).Draw(t, "study"), days.Draw(t, "truth"),
				rapid.SampledFrom(verdicts).Draw(t, "verdict"), days.Draw(t, "fitted"), days.Draw(t, "sd"))
		})).Draw(t, "outcomes")
		if _, err := json.Marshal(Score(outcomes)); err != nil {
			t.Fatal(err)
		}
	})
}
