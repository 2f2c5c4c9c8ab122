package template

import (
	"context"
	"math/rand/v2"
	"slices"

	"unblend/fit/internal/infer"
	"unblend/fit/internal/model"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/setting"
)

// typeIa is the method that knows what a Type Ia supernova looks like.
type typeIa struct {
	plan     *prep.Plan
	fits     Comparison
	chosen   *Fit    // the number of images that is reported
	rival    float64 // a redshift that suits the data far better than the given one, or 0
	excluded []Exclusion
}

func (t *typeIa) priors() Priors {
	const faintest = 0.01 // the prior is in the logarithm, so it cannot reach 0
	_, flat := t.plan.Settings.Range("prior.ratio")
	ratio := t.plan.Prior("prior.ratio")
	return Priors{
		Redshift: t.plan.Redshift(), Microlensing: t.plan.Settings.Number("microlensing"),
		Delay: setting.Pair(t.plan.Prior("prior.delay")), Ratio: [2]float64{max(ratio.Low, min(faintest, ratio.High/2)), ratio.High}, FlatRatio: flat,
	}
}

// compare finds the evidence for each number of images, and chooses one.
// A catalog's redshift that the data dispute is set aside, since it may be the lens's; the user's own is kept.
func (t *typeIa) compare(ctx context.Context, quick bool) (err error) {
	bands := t.plan.Series()
	s, priors := t.plan.Settings, t.priors()
	opts := Options{Images: s.Images(), Quick: quick, Seed: s.Seed()}
	if t.fits, err = Compare(ctx, bands, priors, opts); err != nil {
		return err
	}
	if t.rival = t.fits.Dispute(); t.rival > 0 && s.Get("redshift") == "" {
		priors.Redshift = 0
		if t.fits, err = Compare(ctx, bands, priors, opts); err != nil {
			return err
		}
	}
	t.chosen = t.fits.Best(s.Number("evidence.marginal"))
	if opts.Images > 0 {
		t.chosen = t.fits[len(t.fits)-1]
	}
	if slices.ContainsFunc(t.fits, func(f *Fit) bool { return f.Effective() == 0 }) {
		return model.Unfittable("the template cannot be fitted to these points; check the errors and the window")
	}
	return nil
}

func (t *typeIa) Search(ctx context.Context) (found []infer.Mode, err error) {
	if err = t.compare(ctx, false); err != nil {
		return nil, err
	}
	if t.chosen == t.fits[0] && len(t.fits) > 1 && t.doubt() == "" {
		t.excluded, err = t.chosen.Exclusions(ctx)
	}
	return t.chosen.Modes(), err
}

func (t *typeIa) Images(values []float64, band int, times []float64, rng *rand.Rand) [][]float64 {
	return t.chosen.Model.Fluxes(values, band, times, rng)
}

func (t *typeIa) Single(band int, times []float64) []float64 {
	return t.fits[0].Model.Fluxes(t.fits[0].Values(), band, times, nil)[0]
}

func (t *typeIa) Account(values []float64) model.Account {
	m := t.chosen.Model
	return model.Account{Parameters: m.Parameters(values), ErrorScale: values[slices.Index(m.Names(), "error_scale")], Clipped: m.Outliers()}
}
