package template

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/hmc"
	"unblend/fit/internal/modes"
)

const (
	barrier       = 4.0 // a dip in log density that chains seldom cross
	mostModes     = 3
	leastModeMass = 0.02
)

// Clone makes a Model an hmc.Target.
func (m *Model) Clone() hmc.Target { return m.copy() }

// Modes divides the posterior into the parts that a chain cannot pass between, the heaviest first.
// It needs the draws of integrate.
func (f *Fit) Modes() []modes.Mode {
	if f.draws == nil {
		return nil
	}
	groups := f.groups()
	masses, parts, spare := make([]float64, len(f.proposal)), make([]float64, len(f.proposal)), make([]float64, f.Model.Dim())
	for _, d := range f.draws {
		f.proposal.logDensity(d.x, parts, spare)
		floats.AddScaled(masses, d.weight, parts)
	}
	var found []modes.Mode
	for _, members := range groups {
		mode, mass := f.proposal.merge(members, masses)
		mode.Target, mode.LnMass = f.Model, f.LnEvidence+math.Log(mass)
		if len(groups) > 1 {
			mode.Target = newPiece(f.Model, f.proposal, members)
		}
		found = append(found, mode)
	}
	slices.SortStableFunc(found, func(a, b modes.Mode) int { return cmp.Compare(b.LnMass, a.LnMass) })
	n := 1
	for n < min(mostModes, len(found)) && found[n].LnMass > f.LnEvidence+math.Log(leastModeMass) {
		n++
	}
	return found[:n]
}

// groups joins the lobes that have no barrier between them.
func (f *Fit) groups() (groups [][]int) {
	for k := range f.proposal {
		joined := []int{k}
		groups = slices.DeleteFunc(groups, func(members []int) bool {
			linked := slices.ContainsFunc(members, func(j int) bool { return f.Model.linked(f.proposal[j].mean, f.proposal[k].mean) })
			if linked {
				joined = append(joined, members...)
			}
			return linked
		})
		groups = append(groups, joined)
	}
	return groups
}

func (m *Model) linked(a, b []float64) bool {
	floor, x := min(m.LogDensity(a, nil), m.LogDensity(b, nil))-barrier, make([]float64, len(a))
	for _, part := range []float64{0.5, 0.25, 0.75} {
		floats.AddScaled(floats.ScaleTo(x, 1-part, a), part, b)
		if m.LogDensity(x, nil) < floor {
			return false
		}
	}
	return true
}

// merge describes some lobes by the heaviest of them, and adds up their masses.
func (mix mixture) merge(members []int, masses []float64) (mode modes.Mode, mass float64) {
	for _, k := range members {
		mass += masses[k]
	}
	heaviest := mix[slices.MaxFunc(members, func(a, b int) int { return cmp.Compare(masses[a], masses[b]) })]
	return modes.Mode{Peak: heaviest.mean, Covariance: mat.DenseCopyOf(heaviest.covariance).RawMatrix().Data}, mass
}

// piece is the posterior times the part of the proposal that belongs to some of its lobes. That keeps chains
// in one mode, and since the parts add up to 1 everywhere, the pieces add up to the posterior exactly.
type piece struct {
	*Model
	proposal     mixture
	members      []int
	parts, spare []float64
}

func newPiece(m *Model, proposal mixture, members []int) *piece {
	return &piece{m, proposal, members, make([]float64, len(proposal)), make([]float64, m.Dim())}
}

func (p *piece) Clone() hmc.Target { return newPiece(p.copy(), p.proposal, p.members) }

func (p *piece) LogDensity(x, grad []float64) float64 {
	density, own := p.Model.LogDensity(x, grad), 0.0
	p.proposal.logDensity(x, p.parts, p.spare)
	for _, k := range p.members {
		own += p.parts[k]
	}
	for k, part := range p.parts {
		weight := -part
		if slices.Contains(p.members, k) {
			weight += part / own
		}
		if part > 0 && math.Abs(weight) > 1e-12 {
			p.proposal[k].addSlope(grad, weight, x, p.spare)
		}
	}
	return density + math.Log(own)
}

// addSlope adds weight times the gradient of the lobe's log density to grad. It overwrites spare.
func (l *lobe) addSlope(grad []float64, weight float64, x, spare []float64) {
	n := len(x)
	weight *= -float64(lobeTails+n) / (lobeTails + l.distance(x, spare))
	for i := n - 1; i >= 0; i-- {
		line := l.factor[i*n:][:i+1]
		slope := spare[i] / line[i]
		floats.AddScaled(spare[:i], -slope, line[:i])
		grad[i] += weight * slope
	}
}
