package sim

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"unblend/data"
	"unblend/data/sed"
)

func simulator(t testing.TB, change func(*Recipe)) *Simulator {
	t.Helper()
	r := Default()
	change(&r)
	s, err := New(r, 7)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func brightest(band data.Band) data.Point {
	return slices.MaxFunc(band.Points, func(a, b data.Point) int { return int(math.Copysign(1, a.Flux-b.Flux)) })
}

func TestObjectDependsOnSeedAndIDAlone(t *testing.T) {
	s := simulator(t, func(*Recipe) {})
	first, _ := s.Object("a")
	other, _ := s.Object("b")
	again, _ := s.Object("a")
	reseeded, _ := (&Simulator{recipe: s.recipe, seed: 8}).Object("a")
	if first.Hash() != again.Hash() || first.Hash() == other.Hash() || first.Hash() == reseeded.Hash() {
		t.Error("want the same object for the same seed and id, and only then")
	}
}

func TestSecondPeakHasTheTrueDelayAndRatio(t *testing.T) {
	curve, truth := simulator(t, func(r *Recipe) {
		r.Inject([]float64{90}, []float64{0.5})
		r.Cadence, r.Noise, r.Redshift, r.Peak = "paper", Fixed(0.001), Fixed(0.1), Fixed(20)
	}).Object("a")
	g := curve.Bands[0]
	first := brightest(g)
	g.Points = slices.DeleteFunc(g.Points, func(p data.Point) bool { return p.MJD < first.MJD+60 })
	second := brightest(g)
	if math.Abs(first.MJD-truth.PeakMJD) > 2.5 || math.Abs(first.Flux-100) > 3 {
		t.Errorf("first peak %+v; want 100 at %g", first, truth.PeakMJD)
	}
	if math.Abs(second.MJD-first.MJD-90) > 3 || math.Abs(second.Flux/first.Flux-0.53) > 0.03 {
		t.Errorf("peaks %+v and %+v; want 90 d apart, and half as bright on the first one's tail", first, second)
	}
}

func TestScatterMatchesTheErrors(t *testing.T) {
	for _, excess := range []float64{1, 2} {
		curve, truth := simulator(t, func(r *Recipe) { r.Baseline, r.Season, r.Excess = 2000, 2100, excess }).Object("a")
		var pulls []float64
		for _, p := range curve.Bands[1].Points {
			if p.MJD < truth.PeakMJD-40 {
				pulls = append(pulls, p.Flux/p.Err)
			}
		}
		if mean, sd := stat.MeanStdDev(pulls, nil); math.Abs(mean) > 0.15*excess || math.Abs(sd/excess-1) > 0.1 {
			t.Errorf("baseline pulls %.2f ± %.2f, want 0 ± %g", mean, sd, excess)
		}
	}
}

func TestNoiseIsAShareOfEachBandsPeak(t *testing.T) {
	curve, _ := simulator(t, func(r *Recipe) { r.Cadence, r.Noise = "paper", Fixed(0.005) }).Object("a")
	for _, band := range curve.Bands {
		if p := brightest(band); math.Abs(p.Err/p.Flux-0.005) > 0.0003 {
			t.Errorf("%s: error %g at a peak of %g", band.Name, p.Err, p.Flux)
		}
	}
}

func TestDepthSetsTheNoise(t *testing.T) {
	curve, _ := simulator(t, func(r *Recipe) { r.Cadence, r.Depth = "paper", 22.5 }).Object("a")
	if got := curve.Bands[1].Points[0].Err; math.Abs(got-2) > 1e-6 {
		t.Errorf("error %g before the explosion; a 5σ limit of 22.5 mag is a flux of 10", got)
	}
}

func TestWeatherClosesEveryBandAtOnce(t *testing.T) {
	curve, _ := simulator(t, func(r *Recipe) { r.Cadence, r.Season = "ztf-nightly", 2000 }).Object("a")
	g, r := curve.Bands[0].Points, curve.Bands[1].Points
	sameNight := func(a, b data.Point) bool { return int(a.MJD) == int(b.MJD) }
	if share := float64(len(g)) / 2000; share < 0.7 || share > 0.8 || !slices.EqualFunc(g, r, sameNight) {
		t.Errorf("%d nights in g and %d in r; want the same three quarters of 2000", len(g), len(r))
	}
}

func TestMicrolensingIsGreyUntilMaximumAndDiffersBetweenImages(t *testing.T) {
	r := Default()
	r.Images, r.Microlensing = []int{2}, 0.2
	images := drawSource(r, rand.New(rand.NewPCG(1, 2))).images
	a, b := images[0].microlensing, images[1].microlensing
	if a(0, 8) != 0 || a(-10, 8) != a(-10, 9) || a(40, 8) == a(40, 9) || a(-10, 8) == b(-10, 8) {
		t.Error("want no change at maximum, none in colour before it, some after, and images that differ")
	}
}

func TestLikeKeepsEpochsAndErrorsAndFindsTheEvent(t *testing.T) {
	original, want := simulator(t, func(r *Recipe) { r.Images, r.Baseline, r.Season = []int{1}, 700, 1200 }).Object("a")
	original.Bands[0].Points[20].Flux = 1e5 // an outlier, far brighter than the supernova
	original.Bands = append(original.Bands, data.Band{Name: "clear", Points: []data.Point{{MJD: 1, Err: 1}}})
	before := original.Hash()
	copied, got := simulator(t, func(r *Recipe) { r.Images, r.Like, r.Redshift = []int{1}, original, Fixed(want.Redshift) }).Object("b")

	sameEpoch := func(a, b data.Point) bool { return a.MJD == b.MJD && a.Err == b.Err && a.Flux != b.Flux }
	if len(copied.Bands) != 4 || !slices.EqualFunc(copied.Bands[1].Points, original.Bands[1].Points, sameEpoch) || original.Hash() != before {
		t.Error("want new fluxes at the same epochs and errors, in every band, and the original untouched")
	}
	if ratio := brightest(copied.Bands[1]).Flux / brightest(original.Bands[1]).Flux; math.Abs(got.PeakMJD-want.PeakMJD) > 2 || math.Abs(ratio-1) > 0.15 {
		t.Errorf("peak at %g and %.2f as bright; want %g and 1", got.PeakMJD, ratio, want.PeakMJD)
	}
}

func TestEveryRecipeGivesSoundPoints(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		fixed := func(name string, low, high float64) Range { return Fixed(rapid.Float64Range(low, high).Draw(t, name)) }
		r := Default()
		r.Images, r.Cadence = []int{1, 2, 4}, rapid.SampledFrom(Cadences()).Draw(t, "cadence")
		r.Redshift, r.Stretch, r.Season = fixed("z", 0.001, 3), fixed("stretch", 0.3, 5), fixed("season", 1, 300).Low
		r.Microlensing, r.Variety = fixed("microlensing", 0, 1).Low, fixed("variety", 0, 1).Low
		r.Noise = rapid.SampledFrom([]Range{{}, {0.01, 1}}).Draw(t, "noise")
		s, err := New(r, rapid.Uint64().Draw(t, "seed"))
		if err != nil {
			t.Fatal(err)
		}
		curve, truth := s.Object("a")
		if len(truth.Delays) != truth.Images-1 || !slices.IsSorted(truth.Delays) {
			t.Fatalf("truth %+v", truth)
		}
		for _, band := range curve.Bands {
			for i, p := range band.Points {
				if !(p.Err > 0) || math.IsNaN(p.Flux*0+p.Err*0) || i > 0 && p.MJD <= band.Points[i-1].MJD || band.Wavelength != sed.Wavelength(band.Filter) {
					t.Fatalf("%s, point %d: %+v", band.Name, i, p)
				}
			}
		}
	})
}

func TestImpossibleRecipesAreExplained(t *testing.T) {
	for want, change := range map[string]func(*Recipe){
		"1, 2 or 4":        func(r *Recipe) { r.Images = []int{3} },
		"ztf, ztf-nightly": func(r *Recipe) { r.Cadence = "hubble" },
		"low to high":      func(r *Recipe) { r.Delays = []Range{{30, 10}} },
		"three for a quad": func(r *Recipe) { r.Ratios = []Range{{1, 1}, {1, 1}} },
		"redshift":         func(r *Recipe) { r.Redshift = Fixed(math.NaN()) },
		"share of the":     func(r *Recipe) { r.Noise = Fixed(5) },
		"no epochs":        func(r *Recipe) { r.Like = &data.Lightcurve{} },
	} {
		r := Default()
		change(&r)
		if _, err := New(r, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestReadTruthNamesTheLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "empty",
		"id,delays\na,3\n":                  `no column "images"`,
		"id,images,delays\na,1,\nb,2,\n":    "line 3: 0 delays are given for 2 images",
		"id,images,delays\na,2,NaN\n":       `line 2: "NaN" is not a delay`,
		"id,images,delays\na,two,3\n":       `line 2: "two" is not a number`,
		"id,images,delays\na,1,\n\na,2,3\n": `line 4: "a" is listed twice`,
	} {
		if _, err := ReadTruth(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestReadTruthAsASpreadsheetSavesIt(t *testing.T) {
	truths, err := ReadTruth(strings.NewReader("Blind test\r\rID;Images;Delays\ra;1.0;\r;;\rb;4;8 19 30.5\r"))
	if err != nil || len(truths) != 2 || truths[0].Images != 1 || truths[1].Delays[2] != 30.5 {
		t.Error(truths, err)
	}
}

func TestDemoIsLabelledAndSound(t *testing.T) {
	for i, curve := range Demo() {
		if err := showpieces[i].recipe().check(); err != nil || !curve.Simulated || curve.Points() == 0 {
			t.Errorf("%s: %v, simulated %v, %d points", curve.ID, err, curve.Simulated, curve.Points())
		}
	}
}

func BenchmarkObject(b *testing.B) {
	s := simulator(b, func(*Recipe) {})
	for i := 0; b.Loop(); i++ {
		s.Object(strconv.Itoa(i))
	}
}
