package images

import "math"

// The ranges reach as far as a cluster's images may lie apart, but most lenses are galaxies. Without these, an image
// that one epoch shows faint would be put anywhere.
const (
	usualDelay = 30.0 // days: the half-width of a Cauchy distribution
	usualRatio = 1.4  // the standard deviation of ln ratio, before the range's own taper
)

// Favour is the log of the factor that one image's prior gives to short delays and even ratios, unless the user has
// set their ranges. It takes the logits of their places in the ranges, and gives its slopes in those too.
func (s *System) Favour(delay, ratio float64) (ln, byDelay, byRatio float64) {
	place := func(logit, low, high float64) (value, slope float64) {
		u := 1 / (1 + math.Exp(-logit))
		return low + u*(high-low), u * (1 - u) * (high - low)
	}
	if days, slope := place(delay, s.Delay[0]/usualDelay, s.Delay[1]/usualDelay); !s.FlatDelay {
		ln, byDelay = -math.Log1p(days*days), -2*days/(1+days*days)*slope
	}
	if away, slope := place(ratio, math.Log(s.Ratio[0])/usualRatio, math.Log(s.Ratio[1])/usualRatio); !s.FlatRatio {
		ln, byRatio = ln-away*away/2, -away*slope
	}
	return ln, byDelay, byRatio
}
