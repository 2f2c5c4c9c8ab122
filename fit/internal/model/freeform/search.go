package freeform

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"unblend/fit/internal/infer"
	"unblend/fit/internal/model"
	"unblend/fit/internal/model/blend"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/setting"
)

const (
	evidenceDraws = 600
	clipRounds    = 3
)

// groundwork is the part of a default freeform fit that narrowing the delay or the ratio, or changing the sampler
// or the cuts, leaves alone: the outliers, the one-image fit, and the modes under the open priors. A refit takes it
// from memory. It is the same whether remembered or not, so it cannot bias a fit or make it unrepeatable.
type groundwork struct {
	key                 string
	priors              Priors
	bands               []prep.Band
	clipped             [][]bool
	found               []infer.Mode
	single              []float64 // the values of the best one-image fit
	lnSingle, singleErr float64
}

// recent holds the last few, newest last. They are read-only once here.
var recent struct {
	sync.Mutex
	all []*groundwork
}

func groundworkFor(ctx context.Context, plan *prep.Plan) (*groundwork, error) {
	const remembered = 8
	g := &groundwork{priors: freeformPriors(plan)}
	for _, prior := range plan.Priors {
		both := setting.Range{Low: min(prior.Range.Low, prior.Derived.Low), High: max(prior.Range.High, prior.Derived.High)}
		switch prior.Key {
		case "prior.delay":
			g.priors.Delay = setting.Pair(both)
		case "prior.ratio":
			g.priors.Ratio = setting.Pair(both)
		}
	}
	s := plan.Settings
	g.key = fmt.Sprintf("%s %v %q", plan.Curve.Hash(), g.priors,
		[]string{s.Get("images"), s.Get("clip"), s.Get("floor"), s.Get("window"), s.Get("bands"), s.Get("mask")})

	recent.Lock()
	var known *groundwork
	if i := slices.IndexFunc(recent.all, func(other *groundwork) bool { return other.key == g.key }); i >= 0 {
		known = recent.all[i]
	}
	recent.Unlock()
	if known != nil {
		return known, nil
	}
	if err := g.lay(ctx, plan); err != nil {
		return nil, err
	}
	recent.Lock()
	defer recent.Unlock()
	recent.all = append(slices.Delete(recent.all, 0, max(0, len(recent.all)+1-remembered)), g)
	return g, nil
}

func (g *groundwork) lay(ctx context.Context, plan *prep.Plan) (err error) {
	g.bands = plan.Series()
	for _, band := range g.bands {
		g.clipped = append(g.clipped, make([]bool, len(band.Time)))
	}
	for round := 0; ; round++ {
		m := New(g.bands, g.clipped, g.priors, blend.Images(plan.Settings))
		if g.found, err = blend.Search(ctx, m, blend.Images(plan.Settings), setting.RangeOf(g.priors.Delay)); err != nil || len(g.found) == 0 {
			return err
		}
		if round == clipRounds || !g.clip(m, plan.Settings.Number("clip")) {
			break
		}
	}
	one := blend.Single(New(g.bands, g.clipped, g.priors, 1))
	g.single = one.Values()
	g.lnSingle, g.singleErr, err = infer.Evidence(ctx, []infer.Mode{one}, rand.New(rand.NewPCG(0, model.EvidenceStream)), evidenceDraws/2, evidenceDraws)
	return err
}

// clip sets aside each band's worst outliers from the best fit, and reports whether there were any.
// It spares lesser ones for a round, since a gross outlier drags the fit away from its neighbours.
func (g *groundwork) clip(m *Model, limit float64) (clipped bool) {
	values := g.found[0].Values()
	for j, band := range g.bands {
		pulls := make([]float64, len(band.Time))
		m.Pulls(values, j, pulls)
		worst := max(slices.Max(pulls), -slices.Min(pulls))
		for i, pull := range pulls {
			if math.Abs(pull) > max(limit, worst/2) {
				g.clipped[j][i], clipped = true, true
			}
		}
	}
	return clipped
}

// modes returns the modes with scratch space of their own.
func (g *groundwork) modes() []infer.Mode {
	found := slices.Clone(g.found)
	for i := range found {
		found[i].Target = found[i].Target.Clone()
	}
	return found
}
