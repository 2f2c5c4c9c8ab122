package hmc

import (
	"math/rand/v2"
	"sync/atomic"

	"unblend/fit/internal/kernel"
)

// An energy error past this ends a trajectory as divergent, as in Stan.
const divergentError = 1000

// state is a point of a trajectory, in coordinates where the metric is the identity.
type state struct {
	z, momentum, grad []float64
	density           float64
}

// tree builds trajectories. Every step has its own slot in a ring, indexed by its signed
// distance from the start, so that subtrees and proposals are indices and nothing is copied.
type tree struct {
	target    Target
	metric    *metric
	origin    []float64 // where z is zero
	ring      []state
	x, grad   []float64 // scratch, in the target's coordinates
	source    rand.PCG
	random    *rand.Rand
	stop      *atomic.Bool
	gradients int

	// Of the trajectory being built:
	step, energy, acceptSum float64
	steps                   int
	divergent, stopped      bool
}

// move describes a finished transition.
type move struct {
	accept    float64
	divergent bool
}

// subtree is a run of steps: the one it proposes, and the sum of exp(-energy error).
type subtree struct {
	proposal int
	weight   float64
}

func newTree(target Target, maxDepth int, seed uint64, stream int) *tree {
	v := vectors(2+3<<maxDepth, target.Dim())
	t := &tree{target: target, ring: make([]state, 1<<maxDepth), origin: make([]float64, target.Dim()), x: v[0], grad: v[1]}
	for i := range t.ring {
		t.ring[i] = state{z: v[2+3*i], momentum: v[3+3*i], grad: v[4+3*i]}
	}
	mixer := rand.NewPCG(seed, uint64(stream))
	t.source.Seed(mixer.Uint64(), mixer.Uint64())
	t.random = rand.New(&t.source)
	return t
}

func (t *tree) at(i int) *state { return &t.ring[i&(len(t.ring)-1)] }
func (t *tree) current() *state { return &t.ring[0] }

// place puts the chain at x, under a new metric.
func (t *tree) place(x []float64, m *metric) {
	s := t.current()
	t.metric = m
	copy(t.origin, x)
	clear(s.z)
	t.evaluate(s)
}

// locate sets t.x.
func (t *tree) locate(s *state) {
	t.metric.packed.Mul(padded(t.x), padded(s.z))
	for i, v := range t.origin {
		t.x[i] += v
	}
}

func (t *tree) evaluate(s *state) {
	t.locate(s)
	s.density = t.target.LogDensity(t.x, t.grad)
	t.metric.packed.MulTransposed(padded(s.grad), padded(t.grad))
}

// transition moves to the next draw. If stopped, it leaves the chain as it found it.
func (t *tree) transition(step float64, maxDepth int) (m move, ok bool) {
	return t.travel(step, func() int { return t.grow(maxDepth) })
}

// travel draws a momentum, and moves to the step that a trajectory chooses.
func (t *tree) travel(step float64, trajectory func() int) (m move, ok bool) {
	source, start := t.source, t.current()
	for i := range start.momentum {
		start.momentum[i] = t.random.NormFloat64()
	}
	t.step, t.energy = step, 0.5*dot(start.momentum, start.momentum)-start.density
	t.acceptSum, t.steps, t.divergent, t.stopped = 0, 0, false, false

	chosen := t.at(trajectory())
	if t.stopped {
		t.source = source
		return move{}, false
	}
	copy(start.z, chosen.z)
	copy(start.grad, chosen.grad)
	start.density = chosen.density
	t.gradients += t.steps
	return move{t.acceptSum / float64(t.steps), t.divergent}, true
}

// grow doubles the trajectory until it turns back, and returns the step to move to.
func (t *tree) grow(maxDepth int) int {
	whole, left, right := subtree{weight: 1}, 0, 0
	for depth := 0; depth < maxDepth && 2<<depth <= len(t.ring); depth++ {
		from, direction := right, 1
		if t.source.Uint64()&1 == 0 {
			from, direction = left, -1
		}
		added, ok := t.extend(from, direction, depth)
		if !ok {
			break
		}
		// Favouring the new half moves the draw further from the start.
		if t.random.Float64()*whole.weight < added.weight {
			whole.proposal = added.proposal
		}
		whole.weight += added.weight
		end := from + direction<<depth
		left, right = min(left, end), max(right, end)
		if t.turned(left, right) {
			break
		}
	}
	return whole.proposal
}

// extend takes 2^depth steps on from a slot. It fails if they diverge or turn back.
func (t *tree) extend(from, direction, depth int) (subtree, bool) {
	if depth == 0 {
		return t.leaf(from, direction)
	}
	near, ok := t.extend(from, direction, depth-1)
	if !ok {
		return near, false
	}
	far, ok := t.extend(from+direction<<(depth-1), direction, depth-1)
	if !ok {
		return far, false
	}
	near.weight += far.weight
	if t.random.Float64()*near.weight < far.weight {
		near.proposal = far.proposal
	}
	first, last := from+direction, from+direction<<depth
	return near, !t.turned(min(first, last), max(first, last))
}

func (t *tree) leaf(from, direction int) (subtree, bool) {
	if t.stop.Load() {
		t.stopped = true
		return subtree{}, false
	}
	t.steps++
	gain := t.energy - t.leapfrog(t.at(from), t.at(from+direction), float64(direction)*t.step)
	if !finite(gain) || gain < -divergentError {
		t.divergent = true
		return subtree{}, false
	}
	// The cap keeps sums finite on the way down from a poor start.
	weight := kernel.Exp1(min(gain, 600))
	t.acceptSum += min(weight, 1)
	return subtree{from + direction, weight}, true
}

// leapfrog returns the energy after one step.
func (t *tree) leapfrog(from, to *state, step float64) float64 {
	addScaled(to.momentum, from.momentum, step/2, from.grad)
	addScaled(to.z, from.z, step, to.momentum)
	t.evaluate(to)
	addScaled(to.momentum, to.momentum, step/2, to.grad)
	return 0.5*dot(to.momentum, to.momentum) - to.density
}

// turned tests a run of steps, and each half with one step of the other: a near-circular
// orbit can hide a turn from the ends alone.
func (t *tree) turned(left, right int) bool {
	if t.closing(left, right) {
		return true
	}
	middle := left + (right-left)/2
	return right-left > 1 && (t.closing(left, middle+1) || t.closing(middle, right))
}

// closing says whether going on from either end would bring the two closer.
func (t *tree) closing(left, right int) bool {
	a, b := t.at(left), t.at(right)
	var alongA, alongB float64
	for i, z := range b.z {
		span := z - a.z[i]
		alongA += span * a.momentum[i]
		alongB += span * b.momentum[i]
	}
	return alongA <= 0 || alongB <= 0
}

func dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

func addScaled(out, a []float64, scale float64, b []float64) {
	for i := range out {
		out[i] = a[i] + scale*b[i]
	}
}
