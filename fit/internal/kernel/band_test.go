package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// problem is a band with a shape to evaluate and adjoints to send back.
type problem struct {
	time, flux, weight, dG, dh []float64
	basis                      Basis
	images                     int
	shape                      Shape
}

func randomProblem(seed uint64, points, terms, images int) problem {
	r := rand.New(rand.NewPCG(seed, 0))
	uniform := func(n int, low, high float64) (out []float64) {
		for range n {
			out = append(out, low+(high-low)*r.Float64())
		}
		return out
	}
	return problem{
		time: uniform(points, -10, 100), flux: uniform(points, -1, 3), weight: uniform(points, 0, 5),
		dG: uniform(terms*terms, -1, 1), dh: uniform(terms, -1, 1),
		basis: Basis{terms, 0.005, 0.2, -0.6}, images: images,
		shape: Shape{
			Start: [MaxImages]float64(uniform(MaxImages, -5, 30)), Ratio: [MaxImages]float64(uniform(MaxImages, 0, 4)),
			B: 3 + r.Float64(), Sigma: 0.3 + r.Float64()/2,
		},
	}
}

func (p problem) band(on *path) *Band {
	return newBand(on, p.time, p.flux, p.weight, p.basis, p.images)
}

func (p problem) run(b *Band) (g, h []float64, grad Shape) {
	g, h = make([]float64, len(p.dG)), make([]float64, len(p.dh))
	b.Forward(&p.shape, g, h)
	b.Backward(p.dG, p.dh, &grad)
	return g, h, grad
}

// design is a point's row of Φ, from the definition.
func (p problem) design(point int) []float64 {
	row, s := make([]float64, p.basis.Terms), p.shape
	for i := range p.images {
		if tau := p.time[point] - s.Start[i]; tau > 0 {
			u := (math.Log(tau) - s.B + s.Sigma*s.Sigma) / s.Sigma
			x := p.basis.Alpha*tau + p.basis.Beta*math.Log(tau) + p.basis.Gamma
			for k, t0, t1 := 0, 1.0, x; k < len(row); k, t0, t1 = k+1, t1, 2*x*t1-t0 {
				row[k] += p.weight[point] * s.Ratio[i] * math.Exp(-u*u/2) * t0
			}
		}
	}
	return row
}

func (s *Shape) parameters() []*float64 {
	out := []*float64{&s.B, &s.Sigma}
	for i := range MaxImages {
		out = append(out, &s.Start[i], &s.Ratio[i])
	}
	return out
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*(1+math.Abs(want))
}

func eachSize(t *testing.T, test func(*testing.T, problem)) {
	for terms := 2; terms <= MaxTerms; terms++ {
		for images := 1; images <= MaxImages; images++ {
			t.Run(fmt.Sprintf("%d terms %d images", terms, images), func(t *testing.T) {
				test(t, randomProblem(uint64(terms*images), 20+terms+images, terms, images))
			})
		}
	}
}

func TestForwardMatchesTheDefinition(t *testing.T) {
	eachSize(t, func(t *testing.T, p problem) {
		b := p.band(chosen)
		g, h, _ := p.run(b)
		residuals := make([]float64, len(p.time))
		b.Residuals(p.dh, residuals)
		for point, time := range p.time {
			row, y := p.design(point), p.flux[point]*p.weight[point]
			for i, v := range row {
				h[i] -= v * y
				for j, w := range row {
					g[i*len(row)+j] -= v * w
				}
			}
			drawn := 0.0
			for i := range p.images {
				drawn += p.shape.Ratio[i] * p.basis.Flux(p.shape.B, p.shape.Sigma, p.dh, time-p.shape.Start[i])
			}
			if want := dot(row, p.dh); !near(drawn*p.weight[point], want, 1e-12) || !near(residuals[point], y-want, 1e-12) {
				t.Errorf("point %d: flux %g and residual %g for a model of %g", point, drawn, residuals[point], want)
			}
		}
		if !near(dot(g, g)+dot(h, h), 0, 1e-18) {
			t.Errorf("G is off by %v and h by %v", g, h)
		}
	})
}

func TestBackwardMatchesFiniteDifferences(t *testing.T) {
	eachSize(t, func(t *testing.T, p problem) {
		const step = 1e-5
		b := p.band(chosen)
		_, _, grad := p.run(b)
		for i, got := range grad.parameters() {
			at := func(offset float64) float64 {
				moved := p
				*moved.shape.parameters()[i] += offset
				g, h, _ := moved.run(b)
				return dot(g, p.dG) + dot(h, p.dh)
			}
			if want := (at(step) - at(-step)) / (2 * step); !near(*got, want, 1e-5) {
				t.Errorf("parameter %d: got %g, want %g", i, *got, want)
			}
		}
	})
}

func TestWeightsBelongToOneBand(t *testing.T) {
	p := randomProblem(1, 30, 5, 2)
	original := p.band(chosen)
	before, _, _ := p.run(original)
	clone := original.Clone()
	for i := range p.weight {
		p.weight[i] *= 2
	}
	clone.SetWeights(p.weight)
	kept, _, _ := p.run(original)
	changed, _, _ := p.run(clone)
	if kept[0] != before[0] || changed[0] != 4*before[0] || clone.SumSquares() != 4*original.SumSquares() {
		t.Errorf("G₀₀ was %g, and is %g in the band and %g in its clone", before[0], kept[0], changed[0])
	}
}
