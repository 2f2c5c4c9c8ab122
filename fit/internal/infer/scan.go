package infer

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Node is the best point found with the first parameter held at one value.
type Node struct {
	Share  float64 // of the first parameter's range
	X      []float64
	Height float64 // log density per unit of Share
}

// Profile is a row of nodes across the first parameter's range.
type Profile struct {
	Target Target
	Nodes  []Node
}

// Scan holds the first parameter, whose coordinate must be the logit of its share of its range, at each of so many
// even steps, and climbs in the others. It starts from every guess, then from what the neighbouring nodes found.
func Scan(ctx context.Context, t Target, nodes int, guesses func(share float64) [][]float64) (Profile, error) {
	const steps = 60
	profile := Profile{t, make([]Node, nodes)}
	// A climber keeps its curvature from one node to the next, which saves most of the work.
	try := func(c *Climber, node *Node, from []float64) {
		copy(c.X, from)
		c.X[0] = logit(node.Share)
		c.Resume()
		if height := c.persist(steps).Height - math.Log(node.Share*(1-node.Share)); node.X == nil || height > node.Height {
			node.X, node.Height = slices.Clone(c.X), height
		}
	}
	held := func() *Climber { return NewClimber(t, make([]float64, t.Dim()), Restraint{Coordinate: 0}) }

	var climbers []*Climber // one for each kind of guess, since each has its own curvature
	for i := range profile.Nodes {
		node := &profile.Nodes[i]
		node.Share = (float64(i) + 0.5) / float64(nodes)
		for k, guess := range guesses(node.Share) {
			if k == len(climbers) {
				climbers = append(climbers, held())
			}
			try(climbers[k], node, guess)
		}
		if err := ctx.Err(); err != nil {
			return profile, err
		}
	}
	sweeper := held()
	follow := func(to, from int) {
		if profile.Nodes[from].Height > profile.Nodes[to].Height && ctx.Err() == nil {
			try(sweeper, &profile.Nodes[to], profile.Nodes[from].X)
		}
	}
	for i := 1; i < nodes; i++ {
		follow(i, i-1)
	}
	for i := nodes - 2; i >= 0; i-- {
		follow(i, i+1)
	}
	return profile, ctx.Err()
}

// Modes cuts the profile at valleys too deep for a chain to cross often, and returns the parts that matter, the
// heaviest first. Where there are several, each target is confined to its part, so their masses add up.
func (p Profile) Modes() []Mode {
	var found []Mode
	for _, top := range p.tops() {
		c := Summit(p.Target, p.Nodes[top].X)
		if !slices.ContainsFunc(found, func(m Mode) bool { return p.nodeAt(m.Peak) == p.nodeAt(c.X) }) {
			found = append(found, c.Mode())
		}
	}
	found = weighty(found)
	if len(found) < 2 {
		return found
	}

	slices.SortFunc(found, func(a, b Mode) int { return cmp.Compare(a.Peak[0], b.Peak[0]) })
	parts, low := make([]Mode, len(found)), 0.0
	for i, mode := range found {
		high := 1.0
		if i+1 < len(found) {
			high = p.valley(mode.Peak, found[i+1].Peak)
		}
		part, x := confine(p.Target, low, high), slices.Clone(mode.Peak)
		x[0] = logit((sigmoid(x[0]) - low) / (high - low))
		parts[i], low = Summit(part, x).Mode(), high
	}
	return weighty(parts)
}

// Posterior is Laplace's approximation of the whole profile. Beside its peaks it takes in the highest nodes,
// since one Gaussian cannot cover a long ridge.
func (p Profile) Posterior() *Posterior {
	const mostNodes, depth = 6, 6
	var climbers []*Climber
	nodes := slices.SortedStableFunc(slices.Values(p.Nodes), func(a, b Node) int { return cmp.Compare(b.Height, a.Height) })
	for _, top := range p.tops() {
		climbers = append(climbers, Summit(p.Target, p.Nodes[top].X))
	}
	climbers = Race(climbers, 0, len(climbers))
	for _, node := range nodes[:min(mostNodes, len(nodes))] {
		if node.Height > nodes[0].Height-depth {
			slack := 1 / (float64(len(nodes)) * node.Share * (1 - node.Share))
			climbers = append(climbers, NewClimber(p.Target, node.X, Restraint{At: node.X[0], Slack: slack}))
		}
	}
	return Laplace(climbers[0], climbers[1:]...)
}

func (p Profile) nodeAt(x []float64) int {
	return min(int(sigmoid(x[0])*float64(len(p.Nodes))), len(p.Nodes)-1)
}

// tops lists the nodes that a barrier parts from every higher one.
func (p Profile) tops() []int {
	// A sharp mode can lie between two nodes, far above both, so even low tops are followed up.
	const barrier, most = 2.5, 5
	var tops []int
	for i, node := range p.Nodes {
		parted := func(direction int) bool {
			for j := i + direction; j >= 0 && j < len(p.Nodes); j += direction {
				if p.Nodes[j].Height < node.Height-barrier {
					break
				}
				if p.Nodes[j].Height > node.Height || p.Nodes[j].Height == node.Height && j < i {
					return false
				}
			}
			return true
		}
		if parted(-1) && parted(1) {
			tops = append(tops, i)
		}
	}
	slices.SortStableFunc(tops, func(a, b int) int { return cmp.Compare(p.Nodes[b].Height, p.Nodes[a].Height) })
	return tops[:min(most, len(tops))]
}

// valley returns the share at the lowest node between two peaks.
func (p Profile) valley(left, right []float64) float64 {
	between := p.Nodes[p.nodeAt(left)+1 : p.nodeAt(right)]
	if len(between) == 0 {
		return (sigmoid(left[0]) + sigmoid(right[0])) / 2
	}
	return slices.MinFunc(between, func(a, b Node) int { return cmp.Compare(a.Height, b.Height) }).Share
}

// Search climbs from every start, for targets with no one parameter to scan. It returns the distinct peaks
// that matter, the heaviest first; their targets are not confined.
func Search(ctx context.Context, t Target, starts [][]float64, same func(a, b Mode) bool) ([]Mode, error) {
	var found []Mode
	for _, x := range starts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		mode := Summit(t, x).Mode()
		switch i := slices.IndexFunc(found, func(m Mode) bool { return same(m, mode) }); {
		case i < 0:
			found = append(found, mode)
		case mode.LnMass > found[i].LnMass:
			found[i] = mode
		}
	}
	return weighty(found), nil
}
