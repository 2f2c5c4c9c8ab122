package template

import (
	"context"
	"math"

	"unblend/fit/internal/prep"
	"unblend/fit/internal/report"
	"unblend/fit/internal/setting"
)

// screen is the comparison with less effort, and no chains.
func screen(ctx context.Context, plan *prep.Plan, result *report.Outcome) error {
	const draws, leastEffective = 200, 40
	f := &fit{plan: plan}
	if err := f.compare(ctx, &quick); err != nil {
		return err
	}
	// A few effective draws say less than the Gaussians that they came from.
	posterior := f.shown.posterior
	sampled := posterior.Effective() >= leastEffective
	if !sampled {
		posterior = posterior.Approximate(draws, f.rng)
	}
	picked := &report.Draws{Names: f.shown.model.Names(), Chains: [][][]float64{posterior.Resample(draws)}}
	for k, name := range picked.Names {
		summary := report.Quantiles(picked.Chains[0][k])
		if sampled {
			summary.ESS = math.Round(posterior.Effective())
		}
		result.Parameters = append(result.Parameters, report.Parameter{Name: name, Summary: summary})
	}
	result.Delays, result.Ratios = report.Images(picked, result.Parameter)
	result.Converged = true
	f.Judge(result, nil)
	return nil
}

// Rival tries another model's blend against every kind. It gives the log Bayes factor of several images, with their
// delays in that range, against one image of any kind, and the title of the best such image. The factor is NaN where
// the lightcurve cannot be fitted.
func Rival(ctx context.Context, other *prep.Plan, delay setting.Range) (lnB float64, title string, err error) {
	plan := prep.NewPlan(other.Curve, other.Settings)
	if prepare(plan); plan.Problem != "" {
		return math.NaN(), "", nil
	}
	c, err := newComparison(plan, &quick)
	if err == nil {
		// A narrow range would reward the other model's choice, so the blend pays for the whole of the usual one.
		lnB = math.Log(min(1, (delay.High-delay.Low)/(c.priors.Delay[1]-c.priors.Delay[0])))
		c.priors.Delay, c.count, c.absolute = setting.Pair(delay), 0, false
		err = c.run(ctx)
	}
	if err != nil {
		return math.NaN(), "", ctx.Err()
	}
	return lnB + max(c.lnBayes(2), c.lnBayes(4)+lnQuadOdds), c.of(1)[0].kind.Title, nil
}
