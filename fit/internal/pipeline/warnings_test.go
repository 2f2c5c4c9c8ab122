package pipeline

import (
	"testing"

	"unblend/fit/internal/report"
)

func TestManyDivergencesGiveAWarning(t *testing.T) {
	for divergences, want := range map[int]int{3: 0, 56: 1} {
		o := &report.Outcome{Quality: &report.Quality{Divergences: divergences, Draws: 2000, Chi2: 50, Dof: 50}}
		if warnOfQuality(o); len(o.Warnings) != want {
			t.Errorf("%d divergences: %v", divergences, o.Warnings)
		}
	}
}
