package template

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// tether is a Gaussian pull on one coordinate, which keeps a climb in its own part of the posterior.
type tether struct {
	coordinate int
	at, slack  float64
}

// climber goes uphill by BFGS. Unlike gonum's, it can be paused, so that the search can drop the laggards early.
type climber struct {
	model   *Model
	tethers []tether
	x, grad []float64
	height  float64
	inverse []float64 // the estimate of the inverse Hessian, row-major
	arrived bool
}

const (
	arrival     = 0.01 // the gain in log density that is not worth another step
	longestStep = 6    // in units of the coordinates' scales
)

// scales gives a typical posterior width for each coordinate, and the width of its prior.
func (m *Model) scales() (typical, widest []float64) {
	l := &m.layout
	typical, widest = slices.Repeat([]float64{0.15}, l.dim), slices.Repeat([]float64{1.5}, l.dim)
	set := func(at int, usual, most float64) {
		if at >= 0 {
			typical[at], widest[at] = usual, most
		}
	}
	set(l.time, 0.5, 10)
	set(l.width, 0.03, 0.3)
	set(l.rise, 0.05, 1.5*riseSpread)
	set(l.rough, 0.25, 1.5*roughSpread)
	set(l.noise, 0.07, errorSpread)
	set(l.lensing, 0.6, 1.5*lensingSpread)
	return typical, widest
}

func (m *Model) newClimber(x []float64, tethers ...tether) *climber {
	n := len(x)
	c := &climber{model: m, tethers: tethers, x: slices.Clone(x), grad: make([]float64, n), inverse: make([]float64, n*n)}
	typical, _ := m.scales()
	for i, scale := range typical {
		c.inverse[i*n+i] = scale * scale
	}
	for _, t := range tethers {
		c.inverse[t.coordinate*(n+1)] = square(min(t.slack, typical[t.coordinate]))
	}
	c.resume()
	return c
}

// resume takes stock after the density has changed.
func (c *climber) resume() {
	c.height = c.density(c.x, c.grad)
	c.arrived = math.IsInf(c.height, 0)
}

func (c *climber) density(x, grad []float64) float64 {
	height := c.model.LogDensity(x, grad)
	for _, t := range c.tethers {
		away := (x[t.coordinate] - t.at) / t.slack
		height -= away * away / 2
		grad[t.coordinate] -= away / t.slack
	}
	return height
}

// climb takes up to that many steps.
func (c *climber) climb(steps int) *climber {
	n := len(c.x)
	typical, _ := c.model.scales()
	step, x, grad := make([]float64, n), make([]float64, n), make([]float64, n)
	for ; steps > 0 && !c.arrived; steps-- {
		longest := 1.0
		for i := range step {
			step[i] = floats.Dot(c.inverse[i*n:(i+1)*n], c.grad)
			longest = max(longest, math.Abs(step[i])/(longestStep*typical[i]))
		}
		floats.Scale(1/longest, step)
		height, moved := c.advance(step, x, grad)
		if !moved {
			c.arrived = true
			break
		}
		c.arrived = height-c.height < arrival && scaledSquare(grad, typical) < 10*arrival
		floats.Sub(c.grad, grad)
		c.learn(step, c.grad, c.x)
		c.height = height
		copy(c.x, x)
		copy(c.grad, grad)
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
func (c *climber) advance(step, x, grad []float64) (height float64, moved bool) {
	for range 6 {
		promised := floats.Dot(step, c.grad)
		if !(promised > arrival/100) {
			break
		}
		floats.AddTo(x, c.x, step)
		if height = c.density(x, grad); height > c.height+promised/100 {
			return height, true
		}
		floats.Scale(max(0.1, promised/(2*(promised+c.height-height))), step)
	}
	return 0, false
}

// learn is the BFGS update from a step and the fall of the gradient along it. It overwrites spare.
func (c *climber) learn(step, fall, spare []float64) {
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

// covariance is the inverse of the curvature here, made no wider than the prior in any direction.
func (c *climber) covariance() *mat.SymDense {
	n := len(c.x)
	typical, widest := c.model.scales()
	curvature, x, grad := mat.NewSymDense(n, nil), slices.Clone(c.x), make([]float64, n)
	for i := range n {
		step := min(typical[i], math.Sqrt(c.inverse[i*n+i])) / 4
		x[i] += step
		finite := !math.IsInf(c.density(x, grad), 0)
		x[i] = c.x[i]
		for j := 0; finite && j < n; j++ {
			entry := (c.grad[j] - grad[j]) / step * widest[i] * widest[j]
			if i != j {
				entry = curvature.At(i, j) + entry/2
			}
			curvature.SetSym(i, j, entry)
		}
	}
	covariance := mat.NewSymDense(n, nil)
	var eigen mat.EigenSym
	if sum := mat.Sum(curvature); math.IsNaN(sum-sum) || !eigen.Factorize(curvature, true) {
		for i, scale := range typical {
			covariance.SetSym(i, i, scale*scale)
		}
		return covariance
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	for k, value := range eigen.Values(nil) {
		floats.Mul(mat.Col(x, k, &axes), widest)
		covariance.SymRankOne(covariance, 1/max(math.Abs(value), 1), mat.NewVecDense(n, x))
	}
	return covariance
}
