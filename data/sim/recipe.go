// Package sim simulates the blended lightcurves of lensed transients: Type Ia supernovae from the Hsiao template,
// or whatever the caller supplies.
package sim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"unblend/data"
)

// Range is an interval to draw from. Equal ends fix the value.
type Range struct{ Low, High float64 }

// Fixed is the range that holds one value.
func Fixed(value float64) Range { return Range{value, value} }

func (r Range) draw(rng *rand.Rand) float64 { return r.Low + (r.High-r.Low)*rng.Float64() }

// drawLog is uniform in the logarithm, so that a ratio is as likely as its inverse.
func (r Range) drawLog(rng *rand.Rand) float64 { return r.Low * math.Pow(r.High/r.Low, rng.Float64()) }

// Recipe describes a population of supernovae, and how it is observed.
type Recipe struct {
	Images   []int   // 1, 2 or 4; each object takes one of these at random
	Delays   []Range // one range for every gap between images, or three for the delays from the first image
	Ratios   []Range // flux ratios to the first image: one range for all, or three
	Redshift Range
	Stretch  Range

	Kinds  Population // if set, in place of the Hsiao template and Stretch
	Stream Sky        // if set, in place of all the fields above, Baseline and Peak; only what the survey detects is kept

	Variety      float64 // rms in magnitudes of a supernova's own smooth departure from the template
	Microlensing float64 // rms in magnitudes of each image's slow change of magnification
	Dust         float64 // rms of each image's E(B−V)

	Cadence  string  // one of Cadences
	Baseline float64 // days observed before the explosion
	Season   float64 // days observed in all; 0 takes the cadence's own
	Depth    float64 // 5σ limiting magnitude in r; 0 takes the cadence's own
	Peak     Range   // AB magnitude of the blend in its brightest band; zero is about 2 mag above the limit

	// Like, if set, gives the epochs, errors, date and brightness, in place of the five fields above.
	Like *data.Lightcurve

	Noise  Range   // if not zero, each band's mean error as a share of its peak
	Excess float64 // if above 1, the factor by which the scatter exceeds the stated errors

	FollowUp int // epochs at which a sharper telescope sees a lens's images apart
}

// Default is a mix of singles and doubles at a ZTF-like cadence.
func Default() Recipe {
	return Recipe{
		Images: []int{1, 2}, Delays: []Range{{5, 40}}, Ratios: []Range{{1.0 / 3, 3}},
		Redshift: Range{0.2, 0.5}, Stretch: Range{0.9, 1.1}, Cadence: "ztf", Baseline: 7,
	}
}

// Inject gives every object these delays and ratios. With none, every object has one image.
func (r *Recipe) Inject(delays, ratios []float64) {
	r.Images = []int{1 + len(delays)}
	if len(delays) == 0 {
		return
	}
	r.Delays, r.Ratios = nil, nil
	for i := range delays {
		r.Delays, r.Ratios = append(r.Delays, Fixed(delays[i])), append(r.Ratios, Fixed(ratios[i]))
	}
}

// check explains the first thing in the recipe that cannot be simulated.
func (r Recipe) check() error {
	if len(r.Images) == 0 || slices.ContainsFunc(r.Images, func(n int) bool { return n != 1 && n != 2 && n != 4 }) {
		return errors.New("the number of images must be 1, 2 or 4")
	}
	if r.Like != nil && r.Like.Points() == 0 {
		return fmt.Errorf("%s has no epochs to copy", r.Like.ID)
	}
	if _, known := surveyNamed(r.Cadence); !known && r.Like == nil {
		return fmt.Errorf("the cadence must be one of %s, not %q", strings.Join(Cadences(), ", "), r.Cadence)
	}
	return cmp.Or(
		r.checkStream(),
		r.checkFollowUp(),
		perImage("delay", r.Delays, Range{0, 1000}),
		perImage("ratio", r.Ratios, Range{0.001, 1000}),
		within("redshift", r.Redshift, Range{0.001, 3}),
		within("stretch", r.Stretch, Range{0.3, 5}),
		within("variety", Fixed(r.Variety), Range{0, 1}),
		within("microlensing", Fixed(r.Microlensing), Range{0, 1}),
		within("baseline", Fixed(r.Baseline), Range{-100, 3000}),
		within("excess scatter", Fixed(r.Excess), Range{0, 1000}),
		unsetOrWithin("season", Fixed(r.Season), Range{1, 4000}),
		unsetOrWithin("depth", Fixed(r.Depth), Range{10, 32}),
		unsetOrWithin("peak magnitude", r.Peak, Range{5, 32}),
		unsetOrWithin("noise, a share of the peak,", r.Noise, Range{0.0001, 2}),
	)
}

func perImage(name string, ranges []Range, limits Range) error {
	if len(ranges) != 1 && len(ranges) != 3 {
		return fmt.Errorf("give one %s for all images, or three for a quad, not %d", name, len(ranges))
	}
	for _, r := range ranges {
		if err := within(name, r, limits); err != nil {
			return err
		}
	}
	return nil
}

func unsetOrWithin(name string, r, limits Range) error {
	if r == (Range{}) {
		return nil
	}
	return within(name, r, limits)
}

func within(name string, r, limits Range) error {
	if r.Low > r.High {
		return fmt.Errorf("the %s must run from low to high, not from %g to %g", name, r.Low, r.High)
	}
	if !(r.Low >= limits.Low && r.High <= limits.High) {
		return fmt.Errorf("the %s must lie between %g and %g", name, limits.Low, limits.High)
	}
	return nil
}
