package images

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"unblend/fit/internal/infer"
)

// Layout is where the images stand.
type Layout struct {
	Peaks  []float64 // the time of each image's maximum
	Ratios []float64 // the first is 1
	Width  float64   // the days over which one image is bright, as a standard deviation
}

// Delays are those of the images after the first.
func (l Layout) Delays() (delays []float64) {
	for _, peak := range l.Peaks[1:] {
		delays = append(delays, peak-l.Peaks[0])
	}
	return delays
}

// Model is a posterior of a System. Its first coordinates are those of the delays and the ratios.
type Model interface {
	infer.Target
	infer.Scaled
	// Start gives the coordinates of a layout, with the rest taken from others, or guessed where those are nil.
	Start(l Layout, from []float64) []float64
	// Layout reads one from coordinates.
	Layout(x []float64) Layout
	// FindOutliers weighs down the points that the rest do not predict at x, and reports whether that moved the fit.
	FindOutliers(x []float64) bool
}

// Climb races from many starts, and returns the peaks with distinct delays, the highest first.
func Climb(m Model, starts [][]float64, leaders int) []*infer.Climber {
	var climbers []*infer.Climber
	typical, _ := m.Scales()
	for _, x := range starts {
		// Until the shape has settled, the quickest way up is to dim every image but one.
		var held []infer.Restraint
		for i := range 2 * len(m.Layout(x).Delays()) {
			held = append(held, infer.Restraint{Coordinate: i, At: x[i], Slack: typical[i]})
		}
		climbers = append(climbers, infer.NewClimber(m, x, held...))
	}
	climbers = infer.Race(climbers, 15, max(leaders, len(climbers)/2))
	for i, c := range climbers {
		climbers[i] = c.Released()
	}
	climbers = distinct(m, infer.Race(climbers, 25, 2*leaders))
	return distinct(m, infer.Race(climbers[:min(leaders, len(climbers))], 120, leaders))
}

// distinct drops each climber whose delays are those of one before it.
func distinct(m Model, climbers []*infer.Climber) (kept []*infer.Climber) {
	const sameWidths = 0.15
	for _, c := range climbers {
		l := m.Layout(c.X)
		if !math.IsInf(c.Height, 0) && !slices.ContainsFunc(kept, func(other *infer.Climber) bool {
			return slices.EqualFunc(l.Delays(), m.Layout(other.X).Delays(), func(a, b float64) bool { return math.Abs(a-b) < sameWidths*l.Width })
		}) {
			kept = append(kept, c)
		}
	}
	return kept
}

// Scan moves each image of the best peak in turn to other dates, and swaps it with each other image, until that
// finds nothing higher. It then settles the outliers, and returns the peaks that are left.
func Scan(ctx context.Context, m Model, peaks []*infer.Climber) ([]*infer.Climber, error) {
	const passes, leaders, gain = 4, 6, 1
	for pass := 0; pass < passes && len(peaks) > 0; pass++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		best := peaks[0]
		peaks = append(peaks, Climb(m, moves(m, best.X), leaders)...)
		if peaks = distinct(m, infer.Race(peaks, 0, len(peaks))); peaks[0].Height < best.Height+gain {
			break
		}
	}
	return Settle(m, peaks[:min(leaders, len(peaks))]), ctx.Err()
}

// Settle finds the outliers at the highest peak, and climbs on without them.
func Settle(m Model, peaks []*infer.Climber) []*infer.Climber {
	const passes = 4
	for pass, changed := 0, true; changed && pass < passes && len(peaks) > 0; pass++ {
		changed = m.FindOutliers(peaks[0].X)
		for _, c := range peaks {
			c.Resume()
		}
		peaks = distinct(m, infer.Race(peaks, 60, len(peaks)))
	}
	return peaks
}

func moves(m Model, from []float64) (starts [][]float64) {
	for j := range m.Layout(from).Peaks {
		for _, widths := range []float64{-3, -1.5, -0.6, 0.6, 1.5, 3} {
			l := m.Layout(from)
			l.Peaks[j] += widths * l.Width
			starts = append(starts, m.Start(l, from))
		}
		for i := range j {
			l := m.Layout(from)
			l.Peaks[i], l.Peaks[j] = l.Peaks[j], l.Peaks[i]
			starts = append(starts, m.Start(l, from))
			l.Ratios[i], l.Ratios[j] = l.Ratios[j], l.Ratios[i]
			l.level()
			starts = append(starts, m.Start(l, from))
		}
	}
	return starts
}

// level brings the first ratio to 1.
func (l Layout) level() {
	for j := len(l.Ratios) - 1; j >= 0; j-- {
		l.Ratios[j] /= l.Ratios[0]
	}
}

// Weigh integrates a posterior about its peaks, in rounds of so many draws.
func Weigh(ctx context.Context, peaks []*infer.Climber, rng *rand.Rand, rounds ...int) (*infer.Posterior, error) {
	p := infer.Laplace(peaks[0], peaks[1:]...)
	return p, p.Integrate(ctx, rng, rounds...)
}
