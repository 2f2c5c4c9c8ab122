package batch

import (
	"context"
	"fmt"
	"math"
	"slices"

	"unblend/data"
	"unblend/fit"
)

// Repetition is a stored fit made again: one line of `unblend repeat --json`.
type Repetition struct {
	ID         string      `json:"id"`
	Same       bool        `json:"same"`
	Difference string      `json:"difference,omitempty"`
	Result     *fit.Result `json:"result"` // the new one
}

// Repeat fits a curve from a stored result's record alone, whatever the workspace's settings have since become.
func Repeat(ctx context.Context, curve *data.Lightcurve, stored *fit.Result, jobs int) (Repetition, error) {
	again, err := guarded(ctx, func() (*fit.Result, error) {
		return compute(ctx, curve, stored.Record.Settings, stored.Screened, jobs)
	})
	if err != nil {
		return Repetition{}, fmt.Errorf("%s: %w", curve.ID, err)
	}
	r := Repetition{ID: curve.ID, Difference: difference(stored, again), Result: withoutDraws(again)}
	r.Same = r.Difference == ""
	if cause := stored.Record.Stale(curve, stored.Record.Settings); !r.Same && cause != "" {
		r.Difference += "; " + cause
	}
	if !r.Same && stored.Record.Kernel != again.Record.Kernel {
		r.Difference += fmt.Sprintf("; it was made with the %s kernel, and this with %s", stored.Record.Kernel, again.Record.Kernel)
	}
	return r, nil
}

// difference names the weightiest way in which two results differ. Numbers must agree to the last bit.
func difference(then, now *fit.Result) string {
	switch {
	case then.Verdict != now.Verdict:
		return fmt.Sprintf("the verdict was %s", then.Verdict)
	case then.Images != now.Images:
		return fmt.Sprintf("it had %d images", then.Images)
	case len(then.Delays) > 0 && len(now.Delays) > 0 && then.Delays[0].Q50 != now.Delays[0].Q50:
		return fmt.Sprintf("the delay moved by %.2g d", math.Abs(now.Delays[0].Q50-then.Delays[0].Q50))
	case !slices.Equal(then.Delays, now.Delays) || !slices.Equal(then.Ratios, now.Ratios) || !slices.Equal(then.Parameters, now.Parameters):
		return "the posterior differs"
	case !slices.Equal(then.Evidence, now.Evidence):
		return "the evidence differs"
	case then.Lensing != nil && now.Lensing != nil && then.Lensing.LnB != now.Lensing.LnB:
		return "the evidence for lensing differs"
	}
	return ""
}
