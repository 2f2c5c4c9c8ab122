package infer

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"unblend/fit/internal/infer/hmc"
)

// hills is a mixture of Gaussians in (x₀, x₁), each given as mass, centre in x₀, and standard deviation.
// Every centre lies on x₁ = x₀.
type hills [][3]float64

func (hills) Dim() int                { return 2 }
func (hills) Names() []string         { return []string{"a", "b"} }
func (hills) Values(x, out []float64) { copy(out, x) }
func (h hills) Clone() Target         { return h }

func (h hills) LogDensity(x, grad []float64) float64 {
	clear(grad)
	sum := 0.0
	for _, hill := range h {
		a, b := (x[0]-hill[1])/hill[2], (x[1]-hill[1])/hill[2]
		p := hill[0] * math.Exp(-(a*a+b*b)/2) / (2 * math.Pi * hill[2] * hill[2])
		sum, grad[0], grad[1] = sum+p, grad[0]-p*a/hill[2], grad[1]-p*b/hill[2]
	}
	grad[0], grad[1] = grad[0]/sum, grad[1]/sum
	return math.Log(sum)
}

func guesses(share float64) [][]float64 { return [][]float64{{0, 0}, {0, logit(share) + 0.1}} }

func modesOf(t *testing.T, h hills) []Mode {
	t.Helper()
	profile, err := Scan(t.Context(), h, 16, guesses)
	if err != nil {
		t.Fatal(err)
	}
	return profile.Modes()
}

func TestModesAreRankedByMassNotHeight(t *testing.T) {
	found := modesOf(t, hills{{0.8, -1, 0.3}, {0.2, 1, 0.08}, {1e-6, 2.5, 0.1}})
	if len(found) != 2 {
		t.Fatalf("%d modes, want 2", len(found))
	}
	for i, want := range [][2]float64{{0.8, -1}, {0.2, 1}} {
		if mass, at := math.Exp(found[i].LnMass), found[i].Values()[0]; math.Abs(mass/want[0]-1) > 0.1 || math.Abs(at-want[1]) > 0.1 {
			t.Errorf("mode %d has mass %.3f at %.2f, want %v", i, mass, at, want)
		}
	}
}

func TestAShallowDipDoesNotSplitAMode(t *testing.T) {
	if found := modesOf(t, hills{{0.5, -0.4, 0.35}, {0.5, 0.4, 0.35}}); len(found) != 1 {
		t.Errorf("%d modes, want 1", len(found))
	}
}

func TestBridgeWeighsAConfinedPart(t *testing.T) {
	// Confined to below its centre, a hill has half of its mass and a hard edge.
	part := confine(hills{{3, 0, 0.5}}, 0, 0.5)
	rng := rand.New(rand.NewPCG(2, 2))
	sampler := hmc.New(WithCoordinates(part), hmc.Config{Seed: 1, Starts: Summit(part, []float64{0, 0}).Mode().Starts(1, rng)})
	if err := sampler.Sample(t.Context(), 3000); err != nil {
		t.Fatal(err)
	}
	chain := sampler.Snapshot()[0]
	if top := slices.Max(chain.Values[0]); top > 0 {
		t.Errorf("a draw at %g left the part", top)
	}
	var draws [][]float64
	for i := range chain.LogDensity {
		draws = append(draws, []float64{chain.Values[2][i], chain.Values[3][i]})
	}
	if lnMass, ok := Bridge(part, draws, chain.LogDensity, rng); !ok || math.Abs(math.Exp(lnMass)-1.5) > 0.05 {
		t.Errorf("mass %.3f, want 1.5", math.Exp(lnMass))
	}
	if _, ok := Bridge(part, draws[:5], chain.LogDensity, rng); ok {
		t.Error("five draws were enough")
	}
}

func TestConfinedGradient(t *testing.T) {
	part, grad, unused := confine(hills{{1, 0.3, 0.7}}, 0.2, 0.9), make([]float64, 2), make([]float64, 2)
	part.LogDensity([]float64{0.8, 0.1}, grad)
	want := (part.LogDensity([]float64{0.8001, 0.1}, unused) - part.LogDensity([]float64{0.7999, 0.1}, unused)) / 2e-4
	if math.Abs(grad[0]-want) > 1e-6 {
		t.Errorf("gradient %g, want %g", grad[0], want)
	}
}

func TestSearchMergesStartsThatMeet(t *testing.T) {
	same := func(a, b Mode) bool { return math.Abs(a.Peak[0]-b.Peak[0]) < 0.1 }
	found, err := Search(t.Context(), hills{{0.3, -2, 0.4}, {0.7, 2, 0.4}}, [][]float64{{-1, -1}, {-3, -2}, {1, 2}}, same)
	if err != nil || len(found) != 2 || found[0].Peak[0] < 0 {
		t.Errorf("found %v, %v", found, err)
	}
}

func TestScanStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Scan(ctx, hills{{1, 0, 1}}, 8, guesses); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
