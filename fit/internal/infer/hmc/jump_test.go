package hmc

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// lopsided has one coordinate that is the log of a unit exponential, and one unit Gaussian.
type lopsided struct{}

func (lopsided) Dim() int                { return 2 }
func (lopsided) Names() []string         { return []string{"exponential", "gaussian"} }
func (lopsided) Values(x, out []float64) { out[0], out[1] = math.Exp(x[0]), x[1] }
func (lopsided) Clone() Target           { return lopsided{} }

func (lopsided) LogDensity(x, grad []float64) float64 {
	if grad != nil {
		grad[0], grad[1] = 1-math.Exp(x[0]), -x[1]
	}
	return x[0] - math.Exp(x[0]) - x[1]*x[1]/2
}

// askew is a proposal that misses the target.
type askew struct{}

func (askew) Draw(rng *rand.Rand, x []float64) {
	x[0], x[1] = 2*rng.NormFloat64(), 1+2*rng.NormFloat64()
}
func (askew) LogDensity(x []float64) float64 { return -(x[0]*x[0] + (x[1]-1)*(x[1]-1)) / 8 }

func TestStridesAndJumpsKeepTheTarget(t *testing.T) {
	s := New(lopsided{}, Config{Seed: 1, Starts: slices.Repeat([][]float64{{0, 0}}, 40), MaxDepth: shortDepth, NewProposal: func() Proposal { return askew{} }})
	if err := s.Sample(t.Context(), 500); err != nil {
		t.Fatal(err)
	}
	for k, want := range []float64{1, 0} {
		var draws []float64
		for _, chain := range s.Snapshot() {
			draws = append(draws, chain.Values[k]...)
		}
		if mean, sd := stat.MeanStdDev(draws, nil); math.Abs(mean-want) > 0.03 || math.Abs(sd-1) > 0.04 {
			t.Errorf("%s: %.3f ± %.3f, want %g ± 1", lopsided{}.Names()[k], mean, sd, want)
		}
	}
}
