package hmc

import (
	"fmt"
	"math"
)

// density makes a Target of a function. Its values are its coordinates.
type density struct {
	dim int
	f   func(x, grad []float64) float64
}

func (d density) Dim() int                             { return d.dim }
func (d density) LogDensity(x, grad []float64) float64 { return d.f(x, grad) }
func (d density) Values(x, out []float64)              { copy(out, x) }
func (d density) Clone() Target                        { return d }
func (d density) Names() (names []string) {
	for i := range d.dim {
		names = append(names, fmt.Sprint("x", i))
	}
	return names
}

func ridgeScale(i int) float64 { return math.Pow(10, float64(i%5-3)) }

// ridge is a Gaussian whose neighbouring coordinates correlate at 0.99, with standard deviations ridgeScale.
func ridge(dim int) density {
	const rho = 0.99
	return density{dim, func(x, grad []float64) float64 {
		u := x[0] / ridgeScale(0)
		total := -u * u / 2
		grad[0] = -u / ridgeScale(0)
		for i := 1; i < dim; i++ {
			r := x[i]/ridgeScale(i) - rho*x[i-1]/ridgeScale(i-1)
			pull := r / (1 - rho*rho)
			total -= r * pull / 2
			grad[i] = -pull / ridgeScale(i)
			grad[i-1] += rho * pull / ridgeScale(i-1)
		}
		return total
	}}
}

// skewed is the log of an exponential variable, beside a logistic one.
var skewed = density{2, func(x, grad []float64) float64 {
	grad[0], grad[1] = 1-math.Exp(x[0]), -math.Tanh(x[1]/2)
	return x[0] - math.Exp(x[0]) - 2*math.Log(math.Cosh(x[1]/2))
}}

// walled is a standard normal that is undefined below -1.
var walled = density{1, func(x, grad []float64) float64 {
	if x[0] < -1 {
		return math.NaN()
	}
	grad[0] = -x[0]
	return -x[0] * x[0] / 2
}}

func starts(chains, dim int) [][]float64 {
	out := make([][]float64, chains)
	for c := range out {
		for range dim {
			out[c] = append(out[c], 0.1*float64(c))
		}
	}
	return out
}

func normalCDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }
