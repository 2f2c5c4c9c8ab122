package fit

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"unblend/data"
	"unblend/data/sim"
)

var brief = Settings{"chains": "2", "warmup": "100", "draws": "150", "rhat": "1.1"}

func simulated(t testing.TB, delays, ratios []float64) *data.Lightcurve {
	t.Helper()
	recipe := sim.Default()
	recipe.Inject(delays, ratios)
	recipe.Cadence, recipe.Noise, recipe.Redshift = "paper", sim.Fixed(0.03), sim.Fixed(0.35)
	simulator, err := sim.New(recipe, 7)
	if err != nil {
		t.Fatal(err)
	}
	curve, _ := simulator.Object("test")
	return curve
}

func double(t testing.TB) *data.Lightcurve { return simulated(t, []float64{22}, []float64{0.8}) }

func mustFit(t testing.TB, curve *data.Lightcurve, layers ...Settings) *Result {
	t.Helper()
	result, err := Fit(t.Context(), curve, Merge(brief, Merge(layers...)), 2)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(result); err != nil || result.Reason == "" {
		t.Fatalf("result %+v: %v", result, err)
	}
	return result
}

func TestBothFreeformMethodsMeasureADelay(t *testing.T) {
	for _, s := range []Settings{nil, {"as-published": "true"}} {
		r := mustFit(t, double(t), s)
		if r.Verdict != Lensed || r.Images != 2 || math.Abs(r.Delays[0].Q50-22) > 1 || math.Abs(r.Ratios[0].Q50-0.8) > 0.25 {
			t.Fatalf("%v: %s %v %v", s, r.Reason, r.Delays, r.Ratios)
		}
		if q := r.Quality; q.Chi2 > 1.5*float64(q.Dof) || q.Chi2Single < q.Chi2+30 || len(q.Bands) != 3 {
			t.Errorf("%v: quality %+v", s, q)
		}
		for _, curve := range r.Curves {
			for i, flux := range curve.Total {
				if flux < curve.Low[i] || flux > curve.High[i] || math.Abs(curve.Images[0][i]+curve.Images[1][i]-flux) > 1e-9 {
					t.Fatalf("%v: band %s at %.0f", s, curve.Name, curve.MJD[i])
				}
			}
		}
	}
}

func TestAnUnknownBandIsNamed(t *testing.T) {
	if problem := Prepare(double(t), Settings{"bands": "q"}).Problem; !strings.Contains(problem, "bands chosen (q)") {
		t.Error(problem)
	}
}

func TestASingleShowsNoDelay(t *testing.T) {
	for _, s := range []Settings{nil, {"as-published": "true"}, {"images": "1"}} {
		if r := mustFit(t, simulated(t, nil, nil), s); r.Verdict != NoEvidence || r.Images != 1 || len(r.Delays) != 0 {
			t.Errorf("%v: %s, %s, %v", s, r.Verdict, r.Reason, r.Delays)
		}
	}
}

func TestFreeformFitsFourImagesWhenAsked(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	r := mustFit(t, simulated(t, []float64{20, 42, 62}, []float64{1.2, 0.9, 0.8}), Settings{"images": "4", "prior.delay": "0:80"})
	if r.Images != 4 || !slices.EqualFunc(r.Delays, []float64{20, 42, 62}, func(got Summary, want float64) bool { return math.Abs(got.Q50-want) < 2 }) {
		t.Errorf("%s: %v", r.Reason, r.Delays)
	}
}

func TestBaselineAndOutliersDoNotMoveTheDelay(t *testing.T) {
	curve := double(t)
	for j := range curve.Bands {
		points := curve.Bands[j].Points
		var quiet []data.Point
		for day := -700.0; day < -20; day += 5 {
			quiet = append(quiet, data.Point{MJD: points[0].MJD + day, Flux: points[0].Err * math.Sin(day), Err: points[0].Err})
		}
		quiet[40].Flux = 1e3 * points[0].Err
		points[len(points)/3].Flux += 8 * points[0].Err
		curve.Bands[j].Points = slices.Concat(quiet, points)
	}
	if r := mustFit(t, curve); r.Verdict != Lensed || math.Abs(r.Delays[0].Q50-22) > 1 || r.Quality.Chi2 > 1.5*float64(r.Quality.Dof) {
		t.Errorf("%s: %+v", r.Reason, r.Quality)
	}
}

func TestUnfittableObjectsSayWhy(t *testing.T) {
	change := func(edit func(points []data.Point) []data.Point) *data.Lightcurve {
		curve := simulated(t, nil, nil)
		for j := range curve.Bands {
			curve.Bands[j].Points = edit(curve.Bands[j].Points)
		}
		return curve
	}
	for says, curve := range map[string]*data.Lightcurve{
		"no flux measurements": {},
		"no band has 2":        change(func(p []data.Point) []data.Point { return p[len(p)/5:][:1] }),
		"the rise":             change(func(p []data.Point) []data.Point { return p[len(p)/4:] }),
		"no event": change(func(p []data.Point) []data.Point {
			for i := range p {
				p[i].Flux = p[i].Err
			}
			return p
		}),
	} {
		if r := mustFit(t, curve); r.Verdict != Inconclusive || r.Images != 0 || !strings.Contains(r.Reason, says) {
			t.Errorf("got %s: %s; want %s", r.Verdict, r.Reason, says)
		}
	}
}

func TestExtremeValuesGiveAResult(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	for name, edit := range map[string]func(*data.Point){
		"huge":      func(p *data.Point) { p.Flux, p.Err = 1e30*p.Flux, 1e30*p.Err },
		"tiny":      func(p *data.Point) { p.Flux, p.Err = 1e-30*p.Flux, 1e-30*p.Err },
		"exact":     func(p *data.Point) { p.Err = 1e-200 },
		"constant":  func(p *data.Point) { p.Flux = 100 * p.Err },
		"negative":  func(p *data.Point) { p.Flux = -p.Flux },
		"one night": func(p *data.Point) { p.MJD = 60000 },
		"seconds":   func(p *data.Point) { p.MJD *= 86400 },
	} {
		curve := double(t)
		for _, band := range curve.Bands {
			for i := range band.Points {
				edit(&band.Points[i])
			}
		}
		for _, s := range []Settings{nil, {"as-published": "true"}} {
			r := mustFit(t, curve, s, Settings{"warmup": "40", "draws": "20", "rhat": "2"})
			if scaled := name == "huge" || name == "tiny"; scaled && (r.Verdict != Lensed || math.Abs(r.Delays[0].Q50-22) > 1.5) {
				t.Errorf("%s, %v: %s", name, s, r.Reason)
			}
		}
	}
}

func TestDrawsDependOnTheSeedAlone(t *testing.T) {
	curve, narrow := double(t), Merge(brief, Settings{"prior.delay": "15:30"})
	forget := func() { // the search is remembered for the last few objects
		for i := range 8 {
			mustFit(t, curve, Settings{"images": "1", "draws": "10", "clip": strconv.Itoa(50 + i)})
		}
	}
	forget()
	cold, err := Fit(t.Context(), curve, narrow, 1)
	if err != nil {
		t.Fatal(err)
	}
	forget()
	mustFit(t, curve)
	if refit := mustFit(t, curve, narrow); !reflect.DeepEqual(refit, cold) {
		t.Error("a refit on two cores differs from a first fit on one")
	}
	if other := mustFit(t, curve, narrow, Settings{"seed": "2"}); reflect.DeepEqual(other.Draws, cold.Draws) {
		t.Error("another seed gave the same draws")
	}
}

func TestAnExtendedRunRepeatsFromItsRecord(t *testing.T) {
	curve := double(t)
	run := Start(t.Context(), Prepare(curve, brief), 2)
	<-run.Done()
	longer, err := run.Extend(t.Context()).Wait()
	if err != nil || longer.Quality.Draws != 600 || longer.Record.Stale(curve, brief) != "" {
		t.Fatalf("%+v, %v", longer, err)
	}
	if again := mustFit(t, curve, longer.Record.Settings); !reflect.DeepEqual(again.Draws, longer.Draws) {
		t.Error("the record gives other draws")
	}
}

func TestAStoppedRunKeepsItsDrawsAndResumes(t *testing.T) {
	curve, long := double(t), Merge(brief, Settings{"draws": "100000"})
	run := Start(t.Context(), Prepare(curve, long), 1)
	for len(run.Snapshot().Draws.Column("delay")) < 50 {
		time.Sleep(time.Millisecond)
	}
	run.Stop()
	if _, err := run.Wait(); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	stopped := run.Snapshot()
	if stopped.Phase != "stopped" || len(stopped.Chains) != 2 || math.Abs(stopped.Delays[0].Q50-22) > 1 || stopped.Progress >= 1 {
		t.Fatalf("snapshot %+v", stopped)
	}
	before, resumed := stopped.Draws.Trace("delay")[0], run.Extend(t.Context())
	for len(resumed.Snapshot().Draws.Trace("delay")[0]) <= len(before) {
		time.Sleep(time.Millisecond)
	}
	resumed.Stop()
	if after := resumed.Snapshot().Draws.Trace("delay")[0]; !slices.Equal(after[:len(before)], before) {
		t.Error("resuming changed the earlier draws")
	}
}

func TestANarrowPriorIsFlaggedAndCanBeWidened(t *testing.T) {
	r := mustFit(t, double(t), Settings{"prior.delay": "10:20"})
	i := slices.IndexFunc(r.Warnings, func(w Warning) bool { return w.Key == "prior.delay" })
	if i < 0 || r.Verdict != Inconclusive {
		t.Fatalf("%s with warnings %v", r.Verdict, r.Warnings)
	}
	if r = mustFit(t, double(t), Settings{"prior.delay": r.Warnings[i].Value}); math.Abs(r.Delays[0].Q50-22) > 1 {
		t.Errorf("after widening: %s", r.Reason)
	}
}

func TestPrepareHonoursMasksBandsAndWindow(t *testing.T) {
	curve := double(t)
	g := curve.Bands[0]
	window := Range{Low: g.Points[2].MJD - 0.01, High: g.Points[30].MJD + 0.01}
	plan := Prepare(curve, Settings{"bands": g.Name + ",nonesuch", "window": window.String()}.ToggleMask(g.Name, g.Points[10].MJD))
	reasons := map[string]int{}
	for _, point := range plan.Bands[0].LeftOut {
		reasons[point.Reason]++
	}
	if len(plan.prepared.Used()) != 1 || len(plan.Bands[0].Points) != 28 || reasons["masked"] != 1 || reasons["outside the window"] != len(g.Points)-29 {
		t.Errorf("%d bands, %d points, left out %v", len(plan.prepared.Used()), len(plan.Bands[0].Points), reasons)
	}
	if !strings.Contains(plan.Notes[0], "no band nonesuch") {
		t.Errorf("notes %q", plan.Notes)
	}
}

func TestAsPublishedLeavesThePointsAlone(t *testing.T) {
	curve := simulated(t, []float64{45}, []float64{1})
	plan := Prepare(curve, Settings{"as-published": "true", "prior.ratio": "0:4"})
	for j, band := range plan.Bands {
		if !slices.Equal(band.Points, curve.Bands[j].Points) || plan.TimeZero > band.Points[0].MJD {
			t.Errorf("band %s changed", band.Name)
		}
	}
	delay, ratio := plan.Priors[0], plan.Priors[1]
	if math.Abs(delay.Range.Low-30) > 3 || delay.Changed || !ratio.Changed || ratio.Derived.Low < 0.4 || !strings.HasPrefix(plan.Shape, "2 peaks") {
		t.Errorf("%s: %+v, %+v", plan.Shape, delay, ratio)
	}
}
