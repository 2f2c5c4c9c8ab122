package fit

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"unblend/data/sed"
	"unblend/fit/internal/infer"
	"unblend/fit/internal/priors"
	"unblend/fit/internal/template"
)

// typeIa is the method that knows what a Type Ia supernova looks like.
type typeIa struct {
	plan     *Plan
	fits     template.Comparison
	chosen   *template.Fit // the number of images that is reported
	rival    float64       // a redshift that suits the data far better than the given one, or 0
	excluded []template.Exclusion
}

// templatePriors keeps to the same wide ranges for every object, so that Bayes factors compare across a catalog.
func (p *Plan) templatePriors(peaks priors.Ranges) {
	const reach = 60
	delay, why := Range{0, reach}, "most galaxy lenses; a wider range lowers the evidence for any one delay"
	if peaks.Delay[1] > reach {
		delay.High, why = math.Ceil(peaks.Delay[1]), peaks.DelayReason
	}
	p.addPrior("prior.delay", delay, why)
	p.addPrior("prior.ratio", Range{0.1, 10}, "most likely near 1, and tapering to the ends; a range of your own is flat in the logarithm")
	if len(p.Bands) > 0 && !slices.ContainsFunc(p.Bands, func(band PlanBand) bool { return p.beyondTemplate(band) == "" }) {
		p.Problem = fmt.Sprintf("the template has no band like %s; say which filter or wavelength each band is, or use the freeform model", p.Bands[0].Name)
	}
}

// beyondTemplate says why the template model cannot use a band, or returns "".
func (p *Plan) beyondTemplate(band PlanBand) string {
	if !forTemplate(p.Settings) {
		return ""
	}
	passband, known := sed.Passband(band.Filter, band.Wavelength)
	if !known {
		return "the template needs its wavelength"
	}
	if _, peak := sed.Lightcurve(passband, p.redshift()).Peak(); peak == 0 {
		return "the template does not reach its wavelength"
	}
	return ""
}

func (t *typeIa) priors() template.Priors {
	const faintest = 0.01 // the prior is in the logarithm, so it cannot reach 0
	_, flat := t.plan.Settings.span("prior.ratio")
	ratio := t.plan.prior("prior.ratio")
	return template.Priors{
		Redshift: t.plan.redshift(), Microlensing: t.plan.Settings.number("microlensing"),
		Delay: t.plan.prior("prior.delay").pair(), Ratio: [2]float64{max(ratio.Low, min(faintest, ratio.High/2)), ratio.High}, FlatRatio: flat,
	}
}

// compare finds the evidence for each number of images, and chooses one.
// A catalog's redshift that the data dispute is set aside, since it may be the lens's; the user's own is kept.
func (t *typeIa) compare(ctx context.Context, quick bool) (err error) {
	var bands []template.Band
	for _, band := range t.plan.used() {
		passband, _ := sed.Passband(band.Filter, band.Wavelength)
		s := t.plan.series(band)
		bands = append(bands, template.Band{Passband: passband, Time: s.time, Flux: s.flux, Err: s.err})
	}
	s, priors := t.plan.Settings, t.priors()
	opts := template.Options{Images: s.images(), Quick: quick, Seed: s.seed()}
	if t.fits, err = template.Compare(ctx, bands, priors, opts); err != nil {
		return err
	}
	if t.rival = t.fits.Dispute(); t.rival > 0 && s.Get("redshift") == "" {
		priors.Redshift = 0
		if t.fits, err = template.Compare(ctx, bands, priors, opts); err != nil {
			return err
		}
	}
	t.chosen = t.fits.Best(s.number("evidence.marginal"))
	if opts.Images > 0 {
		t.chosen = t.fits[len(t.fits)-1]
	}
	if slices.ContainsFunc(t.fits, func(f *template.Fit) bool { return f.Effective() == 0 }) {
		return unfittable("the template cannot be fitted to these points; check the errors and the window")
	}
	return nil
}

func (t *typeIa) search(ctx context.Context) (found []infer.Mode, err error) {
	if err = t.compare(ctx, false); err != nil {
		return nil, err
	}
	if t.chosen == t.fits[0] && len(t.fits) > 1 && t.doubt() == "" {
		t.excluded, err = t.chosen.Exclusions(ctx)
	}
	return t.chosen.Modes(), err
}

func (t *typeIa) images(values []float64, band int, mjd []float64, rng *rand.Rand) [][]float64 {
	return t.chosen.Model.Fluxes(values, band, t.plan.fromTimeZero(mjd), rng)
}

func (t *typeIa) single(band int, mjd []float64) []float64 {
	return t.fits[0].Model.Fluxes(t.fits[0].Values(), band, t.plan.fromTimeZero(mjd), nil)[0]
}

func (t *typeIa) account(values []float64) account {
	m := t.chosen.Model
	return account{parameters: m.Parameters(values), errorScale: values[slices.Index(m.Names(), "error_scale")], clipped: m.Outliers()}
}
