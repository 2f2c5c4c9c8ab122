// Package diag measures the convergence of Markov chains, following Vehtari et al.
// (arXiv:1903.08008) as R's posterior package does.
//
// Chains of unequal length are cut to the shortest. A measure is NaN where it is undefined:
// for too few draws, constant draws, or draws that are not finite.
package diag

import (
	"math"
	"slices"
)

// Summary holds the diagnostics of one parameter.
type Summary struct {
	RHat    float64   // the larger of the rank-normalised split R-hats of the draws and of their distance from the median
	BulkESS float64   // effective sample size of the rank-normalised draws
	TailESS float64   // the smaller of those of the 5% and 95% quantiles
	Sorted  []float64 // the draws, for Quantile
}

// Quantile of the draws.
func (s Summary) Quantile(p float64) float64 { return Quantile(s.Sorted, p) }

// Summarise gives all the diagnostics for the price of one sort.
func Summarise(chains [][]float64) Summary {
	r := rank(chains)
	scores := r.scores(r.order)
	return Summary{RHat: r.rHat(scores), BulkESS: ess(scores), TailESS: r.tailESS(), Sorted: r.sorted}
}

// Quantile interpolates between order statistics, as R and NumPy do by default.
func Quantile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 || math.IsNaN(p) {
		return math.NaN()
	}
	whole, part := math.Modf(min(max(p, 0), 1) * float64(len(sorted)-1))
	low := sorted[int(whole)]
	if part == 0 {
		return low
	}
	return low + part*(sorted[int(whole)+1]-low)
}

func (r ranking) rHat(scores [][]float64) float64 {
	return max(scaleReduction(scores), scaleReduction(r.scores(r.folded())))
}

func (r ranking) tailESS() float64 {
	return min(ess(r.below(0.05)), ess(r.below(0.95)))
}

func scaleReduction(halves [][]float64) float64 {
	if len(halves) == 0 {
		return math.NaN()
	}
	within, total := variances(halves)
	return math.Sqrt(total / within)
}

// variances returns the mean variance within the halves, and
// an estimate of the whole variance that counts the scatter between them.
func variances(halves [][]float64) (within, total float64) {
	n, m := float64(len(halves[0])), float64(len(halves))
	var sum, squares float64
	for _, half := range halves {
		mean, variance := meanVariance(half)
		within += variance / m
		sum += mean
		squares += mean * mean
	}
	return within, within*(n-1)/n + (squares-sum*sum/m)/(m-1)
}

func meanVariance(draws []float64) (mean, variance float64) {
	for _, v := range draws {
		mean += v
	}
	mean /= float64(len(draws))
	for _, v := range draws {
		variance += (v - mean) * (v - mean)
	}
	return mean, variance / float64(len(draws)-1)
}

func shortest(chains [][]float64) int {
	if len(chains) == 0 {
		return 0
	}
	return len(slices.MinFunc(chains, func(a, b []float64) int { return len(a) - len(b) }))
}
