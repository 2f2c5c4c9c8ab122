package fit

import (
	"context"

	"unblend/data"
	"unblend/fit/internal/model"
	"unblend/fit/internal/report"
)

// Screen weighs one image against two with the template model, whatever model the settings name, in a few
// hundredths of a second. It runs no chains: the quantiles come from importance sampling, and there are
// no draws or curves. It tries four images only where two do not describe the object.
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
