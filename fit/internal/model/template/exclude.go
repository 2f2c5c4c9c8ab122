package template

import (
	"context"
	"math"
	"slices"

	"unblend/fit/internal/infer"
)

// Exclusion says that a second image is ruled out at every delay and ratio in these ranges.
type Exclusion struct{ Delay, Ratio [2]float64 }

// exclusionDepth is how much less likely than one image, in log, a second must be to count as ruled out.
const exclusionDepth = 3.0

var (
	trialDelays = []float64{2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 21, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100, 115, 130, 150}
	trialRatios = []float64{1.5, 2, 3, 5, 10} // and their inverses
)

// Exclusions refits a single image as two, on a grid of delays and ratios, and lists where that fails.
// For each delay it works outward from a ratio of 1, since a fainter image is easier to hide.
func (f *Fit) Exclusions(ctx context.Context) ([]Exclusion, error) {
	allowed, priors := f.Model.priors.Delay, f.Model.priors
	priors.Delay, priors.Ratio = [2]float64{0, 200}, [2]float64{0.01, 100}
	m := f.Model.with(priors, 2)
	m.seen = [2]float64{math.Inf(-1), math.Inf(1)} // an image outside the data is not ruled out
	floor := f.Model.LogDensity(f.Best, nil) - exclusionDepth

	var found []Exclusion
	var before Exclusion // at the delay before this one
	for _, delay := range trialDelays {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if delay < allowed[0] || delay > allowed[1] {
			continue
		}
		ratios := m.excludedRatios(f, delay, floor)
		cell := Exclusion{[2]float64{before.Delay[1], delay}, [2]float64{max(ratios[0], before.Ratio[0]), min(ratios[1], before.Ratio[1])}}
		switch last := len(found) - 1; {
		case cell.Ratio[0] >= cell.Ratio[1]:
		case last >= 0 && found[last].Ratio == cell.Ratio && found[last].Delay[1] == cell.Delay[0]:
			found[last].Delay[1] = delay
		default:
			found = append(found, cell)
		}
		before = Exclusion{cell.Delay, ratios}
	}
	return found, nil
}

func (m *Model) excludedRatios(single *Fit, delay, floor float64) (ratios [2]float64) {
	if m.profile(single, delay, 1) > floor {
		return ratios
	}
	for side, power := range []float64{-1, 1} {
		ratios[side] = 1
		for _, ratio := range trialRatios {
			if ratio = math.Pow(ratio, power); m.profile(single, delay, ratio) > floor {
				break
			}
			ratios[side] = math.Round(100*ratio) / 100
		}
	}
	return ratios
}

// profile is the highest density at one delay and ratio, less the priors of what a single image lacks.
func (m *Model) profile(single *Fit, delay, ratio float64) float64 {
	starts := m.startsNear(single, []float64{delay}, []float64{ratio})
	height := math.Inf(-1)
	for _, x := range starts {
		height = max(height, infer.NewClimber(m, slices.Clone(x), infer.Restraint{Coordinate: 0, At: x[0], Slack: 1e-4}, infer.Restraint{Coordinate: 1, At: x[1], Slack: 1e-4}).Climb(moreSteps).Height)
	}
	return height - m.decodeImages(starts[0], &params{})
}
