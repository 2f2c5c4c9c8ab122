package infer

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/infer/hmc"
)

const (
	barrier       = 4.0 // a dip in log density that chains seldom cross
	mostModes     = 3
	leastModeMass = 0.02
)

// Modes divides the posterior into the parts that a chain cannot pass between, the heaviest first.
// It needs the draws of Integrate.
func (p *Posterior) Modes() []Mode {
	if p.Draws == nil {
		return nil
	}
	groups := p.groups()
	masses, parts, spare := make([]float64, len(p.proposal)), make([]float64, len(p.proposal)), make([]float64, p.Target.Dim())
	for _, d := range p.Draws {
		p.proposal.logDensity(d.X, parts, spare)
		floats.AddScaled(masses, d.Weight, parts)
	}
	var found []Mode
	for _, members := range groups {
		mode, mass := p.proposal.merge(members, masses)
		mode.Target, mode.LnMass = p.Target, p.LnEvidence+math.Log(mass)
		if len(groups) > 1 {
			mode.Target = newPiece(p.Target, p.proposal, members)
		}
		if _, scaled := p.Target.(Scaled); scaled {
			mode.NewProposal, mode.MaxDepth = p.proposal.only(members), depthFor(p.Effective()/float64(len(p.Draws)))
		}
		found = append(found, mode)
	}
	slices.SortStableFunc(found, func(a, b Mode) int { return cmp.Compare(b.LnMass, a.LnMass) })
	n := 1
	for n < min(mostModes, len(found)) && found[n].LnMass > p.LnEvidence+math.Log(leastModeMass) {
		n++
	}
	return found[:n]
}

// depthFor bounds the trajectories by the share of the proposal's draws that are effective.
func depthFor(efficiency float64) int {
	return 3 + int(min(2, max(0, math.Log2(0.16/efficiency))))
}

// jumper is a mixture as a proposal for one chain.
type jumper struct {
	mixture
	parts, spare []float64
}

func (j jumper) Draw(rng *rand.Rand, x []float64) { j.draw(rng.Float64(), rng, x) }
func (j jumper) LogDensity(x []float64) float64   { return j.logDensity(x, j.parts, j.spare) }

func (mix mixture) only(members []int) func() hmc.Proposal {
	var kept mixture
	for _, k := range members {
		kept = append(kept, mix[k])
		kept[len(kept)-1].share = math.Log(mix[k].share)
	}
	kept.normalise()
	return func() hmc.Proposal {
		return jumper{kept, make([]float64, len(kept)), make([]float64, len(kept[0].mean))}
	}
}

// groups joins the components that have no barrier between them.
func (p *Posterior) groups() (groups [][]int) {
	for k := range p.proposal {
		joined := []int{k}
		groups = slices.DeleteFunc(groups, func(members []int) bool {
			linked := slices.ContainsFunc(members, func(j int) bool { return linked(p.Target, p.proposal[j].mean, p.proposal[k].mean) })
			if linked {
				joined = append(joined, members...)
			}
			return linked
		})
		groups = append(groups, joined)
	}
	return groups
}

func linked(t Target, a, b []float64) bool {
	height := heightOf(t)
	floor, x := min(height(a), height(b))-barrier, make([]float64, len(a))
	for _, part := range []float64{0.5, 0.25, 0.75} {
		floats.AddScaled(floats.ScaleTo(x, 1-part, a), part, b)
		if height(x) < floor {
			return false
		}
	}
	return true
}

// merge describes some components by the heaviest of them, and adds up their masses.
func (mix mixture) merge(members []int, masses []float64) (mode Mode, mass float64) {
	for _, k := range members {
		mass += masses[k]
	}
	heaviest := mix[slices.MaxFunc(members, func(a, b int) int { return cmp.Compare(masses[a], masses[b]) })]
	return Mode{Peak: heaviest.mean, Covariance: mat.DenseCopyOf(heaviest.covariance).RawMatrix().Data}, mass
}

// piece is the posterior times the part of the proposal that belongs to some of its components. That keeps chains
// in one mode, and since the parts add up to 1 everywhere, the pieces add up to the posterior exactly.
type piece struct {
	Target
	proposal     mixture
	members      []int
	parts, spare []float64
}

func newPiece(t Target, proposal mixture, members []int) *piece {
	return &piece{t, proposal, members, make([]float64, len(proposal)), make([]float64, t.Dim())}
}

func (p *piece) Clone() Target { return newPiece(p.Target.Clone(), p.proposal, p.members) }

func (p *piece) LogDensity(x, grad []float64) float64 {
	density, own := p.Target.LogDensity(x, grad), 0.0
	p.proposal.logDensity(x, p.parts, p.spare)
	for _, k := range p.members {
		own += p.parts[k]
	}
	for k, part := range p.parts {
		weight := -part
		if slices.Contains(p.members, k) {
			weight += part / own
		}
		if grad != nil && part > 0 && math.Abs(weight) > 1e-12 {
			p.proposal[k].addSlope(grad, weight, x, p.spare)
		}
	}
	return density + math.Log(own)
}

// addSlope adds weight times the gradient of the component's log density to grad. It overwrites spare.
func (l *component) addSlope(grad []float64, weight float64, x, spare []float64) {
	n := len(x)
	weight *= -float64(tails+n) / (tails + l.distance(x, spare))
	for i := n - 1; i >= 0; i-- {
		line := l.factor[i*n:][:i+1]
		slope := spare[i] / line[i]
		floats.AddScaled(spare[:i], -slope, line[:i])
		grad[i] += weight * slope
	}
}
