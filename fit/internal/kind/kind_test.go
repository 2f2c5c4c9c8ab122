package kind

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"
)

func near(t interface {
	Helper()
	Errorf(string, ...any)
}, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}

func TestSpreadIsADensityWithTheSlopeItStates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.Float64Range(0.05, 2)
		s := Spread{rapid.Float64Range(-20, 20).Draw(t, "mode"), width.Draw(t, "below"), width.Draw(t, "above")}
		total := 0.0
		for z := 0.025; z < 14; z += 0.05 {
			total += 0.05 * (s.Below*math.Exp(s.LnDensity(s.Mode-z*s.Below)) + s.Above*math.Exp(s.LnDensity(s.Mode+z*s.Above)))
		}
		near(t, "the integral", total, 1, 1e-3)
		x := s.Mode + rapid.Float64Range(-5, 5).Draw(t, "away")
		_, slope, _ := s.At(x)
		near(t, "the slope", slope, (s.LnDensity(x+1e-6)-s.LnDensity(x-1e-6))/2e-6, 1e-3)
	})
}

func TestSpreadDrawsFollowItsDensity(t *testing.T) {
	const n = 40000
	s, rng := Spread{1, 0.3, 0.9}, rand.New(rand.NewPCG(1, 2))
	for _, limit := range []float64{0.4, 1, 1.9, 3.5} {
		var want, got float64
		for x := limit - 0.0005; x > -5; x -= 0.001 {
			want += 0.001 * math.Exp(s.LnDensity(x))
		}
		for range n {
			if s.Draw(rng) < limit {
				got += 1.0 / n
			}
		}
		near(t, "a share of the draws", got, want, 4*math.Sqrt(want*(1-want)/n))
	}
}

func TestCellReproducesAStraightLine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		line, place := make([]float64, rapid.IntRange(3, 40).Draw(t, "knots")), rapid.Float64Range(-1, 2).Draw(t, "place")
		for i := range line {
			line[i] = 2 + 3*Centre(i, len(line))
		}
		cell, slope := CellAt(place, 0.5, len(line)), 1.5
		if place <= 0 || place > 1 {
			slope = 0
		}
		near(t, "the value", cell.Of(line), 2+3*min(max(place, 0), 1), 1e-12)
		near(t, "the slope", cell.SlopeOf(line), slope, 1e-12)
	})
}

// The values are A(λ)/A(V) in table 3 of Cardelli et al., which their formula meets to about 0.02.
func TestDimmingMatchesThePublishedTable(t *testing.T) {
	for inverseMicrons, want := range map[float64]float64{2.78: 1.569, 2.27: 1.337, 1.82: 1, 1.43: 0.751, 1.11: 0.479, 0.8: 0.282, 0.46: 0.114} {
		near(t, "the extinction", Dimming(1e4/inverseMicrons)/(0.4*math.Ln10*3.1), want, 0.02)
	}
}

func TestBuiltinExplosionsAreSensibleEverywhere(t *testing.T) {
	for _, k := range Builtin() {
		e := k.Explosion
		if e == nil {
			continue
		}
		m := e.Typical()
		for wavelength := Bluest; wavelength < Reddest; wavelength *= 1.1 {
			top := 0.0
			for age := 0.5; age < 8*e.Peak; age++ {
				top = max(top, e.Flux(m, age, wavelength))
			}
			early, late := e.Flux(m, e.Peak/100, wavelength), e.Flux(m, 12*e.Warp, wavelength)
			if !(top > 1e-4 && top < 2.5 && early < top/10 && late < top/10) {
				t.Errorf("%s at %.0f Å rises from %.2g to %.2g and falls to %.2g", k.Name, wavelength, early, top, late)
			}
		}
		for age := 0.5; age < 8*e.Peak; age++ {
			if flux := e.Flux(m, age, G); flux > 1.02 {
				t.Errorf("%s is %.2f times as bright in g at %g d as at its peak", k.Name, flux, age)
			}
		}
	}
}

func TestTypeIaIsAStandardCandle(t *testing.T) {
	k := Named(Builtin(), "Ia")[0]
	l, e := k.Luminosity.For(k.Explosion.Typical()), k.Explosion
	near(t, "the magnitude", l.Mode, -19.4, 0.2)
	near(t, "its spread", l.Width(), 0.15, 0.07)
	near(t, "the slope in colour", k.Luminosity.Colour, 3, 0.7)
	near(t, "Δm15 in B", -2.5*math.Log10(e.Flux(Member{}, e.Peak+14, 4380)/e.Flux(Member{}, e.Peak-1, 4380)), 1.05, 0.2)
}
