package infer

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/kernel"
)

// mixture is a sum of Student's t densities that follows the posterior, as the proposal for importance sampling.
type mixture []component

// component is one of them.
type component struct {
	share      float64 // its log, until normalise
	mean       []float64
	covariance *mat.SymDense
	factor     []float64 // lower Cholesky factor, row-major
	lnVolume   float64   // ½ ln |covariance|
	lnUnit     float64   // the log density at the mean, were the covariance the identity
}

const (
	tails      = 8    // degrees of freedom
	leastShare = 0.02 // so that a component which looks slight still gets draws
)

func newComponent(mean []float64, covariance *mat.SymDense) (component, bool) {
	n := len(mean)
	l := component{mean: mean, covariance: covariance, factor: make([]float64, n*n)}
	for i := range n {
		for j := range i + 1 {
			l.factor[i*n+j] = covariance.At(i, j)
		}
	}
	if !kernel.Cholesky(l.factor, n) {
		return component{}, false
	}
	for i := range n {
		l.lnVolume += math.Log(l.factor[i*(n+1)])
	}
	above, _ := math.Lgamma(float64(tails+n) / 2)
	below, _ := math.Lgamma(tails / 2)
	l.lnUnit = above - below - float64(n)/2*math.Log(tails*math.Pi)
	return l, !math.IsInf(l.lnVolume, 0)
}

// distance is the squared Mahalanobis distance of x. It overwrites spare.
func (l *component) distance(x, spare []float64) (sum float64) {
	for i, v := range x {
		line := l.factor[i*len(x):][:i+1]
		v -= l.mean[i]
		for k, w := range spare[:i] {
			v -= line[k] * w
		}
		spare[i] = v / line[i]
		sum += spare[i] * spare[i]
	}
	return sum
}

// with adds Laplace's approximation about a climber's place, unless a component already covers it.
func (mix mixture) with(c *Climber) mixture {
	spare := make([]float64, len(c.X))
	if slices.ContainsFunc(mix, func(l component) bool { return l.distance(c.X, spare) < 1.5 }) {
		return mix
	}
	l, ok := newComponent(slices.Clone(c.X), c.covariance())
	if !ok {
		return mix
	}
	l.share = c.level() + l.lnVolume + float64(len(c.X))/2*math.Log(2*math.Pi)
	return append(mix, l)
}

// normalise turns the log masses into shares, and returns the log of their sum.
func (mix mixture) normalise() float64 {
	if len(mix) == 0 {
		return math.Inf(-1)
	}
	masses := make([]float64, len(mix))
	for k, l := range mix {
		masses[k] = l.share
	}
	total := floats.LogSumExp(masses)
	for k := range mix {
		mix[k].share = (math.Exp(masses[k]-total) + leastShare) / (1 + leastShare*float64(len(mix)))
	}
	return total
}

// pick returns the component that holds the quantile u of the shares.
func (mix mixture) pick(u float64) *component {
	k := 0
	for ; k < len(mix)-1 && u > mix[k].share; k++ {
		u -= mix[k].share
	}
	return &mix[k]
}

// draw fills x from the component that pick returns.
func (mix mixture) draw(u float64, rng *rand.Rand, x []float64) {
	chi2 := 0.0
	for range tails / 2 {
		chi2 += 2 * rng.ExpFloat64()
	}
	mix.pick(u).scatter(math.Sqrt(tails/chi2), rng, x)
}

// scatter fills x from the component's Gaussian, widened by a factor.
func (l *component) scatter(factor float64, rng *rand.Rand, x []float64) {
	for i := range x {
		x[i] = rng.NormFloat64() * factor
	}
	for i := len(x) - 1; i >= 0; i-- {
		x[i] = l.mean[i] + floats.Dot(l.factor[i*len(x):][:i+1], x[:i+1])
	}
}

// logDensity also writes each component's part of the density at x into parts.
func (mix mixture) logDensity(x, parts, spare []float64) float64 {
	n := float64(len(x))
	for k := range mix {
		l := &mix[k]
		parts[k] = l.share * kernel.Exp1(-l.lnVolume-(tails+n)/2*kernel.Log1(1+l.distance(x, spare)/tails))
	}
	total := floats.Sum(parts)
	floats.Scale(1/total, parts)
	return kernel.Log1(total) + mix[0].lnUnit
}

// adapt moves each component toward the weighted draws that it accounts for, as far as their number warrants
// (one step of Cappé et al., arXiv:0710.4242, with shrinkage).
func (mix mixture) adapt(draws []Draw) mixture {
	n := len(draws[0].X)
	parts, spare := make([]float64, len(draws)*len(mix)), make([]float64, n)
	for i, d := range draws {
		mix.logDensity(d.X, parts[i*len(mix):][:len(mix)], spare)
	}
	next, weights, tempered := slices.Clone(mix), make([]float64, len(draws)), temper(draws, min(float64(len(draws))/4, 4*float64(n)))
	for k, l := range mix {
		for i, weight := range tempered {
			weights[i] = weight * parts[i*len(mix)+k]
		}
		mass := floats.Sum(weights)
		if mass > 1e-9 {
			floats.Scale(1/mass, weights)
			next[k] = l.toward(draws, weights)
		}
		next[k].share = math.Log(0.8*mass + 0.2*l.share)
	}
	next.normalise()
	return next
}

// temper takes roots of the weights until so many draws are effective, since a few heavy ones would collapse the
// proposal onto themselves (Koblents & Míguez, arXiv:1208.5600).
func temper(draws []Draw, effective float64) []float64 {
	weights := make([]float64, len(draws))
	for i, d := range draws {
		weights[i] = d.Weight
	}
	for range 8 {
		if floats.Dot(weights, weights) <= 1/effective {
			break
		}
		for i, w := range weights {
			weights[i] = math.Sqrt(w * math.Sqrt(w))
		}
		floats.Scale(1/floats.Sum(weights), weights)
	}
	return weights
}

func (l component) toward(draws []Draw, weights []float64) component {
	n, effective := len(l.mean), 1/floats.Dot(weights, weights)
	trust := effective / (effective + 2*float64(n))
	mean, away := make([]float64, n), make([]float64, n)
	floats.AddScaled(mean, 1-trust, l.mean)
	for i, d := range draws {
		floats.AddScaled(mean, trust*weights[i], d.X)
	}
	covariance := mat.NewSymDense(n, nil)
	covariance.ScaleSym(1-trust, l.covariance)
	for i, d := range draws {
		if weights[i] > 1e-5 {
			floats.SubTo(away, d.X, mean)
			for j, v := range away {
				floats.AddScaled(covariance.RawSymmetric().Data[j*n+j:(j+1)*n], trust*weights[i]*v, away[j:])
			}
		}
	}
	if moved, ok := newComponent(mean, covariance); ok {
		return moved
	}
	return l
}
