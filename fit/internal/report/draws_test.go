package report

import (
	"math"
	"math/rand/v2"
	"testing"
)

func normalDraws() *Draws {
	rng, d := rand.New(rand.NewPCG(1, 1)), &Draws{Names: []string{"delay", "ratio"}}
	for range 4 {
		chain := make([][]float64, 2)
		for range 2000 {
			chain[0], chain[1] = append(chain[0], 20+rng.NormFloat64()), append(chain[1], rng.NormFloat64())
		}
		d.Chains = append(d.Chains, chain)
	}
	return d
}

func TestAStragglerDoesNotStretchAHistogram(t *testing.T) {
	d := normalDraws()
	d.Chains[0][0][0] = 1000
	h, inside := d.Histogram("delay", 20), 0
	for _, n := range h.Counts {
		inside += n
	}
	if h.Range.High > 24 || inside < 7950 {
		t.Errorf("%d draws in %v", inside, h.Range)
	}
}

func TestDensityLevelsOfAGaussian(t *testing.T) {
	// The contour that holds a share p of a two-dimensional Gaussian lies at 1 − p of its peak.
	if got := normalDraws().Density("delay", "ratio", 50, 50).Levels; math.Abs(got[0]-0.32) > 0.05 || math.Abs(got[1]-0.05) > 0.015 {
		t.Errorf("levels %v", got)
	}
}

func TestDrawsWhileChainsAreUneven(t *testing.T) {
	d := normalDraws()
	d.Chains[1], d.Chains[2][0] = [][]float64{nil, nil}, d.Chains[2][0][:500]
	if s := d.Summary("delay"); math.Abs(s.Q50-20) > 0.1 || math.Abs(s.Q84-21) > 0.1 || s.RHat > 1.01 {
		t.Errorf("summary %+v", s)
	}
	var none *Draws
	if none.Summary("delay") != (Summary{}) || none.Histogram("delay", 5).Counts != nil || d.Density("delay", "nothing", 5, 5).Cells != nil {
		t.Error("got something from no draws")
	}
}
