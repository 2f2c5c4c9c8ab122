package paper

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/infer/diag"
	"unblend/fit/internal/infer/hmc"
	"unblend/fit/internal/prep"
)

var published = Priors{
	Delay: [2]float64{0, 30}, Ratio: [2]float64{0, 4}, Start: [2]float64{-5, 5},
	B: [2]float64{3, 4.1}, Sigma: [2]float64{0.4, 0.8}, C0: [2]float64{0.4, 2}, C: [2]float64{-5, 5},
}

// source is equations 3 and B1, written out.
func source(t, b, sigma float64, c []float64, last float64) float64 {
	if t <= 0 {
		return 0
	}
	x, u := t/last-1, (math.Log(t)-b+sigma*sigma)/sigma
	return math.Exp(-u*u/2) * (1 + c[0]*x + c[1]*(2*x*x-1) + c[2]*(4*x*x-3)*x + c[3]*(8*x*x*(x*x-1)+1))
}

// double has a delay of 20 d and a ratio of 0.8.
func double(points, bands int, noise float64) []prep.Band {
	r, out := rand.New(rand.NewPCG(1, 2)), make([]prep.Band, bands)
	for j := range out {
		b, n := &out[j], points/bands
		b.Name = fmt.Sprint("band", j)
		one := func(t float64) float64 { return source(t, 3.3+0.05*float64(j), 0.5, []float64{0.2, 0.1, 0, 0}, 120) }
		for i := range n {
			t := 120 * float64(i) / float64(n-1)
			b.Time, b.Err = append(b.Time, t), append(b.Err, noise)
			b.Flux = append(b.Flux, 100*(one(t-1)+0.8*one(t-21))+noise*r.NormFloat64())
		}
	}
	return out
}

func randomPoint(r *rand.Rand, dim int) (x []float64) {
	for range dim {
		x = append(x, 1.5*r.NormFloat64())
	}
	return x
}

// logPosterior is the normalised likelihood times prior, in the paper's parameters.
func logPosterior(t *testing.T, m *Model, bands []prep.Band, values []float64) float64 {
	p, extra := published, float64(m.images-1)
	total := math.Log(math.Gamma(extra+1)) - extra*math.Log(width(p.Delay)*width(p.Ratio)) - math.Log(width(p.Start))
	for j, b := range bands {
		own, residual := values[m.bandIndex(j):], slices.Clone(b.Flux)
		total -= math.Log(width(p.B) * width(p.Sigma) * width(p.C0) * math.Pow(width(p.C), 4))
		for image := range m.images {
			start, scale := values[m.startIndex()], slices.Max(b.Flux)/2*own[2]
			if image > 0 {
				start, scale = start+values[2*image-2], scale*values[2*image-1]
			}
			drawn := make([]float64, len(b.Time))
			m.ImageFlux(values, j, image, b.Time, drawn)
			for i, time := range b.Time {
				flux := scale * source(time-start, own[0], own[1], own[3:], slices.Max(b.Time))
				if residual[i] -= flux; !(math.Abs(drawn[i]-flux) < 1e-9) {
					t.Fatalf("image %d is drawn at %g, want %g", image, drawn[i], flux)
				}
			}
		}
		for i, r := range residual {
			total -= r*r/(2*b.Err[i]*b.Err[i]) + math.Log(b.Err[i]*math.Sqrt(2*math.Pi))
		}
	}
	return total
}

func TestDensityIsThePapersPosterior(t *testing.T) {
	r, bands := rand.New(rand.NewPCG(3, 4)), double(70, 2, 10)
	for _, images := range []int{1, 2, 4} {
		m := New(bands, published, images)
		for range 10 {
			x, values := randomPoint(r, m.Dim()), make([]float64, m.Dim())
			jacobian := mat.NewDense(m.Dim(), m.Dim(), nil)
			fd.Jacobian(jacobian, func(y, x []float64) { m.Values(x, y) }, x, &fd.JacobianSettings{Formula: fd.Central})
			volume, _ := mat.LogDet(jacobian)
			m.Values(x, values)
			got, want := m.LogDensity(x, make([]float64, m.Dim())), logPosterior(t, m, bands, values)+volume
			if !(math.Abs(got-want) < 1e-4) {
				t.Errorf("%d images: got %.6f, want %.6f", images, got, want)
			}
		}
	}
}

// fivePoint allows a long step. A short one would magnify the rounding in the nearly singular G.
var fivePoint = fd.Formula{Derivative: 1, Step: 1e-3, Stencil: []fd.Point{
	{Loc: -2, Coeff: 1.0 / 12}, {Loc: -1, Coeff: -8.0 / 12}, {Loc: 1, Coeff: 8.0 / 12}, {Loc: 2, Coeff: -1.0 / 12},
}}

// With small errors, a random point is far from any mode and presses the coefficients on their priors.
func TestGradientMatchesFiniteDifferences(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, noise := range []float64{1000, 5, 0.05} {
		for _, images := range []int{1, 2, 4} {
			m := New(double(130, 1+images, noise), published, images)
			for range 10 {
				x, grad, unused := randomPoint(r, m.Dim()), make([]float64, m.Dim()), make([]float64, m.Dim())
				density := m.LogDensity(x, grad)
				want := fd.Gradient(nil, func(x []float64) float64 { return m.LogDensity(x, unused) }, x, &fd.Settings{Formula: fivePoint})
				for i, got := range grad {
					if !(math.Abs(got-want[i]) < 1e-5*math.Abs(want[i])+1e-6*math.Abs(density)) {
						t.Errorf("noise %g, %d images, %s: got %g, want %g", noise, images, m.Names()[i], got, want[i])
					}
				}
			}
		}
	}
}

func summaries(t testing.TB, m *Model, start []float64, draws int) []diag.Summary {
	s := hmc.New(m, hmc.Config{Starts: slices.Repeat([][]float64{start}, 4), Seed: 1})
	if err := s.Sample(t.Context(), draws); err != nil {
		t.Fatal(err)
	}
	out := make([]diag.Summary, m.Dim())
	for i := range out {
		var trace [][]float64
		for _, c := range s.Snapshot() {
			trace = append(trace, c.Values[i])
		}
		out[i] = diag.Summarise(trace)
	}
	return out
}

func TestWithoutDataDrawsFillThePriors(t *testing.T) {
	m, p := New([]prep.Band{{Name: "g"}}, published, 4), published
	ranges := [][2]float64{p.Delay, p.Ratio, p.Delay, p.Ratio, p.Delay, p.Ratio, p.Start, p.B, p.Sigma, p.C0, p.C, p.C, p.C, p.C}
	// The distributions of the least, middle and greatest of three.
	ordered := map[int]func(float64) float64{
		0: func(u float64) float64 { return 1 - (1-u)*(1-u)*(1-u) },
		2: func(u float64) float64 { return u * u * (3 - 2*u) },
		4: func(u float64) float64 { return u * u * u },
	}
	for i, s := range summaries(t, m, make([]float64, m.Dim()), 2000) {
		for _, want := range []float64{0, 0.1, 0.5, 0.9, 1} {
			got := (s.Quantile(want) - ranges[i][0]) / width(ranges[i])
			if cdf := ordered[i]; cdf != nil {
				got = cdf(got)
			}
			if !(math.Abs(got-want) < 0.03) {
				t.Errorf("%s: the %g quantile is truly at %g", m.Names()[i], want, got)
			}
		}
	}
}

func TestRecoversADelay(t *testing.T) {
	m := New(double(200, 3, 2), published, 2)
	s := summaries(t, m, m.Guesses([]float64{18}, []float64{1})[0], 300)
	for i, truth := range []float64{20, 0.8} {
		if low, high := s[i].Quantile(0.005), s[i].Quantile(0.995); !(low < truth && truth < high && high-low < truth && s[i].RHat < 1.05) {
			t.Errorf("%s: %g to %g, R-hat %g", m.Names()[i], low, high, s[i].RHat)
		}
	}
}

func TestGuessHoldsItsDelaysAndRatios(t *testing.T) {
	m := New(double(60, 1, 5), published, 4)
	values := make([]float64, m.Dim())
	m.Values(m.Guesses([]float64{5, 12, 20}, []float64{1, 2, 0.5})[0], values)
	for i, want := range []float64{5, 1, 12, 2, 20, 0.5} {
		if math.Abs(values[i]-want) > 1e-9 {
			t.Errorf("%s is %g, want %g", m.Names()[i], values[i], want)
		}
	}
}

func TestDensityAllocatesNothing(t *testing.T) {
	m := New(double(200, 3, 5), published, 2)
	x, out := make([]float64, m.Dim()), make([]float64, m.Dim())
	if n := testing.AllocsPerRun(10, func() { m.LogDensity(x, out); m.Values(x, out) }); n != 0 {
		t.Errorf("%g allocations", n)
	}
}
