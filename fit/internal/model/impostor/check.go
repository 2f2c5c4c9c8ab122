package impostor

import (
	"sync"

	"unblend/fit/internal/model"
	"unblend/fit/internal/prep"
)

// Check returns a function that gives the Lead of a fit at these values, or nil where the settings skip the test.
func Check(plan *prep.Plan, fit model.Fit, values []float64) func() float64 {
	if plan.Settings.Images() > 0 || plan.Settings.Get("impostor") == "ignore" {
		return nil
	}
	return sync.OnceValue(func() float64 {
		var bands []Band
		for j, band := range plan.Series() {
			bands = append(bands, Band{band, model.Total(fit.Images(values, j, band.Time, nil))})
		}
		return Lead(bands, fit.Account(values).Parameters)
	})
}
