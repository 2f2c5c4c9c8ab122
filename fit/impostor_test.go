package fit

import (
	"math/rand/v2"
	"strings"
	"testing"

	"unblend/data"
)

// typeII rises in ten days and then falls along a straight line in flux, which is not the impostor's own form.
func typeII() *data.Lightcurve {
	rng := rand.New(rand.NewPCG(1, 2))
	curve := &data.Lightcurve{ID: "II", Redshift: 0.05}
	for j, filter := range []string{"ztfg", "ztfr"} {
		band := data.Band{Name: filter, Filter: filter, Wavelength: 4800 + 1600*float64(j)}
		for day := -15.0; day < 75; day += 3 {
			flux := 100 * max(0, min(day/10, 1-(day-10)/(85+50*float64(j))))
			band.Points = append(band.Points, data.Point{MJD: 59000 + day, Flux: flux + 6*rng.NormFloat64(), Err: 6})
		}
		curve.Bands = append(curve.Bands, band)
	}
	return curve
}

func TestATypeIIIsNotCalledLensed(t *testing.T) {
	for name, fitWith := range map[string]func(Settings) *Result{
		"screening": func(s Settings) *Result { return screened(t, typeII(), s) },
		"freeform":  func(s Settings) *Result { return mustFit(t, typeII(), s) },
	} {
		if r := fitWith(Settings{"impostor": "ignore"}); !r.Verdict.Flagged() {
			t.Errorf("%s is not fooled even without the check: %s", name, r.Reason)
		}
		if r := fitWith(nil); r.Verdict != Inconclusive || !strings.Contains(r.Reason, "Type II") || len(r.Delays) > 0 {
			t.Errorf("%s: %s: %s", name, r.Verdict, r.Reason)
		}
	}
}

func TestAGivenNumberOfImagesNeedsNoImpostor(t *testing.T) {
	if r := mustFit(t, typeII(), Settings{"images": "2"}); !r.Verdict.Flagged() {
		t.Errorf("%s: %s", r.Verdict, r.Reason)
	}
}
