package batch

import (
	"slices"
	"sync/atomic"
	"testing"

	"unblend/data"
	"unblend/data/sim"
	"unblend/fit"
	"unblend/ui/internal/store"
)

// `cluster status` calls a shard done on the word of Holds, so Holds must agree with Run.
func TestHoldsAgreesWithRun(t *testing.T) {
	workspace, err := store.Open(nil, store.Options{Dir: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = workspace.Close() }()
	demo := sim.Demo()
	curves := []*data.Lightcurve{demo[0], demo[1], {ID: "empty"}}
	var entries []data.Entry
	for _, curve := range curves {
		entries = append(entries, data.EntryOf(curve))
	}
	quick := fit.Settings{"chains": "2", "warmup": "30", "draws": "20", "rhat": "2"}
	for _, step := range []struct {
		name   string
		fitter Fitter
		held   []bool // beforehand: the double, the single and the empty one
	}{
		{"screening", Fitter{ScreenOnly: true}, []bool{false, false, false}},
		{"screening and fitting", Fitter{Screen: true}, []bool{false, true, true}},
		{"fitting all", Fitter{}, []bool{true, false, false}},
		{"fitting again", Fitter{}, []bool{true, true, true}},
	} {
		f := step.fitter
		f.Store, f.Settings, f.Jobs, f.KeepDraws = workspace, quick, 3, func(*fit.Result) bool { return true }
		var held, skipped []bool
		for _, curve := range curves {
			held = append(held, f.Holds(curve))
		}
		var finished atomic.Int32
		for outcome := range f.Run(t.Context(), entries, func(Outcome) { finished.Add(1) }) {
			if outcome.Err != nil || outcome.Failure != nil || outcome.Result.Draws != nil {
				t.Fatalf("%s: %+v", step.name, outcome)
			}
			skipped = append(skipped, !outcome.Worked)
		}
		if !slices.Equal(held, step.held) || !slices.Equal(skipped, step.held) || finished.Load() != 3 {
			t.Errorf("%s: held %v and skipped %v, want %v", step.name, held, skipped, step.held)
		}
	}
}
