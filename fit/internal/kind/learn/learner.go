package learn

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/kind"
)

var lnG = math.Log(kind.G)

// learner improves a kind round by round: it fits every object, and then learns from what the fits leave.
type learner struct {
	outline outline
	draft   *kind.Explosion
	kind    *kind.Kind
	jobs    int

	basis       *basis
	corrections *mat.Dense // from the draft: a row of the basis's coefficients for Mean, Slow and each mode
	waves       *waves
}

func newLearner(o outline, draft *kind.Kind, jobs int) *learner {
	e := draft.Explosion
	return &learner{
		outline: o, draft: e, kind: draft, jobs: jobs,
		basis: newBasis(e, o.fine, o.functions), corrections: mat.NewDense(2+o.modes, o.functions, nil), waves: newWaves(e, o.loose),
	}
}

// each shares work among the cores. Callers keep results by index, so that sums do not depend on the order.
func (l *learner) each(n int, work func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range max(1, l.jobs) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				work(i)
			}
		})
	}
	workers.Wait()
}

// fitAll returns the objects that have a part in the next step.
func (l *learner) fitAll(ctx context.Context, objects []*object, afresh bool) ([]*object, error) {
	l.each(len(objects), func(i int) {
		if ctx.Err() == nil {
			objects[i].fit(ctx, l.kind, afresh)
		}
	})
	return slices.DeleteFunc(slices.Clone(objects), func(o *object) bool { return len(o.draws) == 0 }), ctx.Err()
}

// improve replaces the kind by one that suits the objects' last fits better.
func (l *learner) improve(objects []*object) error {
	was := l.kind.Explosion
	e := &kind.Explosion{Peak: was.Peak, Onset: was.Onset, Warp: was.Warp, Decay: was.Decay}
	l.learnSpreads(objects, e)
	prior := moments{momentsOf(e.Stretch), momentsOf(e.Rise), momentsOf(e.Colour), 0}
	for _, o := range objects {
		prior.roughness += o.roughness() / float64(len(objects))
	}
	white, said := make([]*whitened, len(objects)), make([]*scores, len(objects))
	l.each(len(objects), func(i int) {
		if lin := l.linearise(objects[i], prior, e.RiseSlope); lin != nil {
			white[i], said[i] = l.whiten(lin), lin.scores()
		}
	})
	white = slices.DeleteFunc(white, func(w *whitened) bool { return w == nil })
	if said = slices.DeleteFunc(said, func(s *scores) bool { return s == nil }); len(said) == 0 {
		return errors.New("no object is bright on enough nights")
	}
	surfaces := l.learnSurfaces(white, prior.stretch)
	e.Mean, e.Slow, e.Modes = surfaces[0], surfaces[1], surfaces[2:]
	l.waves.learn(said, l.draft, was, e)
	next := *l.kind
	next.Explosion = e
	l.kind = &next
	return next.Check()
}
