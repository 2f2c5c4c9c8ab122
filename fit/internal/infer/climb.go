package infer

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Restraint is a Gaussian pull on one coordinate, which keeps a climb in its own part of the posterior.
type Restraint struct {
	Coordinate int
	At, Slack  float64
}

// Climber goes uphill by BFGS. Unlike gonum's, it can be paused, so that a search can drop the laggards early.
// Several climbers may share a target, from one goroutine.
type Climber struct {
	Target Target
	X      []float64
	Height float64 // the log density at X, less the restraints

	restraints      []Restraint
	typical, widest []float64
	grad            []float64
	inverse         []float64 // the estimate of the inverse of minus the Hessian, row-major
	age             int       // steps since a Curved target gave its curvature
	arrived         bool
}

const (
	arrival      = 0.01 // the gain in log density that is not worth another step
	longestStep  = 6    // in units of the coordinates' scales
	refreshEvery = 3    // steps between two calls of Curvature
	finalSteps   = 40   // for a climb that should reach its peak
)

// NewClimber starts at a copy of x.
func NewClimber(t Target, x []float64, restraints ...Restraint) *Climber {
	n := len(x)
	c := &Climber{Target: t, restraints: restraints, X: slices.Clone(x), grad: make([]float64, n), inverse: make([]float64, n*n)}
	c.typical, c.widest = scalesOf(t)
	for i, scale := range c.typical {
		c.inverse[i*n+i] = scale * scale
	}
	for _, r := range restraints {
		c.inverse[r.Coordinate*(n+1)] = square(min(r.Slack, c.typical[r.Coordinate]))
	}
	c.Resume()
	return c
}

// Released returns a climber at the same place, with the curvature learned so far and no restraints.
func (c *Climber) Released() *Climber {
	free := *c
	free.X, free.grad, free.inverse, free.restraints = slices.Clone(c.X), slices.Clone(c.grad), slices.Clone(c.inverse), nil
	free.Resume()
	return &free
}

// Resume takes stock after the density has changed.
func (c *Climber) Resume() {
	c.Height = c.density(c.X, c.grad)
	if c.arrived = math.IsInf(c.Height, 0); !c.arrived {
		c.refresh()
	}
}

func (c *Climber) density(x, grad []float64) float64 {
	height := density(c.Target, x, grad)
	for _, r := range c.restraints {
		away := (x[r.Coordinate] - r.At) / r.Slack
		height -= away * away / 2
		grad[r.Coordinate] -= away / r.Slack
	}
	return height
}

// refresh takes the curvature from a Curved target, whose last density must have been that at X.
func (c *Climber) refresh() {
	curvature := c.statedCurvature()
	if curvature == nil {
		return
	}
	c.age = 0
	var cholesky mat.Cholesky
	var inverse mat.SymDense
	if !cholesky.Factorize(curvature) || cholesky.InverseTo(&inverse) != nil {
		return
	}
	for i := range c.X {
		for j := range c.X {
			c.inverse[i*len(c.X)+j] = inverse.At(i, j)
		}
	}
}

// statedCurvature is nil unless the target is Curved.
func (c *Climber) statedCurvature() *mat.SymDense {
	curved, ok := c.Target.(Curved)
	if !ok {
		return nil
	}
	n := len(c.X)
	entries := make([]float64, n*n)
	curved.Curvature(c.X, entries)
	for _, r := range c.restraints {
		entries[r.Coordinate*(n+1)] += 1 / square(r.Slack)
	}
	return mat.NewSymDense(n, entries)
}

// Race lets each climber take some steps, and returns the leaders, highest first. It reorders climbers.
func Race(climbers []*Climber, steps, leaders int) []*Climber {
	for _, c := range climbers {
		c.Climb(steps)
	}
	slices.SortStableFunc(climbers, func(a, b *Climber) int { return cmp.Compare(b.Height, a.Height) })
	return climbers[:min(leaders, len(climbers))]
}

// Climb takes up to that many steps.
func (c *Climber) Climb(steps int) *Climber {
	n := len(c.X)
	step, x, grad := make([]float64, n), make([]float64, n), make([]float64, n)
	for ; steps > 0 && !c.arrived; steps-- {
		longest := 1.0
		for i := range step {
			step[i] = floats.Dot(c.inverse[i*n:(i+1)*n], c.grad)
			longest = max(longest, math.Abs(step[i])/(longestStep*c.typical[i]))
		}
		floats.Scale(1/longest, step)
		height, moved := c.advance(step, x, grad)
		if !moved {
			c.arrived = true
			break
		}
		c.arrived = height-c.Height < arrival && scaledSquare(grad, c.typical) < 10*arrival
		floats.Sub(c.grad, grad)
		c.learn(step, c.grad, c.X)
		c.Height = height
		copy(c.X, x)
		copy(c.grad, grad)
		if c.age++; c.age >= refreshEvery && !c.arrived {
			c.refresh()
		}
	}
	return c
}

func scaledSquare(v, scales []float64) (sum float64) {
	for i, scale := range scales {
		sum += square(v[i] * scale)
	}
	return sum
}

// advance shortens step until it gains height, and leaves the new place in x and grad.
func (c *Climber) advance(step, x, grad []float64) (height float64, moved bool) {
	for range 6 {
		promised := floats.Dot(step, c.grad)
		if !(promised > arrival/100) {
			break
		}
		floats.AddTo(x, c.X, step)
		if height = c.density(x, grad); height > c.Height+promised/100 {
			return height, true
		}
		floats.Scale(max(0.1, promised/(2*(promised+c.Height-height))), step)
	}
	return 0, false
}

// learn is the BFGS update from a step and the fall of the gradient along it. It overwrites spare.
func (c *Climber) learn(step, fall, spare []float64) {
	n, curvature := len(step), floats.Dot(step, fall)
	if !(curvature > 1e-12) {
		return
	}
	for i := range spare {
		spare[i] = floats.Dot(c.inverse[i*n:(i+1)*n], fall) / curvature
	}
	gain := (1 + floats.Dot(fall, spare)) / curvature
	for i := range n {
		for j := range n {
			c.inverse[i*n+j] += gain*step[i]*step[j] - spare[i]*step[j] - step[i]*spare[j]
		}
	}
}
