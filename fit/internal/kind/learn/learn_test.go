package learn

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"unblend/data"
	"unblend/fit/internal/kind"
	"unblend/fit/internal/lens"
)

// bumped is the draft of Ibc with a second peak in every band, and a known spread of stretch.
func bumped() *kind.Explosion {
	like, _ := outlineOf("Ibc")
	e := like.draft()
	for _, row := range e.Mean {
		for j := range row {
			row[j] += 0.6 * math.Exp(-square((e.AgeAt(kind.Centre(j, len(row)))-50)/10)/2)
		}
	}
	e.Stretch, e.Rise, e.Modes = even(0, 0.12), even(0, 0.1), nil
	return e
}

// survey observes members whose absolute magnitude is −19 − 2 ln stretch + 3 colour, give or take 0.2.
func survey(e *kind.Explosion, n int) (curves []*data.Lightcurve) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range n {
		m, z := e.Draw(rng), 0.05+0.3*rng.Float64()
		magnitude := -19 - 2*m.Slow + 3*m.Colour + 0.2*rng.NormFloat64() + lens.Modulus(z) - 2.5*math.Log10(1+z)
		top := math.Pow(10, -0.4*(magnitude-data.ZeroPoint))
		curve := &data.Lightcurve{ID: strconv.Itoa(i), Type: "SN Bump", Redshift: z, Facts: data.Facts{ZeroPointKnown: true}}
		for j, wavelength := range []float64{4800, 7000} {
			band := data.Band{Name: strconv.Itoa(j), Wavelength: wavelength}
			for day := -35 + 5*rng.Float64(); day < 100; day += 5 {
				flux := e.Flux(m, e.Age(m, day/(1+z)), wavelength/(1+z)) + 0.02*rng.NormFloat64()
				band.Points = append(band.Points, data.Point{MJD: 60000 + day, Flux: top * flux, Err: top * 0.02})
			}
			curve.Bands = append(curve.Bands, band)
		}
		curves = append(curves, curve)
	}
	return curves
}

func TestAnExplosionIsLearnedBackFromItsOwnSimulations(t *testing.T) {
	truth, gain := bumped(), 0.0
	k, err := Learn(t.Context(), survey(truth, 40), Options{Name: "Bump", Like: "Ibc", Rounds: 5, Jobs: 2, Progress: func(_, _ int, g float64) { gain = g }})
	if err != nil {
		t.Fatal(err)
	}
	e := k.Explosion
	for _, days := range []float64{-8, 10, 20, 34, 55} {
		for _, wavelength := range []float64{4200, 6000} {
			shape := func(e *kind.Explosion) float64 {
				return e.Flux(e.Typical(), e.Age(e.Typical(), days), wavelength) / e.Flux(e.Typical(), e.Age(e.Typical(), 0), wavelength)
			}
			if got, want := shape(e), shape(truth); math.Abs(got-want) > 0.07 {
				t.Errorf("%g d from the peak at %g Å the flux is %.2f of the peak's, want %.2f", days, wavelength, got, want)
			}
		}
	}
	if width := e.Stretch.Width(); width < 0.08 || width > 0.19 {
		t.Errorf("the spread of ln stretch is %.2f, want 0.12; the draft's is 0.32", width)
	}
	l := k.Luminosity.For(e.Typical())
	if math.Abs(l.Mode+19) > 0.3 || l.Width() > 0.4 || math.Abs(k.Luminosity.Stretch+2) > 1 {
		t.Errorf("the luminosity is %+v", k.Luminosity)
	}
	if len(k.Objects) != 40 || gain < 3 {
		t.Errorf("%d objects gained %.1f each", len(k.Objects), gain)
	}
}

func TestLearningIsTheSameOnAnyCoresAndNamesWhatItLeavesOut(t *testing.T) {
	curves := survey(bumped(), 9)
	curves[0].Redshift, curves[1].Type, curves[2].Bands = 0, "Ia", nil
	var texts [2]bytes.Buffer
	for i := range texts {
		var skipped []string
		k, err := Learn(t.Context(), curves, Options{Name: "Bump", Rounds: 1, Jobs: 1 + 2*i, Skipped: func(id, why string) { skipped = append(skipped, id+" "+why) }})
		if err != nil || kind.Write(&texts[i], k) != nil {
			t.Fatal(err)
		}
		if slices.Sort(skipped); !slices.Equal(skipped, []string{"0 no redshift", "2 no event"}) || len(k.Objects) != 6 {
			t.Errorf("used %v and skipped %v", k.Objects, skipped)
		}
		slices.Reverse(curves)
	}
	if texts[0].String() != texts[1].String() {
		t.Error("the kinds differ")
	}
}

func TestLearningRefusesWhatItCannotDo(t *testing.T) {
	curves := survey(bumped(), 6)
	for want, o := range map[string]Options{
		"there are 0": {Name: "Ia"}, "name must be": {Name: "a,b"}, "like must be one of Ia": {Name: "Bump", Like: "Ix"}, "share has 2": {Name: "Bump", Share: 2},
	} {
		if _, err := Learn(t.Context(), curves, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Learn(ctx, curves, Options{Name: "Bump"}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled, it gave %v", err)
	}
}

func TestWantsLeavesOtherKindsTheirSubtypes(t *testing.T) {
	for _, c := range []struct {
		o       Options
		yes, no string
	}{
		{Options{Name: "Ia"}, "SN Ia-91T", "Ia-CSM"},
		{Options{Name: "Ibn"}, "SN Ibn", "Ib"},
		{Options{Name: "fast", Types: []string{"Ibn", "Icn"}}, "Icn", "Ic"},
		{Options{Name: "Ibc", Types: []string{"Ib"}}, "Ib", "IIb"},
		{Options{Name: "other", Types: []string{"any"}}, "Ia", ""},
	} {
		if !c.o.Wants(c.yes) || c.o.Wants(c.no) {
			t.Errorf("%+v should take %q and not %q", c.o, c.yes, c.no)
		}
	}
}
