package fit

import (
	"context"
	"math/rand/v2"

	"unblend/fit/internal/infer"
)

// A method is one model's reading of one plan: all that the pipeline needs to know of a model.
// Bands are numbered as in Plan.used, and fluxes are in the lightcurve's units.
// search is called once and first; the rest may be called again when a run is extended.
type method interface {
	// search finds the modes to sample, the heaviest first; their targets share one list of names.
	// With none, the fit is inconclusive. An error of type unfittable makes it so with that reason.
	search(ctx context.Context) ([]infer.Mode, error)

	// images gives each image's flux at these dates for one draw's values.
	// Parameters that were integrated out are drawn with rng, or set to their mean when it is nil.
	images(values []float64, band int, mjd []float64, rng *rand.Rand) [][]float64

	// single gives the flux of the best fit with one image, or nil if there is none.
	single(band int, mjd []float64) []float64

	// account says how the fit at these values treated the points.
	account(values []float64) account

	// judge sets the verdict, the reason and the number of images, and adds evidence and warnings.
	// Everything else is filled in by then, Delays and Ratios too; the pipeline empties those unless the
	// verdict is flagged.
	judge(result *Result)
}

type account struct {
	parameters float64  // the effective number, for the degrees of freedom
	errorScale float64  // 0 where the errors were taken as given
	clipped    [][]bool // [band][point]; nil for none
}

// unfittable is a reason to call a fit inconclusive before any sampling.
type unfittable string

func (u unfittable) Error() string { return string(u) }

func newMethod(plan *Plan) method {
	if plan.Settings.asPublished() {
		return newPublished(plan)
	}
	if forTemplate(plan.Settings) {
		return &typeIa{plan: plan}
	}
	return &flexible{plan: plan}
}
