package fit

import (
	"context"

	"unblend/data"
	"unblend/fit/internal/model"
	"unblend/fit/internal/report"
)

// Screen gives an object's kind, its verdict and its odds of lensing by the template model, whatever model the
// settings name. It runs no chains, so the quantiles are rough and there are no draws or curves.
func Screen(ctx context.Context, curve *data.Lightcurve, s Settings) (result *Result, err error) {
	defer catch(&err)
	plan, outcome := Prepare(curve, Merge(s, screening())), &report.Outcome{Screened: true}
	if plan.Problem != "" {
		err = model.Unfittable(plan.Problem)
	} else {
		err = plan.model.Screen(ctx, plan.prepared, outcome)
	}
	if result, err = conclude(plan, outcome, err); err == nil {
		result.Screened = true
	}
	return result, err
}
