package sed

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func curveOf(t *testing.T, filter string, z float64) *Curve {
	t.Helper()
	band, ok := Passband(filter, 0)
	if !ok {
		t.Fatalf("%s is unknown", filter)
	}
	return Lightcurve(band, z)
}

func TestBlueBandIsANormalTypeIa(t *testing.T) {
	blue := curveOf(t, "B", 0)
	phase, peak := blue.Peak()
	later, _ := blue.At(phase + 15)
	decline := 2.5 * math.Log10(peak/later)
	if math.Abs(phase) > 0.7 || math.Abs(peak-1) > 0.02 || math.Abs(decline-1.05) > 0.1 {
		t.Errorf("peak %.3f at %.2f d, Δm15 %.2f; want 1 at 0 d, and 1.05", peak, phase, decline)
	}
}

func TestSecondMaximumMovesOutOfTheBandWithRedshift(t *testing.T) {
	_, near := curveOf(t, "ztfi", 0).At(21)
	_, far := curveOf(t, "ztfi", 0.6).At(21)
	if near <= 0 || far >= 0 {
		t.Errorf("slope in i at 21 d is %g nearby and %g at z = 0.6; want a rise, then a fall", near, far)
	}
}

func TestCurvesAreSmoothPositiveAndBelowTheirPeak(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		filter := filters[rapid.IntRange(0, len(filters)-1).Draw(t, "filter")]
		c := Lightcurve(filter.Band, rapid.Float64Range(0, 5).Draw(t, "z"))
		_, peak := c.Peak()
		const step = 1e-5
		for phase := -25.0; phase < 120; phase += 0.25 {
			flux, slope := c.At(phase)
			before, _ := c.At(phase - step)
			after, _ := c.At(phase + step)
			if !(flux >= 0 && flux <= peak*(1+1e-9)) || math.Abs((after-before)/(2*step)-slope) > 1e-5*peak {
				t.Fatalf("at %g d: flux %g of peak %g, slope %g against %g", phase, flux, peak, slope, (after-before)/(2*step))
			}
		}
	})
}

func TestPassband(t *testing.T) {
	if band, ok := Passband("ztfg", 9000); !ok || band.High > 6000 {
		t.Errorf("a known filter should win over a wavelength: %v", band)
	}
	if band, ok := Passband("F606W", 6000); !ok || band.Low >= 6000 || band.High <= 6000 {
		t.Errorf("want a top-hat about 6000 Å: %v", band)
	}
	if _, ok := Passband("clear", math.NaN()); ok || Wavelength("clear") != 0 {
		t.Error("an unknown filter with no wavelength has no passband")
	}
	if Wavelength("r") == Wavelength("R") {
		t.Error("r and R are different filters")
	}
}

func TestBandBeyondTheTableIsDark(t *testing.T) {
	for _, c := range []*Curve{Lightcurve(Band{}, 0), Lightcurve(Band{3e4, 4e4}, 0), Lightcurve(Band{4000, 5000}, math.NaN())} {
		if _, flux := c.Peak(); flux != 0 {
			t.Errorf("peak %g, want 0", flux)
		}
	}
}

func BenchmarkLightcurve(b *testing.B) {
	for b.Loop() {
		Lightcurve(Band{5600, 7250}, 0.3).Peak()
	}
}
