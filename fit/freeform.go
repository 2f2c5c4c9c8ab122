package fit

import (
	"context"
	"math"
	"math/rand/v2"

	"unblend/fit/internal/freeform"
	"unblend/fit/internal/infer"
)

// flexible is the default freeform method.
type flexible struct {
	plan       *Plan
	ground     *groundwork
	model, one *freeform.Model
	evidence   Evidence
}

func (f *flexible) search(ctx context.Context) ([]infer.Mode, error) {
	ground, err := groundworkFor(ctx, f.plan)
	if err != nil || len(ground.found) == 0 {
		return nil, err
	}
	priors, images := f.plan.freeformPriors(), f.plan.blendImages()
	f.ground, f.model, f.one = ground, freeform.New(ground.bands, priors, images), freeform.New(ground.bands, priors, 1)
	found := ground.modes()
	if priors != ground.priors {
		if found, err = searchBlend(ctx, f.model, images, f.plan.prior("prior.delay")); err != nil || len(found) == 0 {
			return nil, err
		}
	}
	lnMass, stdErr := infer.Mass(found, evidenceDraws, rand.New(rand.NewPCG(f.plan.Settings.seed(), evidenceStream)))
	f.evidence = Evidence{Images: images, LnB: roundTo(finite(lnMass-ground.lnSingle), 2), Error: roundTo(finite(math.Hypot(stdErr, ground.singleErr)), 2)}
	return found, nil
}

func (p *Plan) freeformPriors() freeform.Priors {
	prior := func(name string) [2]float64 { return p.prior("prior." + name).pair() }
	return freeform.Priors{
		Delay: prior("delay"), Ratio: prior("ratio"), Start: prior("t1"), B: prior("b"), Sigma: prior("sigma"),
		Flexibility: p.Settings.number("flexibility"),
	}
}

func (f *flexible) images(values []float64, band int, mjd []float64, rng *rand.Rand) [][]float64 {
	return f.model.Images(values, band, f.plan.fromTimeZero(mjd), rng)
}

func (f *flexible) single(band int, mjd []float64) []float64 {
	return f.one.Images(f.ground.single, band, f.plan.fromTimeZero(mjd), nil)[0]
}

func (f *flexible) account(values []float64) account {
	books := account{parameters: f.model.Parameters(values), errorScale: f.model.ErrorScale(values)}
	for _, band := range f.ground.bands {
		books.clipped = append(books.clipped, band.Clipped)
	}
	return books
}

func (f *flexible) judge(result *Result) {
	result.Images = f.plan.blendImages()
	if result.Images > 1 {
		result.Evidence = []Evidence{f.evidence}
	}
	result.Verdict, result.Reason = weighFreeform(result, f.plan.Settings, f.plan.gap)
}
