package fit

import (
	"reflect"
	"testing"
	"time"
)

func TestARunFinishedEarlyRepeatsFromItsRecord(t *testing.T) {
	curve, long := double(t), Merge(brief, Settings{"draws": "100000"})
	run := Start(t.Context(), Prepare(curve, long), 1)
	for live := run.Snapshot(); len(live.Draws.Column("delay")) < 300 || len(live.Curves) == 0; live = run.Snapshot() {
		time.Sleep(time.Millisecond)
	}
	early, err := run.Finish(t.Context()).Wait()
	if err != nil || early.Verdict != Lensed || early.Quality.Draws >= 200_000 || early.Record.Stale(curve, long) != "" {
		t.Fatalf("%+v, %v", early, err)
	}
	if again := mustFit(t, curve, early.Record.Settings); !reflect.DeepEqual(again.Draws, early.Draws) {
		t.Error("the record gives other draws")
	}
}
