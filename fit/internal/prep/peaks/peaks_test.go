package peaks

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"unblend/data"
)

var usual = Thresholds{Height: 0.25, Prominence: 0.03, Separation: 10, Width: 5}

func bell(u float64) float64 { return math.Exp(-u * u / 2) }

// bumps samples a sum of Gaussians, each given as date, height and standard deviation.
func bumps(shapes ...[3]float64) Curve {
	var c Curve
	for day := 0.0; day <= 200; day += 0.5 {
		flux := 0.0
		for _, s := range shapes {
			flux += s[1] * bell((day-s[0])/s[2])
		}
		c.MJD, c.Flux = append(c.MJD, day), append(c.Flux, flux)
	}
	return c
}

// smoothDirectly is the smoother's formula, at a cost that is quadratic in the points.
func smoothDirectly(points []data.Point, scale float64, iterations int, dates []float64) []float64 {
	all := append([]float64{}, dates...)
	for _, p := range points {
		all = append(all, p.MJD)
	}
	s := make([]float64, len(all))
	for i := range s {
		s[i] = weightedMean(points)
	}
	for range iterations {
		next := make([]float64, len(s))
		for k, t := range all {
			var sum, weight float64
			for i, p := range points {
				w := bell((t-p.MJD)/scale) / (p.Err * p.Err)
				sum, weight = sum+w*(p.Flux-s[len(dates)+i]), weight+w
			}
			next[k] = s[k] + sum/weight
		}
		s = next
	}
	return s[:len(dates)]
}

func TestSmoothFollowsItsFormula(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var points []data.Point
	for day := 0.0; day < 120; day += 1 + 4*rng.Float64() {
		err := 2 + 4*rng.Float64()
		points = append(points, data.Point{MJD: day, Flux: 100*bell((day-40)/12) + err*rng.NormFloat64(), Err: err})
	}
	for _, iterations := range []int{1, 10} {
		curve := Smooth(points, 12, iterations)
		for i, want := range smoothDirectly(points, 12, iterations, curve.MJD) {
			if math.Abs(curve.Flux[i]-want) > 0.1 {
				t.Fatalf("%d iterations, day %.1f: got %.3f, want %.3f", iterations, curve.MJD[i], curve.Flux[i], want)
			}
		}
	}
}

func TestAnyPointsGiveOrderedRanges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var points []data.Point
		day := 0.0
		for range rapid.IntRange(0, 30).Draw(t, "points") {
			day += rapid.Float64Range(0, 400).Draw(t, "step")
			points = append(points, data.Point{MJD: day, Flux: rapid.Float64Range(-1e3, 1e6).Draw(t, "flux"), Err: rapid.Float64Range(1e-3, 1e3).Draw(t, "err")})
		}
		curve := Smooth(points, rapid.Float64Range(1, 50).Draw(t, "scale"), 3)
		r := Derive([]Band{{Name: "g", Peaks: curve.Peaks(usual), Width: 15}})
		if !(0 <= r.Delay[0] && r.Delay[0] < r.Delay[1] && 0 <= r.Ratio[0] && r.Ratio[0] < r.Ratio[1]) {
			t.Fatalf("ranges %+v", r)
		}
	})
}

func TestPeaksPassEachThreshold(t *testing.T) {
	main := [3]float64{50, 100, 6}
	for name, c := range map[string]struct {
		other [3]float64
		want  int
	}{
		"clear":        {[3]float64{100, 40, 6}, 2},
		"too low":      {[3]float64{100, 20, 6}, 1},
		"too narrow":   {[3]float64{100, 40, 1}, 1},
		"a shoulder":   {[3]float64{67.3, 50, 6}, 1},
		"past the end": {[3]float64{205, 90, 6}, 1},
	} {
		if got := bumps(main, c.other).Peaks(usual); len(got) != c.want {
			t.Errorf("%s: %d peaks, want %d", name, len(got), c.want)
		}
	}
	pair := bumps([3]float64{50, 100, 2.5}, [3]float64{58.5, 80, 2.5})
	if got := pair.Peaks(Thresholds{Separation: 10}); len(got) != 1 || math.Abs(got[0].MJD-50) > 0.2 {
		t.Errorf("of two crowded peaks, kept %+v", got)
	}
	if got := pair.Peaks(Thresholds{Separation: 5}); len(got) != 2 {
		t.Errorf("with a shorter separation, kept %+v", got)
	}
}

func TestWidthOfAGaussian(t *testing.T) {
	curve := bumps([3]float64{50.2, 100, 10})
	peak := curve.Peaks(usual)[0]
	rise, fall := curve.Width(peak)
	if want := 20 * math.Sqrt(-2*math.Log(0.8)); math.Abs(fall-rise-want) > 0.05 || math.Abs(peak.MJD-50.2) > 0.01 {
		t.Errorf("peak at %.2f with w80 %.2f, want 50.2 and %.2f", peak.MJD, fall-rise, want)
	}
}

func TestDeriveTakesEveryBranch(t *testing.T) {
	one := func(name string, width float64) Band {
		return Band{name, []Peak{{MJD: 20, Flux: 100, Prominence: 100}}, width}
	}
	two := func(name string, gap, later float64) Band {
		return Band{name, []Peak{{MJD: 20, Flux: 100, Prominence: 100}, {MJD: 20 + gap, Flux: later, Prominence: 20}}, 15}
	}
	three := Band{"g", []Peak{{MJD: 0, Flux: 90, Prominence: 4}, {MJD: 20, Flux: 50, Prominence: 30}, {MJD: 60, Flux: 100, Prominence: 100}}, 15}
	for name, c := range map[string]struct {
		bands        []Band
		delay, ratio [2]float64
		says         string
	}{
		"no peak":            {[]Band{{Name: "g"}}, [2]float64{0, 30}, [2]float64{0, 4}, "no clear peak"},
		"one peak":           {[]Band{one("g", 16), one("r", 20)}, [2]float64{0, 30}, [2]float64{0, 4}, "usual width"},
		"wide peak":          {[]Band{one("g", 27), one("r", 31)}, [2]float64{5, 35}, [2]float64{0.25, 4}, "wide peak"},
		"two peaks":          {[]Band{two("g", 38, 70), two("r", 42, 90)}, [2]float64{25, 55}, [2]float64{0.4, 1.2}, "two peaks are 40.0 d apart"},
		"two close peaks":    {[]Band{two("g", 12, 100)}, [2]float64{0, 27}, [2]float64{0.5, 1.5}, "12.0 d apart"},
		"three peaks":        {[]Band{three}, [2]float64{25, 55}, [2]float64{1, 3}, "most prominent of 3"},
		"disagree, close":    {[]Band{one("g", 25), two("r", 25, 60)}, [2]float64{10, 40}, [2]float64{0.3, 0.9}, "g shows one and r more"},
		"disagree, far":      {[]Band{two("g", 30, 60), one("r", 18)}, [2]float64{0, 30}, [2]float64{0, 4}, "would show in both"},
		"disagree, far wide": {[]Band{two("g", 50, 60), one("r", 29)}, [2]float64{5, 35}, [2]float64{0.25, 4}, "wide peak"},
		"one band blank":     {[]Band{{Name: "g"}, two("r", 50, 60)}, [2]float64{35, 65}, [2]float64{0.3, 0.9}, "two peaks"},
	} {
		got := Derive(c.bands)
		for i := range 2 {
			if math.Abs(got.Delay[i]-c.delay[i]) > 1e-9 || math.Abs(got.Ratio[i]-c.ratio[i]) > 1e-9 || !strings.Contains(got.DelayReason, c.says) {
				t.Errorf("%s: got %+v", name, got)
			}
		}
	}
}
