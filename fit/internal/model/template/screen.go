package template

import (
	"context"
	"math"

	"unblend/fit/internal/prep"
	"unblend/fit/internal/report"
)

// screen weighs one image against two, and tries four only where two do not describe the object.
func screen(ctx context.Context, plan *prep.Plan, result *report.Outcome) error {
	t := &typeIa{plan: plan}
	if err := t.compare(ctx, true); err != nil {
		return err
	}
	t.summarise(result)
	t.Judge(result, t.chosen.Values())
	return nil
}

// summarise fills in the posterior from the weighted draws.
func (t *typeIa) summarise(result *report.Outcome) {
	const draws, leastEffective = 400, 10
	picked := &report.Draws{Names: t.chosen.Model.Names(), Chains: [][][]float64{t.chosen.Resample(draws)}}
	for _, name := range picked.Names {
		summary := picked.Summary(name)
		summary.ESS, summary.TailESS, summary.RHat = math.Round(t.chosen.Effective()), 0, 0
		result.Parameters = append(result.Parameters, report.Parameter{Name: name, Summary: summary})
	}
	result.Delays, result.Ratios = report.Images(picked, result.Parameter)
	result.Converged = t.chosen.Effective() >= leastEffective
}
