package ui_test

import (
	"strings"
	"testing"
)

func TestALearnedKindIsUsedAndItsChangeMakesAFitStale(t *testing.T) {
	d := newDesk(t)
	d.run(0, "simulate", "mock", "--kind", "II", "--images", "1", "-n", "8")
	learn := []string{"learn", "mock/curves", "--meta", "mock/truth.csv", "--name", "mine", "--like", "II", "--rounds", "1"}
	d.run(1, learn...).says("no object is of the kind mine", "II", "--types")
	d.run(0, append(learn, "--types", "II", "--source", "a mock", "-o", "mine.json")...).says("round 1 of 1")
	contains(t, d.read("mine.json"), `"version": 1`, `"a mock"`, `"sim000001"`)

	fit := []string{"fit", "mock/curves/sim000001.csv", "--kinds", "mine.json", "--set", "kind=mine", "--screen-only", "--json"}
	first := d.run(0, fit...).results()[0]
	if first.Kinds["mine"] < 0.99 || first.Record.Kinds == "" {
		t.Errorf("the kinds are %v, and the record is %+v", first.Kinds, first.Record)
	}
	d.write("mine.json", strings.Replace(d.read("mine.json"), `"share": 0.01`, `"share": 0.2`, 1))
	contains(t, first.Record.Stale(nil, first.Record.Settings), "a kind file changed")
	if again := d.run(0, fit...).results()[0]; again.Record.Kinds == first.Record.Kinds {
		t.Error("the stored fit was kept")
	}
	d.write("mine.json", "{\n\"format\" 1}")
	d.run(2, fit...).says("mine.json: line 2")
}
