package study

import (
	"testing"

	"unblend/fit"
)

func TestFollowUpIsScoredByEpochs(t *testing.T) {
	cases, err := FollowUp(0.03, 1)
	if err != nil || len(cases) != 9 {
		t.Fatal(len(cases), err)
	}
	var outcomes []Outcome
	for i, c := range cases {
		curve, _ := c.Load()
		if blend := i%3 == 0; c.Truth.Delays[0] != cases[i-i%3].Truth.Delays[0] || blend != (len(curve.Images()) == 0) {
			t.Errorf("%s with %s epochs has a delay of %g and images %v", c.Truth.ID, c.Group, c.Truth.Delays[0], curve.Images())
		}
		// The blend alone misses by 4 d and claims nothing. One epoch misses by 1.5 σ, and three by 0.5 σ.
		delay := c.Truth.Delays[0] + []float64{4, 1.5, 0.5}[i%3]
		o := Outcome{Study: c.Study, Group: c.Group, Truth: c.Truth, Answer: Answer{Sampled: delay}}
		if i%3 > 0 {
			o.Answer.Delays = []fit.Summary{{Q025: delay - 2, Q16: delay - 1, Q50: delay, Q84: delay + 1, Q975: delay + 2}}
		}
		outcomes = append(outcomes, o)
	}
	for i, s := range ScoreFollowUp(outcomes) {
		got := [...]int{s.Epochs, int(10*s.Error.Value + 0.5), s.Measured.Count, s.Held68.Count, s.Held95.Count}
		if want := [][5]int{{0, 40, 0, 0, 0}, {1, 15, 3, 0, 3}, {3, 5, 3, 3, 3}}[i]; got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
