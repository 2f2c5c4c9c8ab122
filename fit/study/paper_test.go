package study

import (
	"slices"
	"testing"
)

func paperCases(t *testing.T, name string, scale float64) []Case {
	t.Helper()
	cases, err := Paper(name, scale, 1)
	if err != nil {
		t.Fatal(err)
	}
	return cases
}

func TestStudiesHaveThePapersObjects(t *testing.T) {
	for name, want := range map[string]struct{ objects, singles int }{
		Grid: {192, 12}, Unlensed: {360, 360}, Blind: {100, 9}, Survey: {104, 0},
	} {
		cases := paperCases(t, name, 1)
		doubles := slices.DeleteFunc(slices.Clone(cases), func(c Case) bool { return c.Truth.Images == 1 })
		if len(cases) != want.objects || len(cases)-len(doubles) != want.singles {
			t.Errorf("%s: %d objects and %d doubles, want %+v", name, len(cases), len(doubles), want)
		}
	}
}

func TestSurveyPassesThePapersCuts(t *testing.T) {
	long := 0
	for _, c := range paperCases(t, Survey, 1) {
		curve, _ := c.Load()
		delay, ratio, widest := c.Truth.Delays[0], c.Truth.Ratios[0], map[string]float64{applied: 2, validation: 3}[c.Group]
		if curve.Points() < 200 || delay < 10 || delay > 50 || max(ratio, 1/ratio) > widest {
			t.Errorf("%+v with %d points", c.Truth, curve.Points())
		}
		if delay >= 15 {
			long++
		}
	}
	if long < 54 || long > 64 {
		t.Errorf("%d delays of 15 d or more; the paper has 54 of 97", long)
	}
}

func TestASmallerScaleIsPartOfALargerOne(t *testing.T) {
	hashes := func(scale float64) (all []string) {
		for _, c := range paperCases(t, Blind, scale) {
			curve, _ := c.Load()
			all = append(all, curve.Hash())
		}
		return all
	}
	few, many := hashes(0.1), hashes(2)
	if len(few) != 10 || len(slices.Compact(slices.Sorted(slices.Values(many)))) != 200 {
		t.Errorf("%d and %d objects; want 10, and 200 that differ", len(few), len(many))
	}
	for _, hash := range few {
		if !slices.Contains(many, hash) {
			t.Error("an object of the small study is not in the large one")
		}
	}
}

func TestPaperRefusesNonsense(t *testing.T) {
	for name, scale := range map[string]float64{"goldstein": 1, Grid: 0, Blind: 1e9} {
		if _, err := Paper(name, scale, 1); err == nil {
			t.Errorf("%s at scale %g was accepted", name, scale)
		}
	}
}
