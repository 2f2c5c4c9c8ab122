package freeform

import (
	"context"
	"math"
	"math/rand/v2"

	"unblend/fit/internal/infer"
	"unblend/fit/internal/model"
	"unblend/fit/internal/model/blend"
	"unblend/fit/internal/model/impostor"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/report"
	"unblend/fit/internal/setting"
	"unblend/fit/internal/verdict"
)

// flexible is the default freeform method.
type flexible struct {
	plan       *prep.Plan
	ground     *groundwork
	model, one *Model
	evidence   report.Evidence
}

func (f *flexible) Search(ctx context.Context) ([]infer.Mode, error) {
	ground, err := groundworkFor(ctx, f.plan)
	if err != nil || len(ground.found) == 0 {
		return nil, err
	}
	priors, images := freeformPriors(f.plan), blend.Images(f.plan.Settings)
	f.ground, f.model, f.one = ground, New(ground.bands, ground.clipped, priors, images), New(ground.bands, ground.clipped, priors, 1)
	found := ground.modes()
	if priors != ground.priors {
		if found, err = blend.Search(ctx, f.model, images, f.plan.Prior("prior.delay")); err != nil || len(found) == 0 {
			return nil, err
		}
	}
	lnMass, stdErr, err := infer.Evidence(ctx, found, rand.New(rand.NewPCG(f.plan.Settings.Seed(), model.EvidenceStream)), evidenceDraws/2, evidenceDraws)
	f.evidence = report.NewEvidence(images, lnMass-ground.lnSingle, math.Hypot(stdErr, ground.singleErr))
	return found, err
}

func freeformPriors(p *prep.Plan) Priors {
	prior := func(name string) [2]float64 { return setting.Pair(p.Prior("prior." + name)) }
	return Priors{
		Delay: prior("delay"), Ratio: prior("ratio"), Start: prior("t1"), B: prior("b"), Sigma: prior("sigma"),
		Flexibility: p.Settings.Number("flexibility"),
	}
}

func (f *flexible) Images(values []float64, band int, times []float64, rng *rand.Rand) [][]float64 {
	return f.model.Images(values, band, times, rng)
}

func (f *flexible) Single(band int, times []float64) []float64 {
	return f.one.Images(f.ground.single, band, times, nil)[0]
}

func (f *flexible) Account(values []float64) model.Account {
	books := model.Account{Parameters: f.model.Parameters(values), ErrorScale: f.model.ErrorScale(values)}
	books.Clipped = f.ground.clipped
	return books
}

func (f *flexible) Judge(result *report.Outcome, best []float64) {
	result.Images = blend.Images(f.plan.Settings)
	if result.Images > 1 {
		result.Evidence = []report.Evidence{f.evidence}
	}
	verdict.Freeform.Decide(&verdict.Case{Outcome: result, Settings: f.plan.Settings, Gap: f.plan.Gap, Lead: impostor.Check(f.plan, f, best)})
}
