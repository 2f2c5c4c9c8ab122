package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"unblend/data"
	"unblend/data/sed"
)

// sampled observes a curve in g and r every two days, with errors of that share of a peak of 100.
func sampled(from, to, noise float64, flux func(day float64) float64) *data.Lightcurve {
	rng, curve := rand.New(rand.NewPCG(1, 2)), &data.Lightcurve{ID: "test"}
	for _, filter := range []string{"ztfg", "ztfr"} {
		band := data.Band{Name: filter, Filter: filter, Wavelength: sed.Wavelength(filter)}
		for day := from; day < to; day += 2 {
			band.Points = append(band.Points, data.Point{MJD: 59000 + day, Flux: 100 * (flux(day) + noise*rng.NormFloat64()), Err: 100 * noise})
		}
		curve.Bands = append(curve.Bands, band)
	}
	return curve
}

func bell(day, width float64) float64 { return math.Exp(-day * day / (2 * width * width)) }

func warns(r *Result, words string) bool {
	return slices.ContainsFunc(r.Warnings, func(w Warning) bool { return strings.Contains(w.Text, words) })
}

func TestUnnamedBandsGiveAWarning(t *testing.T) {
	curve := double(t)
	if r := mustFit(t, curve); len(r.Warnings) > 0 {
		t.Errorf("a sound fit warns: %v", r.Warnings)
	}
	curve.Bands[0].Filter, curve.Bands[0].Wavelength = "", 0
	for _, r := range []*Result{
		mustFit(t, curve), mustFit(t, curve, Settings{"as-published": "true"}), mustFit(t, curve, Settings{"model": "template"}), screened(t, curve, nil),
	} {
		if !warns(r, "--band "+curve.Bands[0].Name) {
			t.Errorf("%v: warnings %v", r.Record.Settings, r.Warnings)
		}
	}
}

func TestAPoorChiSquaredGivesAWarning(t *testing.T) {
	curve := double(t)
	for _, band := range curve.Bands {
		for i := range band.Points {
			band.Points[i].Err /= 3
		}
	}
	for _, s := range []Settings{nil, {"as-published": "true"}, {"model": "template"}} {
		if r := mustFit(t, curve, s); !warns(r, "χ²/dof") {
			t.Errorf("%v: χ² %.0f for %d, and warnings %v", s, r.Quality.Chi2, r.Quality.Dof, r.Warnings)
		}
	}
}

func TestTheSmoothedCurveFollowsWellMeasuredData(t *testing.T) {
	shoulder := func(day float64) float64 { return 0.45*bell(day, 6) + bell(day-18, 6) }
	for _, c := range []struct {
		noise    float64
		settings Settings
		paper    bool
	}{{0.01, nil, false}, {0.2, nil, true}, {0.01, Settings{"smoothing": "12"}, true}, {0.01, Settings{"as-published": "true"}, true}} {
		plan := Prepare(sampled(-30, 70, c.noise, shoulder), c.settings)
		top := slices.Max(plan.Bands[0].Smooth)
		if c.paper != (plan.Smoothing == 12) || !c.paper && math.Abs(top-100) > 4 {
			t.Errorf("noise %g, %v: a scale of %g d peaks at %.0f", c.noise, c.settings, plan.Smoothing, top)
		}
	}
}
