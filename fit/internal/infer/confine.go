package infer

import (
	"math"
)

// confined is a target whose first parameter keeps to a part of its range. Its mass is the target's mass there.
type confined struct {
	Target
	low, high float64 // as shares of the range
	inner     []float64
}

func confine(t Target, low, high float64) *confined {
	return &confined{Target: t, low: low, high: high, inner: make([]float64, t.Dim())}
}

// enter fills inner with the target's own coordinates, and returns the first parameter's share of its range, and the rest.
func (c *confined) enter(x []float64) (share, rest float64) {
	width := c.high - c.low
	share, rest = c.low+width*sigmoid(x[0]), 1-c.high+width*sigmoid(-x[0])
	copy(c.inner, x)
	c.inner[0] = math.Log(share / rest)
	return share, rest
}

func (c *confined) LogDensity(x, grad []float64) float64 {
	share, rest := c.enter(x)
	lp := c.Target.LogDensity(c.inner, grad)
	s := sigmoid(x[0])
	slope := (c.high - c.low) * s * sigmoid(-x[0]) / (share * rest)
	grad[0] = (grad[0]-(rest-share))*slope + 1 - 2*s
	return lp + math.Log(slope)
}

func (c *confined) Values(x, out []float64) {
	c.enter(x)
	c.Target.Values(c.inner, out)
}

func (c *confined) Clone() Target { return confine(c.Target.Clone(), c.low, c.high) }

func sigmoid(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

func logit(share float64) float64 { return math.Log(share / (1 - share)) }
