package infer

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// sweep is BFGS that keeps its curvature from one climb to the next, which gonum's cannot:
// along a row of delays that saves most of the work.
type sweep struct {
	target  Target
	fixed   int       // leading coordinates that stay put
	inverse []float64 // of the negative Hessian in the free coordinates; empty before the first step

	grad, trial, trialGrad, step, change, product []float64
}

const (
	longestSweep = 2 // in any coordinate; a longer one can strand a logit against its bound
	leastGain    = 1e-4
)

func newSweeper(t Target, fixed int) *sweep {
	all := func() []float64 { return make([]float64, t.Dim()) }
	free := func() []float64 { return make([]float64, t.Dim()-fixed) }
	return &sweep{target: t, fixed: fixed, grad: all(), trial: all(), trialGrad: all(), step: free(), change: free(), product: free()}
}

// Climb moves x uphill to a peak and returns the log density there, which is −∞ if it is not finite at x.
func Climb(t Target, x []float64) float64 { return newSweeper(t, 0).climb(x, 300, 1e-5) }

func (c *sweep) climb(x []float64, iterations int, tolerance float64) float64 {
	height := density(c.target, x, c.grad)
	if math.IsInf(height, -1) {
		return height
	}
	for range iterations {
		slope := c.aim()
		if slope < tolerance && len(c.inverse) > 0 {
			break
		}
		reached, ok := c.lineSearch(x, height, slope)
		if !ok {
			if len(c.inverse) == 0 {
				break
			}
			c.forget()
			continue
		}
		floats.SubTo(c.change, c.grad[c.fixed:], c.trialGrad[c.fixed:])
		c.learn()
		copy(x, c.trial)
		copy(c.grad, c.trialGrad)
		height = reached
	}
	return height
}

func (c *sweep) forget() { c.inverse = c.inverse[:0] }

// aim sets the step and returns the gain that it promises.
func (c *sweep) aim() float64 {
	grad := c.grad[c.fixed:]
	if len(c.inverse) == 0 {
		floats.ScaleTo(c.step, 0.2/max(1, floats.Norm(grad, 2)), grad)
	} else {
		multiply(c.step, c.inverse, grad)
	}
	if longest := floats.Norm(c.step, math.Inf(1)); longest > longestSweep {
		floats.Scale(longestSweep/longest, c.step)
	}
	return floats.Dot(c.step, grad)
}

// lineSearch shortens the step until it gains, and leaves the new point in trial.
func (c *sweep) lineSearch(x []float64, height, slope float64) (float64, bool) {
	for range 12 {
		copy(c.trial, x)
		floats.Add(c.trial[c.fixed:], c.step)
		reached := density(c.target, c.trial, c.trialGrad)
		if reached > height+leastGain*slope && slope > 0 {
			return reached, true
		}
		// The top of the parabola through what is known.
		shrink := min(max(slope/(2*(slope+height-reached)), 0.1), 0.5)
		if math.IsNaN(shrink) {
			break
		}
		floats.Scale(shrink, c.step)
		slope *= shrink
	}
	return height, false
}

func (c *sweep) learn() {
	n := len(c.step)
	bend := floats.Dot(c.step, c.change)
	if bend <= 1e-12 {
		floats.Scale(2, c.inverse) // the slope grew, so longer steps are safe
		return
	}
	if len(c.inverse) == 0 {
		// Logits are seldom wider than 1, and a start too wide is mended faster than one too narrow.
		scale := min(1, 30*bend/floats.Dot(c.change, c.change))
		c.inverse = append(c.inverse, make([]float64, n*n)...)
		for i := range n {
			c.inverse[i*n+i] = scale
		}
	}
	multiply(c.product, c.inverse, c.change)
	gain := (1 + floats.Dot(c.change, c.product)/bend) / bend
	for i := range n {
		row := c.inverse[i*n : (i+1)*n]
		floats.AddScaled(row, gain*c.step[i]-c.product[i]/bend, c.step)
		floats.AddScaled(row, -c.step[i]/bend, c.product)
	}
}

func multiply(dst, matrix, v []float64) {
	for i := range dst {
		dst[i] = floats.Dot(matrix[i*len(v):(i+1)*len(v)], v)
	}
}
