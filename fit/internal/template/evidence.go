package template

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// draw is a point in coordinates with its importance weight.
type draw struct {
	x      []float64
	weight float64
}

// integrate finds the evidence by importance sampling. Each round but the last adapts the proposal;
// the last alone gives the estimate, so that it is unbiased and its error is plain counting error.
func (f *Fit) integrate(ctx context.Context, rng *rand.Rand, rounds ...int) error {
	if len(f.proposal) == 0 || math.IsInf(f.LnEvidence, 0) {
		return nil
	}
	for _, n := range rounds {
		if err := ctx.Err(); err != nil {
			return err
		}
		if f.draws != nil {
			f.cover()
			f.proposal = f.proposal.adapt(f.draws)
		}
		f.sample(n, rng)
	}
	return nil
}

// cover adds a lobe where one draw holds much of the weight, which shows a peak that the search missed.
func (f *Fit) cover() {
	const heavy, share = 0.2, 0.3
	top := slices.MaxFunc(f.draws, func(a, b draw) int { return cmp.Compare(a.weight, b.weight) })
	if top.weight < heavy {
		return
	}
	c, n := f.Model.newClimber(top.x).climb(moreSteps), len(f.proposal)
	if c.height > f.Model.LogDensity(f.best, nil) {
		f.best = c.x
	}
	if f.proposal = f.proposal.with(c); len(f.proposal) > n {
		for k := range n {
			f.proposal[k].share *= 1 - share
		}
		f.proposal[n].share = share
	}
}

func (f *Fit) sample(n int, rng *rand.Rand) {
	dim := f.Model.Dim()
	draws, coordinates := make([]draw, n), make([]float64, n*dim)
	parts, spare := make([]float64, len(f.proposal)), make([]float64, dim)
	top := math.Inf(-1)
	for i := range draws {
		x := coordinates[i*dim:][:dim]
		f.proposal.draw((float64(i)+rng.Float64())/float64(n), rng, x)
		draws[i] = draw{x, f.Model.LogDensity(x, nil) - f.proposal.logDensity(x, parts, spare)}
		top = max(top, draws[i].weight)
	}
	if math.IsNaN(top - top) {
		return
	}
	var sum, squares float64
	for i := range draws {
		w := math.Exp(draws[i].weight - top)
		draws[i].weight, sum, squares = w, sum+w, squares+w*w
	}
	for i := range draws {
		draws[i].weight /= sum
	}
	f.draws, f.LnEvidence = draws, top+math.Log(sum/float64(n))
	f.Error = math.Sqrt(max(0, squares/(sum*sum)-1/float64(n)))
}

// Effective is the effective number of the weighted draws.
func (f *Fit) Effective() float64 {
	if f.draws == nil {
		return 0
	}
	return 1 / (square(f.Error) + 1/float64(len(f.draws)))
}

// Resample picks n of the draws in proportion to their weights. It gives their values by name, in the order of Names.
func (f *Fit) Resample(n int) [][]float64 {
	columns, values := make([][]float64, f.Model.Dim()), make([]float64, f.Model.Dim())
	picked, sum := 0, 0.0
	for _, d := range f.draws {
		for sum += d.weight; picked < n && (float64(picked)+0.5)/float64(n) <= sum; picked++ {
			f.Model.Values(d.x, values)
			for k, v := range values {
				columns[k] = append(columns[k], v)
			}
		}
	}
	return columns
}
