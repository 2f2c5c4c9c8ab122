package fit

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"unblend/fit/internal/infer"
	"unblend/fit/internal/infer/hmc"
)

// blend is a freeform model of either kind. Its first coordinate is the logit of the delay in its range.
type blend interface {
	hmc.Target
	Guesses(delays, ratios []float64) [][]float64
}

// series is one band as the models take it, with times in days from time zero.
type series struct{ time, flux, err []float64 }

func (p *Plan) series(band PlanBand) series {
	var s series
	for _, point := range band.Points {
		s.time, s.flux, s.err = append(s.time, point.MJD-p.TimeZero), append(s.flux, point.Flux), append(s.err, point.Err)
	}
	return s
}

func (p *Plan) fromTimeZero(mjd []float64) []float64 {
	times := make([]float64, len(mjd))
	for i, date := range mjd {
		times[i] = date - p.TimeZero
	}
	return times
}

// blendImages is the number of images in a freeform fit.
func (p *Plan) blendImages() int {
	if n := p.Settings.images(); n > 0 {
		return n
	}
	return 2
}

func delayNodes(delay Range) int {
	const daysApart = 2.5
	return min(max(int((delay.High-delay.Low)/daysApart), 6), 60)
}

// scanDelays profiles a two-image model, from a fainter and from a brighter second image.
func scanDelays(ctx context.Context, model blend, delay Range) (infer.Profile, error) {
	return infer.Scan(ctx, model, delayNodes(delay), func(share float64) [][]float64 {
		delays := []float64{delay.Low + share*(delay.High-delay.Low)}
		return slices.Concat(model.Guesses(delays, []float64{0.5}), model.Guesses(delays, []float64{2}))
	})
}

// singleMode is the peak of a one-image model.
func singleMode(model blend) infer.Mode {
	var best []float64
	top := math.Inf(-1)
	// The onset trades against the shape, so there can be an early and a late solution.
	for _, onset := range []float64{0.7, -1} {
		for _, x := range model.Guesses(nil, nil) {
			x[0] = onset
			if height := infer.Climb(model, x); best == nil || height > top {
				best, top = x, height
			}
		}
	}
	return infer.ModeAt(model, best)
}

// searchBlend finds the modes for any number of images.
func searchBlend(ctx context.Context, model blend, images int, delay Range) ([]infer.Mode, error) {
	switch images {
	case 1:
		return slices.DeleteFunc([]infer.Mode{singleMode(model)}, func(m infer.Mode) bool { return math.IsInf(m.LnMass, -1) }), nil
	case 2:
		profile, err := scanDelays(ctx, model, delay)
		if err != nil {
			return nil, err
		}
		return profile.Modes(), nil
	}

	const tries, sameDays = 40, 3
	rng := rand.New(rand.NewPCG(0, guessStream))
	var starts [][]float64
	for range tries {
		reach := (delay.High - delay.Low) * (0.2 + 0.8*rng.Float64())
		var delays, ratios []float64
		for i := range 3 {
			delays = append(delays, delay.Low+reach*(float64(i)+0.4+0.6*rng.Float64())/3)
			ratios = append(ratios, math.Exp(0.4*rng.NormFloat64()))
		}
		starts = append(starts, model.Guesses(delays, ratios)...)
	}
	return infer.Search(ctx, model, starts, func(a, b infer.Mode) bool {
		x, y := a.Values(), b.Values()
		return max(math.Abs(x[0]-y[0]), math.Abs(x[2]-y[2]), math.Abs(x[4]-y[4])) < sameDays
	})
}
