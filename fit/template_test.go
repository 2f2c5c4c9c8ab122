package fit

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"unblend/data"
	"unblend/data/sim"
	"unblend/fit/internal/report"
)

// typeIaBlend simulates images of equal flux at a redshift of 0.3, on the paper's cadence.
func typeIaBlend(t testing.TB, microlensing float64, delays ...float64) *data.Lightcurve {
	t.Helper()
	recipe := sim.Default()
	recipe.Inject(delays, slices.Repeat([]float64{1}, len(delays)))
	recipe.Cadence, recipe.Noise, recipe.Microlensing = "paper", sim.Fixed(0.03), microlensing
	recipe.Redshift, recipe.Stretch, recipe.Variety = sim.Fixed(0.3), sim.Fixed(1), 0
	simulator, err := sim.New(recipe, 1)
	if err != nil {
		t.Fatal(err)
	}
	curve, _ := simulator.Object("blend")
	curve.Redshift = 0.3
	return curve
}

func templateFit(t testing.TB, curve *data.Lightcurve, s Settings, jobs int) *Result {
	t.Helper()
	result, err := Fit(context.Background(), curve, Merge(Settings{"model": "template", "draws": "150", "warmup": "100"}, s), jobs)
	return encodable(t, result, err)
}

func screened(t testing.TB, curve *data.Lightcurve, s Settings) *Result {
	t.Helper()
	result, err := Screen(context.Background(), curve, s)
	return encodable(t, result, err)
}

func encodable(t testing.TB, result *Result, err error) *Result {
	t.Helper()
	if err == nil {
		_, err = json.Marshal(result)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func wantImages(t *testing.T, result *Result, delays ...float64) {
	t.Helper()
	if result.Verdict != Lensed || result.Images != len(delays)+1 {
		t.Fatalf("%s with %d images: %s", result.Verdict, result.Images, result.Reason)
	}
	for i, want := range delays {
		if got := result.Delays[i]; math.Abs(got.Q50-want) > 1.5*(got.Q84-got.Q16) {
			t.Errorf("delay %s, want %g", report.Days(got), want)
		}
	}
}

func TestTemplateFindsADoubleAlikeOnAnyNumberOfCores(t *testing.T) {
	curve := typeIaBlend(t, 0, 14)
	one, three := templateFit(t, curve, nil, 1), templateFit(t, curve, nil, 3)
	wantImages(t, one, 14)
	if !reflect.DeepEqual(one, three) {
		t.Error("the result depends on the number of cores")
	}
	if perDof := one.Quality.Chi2 / float64(one.Quality.Dof); perDof < 0.7 || perDof > 1.3 || len(one.Evidence) != 2 {
		t.Errorf("χ²/dof %.2f, evidence %v", perDof, one.Evidence)
	}
	quick := screened(t, curve, Settings{"model": "freeform", "as-published": "true"})
	wantImages(t, quick, 14)
	if !quick.Screened || quick.Model != "template" || math.Abs(quick.Delays[0].Q50-one.Delays[0].Q50) > 0.3 {
		t.Errorf("screening gives %s, and the chains %s", report.Days(quick.Delays[0]), report.Days(one.Delays[0]))
	}
}

func TestTemplateCountsFourImages(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	curve := typeIaBlend(t, 0, 14, 30, 45)
	wantImages(t, templateFit(t, curve, nil, 2), 14, 30, 45)
	if result := screened(t, curve, nil); result.Verdict != Lensed {
		t.Errorf("screening missed it: %s", result.Reason)
	}
}

func TestTemplateSaysWhatASingleImageRulesOut(t *testing.T) {
	result := templateFit(t, typeIaBlend(t, 0), nil, 2)
	excluded := func(delay, ratio float64) bool {
		return slices.ContainsFunc(result.RuledOut, func(e Exclusion) bool {
			return e.Delay.Low <= delay && delay <= e.Delay.High && e.Ratio.Low <= ratio && ratio <= e.Ratio.High
		})
	}
	if result.Verdict != NoEvidence || len(result.Delays) > 0 || !strings.Contains(result.Reason, "ruled out") {
		t.Fatalf("%s: %s", result.Verdict, result.Reason)
	}
	if !excluded(20, 0.5) || excluded(3, 1) || excluded(10, 0.1) {
		t.Errorf("ruled out: %v", result.RuledOut)
	}
}

func TestTemplateKeepsToAGivenNumberOfImages(t *testing.T) {
	if result := screened(t, typeIaBlend(t, 0), Settings{"images": "2"}); result.Verdict != NoEvidence || !strings.Contains(result.Reason, "under") {
		t.Errorf("two images on a single: %s: %s", result.Verdict, result.Reason)
	}
	if result := screened(t, typeIaBlend(t, 0, 20), Settings{"images": "4"}); result.Images != 4 || len(result.Delays) != 3 {
		t.Errorf("four images on a double: %s", result.Reason)
	}
	if result := screened(t, typeIaBlend(t, 0, 45), Settings{"images": "1", "kind": "Ia"}); result.Verdict != Inconclusive {
		t.Errorf("one image on a double: %s: %s", result.Verdict, result.Reason)
	}
}

func TestTemplateDoubtsTheRedshiftOfTheLens(t *testing.T) {
	curve := typeIaBlend(t, 0)
	curve.Redshift = 0.05
	result := screened(t, curve, nil)
	if z := result.Parameter("redshift").Q50; result.Verdict != NoEvidence || math.Abs(z-0.3) > 0.06 || len(result.Warnings) != 1 {
		t.Errorf("%s at redshift %.2f, with warnings %v", result.Verdict, z, result.Warnings)
	}
	result = screened(t, curve, Settings{"redshift": "0.05"})
	if result.Verdict == Lensed || len(result.Warnings) != 1 || result.Warnings[0].Value != "unknown" {
		t.Errorf("when the user insists: %s, with warnings %v", result.Verdict, result.Warnings)
	}
	if result = screened(t, curve, Settings{"redshift": "0.3"}); len(result.Warnings) > 0 {
		t.Errorf("the right redshift is doubted: %v", result.Warnings)
	}
}

func TestMicrolensingWidensTheDelay(t *testing.T) {
	curve := typeIaBlend(t, 0.2, 18)
	rigid, free := screened(t, curve, Settings{"microlensing": "0"}), screened(t, curve, Settings{"microlensing": "0.3"})
	wantImages(t, free, 18)
	if a, b := rigid.Parameter("delay"), free.Parameter("delay"); b.Q84-b.Q16 <= a.Q84-a.Q16 {
		t.Errorf("%s without microlensing, and %s with it", report.Days(a), report.Days(b))
	}
}

func TestTemplateDoesNotCallAPlateauLensed(t *testing.T) {
	curve := typeIaBlend(t, 0)
	for _, band := range curve.Bands {
		for i, p := range band.Points {
			age := p.MJD - curve.Bands[0].Points[0].MJD - 12
			band.Points[i].Flux = 50 * p.Err / (1 + math.Exp(-age/1.5)) / (1 + math.Exp((age-90)/4))
		}
	}
	if result := screened(t, curve, nil); result.Verdict.Flagged() || result.Kinds["Ia"] > 0.01 {
		t.Errorf("%s: %s", result.Verdict, result.Reason)
	}
}

func TestTemplateTakesBandsByWavelength(t *testing.T) {
	curve := typeIaBlend(t, 0, 20)
	for i := range curve.Bands {
		curve.Bands[i].Filter = ""
	}
	curve.Bands[0].Wavelength = 0
	if result := screened(t, curve, nil); !result.Verdict.Flagged() || math.Abs(result.Delays[0].Q50-20) > 1.5 {
		t.Errorf("without one band: %s", result.Reason)
	}
	for i := range curve.Bands {
		curve.Bands[i].Wavelength = 0
	}
	if result := screened(t, curve, nil); len(result.Warnings) == 0 || !strings.Contains(result.Warnings[len(result.Warnings)-1].Text, "--band") {
		t.Errorf("%s, with warnings %v", result.Verdict, result.Warnings)
	}
}

func TestScreenStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := Screen(ctx, typeIaBlend(t, 0), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkTemplate(b *testing.B) {
	curve := typeIaBlend(b, 0, 14)
	for name, s := range map[string]Settings{"known redshift": nil, "unknown redshift": {"redshift": "unknown"}} {
		b.Run("screen, "+name, func(b *testing.B) {
			for b.Loop() {
				screened(b, curve, s)
			}
		})
		b.Run("fit, "+name, func(b *testing.B) {
			for b.Loop() {
				templateFit(b, curve, Merge(s, Settings{"draws": "", "warmup": ""}), 1)
			}
		})
	}
}
