package study

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"unblend/data"
	"unblend/data/sim"
	"unblend/fit"
	"unblend/fit/internal/kind"
)

func TestAStreamIsDetectedAndItsCatalogTellsNoTruth(t *testing.T) {
	r, dir := sim.Default(), t.TempDir()
	r.Cadence = "lsst"
	r.Stream, _ = Selection{}.Stream(150)
	s, err := sim.New(r, 1)
	if err == nil {
		err = s.Write(t.Context(), sim.Output{Dir: dir, Count: 60})
	}
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for entry, err := range data.Scan(t.Context(), []string{filepath.Join(dir, sim.CurvesFolder)}, data.Options{Meta: filepath.Join(dir, sim.RedshiftsFile)}) {
		if err != nil {
			t.Fatal(err)
		}
		got, _ := entry.Load()
		want, truth := s.Object(entry.ID)
		if n, _, _ := sim.Detections(got); n < 5 || got.Type != "" || got.Redshift != want.Redshift || !reflect.DeepEqual(got.Facts, want.Facts) {
			t.Fatalf("%s has %d detections, z = %g and %+v; want z = %g and %+v", got.ID, n, got.Redshift, got.Facts, want.Redshift, want.Facts)
		}
		if lensed := truth.Images > 1; lensed != (truth.Magnification > 1) || lensed != (truth.LensRedshift > 0) || truth.LensRedshift >= truth.Redshift {
			t.Errorf("%+v is no physical system", truth)
		}
		seen[truth.Type], seen["redshift "+string(got.Facts.RedshiftMethod)] = true, true
		seen["the lens's"] = seen["the lens's"] || truth.Images > 1 && got.Redshift == truth.LensRedshift
	}
	for _, what := range []string{"Ia", "II", "redshift ", "redshift photometric", "redshift spectroscopic", "the lens's"} {
		if !seen[what] {
			t.Errorf("no %q among %v", what, seen)
		}
	}
}

func weighed(typed string, magnification, lnB float64) Outcome {
	o := Outcome{Truth: sim.Truth{Images: 1, Type: typed, Magnification: magnification, WellSampled: true}}
	if magnification > 1 {
		o.Truth.Images, o.Truth.Delays = 2, []float64{1}
	}
	o.Answer = AnswerOf(&fit.Result{Verdict: fit.NoEvidence, Kinds: map[string]float64{"Ia": 0.6, "II": 0.4},
		Lensing: &fit.Lensing{LnB: lnB, Candidate: lnB > 97.5, Magnification: &fit.Interval{Q025: 3, Q975: 6}}})
	return o
}

func TestRankingOfAWorkedExample(t *testing.T) {
	var all []Outcome
	for i := range 100 {
		all = append(all, weighed([]string{"Ia-91T", "IIP", "IIb", "Ia"}[i%4], 1, float64(i)))
	}
	all = append(all, weighed("Ia", 5, 98.5), weighed("Ia", 9, 98), weighed("SLSN-II", 4, 95), weighed("Ib/c", 4, 0))
	all[103].Answer = Unanswered("unreadable")
	all[0].Replays, all[100].Replays = []Replay{{5, all[1].Answer}}, []Replay{{5, all[2].Answer}}
	r := Score(all)

	whole := r.Rankings[0]
	var names []string
	var counts [][]int
	for _, k := range whole.Kinds {
		names, counts = append(names, k.Kind), append(counts, []int{k.Above[0].Count, k.Above[2].Count, k.Candidate.Count, k.Cover95.Count})
	}
	if !slices.Equal(names[:2], []string{"Ia", "not Ia"}) || !slices.Contains(names, "IIn") || !slices.Contains(names, "Ibc") ||
		!reflect.DeepEqual(counts[:2], [][]int{{1, 2, 2, 1}, {0, 1, 0, 0}}) || whole.FalseCandidate.Count != 2 || whole.Unranked.Count != 1 {
		t.Errorf("%v have %v at 1%%, at 10%%, as candidates and covered, in %+v", names, counts, whole)
	}
	if len(r.Rankings) != 2 || *r.Rankings[1].Days != 5 || r.Rankings[1].Kinds[0].Candidate != proportion(0, 1) {
		t.Errorf("the replays give %+v", r.Rankings[1:])
	}
	if r.KindRight.Value != 1.0/3 || r.KindRight.Of != 100 {
		t.Errorf("always saying Ia of three kinds scores %+v, want a third", r.KindRight)
	}
}

func TestReliabilityPassesATrueBayesFactorAndFailsAnInflatedOne(t *testing.T) {
	worst := func(inflation float64) (sigmas float64) {
		rng := rand.New(rand.NewPCG(1, 2))
		var all sample
		for i := range 3000 {
			x, magnification := rng.NormFloat64(), 1.0
			if i%5 == 0 {
				x, magnification = x+2, 4
			}
			all = append(all, weighed("Ia", magnification, inflation*(2*x-2)))
		}
		for _, b := range reliability(all) {
			sigmas = max(sigmas, math.Abs(b.Expected-b.Lensed.Value)/b.Lensed.Error)
		}
		return sigmas
	}
	if honest, inflated := worst(1), worst(3); honest > 3 || inflated < 6 {
		t.Errorf("the worst bins are %.1f and %.1f standard deviations off", honest, inflated)
	}
}

func TestAWrongDelayIsFarFromEveryGap(t *testing.T) {
	for fitted, wrong := range map[float64]bool{10: false, 24: false, 33: false, 18: true, 40: true} {
		o := outcome("", 10, fit.Lensed, fitted, 0.5)
		if o.Truth.Delays = []float64{10, 11, 35}; o.misled() != wrong {
			t.Errorf("%g d against %v: wrong is %v", fitted, o.Truth.Delays, !wrong)
		}
	}
}

func TestTwinsAreOfTheKindsThatTheObjectMayBe(t *testing.T) {
	for _, c := range []struct {
		catalogType, setting string
		kinds                map[string]float64
		want                 []string
	}{
		{"", "", nil, KindNames()},
		{"Ia", "any", nil, KindNames()},
		{"Ia", "IIP,tde", nil, []string{"II", "TDE"}},
		{"SN IIb", "", nil, []string{"Ibc"}},
		{"SN IIb", "", map[string]float64{"SLSN": 0.7, "AGN": 0.3}, []string{"AGN", "SLSN"}},
	} {
		m := possibleKinds(kind.Builtin(), &data.Lightcurve{Type: c.catalogType}, &fit.Result{Kinds: c.kinds, Record: fit.Record{Settings: fit.Settings{"kind": c.setting}}})
		var got []string
		for i, k := range m.Kinds {
			if m.Weights[i] > 0 && !slices.Contains(got, k.Name) {
				got = append(got, k.Name)
			}
		}
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(c.want))) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
