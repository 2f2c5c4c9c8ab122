package study

import (
	"context"
	"math"
	"slices"

	"unblend/data"
	"unblend/fit"
)

// A forecast is tried on curves cut so many days after their first peak, against the points of the days that follow.
var forecastCuts = []float64{-3, 5, 20}

const forecastDays = 20

// ForecastScore says how well the forecasts from one cut held the nights that came next.
type ForecastScore struct {
	Cut        float64 `json:"cut"`        // days after the first peak
	Objects    int     `json:"objects"`    // with a forecast and a point to try it on
	Unforecast int     `json:"unforecast"` // too little was left to fit
	Points     int     `json:"points"`
	Held68     int     `json:"held_68"` // by the interval, widened in quadrature by the point's own error
	Held95     int     `json:"held_95"`
	Width      float64 `json:"width"` // the median span of the 68% interval before widening, in magnitudes, at detections

	widths []float64
}

// Forecasts cuts each curve short, fits it, and scores its forecast. It needs no truth, and ignores the journal.
func Forecasts(ctx context.Context, entries []data.Entry, opts Options) ([]ForecastScore, error) {
	parts := make([][]ForecastScore, len(entries))
	err := each(ctx, len(entries), opts.Jobs, func(ctx context.Context, i int) error {
		curve, fault := entries[i].Load()
		if fault == nil {
			parts[i], fault = tryForecasts(ctx, curve, opts.Settings)
		}
		if ctx.Err() == nil {
			opts.done(true, fault)
		}
		return nil
	})
	scores := make([]ForecastScore, len(forecastCuts))
	for c := range scores {
		sum := &scores[c]
		for _, part := range parts {
			if c < len(part) {
				p := part[c]
				sum.Objects, sum.Unforecast, sum.Points = sum.Objects+p.Objects, sum.Unforecast+p.Unforecast, sum.Points+p.Points
				sum.Held68, sum.Held95, sum.widths = sum.Held68+p.Held68, sum.Held95+p.Held95, append(sum.widths, p.widths...)
			}
		}
		if sum.Cut = forecastCuts[c]; len(sum.widths) > 0 {
			sum.Width = slices.Sorted(slices.Values(sum.widths))[len(sum.widths)/2]
		}
	}
	return scores, err
}

func tryForecasts(ctx context.Context, curve *data.Lightcurve, settings fit.Settings) (scores []ForecastScore, err error) {
	peak, found := firstPeak(fit.Prepare(curve, settings))
	if !found {
		return nil, nil
	}
	// The nights as a fit would see them, but all of them, and with their own errors.
	whole := fit.Prepare(curve, fit.Merge(settings, fit.Settings{"floor": "0", "window": fit.Range{Low: -1e6, High: 1e6}.String()}))
	for _, cut := range forecastCuts {
		result, err := fit.Fit(ctx, until(curve, peak+cut), settings, 1)
		if err != nil {
			return nil, err
		}
		scores = append(scores, scoreForecast(result.Forecast, whole, peak+cut))
	}
	return scores, nil
}

// firstPeak is that of the smoothed band with the most signal.
func firstPeak(plan *fit.Plan) (mjd float64, found bool) {
	most := 0.0
	for _, band := range plan.Bands {
		signal := 0.0
		for _, p := range band.Points {
			signal += p.Flux / p.Err
		}
		if signal > most && len(band.Peaks) > 0 {
			mjd, most = band.Peaks[0].MJD, signal
		}
	}
	return mjd, most > 0
}

func until(curve *data.Lightcurve, mjd float64) *data.Lightcurve {
	cut := *curve
	cut.Bands = slices.Clone(curve.Bands)
	for j := range cut.Bands {
		band := &cut.Bands[j]
		band.Points = slices.DeleteFunc(slices.Clone(band.Points), func(p data.Point) bool { return p.MJD > mjd })
		band.Limits = slices.DeleteFunc(slices.Clone(band.Limits), func(l data.Limit) bool { return l.MJD > mjd })
	}
	return &cut
}

func scoreForecast(f *fit.Forecast, whole *fit.Plan, today float64) (score ForecastScore) {
	if f == nil || len(f.Bands) == 0 {
		return ForecastScore{Unforecast: 1}
	}
	for _, band := range f.Bands {
		seen := whole.Bands[slices.IndexFunc(whole.Bands, func(b fit.PlanBand) bool { return b.Name == band.Name })]
		for _, p := range seen.Points {
			if p.MJD <= today || p.MJD > today+forecastDays {
				continue
			}
			q := f.Flux(band, p.MJD)
			held := func(low, high, sigmas float64) int {
				if p.Flux < q.Q50-math.Hypot(q.Q50-low, sigmas*p.Err) || p.Flux > q.Q50+math.Hypot(high-q.Q50, sigmas*p.Err) {
					return 0
				}
				return 1
			}
			score.Objects, score.Points = 1, score.Points+1
			score.Held68, score.Held95 = score.Held68+held(q.Q16, q.Q84, 1), score.Held95+held(q.Q025, q.Q975, 1.96)
			if p.Flux > 5*p.Err {
				score.widths = append(score.widths, min(2.5*math.Log10(max(q.Q84, 1e-9)/max(q.Q16, 1e-9)), 99))
			}
		}
	}
	return score
}
