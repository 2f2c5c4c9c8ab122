// Package impostor fits the rival to a blend: one transient of another kind, such as a Type II supernova.
// Enough images of a Type Ia can imitate any slow decline or plateau, so beating one Type Ia is not enough.
//
// In each band the flux is the function of Bazin et al. (2009, doi:10.1051/0004-6361/200911847), with an optional late drop:
//
//	A · exp(−τ/fall) / (1 + exp(−τ/rise)) · [tail + (1 − tail) / (1 + exp((τ − plateau)/5 d))],  τ = t − start.
//
// The start and the log of the fall are linear in the log of the wavelength.
package impostor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"unblend/fit/internal/kernel"
	"unblend/fit/internal/prep"
)

// Band holds one band's points, in time order.
type Band struct {
	prep.Band
	Blend []float64 // the blend's flux at each point
}

const (
	floor        = 0.03 // of the flux, added to the errors, since the function is only a sketch of such transients
	tails        = 8.0  // degrees of freedom of the residuals
	dropDays     = 5.0
	leastPlateau = 55.0
	parameters   = 7
)

// Lead is how much better the blend fits than the rival, in χ² with the errors scaled to suit each.
// The blend, with its effective number of parameters, and the rival each pay 2 for a parameter.
func Lead(bands []Band, blendParameters float64) float64 {
	r := newRival(bands)
	var blend, points float64
	for j, b := range bands {
		blend, points = blend+r.misfit(j, b.Blend, 1), points+float64(len(b.Time))
	}
	return points*math.Log(r.fit()/blend) + 2*(float64(parameters+len(bands))-blendParameters)
}

type rival struct {
	bands   []Band
	redness []float64   // ln wavelength, from the bands' mean
	weights [][]float64 // inverse variances
	shape   []float64
	bright  float64 // when the blend first reaches half of its peak
	width   float64 // the days for which it stays above that
}

func newRival(bands []Band) *rival {
	r := &rival{bands: bands, bright: math.Inf(1)}
	mean, last := 0.0, math.Inf(-1)
	for j, b := range bands {
		// Bands of unknown wavelength are taken to be listed from blue to red.
		redness := 0.25 * float64(j)
		if !slices.ContainsFunc(bands, func(b Band) bool { return b.Wavelength <= 0 }) {
			redness = math.Log(b.Wavelength)
		}
		r.redness, mean = append(r.redness, redness), mean+redness/float64(len(bands))
		weights, peak := make([]float64, len(b.Time)), slices.Max(b.Blend)
		for i, flux := range b.Blend {
			weights[i] = 1 / (b.Err[i]*b.Err[i] + floor*floor*flux*flux)
			if flux >= peak/2 {
				r.bright, last = min(r.bright, b.Time[i]), max(last, b.Time[i])
			}
		}
		r.weights = append(r.weights, weights)
	}
	for j := range r.redness {
		r.redness[j] -= mean
	}
	r.width = max(last-r.bright, 10)
	return r
}

// fit returns the least misfit. It tries a quick rise, a slow one and a plateau, and goes on with the best.
func (r *rival) fit() float64 {
	const trial, finish = 100, 500 // evaluations
	var best optimize.Location
	for _, start := range [][parameters]float64{{0, 0, -1, 0, 0, 2, 2}, {1, 0, 0.5, -0.5, 0, 2, 2}, {0, 0, -1, 1, 0, 0, -1}} {
		if found := r.descend(start[:], trial); best.X == nil || found.F < best.F {
			best = found
		}
	}
	return r.descend(best.X, finish).F
}

func (r *rival) descend(x []float64, evaluations int) optimize.Location {
	settings := &optimize.Settings{FuncEvaluations: evaluations, Converger: &optimize.FunctionConverge{Absolute: 0.05, Iterations: 40}}
	found, err := optimize.Minimize(optimize.Problem{Func: r.cost}, x, settings, &optimize.NelderMead{SimplexSize: 0.6})
	if err != nil {
		return optimize.Location{X: x, F: r.cost(x)}
	}
	return found.Location
}

// cost is the misfit with the best amplitudes, at coordinates that are all of order 1.
func (r *rival) cost(x []float64) (sum float64) {
	rise, tail := 1+3*math.Exp(x[2]), 1/(1+math.Exp(-x[6]))
	plateau := leastPlateau + 30*math.Exp(x[5])
	for j, b := range r.bands {
		start := r.bright + 6*x[0] + 10*math.Tanh(x[1])*r.redness[j]
		fall := r.width * math.Exp(x[3]+(1+3*math.Tanh(x[4]))*r.redness[j])
		var cross, norm float64
		r.shape = r.shape[:0]
		for i, t := range b.Time {
			age := t - start
			flux := (tail + (1-tail)/(1+exp((age-plateau)/dropDays))) / (exp(age/fall) + exp(age/fall-age/rise))
			r.shape = append(r.shape, flux)
			cross, norm = cross+r.weights[j][i]*flux*b.Flux[i], norm+r.weights[j][i]*flux*flux
		}
		sum += r.misfit(j, r.shape, max(0, cross)/(norm+math.SmallestNonzeroFloat64))
	}
	if math.IsNaN(sum) {
		return math.MaxFloat64
	}
	return sum
}

// misfit is like χ², but an outlier counts for little.
func (r *rival) misfit(band int, model []float64, amplitude float64) (sum float64) {
	product := 1.0 // saves a logarithm a point
	for i, flux := range r.bands[band].Flux {
		miss := flux - amplitude*model[i]
		if product *= 1 + miss*miss*r.weights[band][i]/tails; product > 1e100 {
			sum, product = sum+math.Log(product), 1
		}
	}
	return tails * (sum + math.Log(product))
}

func exp(x float64) float64 { return kernel.Exp1(max(-200, min(x, 200))) }
