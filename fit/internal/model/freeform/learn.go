package freeform

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"unblend/data"
	"unblend/fit/internal/infer"
	"unblend/fit/internal/model"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/setting"
)

const (
	learningRounds = 30
	learningDraws  = 60  // of each object in each round
	mostObjects    = 250 // the best sampled
	leastObjects   = 8
)

// Learn finds the Shape of highest marginal likelihood for unlensed transients of one family, by
// expectation-maximisation. It uses those with a redshift whose rise and decline were seen.
func Learn(ctx context.Context, objects []*data.Lightcurve) (Shape, error) {
	examples := examplesOf(objects)
	if len(examples) < leastObjects {
		return Shape{}, fmt.Errorf("a shape needs %d objects with a redshift and a curve seen to rise and fall, and there are %d", leastObjects, len(examples))
	}
	shape, rng := plainShape(), rand.New(rand.NewPCG(0, model.EvidenceStream))
	for round := range learningRounds {
		t := newTally()
		for _, e := range examples {
			if err := e.expect(ctx, &shape, rng, t); err != nil {
				return Shape{}, err
			}
		}
		if len(t.objects) < leastObjects {
			return Shape{}, fmt.Errorf("a smooth curve follows only %d of the objects, and a shape needs %d", len(t.objects), leastObjects)
		}
		// The envelope settles first, or the series would take up a time scale that is merely wrong.
		t.maximise(&shape, round >= learningRounds/5)
	}
	slices.Sort(shape.Objects)
	shape.Count = len(objects)
	return shape, nil
}

// example is one object to learn from.
type example struct {
	id     string
	bands  []prep.Band
	priors Priors
	best   []float64 // the coordinates of its peak in the last round
}

func examplesOf(objects []*data.Lightcurve) (examples []*example) {
	settings := setting.Values{Table: slices.Concat(setting.Common, fields)}
	for _, curve := range objects {
		plan := prep.NewPlan(curve, settings)
		choosePoints(plan)
		if plan.Problem != "" || plan.Gap != "" || curve.Redshift == 0 {
			continue
		}
		examples = append(examples, &example{id: curve.ID, bands: plan.Series(), priors: Priors{
			Start: setting.Pair(onsetRange(plan)), B: [2]float64{1, 7.5}, Sigma: [2]float64{0.15, 1.2}, Flexibility: 1,
			Redshift: curve.Redshift, Bright: plan.Event.First - plan.TimeZero, learning: true,
		}})
	}
	points := func(e *example) (n int) {
		for _, b := range e.bands {
			n += len(b.Time)
		}
		return n
	}
	slices.SortFunc(examples, func(a, b *example) int { return cmp.Or(points(b)-points(a), cmp.Compare(a.id, b.id)) })
	return examples[:min(len(examples), mostObjects)]
}

// expect adds an object's posterior to the tally, unless the shape misses its points.
func (e *example) expect(ctx context.Context, shape *Shape, rng *rand.Rand, t *tally) error {
	const clipAt, worstErrorScale = 4, 3
	clipped := noneClipped(e.bands)
	m := New(e.bands, clipped, shape, e.priors, 1)
	starts := m.Guesses(nil, nil)
	if e.best != nil {
		starts = [][]float64{starts[0], e.best}
	}
	best := summits(m, starts)[0]
	if m.clip(best.X, clipAt, clipped) {
		m = New(e.bands, clipped, shape, e.priors, 1)
		best = infer.Summit(m, best.X)
	}
	e.best = best.X
	posterior := infer.Laplace(best)
	if err := posterior.Integrate(ctx, rng, learningDraws); err != nil {
		return err
	}
	if m.transform(e.best); posterior.Draws == nil || m.value[m.errorScale()] > worstErrorScale {
		return nil
	}
	t.objects = append(t.objects, e.id)
	t.add(m, posterior.Draws, math.Log1p(e.priors.Redshift))
	return nil
}
