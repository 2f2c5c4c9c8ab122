package infer

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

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
			c.arrived, c.stalled = true, scaledSquare(c.grad, c.typical) > 1
			break
		}
		c.arrived = height-c.Height < c.tolerance && scaledSquare(grad, c.typical) < 10*c.tolerance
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
	for range 8 {
		promised := floats.Dot(step, c.grad)
		if !(promised > c.tolerance/100) {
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
