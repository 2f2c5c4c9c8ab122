package fit

import (
	"context"
	"math/rand/v2"

	"unblend/fit/internal/infer"
	"unblend/fit/internal/paper"
)

// published is the paper's method, exactly.
type published struct {
	plan       *Plan
	model, one *paper.Model
	oneValues  []float64
}

func newPublished(plan *Plan) *published {
	var bands []paper.Band
	for _, band := range plan.used() {
		s := plan.series(band)
		bands = append(bands, paper.Band{Name: band.Name, Time: s.time, Flux: s.flux, Err: s.err})
	}
	prior := func(name string) [2]float64 { return plan.prior("prior." + name).pair() }
	priors := paper.Priors{
		Delay: prior("delay"), Ratio: prior("ratio"), Start: prior("t1"),
		B: prior("b"), Sigma: prior("sigma"), C0: prior("c0"), C: prior("c"),
	}
	return &published{plan: plan, model: paper.New(bands, priors, plan.blendImages()), one: paper.New(bands, priors, 1)}
}

func (p *published) search(ctx context.Context) ([]infer.Mode, error) {
	p.oneValues = singleMode(p.one).Values()
	return searchBlend(ctx, p.model, p.plan.blendImages(), p.plan.prior("prior.delay"))
}

func (p *published) images(values []float64, band int, mjd []float64, _ *rand.Rand) [][]float64 {
	times, images := p.plan.fromTimeZero(mjd), make([][]float64, p.plan.blendImages())
	for i := range images {
		images[i] = make([]float64, len(times))
		p.model.ImageFlux(values, band, i, times, images[i])
	}
	return images
}

func (p *published) single(band int, mjd []float64) []float64 {
	flux := make([]float64, len(mjd))
	p.one.ImageFlux(p.oneValues, band, 0, p.plan.fromTimeZero(mjd), flux)
	return flux
}

func (p *published) account(values []float64) account {
	return account{parameters: float64(len(values))}
}

// judge applies the paper's rule: the chains agree, and the median delay passes the cut.
func (p *published) judge(result *Result) {
	result.Images = p.plan.blendImages()
	switch {
	case !result.Converged:
		result.Verdict, result.Reason = Inconclusive, unconverged(result)
	case result.Images == 1:
		result.Verdict, result.Reason = NoEvidence, oneImageAsked(result)
	default:
		result.Verdict, result.Reason = byDelay(result, p.plan.Settings)
	}
}
