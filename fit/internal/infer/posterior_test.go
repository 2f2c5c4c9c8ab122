package infer

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func integrated(t *testing.T, h hills) *Posterior {
	t.Helper()
	var climbers []*Climber
	for _, hill := range h {
		climbers = append(climbers, NewClimber(h, []float64{hill[1] + 0.1, hill[1]}))
	}
	climbers = Race(climbers, finalSteps, len(h))
	p := Laplace(climbers[0], climbers[1:]...)
	if err := p.Integrate(t.Context(), rand.New(rand.NewPCG(1, 1)), 500, 2000); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestIntegrateWeighsSeparateModes(t *testing.T) {
	p := integrated(t, hills{{0.8, -1, 0.2}, {0.2, 1, 0.08}})
	if math.Abs(p.LnEvidence) > 4*p.Error || p.Error > 0.03 {
		t.Errorf("log evidence %.3f ± %.3f, want 0", p.LnEvidence, p.Error)
	}
	if found := p.Modes(); len(found) != 2 || math.Abs(math.Exp(found[0].LnMass)-0.8) > 0.03 {
		t.Errorf("modes %+v, want masses of 0.8 and 0.2", found)
	}
}

func TestPiecesAddUpToThePosterior(t *testing.T) {
	p := integrated(t, hills{{0.5, -0.5, 0.2}, {0.5, 0.5, 0.2}})
	x, grad, spare := []float64{0.05, -0.02}, make([]float64, 2), make([]float64, 2)
	var densities []float64
	for k := range p.proposal {
		part := newPiece(p.Target, p.proposal, []int{k})
		here := part.LogDensity(x, grad)
		if slope := (part.LogDensity([]float64{x[0] + 1e-7, x[1]}, spare) - here) / 1e-7; math.Abs(slope-grad[0]) > 1e-3 {
			t.Errorf("piece %d has a slope of %g and says %g", k, slope, grad[0])
		}
		densities = append(densities, here)
	}
	if got, want := floats.LogSumExp(densities), p.Target.LogDensity(x, grad); len(densities) < 2 || math.Abs(got-want) > 1e-9 {
		t.Errorf("%d pieces add up to %g, want %g", len(densities), got, want)
	}
}

// curvedHill is one hill that states its curvature, and notes a call out of turn.
type curvedHill struct {
	hills
	last      []float64
	outOfTurn bool
}

func (c *curvedHill) LogDensity(x, grad []float64) float64 {
	c.last = slices.Clone(x)
	return c.hills.LogDensity(x, grad)
}

func (c *curvedHill) Curvature(x, out []float64) {
	c.outOfTurn = c.outOfTurn || !slices.Equal(x, c.last)
	out[0], out[3] = 1/square(c.hills[0][2]), 1/square(c.hills[0][2])
}

func TestStatedCurvatureGivesNewtonsStep(t *testing.T) {
	hill := &curvedHill{hills: hills{{2, 1, 0.05}}}
	near, far := NewClimber(hill, []float64{0.7, 1.2}), NewClimber(hill, []float64{0, 0}, Restraint{At: 0.5, Slack: 0.05})
	far.Climb(finalSteps)
	p := Laplace(near.Climb(1))
	if !floats.EqualApprox(near.X, []float64{1, 1}, 1e-9) || !floats.EqualApprox(far.X, []float64{0.75, 1}, 1e-6) {
		t.Errorf("the climbs end at %v and, restrained, at %v", near.X, far.X)
	}
	if math.Abs(p.LnEvidence-math.Ln2) > 1e-9 || hill.outOfTurn {
		t.Errorf("log evidence %g, want ln 2; called out of turn: %t", p.LnEvidence, hill.outOfTurn)
	}
}
