package fit

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/infer/diag"
)

const (
	curveDates = 160 // in the grid of a model curve
	curveDraws = 60  // behind its uncertainty band
)

// describeFit adds the model's curves, the residuals and χ² to a result that has its draws.
func describeFit(plan *Plan, m method, result *Result) {
	best := bestDraw(result)
	books := m.account(best)
	quality := result.Quality
	quality.ErrorScale = books.errorScale
	rng := rand.New(rand.NewPCG(plan.Settings.seed(), curveStream))
	dates := plan.dates()
	grid := floats.Span(make([]float64, curveDates), dates.Low, dates.High)

	fitted := 0
	for j, band := range plan.used() {
		curve := BandCurve{Name: band.Name, MJD: grid, Images: m.images(best, j, grid, nil), Single: m.single(j, grid)}
		curve.Total = total(curve.Images)
		curve.Low, curve.High = envelope(result.Draws, curve.Total, func(values []float64) []float64 { return total(m.images(values, j, grid, rng)) })

		epochs := band.epochs()
		model, single := total(m.images(best, j, epochs, nil)), m.single(j, epochs)
		part := BandQuality{Name: band.Name}
		for i, point := range band.Points {
			r := Residual{MJD: point.MJD, Flux: point.Flux, Err: point.Err, Model: model[i], Clipped: books.clipped != nil && books.clipped[j][i]}
			if single != nil {
				r.Single = single[i]
			}
			curve.Residuals = append(curve.Residuals, r)
			if r.Clipped {
				part.Clipped++
				continue
			}
			part.Points++
			part.Chi2 = finite(part.Chi2 + square((r.Flux-r.Model)/r.Err))
			if single != nil {
				quality.Chi2Single = finite(quality.Chi2Single + square((r.Flux-r.Single)/r.Err))
			}
		}
		quality.Chi2, fitted = quality.Chi2+part.Chi2, fitted+part.Points
		quality.Bands, result.Curves = append(quality.Bands, part), append(result.Curves, curve)
	}
	quality.Dof = max(1, fitted-int(math.Round(books.parameters)))
}

// bestDraw is the densest draw with a delay near the median, so that the curves show the delay that is reported.
// The medians of all parameters together need not fit the data at all.
func bestDraw(result *Result) []float64 {
	d, centre := result.Draws, result.Parameters[0]
	var best []float64
	top := math.Inf(-1)
	for c, lp := range d.Trace("lp") {
		for i, first := range d.Chains[c][0] {
			if lp[i] > top && first >= centre.Q16 && first <= centre.Q84 {
				best, top = row(d.Chains[c][:len(result.Parameters)], i), lp[i]
			}
		}
	}
	if best == nil {
		return row(d.Chains[0][:len(result.Parameters)], 0)
	}
	return best
}

// envelope holds 95% of the curves of evenly spaced draws, and the best curve.
func envelope(d *Draws, best []float64, curve func(values []float64) []float64) (low, high []float64) {
	curves := make([][]float64, curveDraws)
	for k := range curves {
		chain := d.Chains[k%len(d.Chains)]
		curves[k] = curve(row(chain[:len(chain)-2], k*len(chain[0])/curveDraws))
	}
	for i, flux := range best {
		fluxes := row(curves, i)
		slices.Sort(fluxes)
		low, high = append(low, min(flux, finite(diag.Quantile(fluxes, 0.025)))), append(high, max(flux, finite(diag.Quantile(fluxes, 0.975))))
	}
	return low, high
}

func total(images [][]float64) []float64 {
	sum := make([]float64, len(images[0]))
	for _, image := range images {
		floats.Add(sum, image)
	}
	return sum
}

func square(x float64) float64 { return x * x }
