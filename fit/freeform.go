package fit

import (
	"context"
	"math/rand/v2"

	"unblend/fit/internal/freeform"
	"unblend/fit/internal/modes"
)

// flexible is the default freeform method.
type flexible struct {
	plan       *Plan
	bands      []freeform.Band
	model, one *freeform.Model
	oneMode    modes.Mode
	found      []modes.Mode
}

func newFreeform(plan *Plan) *flexible {
	f := &flexible{plan: plan}
	for _, band := range plan.used() {
		s := plan.series(band)
		f.bands = append(f.bands, freeform.Band{Name: band.Name, Wavelength: band.Wavelength, Time: s.time, Flux: s.flux, Err: s.err, Clipped: make([]bool, len(s.time))})
	}
	return f
}

func (f *flexible) priors() freeform.Priors {
	prior := func(name string) [2]float64 { return f.plan.prior("prior." + name).pair() }
	return freeform.Priors{
		Delay: prior("delay"), Ratio: prior("ratio"), Start: prior("t1"), B: prior("b"), Sigma: prior("sigma"),
		Flexibility: f.plan.Settings.number("flexibility"), Pace: f.plan.slowness(),
	}
}

func (f *flexible) search(ctx context.Context) (found []modes.Mode, err error) {
	for round := range 3 {
		f.model = freeform.New(f.bands, f.priors(), f.plan.blendImages())
		if found, err = searchBlend(ctx, f.plan, f.model); err != nil || len(found) == 0 {
			return nil, err
		}
		if round == 2 || !f.clip(found[0].Values()) {
			break
		}
	}
	f.one = freeform.New(f.bands, f.priors(), 1)
	f.oneMode, f.found = singleMode(f.one), found
	return found, nil
}

func (f *flexible) clip(values []float64) (any bool) {
	limit := f.plan.Settings.number("clip")
	for j, band := range f.bands {
		pulls := make([]float64, len(band.Time))
		f.model.Pulls(values, j, pulls)
		for i, pull := range pulls {
			if pull > limit || pull < -limit {
				band.Clipped[i], any = true, true
			}
		}
	}
	return any
}

func (f *flexible) images(values []float64, band int, mjd []float64, rng *rand.Rand) [][]float64 {
	return f.model.Images(values, band, f.plan.fromTimeZero(mjd), rng)
}

func (f *flexible) single(band int, mjd []float64) []float64 {
	return f.one.Images(f.oneMode.Values(), band, f.plan.fromTimeZero(mjd), nil)[0]
}

func (f *flexible) account(values []float64) account {
	books := account{parameters: f.model.Parameters(values), errorScale: f.model.ErrorScale(values)}
	for _, band := range f.bands {
		books.clipped = append(books.clipped, band.Clipped)
	}
	return books
}

func (f *flexible) judge(result *Result) {
	result.Images = f.plan.blendImages()
	switch {
	case f.plan.gap != "":
		result.Verdict, result.Reason = Inconclusive, f.plan.gap
	case !result.Converged:
		result.Verdict, result.Reason = Inconclusive, unconverged(result)
	case result.Images == 1:
		result.Verdict, result.Reason = NoEvidence, oneImageAsked(result)
	default:
		result.Evidence = []Evidence{{Images: result.Images, LnB: finite(f.found[0].LnMass - f.oneMode.LnMass)}}
		result.Verdict, result.Reason = byDelay(result, f.plan.Settings)
	}
}
