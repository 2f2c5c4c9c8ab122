package prep

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"unblend/data"
)

// survey observes, every other night for two years, an event that starts on day 400 and peaks at 1000 near day 418.
func survey(level float64, observed func(day float64) bool) []data.Point {
	rng := rand.New(rand.NewPCG(2, 2))
	var points []data.Point
	for day := 0.0; day < 730; day += 2 {
		flux := level + 10*rng.NormFloat64()
		if day > 400 {
			flux += 1000 * math.Exp(-math.Pow(math.Log((day-400)/18)/0.6, 2)/2)
		}
		if observed == nil || observed(day) {
			points = append(points, data.Point{MJD: day, Flux: flux, Err: 10})
		}
	}
	return points
}

func eventOf(t *testing.T, points []data.Point) ([]Night, Event) {
	t.Helper()
	nights, _ := Bin(points)
	event, ok := FindEvent([][]Night{nights})
	if !ok {
		t.Fatal("no event")
	}
	return nights, event
}

func TestBinAveragesANightWithoutItsStray(t *testing.T) {
	nights, strays := Bin([]data.Point{
		{MJD: 1.0, Flux: 99, Err: 2}, {MJD: 1.1, Flux: 101, Err: 2}, {MJD: 1.2, Flux: 500, Err: 2}, {MJD: 1.2, Flux: 100, Err: 2},
		{MJD: 2.0, Flux: 90, Err: 1}, {MJD: 2.1, Flux: 110, Err: 1},
	})
	if len(nights) != 2 || len(strays) != 1 || strays[0].Flux != 500 {
		t.Fatalf("nights %v, strays %v", nights, strays)
	}
	if got := nights[0]; math.Abs(got.Flux-100) > 1e-9 || math.Abs(got.MJD-1.1) > 1e-9 || math.Abs(got.Err-2/math.Sqrt(3)) > 1e-9 {
		t.Errorf("first night %+v", got.Point)
	}
	if got := nights[1].Err; math.Abs(got-10) > 1e-9 {
		t.Errorf("exposures 20 apart give an error of %g, want 10", got)
	}
}

func TestEveryPointIsKeptOrAccountedFor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var points []data.Point
		day := 0.0
		for range rapid.IntRange(0, 60).Draw(t, "points") {
			day += rapid.SampledFrom([]float64{0, 0.1, 1, 3, 70}).Draw(t, "step")
			points = append(points, data.Point{MJD: day, Flux: rapid.Float64Range(-100, 1e4).Draw(t, "flux"), Err: rapid.Float64Range(1e-6, 100).Draw(t, "err")})
		}
		nights, strays := Bin(points)
		kept, spikes := Despike(nights)
		count := len(strays)
		for _, night := range slices.Concat(kept, spikes) {
			if count += len(night.Exposures); !(night.Err > 0) {
				t.Fatalf("night %+v", night)
			}
		}
		if count != len(points) {
			t.Fatalf("%d of %d points", count, len(points))
		}
		if event, ok := FindEvent([][]Night{kept}); ok && (event.First > event.Peak || event.Peak > event.Last) {
			t.Fatalf("event %+v", event)
		}
	})
}

func TestDespikeTakesOnlyTheSpikes(t *testing.T) {
	points := survey(0, nil)
	points[100].Flux, points[210].Flux = 5000, 0
	nights, _ := Bin(points)
	if _, spikes := Despike(nights); len(spikes) != 2 || spikes[0].MJD != 200 || spikes[1].MJD != 420 {
		t.Errorf("spikes %v", spikes)
	}
}

func TestTheEventIsFoundAmongYearsOfBaseline(t *testing.T) {
	points := survey(0, nil)
	points[50].Flux, points[185].Flux = 1e5, 400
	_, event := eventOf(t, points)
	if event.First < 404 || event.First > 410 || math.Abs(event.Peak-418) > 3 || event.Last < 448 || event.Last > 458 {
		t.Errorf("event %+v", event)
	}
	if onset := Onset([][]data.Point{points}, event); math.Abs(onset-400) > 4 {
		t.Errorf("onset %.1f, want 400", onset)
	}
	nights, _ := Bin(survey(0, func(day float64) bool { return day < 100 }))
	if event, ok := FindEvent([][]Night{nights}); ok {
		t.Errorf("found %+v in noise", event)
	}
}

func TestBaselineIsMeasuredOnlyWhenClear(t *testing.T) {
	if got := Baseline(eventOf(t, survey(-60, nil))); math.Abs(got+60) > 3 {
		t.Errorf("baseline %g, want -60", got)
	}
	if got := Baseline(eventOf(t, survey(0, nil))); got != 0 {
		t.Errorf("baseline %g, want none", got)
	}
}

func TestGapNamesWhatWasMissed(t *testing.T) {
	for want, observed := range map[string]func(float64) bool{
		"":         nil,
		"rise":     func(day float64) bool { return day > 415 },
		"decline":  func(day float64) bool { return day < 428 },
		"gap of 2": func(day float64) bool { return day < 416 || day > 438 },
	} {
		points := survey(0, observed)
		_, event := eventOf(t, points)
		if got := Gap([][]data.Point{points}, event, 1); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
