package lens

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.8g, want %.8g ± %g", what, got, want, tolerance)
	}
}

func TestDistancesMatchDirectIntegration(t *testing.T) {
	for _, z := range []float64{1e-4, 0.013, 0.409, 1.388, 6, 11.999, 12, 20} {
		want := quad.Fixed(pace, 0, z, 200, nil, 0)
		near(t, "comoving distance", Comoving(z), want, 1e-4*want)
	}
	for _, z := range []float64{1e-4, 0.3, 2.5} {
		near(t, "redshift of its own distance", redshiftAt(Comoving(z)), z, 1e-8)
	}
	near(t, "modulus at z = 1", Modulus(1), 44.10, 0.005)
	volume := quad.Fixed(func(z float64) float64 { return math.Exp(LnVolume(z)) }, 0, 2, 100, nil, 0)
	near(t, "volume over that of the sphere", volume/(4*math.Pi/3*math.Pow(Comoving(2), 3)), 1, 1e-6)
}

func TestLensRedshiftsAreDrawnFromTheirDensity(t *testing.T) {
	const source = 1.2
	density := func(z float64) float64 { return math.Exp(LnLensRedshift(z, source)) }
	near(t, "total", quad.Fixed(density, 0, source, 100, nil, 0), 1, 1e-6)
	rng, below := rand.New(rand.NewPCG(1, 2)), 0.0
	for range 10000 {
		if Draw(rng, source).LensRedshift < 0.35 {
			below++
		}
	}
	near(t, "share below 0.35", below/10000, quad.Fixed(density, 0, 0.35, 100, nil, 0), 0.015)
}

// The signed magnifications of this lens's four images add to 2/(1−γ²), wherever the source is.
func TestQuadSolvesTheLensEquation(t *testing.T) {
	for _, c := range [][3]float64{{0.1, 0.02, 0.05}, {0.3, 0.3, 0.05}, {0.2, 0.001, 0.4}} {
		m := fourImages(c[0], c[1], c[2]).Magnifications
		near(t, "signed sum", m[0]+m[1]-m[2]-m[3], 2/(1-c[0]*c[0]), 1e-6)
	}
	near(t, "delay of a cross", fourImages(0.2, 1e-6, 1e-6).Delays[3], 0.1/(1-0.04), 1e-4)
}

// A survey's counts grow as about the 1.2th power of the magnification.
func TestBiasedLensesAreLikeASurveys(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var delays, totals, weights [5][]float64
	for range 40000 {
		s := Draw(rng, 0.9)
		n := len(s.Delays)
		if s.Delays[0] != 0 || !slices.IsSorted(s.Delays) || len(s.Magnifications) != n || !(slices.Min(s.Magnifications) >= 0) {
			t.Fatalf("malformed: %+v", s)
		}
		delays[n], totals[n] = append(delays[n], s.Delays[n-1]), append(totals[n], s.Magnification())
		weights[n] = append(weights[n], math.Pow(min(s.Magnification(), 300), 1.2))
	}
	median := func(values, weights []float64) float64 {
		weights = slices.Clone(weights)
		stat.SortWeighted(values, weights)
		return stat.Quantile(0.5, stat.Empirical, values, weights)
	}
	near(t, "a double's delay", median(delays[2], weights[2]), 15, 4)
	near(t, "a double's magnification", median(totals[2], weights[2]), 5, 1)
	near(t, "a quad's delay", median(delays[4], weights[4]), 7, 3)
	near(t, "a quad's magnification", median(totals[4], weights[4]), 30, 10)
}
