package learn

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"unblend/data"
	"unblend/fit/internal/kind"
	"unblend/fit/internal/sky"
)

func TestAWalkIsLearnedBackFromItsOwnSimulations(t *testing.T) {
	const z, magnitude = 0.5, -22
	truth := kind.Walk{Memory: even(math.Log(30), 0.2), Slope: even(1.4, 0.1), Jitter: even(math.Log(0.1), 0.2)}
	population, rng := sky.ByShare([]*kind.Kind{{Share: 1, Walk: &truth}}), rand.New(rand.NewPCG(1, 2))
	scale := math.Pow(10, -0.4*(magnitude+sky.Dimmed(z)-data.ZeroPoint))
	var curves []*data.Lightcurve
	for i := range 25 {
		curve := &data.Lightcurve{ID: strconv.Itoa(i), Type: "AGN", Redshift: z, Facts: data.Facts{ZeroPointKnown: true}}
		source := population.Transient(rng)
		for j, wavelength := range []float64{4800, 7200} {
			band, flux := data.Band{Name: strconv.Itoa(j), Wavelength: wavelength}, source.Curve(wavelength/(1+z))
			for day := -300.0; day < 300; day += 9 {
				band.Points = append(band.Points, data.Point{MJD: 60000 + day, Flux: scale * (flux(day/(1+z)) + 0.03*rng.NormFloat64()), Err: scale * 0.03})
			}
			curve.Bands = append(curve.Bands, band)
		}
		curves = append(curves, curve)
	}
	k, err := Learn(t.Context(), curves, Options{Name: "AGN", Rounds: 3})
	if err != nil {
		t.Fatal(err)
	}
	if w := k.Walk; math.Abs(w.Memory.Mode-truth.Memory.Mode) > 0.5 || math.Abs(w.Slope.Mode-truth.Slope.Mode) > 0.2 ||
		math.Abs(k.Luminosity.Mode-magnitude) > 0.8 || len(k.Objects) != len(curves) {
		t.Errorf("learned %+v and M = %.1f from %d objects, want %+v and %d", *w, k.Luminosity.Mode, len(k.Objects), truth, magnitude)
	}
}
