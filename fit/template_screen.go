package fit

import (
	"context"
	"errors"
	"math"

	"unblend/data"
)

// Screen weighs one image against two with the template model, whatever model the settings name, in a few
// hundredths of a second. It runs no chains: the quantiles come from importance sampling, and there are
// no draws or curves. It tries four images only where two do not describe the object.
func Screen(ctx context.Context, curve *data.Lightcurve, s Settings) (result *Result, err error) {
	defer catch(&err)
	plan := Prepare(curve, Merge(s, Settings{"model": templateModel, "as-published": "false"}))
	result = plan.blankResult()
	result.Screened = true
	if plan.Problem != "" {
		result.Reason = plan.Problem
		return result, nil
	}
	t := &typeIa{plan: plan}
	var reason unfittable
	if err := t.compare(ctx, true); errors.As(err, &reason) {
		result.Reason = string(reason)
		return result, nil
	} else if err != nil {
		return nil, err
	}
	t.summarise(result)
	t.judge(result)
	doubtImpostor(plan, t, t.chosen.Values(), result)
	result.settle()
	return result, nil
}

// summarise fills in the posterior from the weighted draws.
func (t *typeIa) summarise(result *Result) {
	const draws, leastEffective = 400, 10
	picked := &Draws{Names: t.chosen.Model.Names(), Chains: [][][]float64{t.chosen.Resample(draws)}}
	for _, name := range picked.Names {
		summary := picked.Summary(name)
		summary.ESS, summary.TailESS, summary.RHat = math.Round(t.chosen.Effective()), 0, 0
		result.Parameters = append(result.Parameters, Parameter{name, summary})
	}
	result.Delays, result.Ratios = imageSummaries(picked, result.Parameter)
	result.Converged = t.chosen.Effective() >= leastEffective
}
