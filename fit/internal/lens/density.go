package lens

import (
	"math"

	"unblend/fit/internal/kernel"
)

// These densities are the population of Draw in closed form, per unit of the log of each quantity. A test holds
// them to it. The ratio's scatter is wider than Draw's, for dust in the lens.
const (
	doubleOnset, doubleBlur = 2.0, 0.2  // magnifications above the onset fall as μ⁻³
	quadOnset, quadBlur     = 9.8, 0.28 // likewise
	quadDelay, quadScatter  = 0.23, 0.84
	doubleScatter           = 0.75 // of ln delay
	ratioScatter            = 0.55
	quadRatio, quadSpread   = 1.0, 1.0 // of a quad's later light over its earlier, where it looks like a double
	firstOfQuad             = 0.25     // the first image's share of the light
	oddShare                = 0.03     // of lenses whose images obey none of this
)

// Sight says which images a lightcurve can tell apart.
type Sight struct {
	Shortest float64 // images fewer days apart look like one
	Longest  float64 // an image later than this has not been seen
	Faintest float64 // nor has one with a lower ratio
}

// Hidden is one way for a lens to pass for a single image.
type Hidden struct {
	Density       float64 // per ln of the magnification that is seen
	Magnification float64 // of all the images
}

// AsOne gives the lenses that look like one image magnified so many times: those whose images merge, and the doubles
// and the quads whose later images are too faint or yet to come. scale is DelayScale.
func (s Sight) AsOne(magnification, scale float64) [3]Hidden {
	longest := max(s.Longest, s.Shortest)
	ways := [3]Hidden{{Magnification: magnification}, {Magnification: 2 * (magnification - 1)}, {Magnification: magnification / firstOfQuad}}
	ways[0].Density = doubles(magnification)*below(s.Shortest, scale*offset(magnification), doubleScatter) +
		quads(magnification)*below(s.Shortest, scale*quadDelay, quadScatter)
	if all := ways[1].Magnification; all > 0 {
		y := offset(all)
		faint := below(s.Faintest, ratioAt(y), ratioScatter)
		unseen := 1 - faint*below(s.Shortest, scale*y, doubleScatter) - (1-faint)*below(longest, scale*y, doubleScatter)
		ways[1].Density = doubles(all) * 2 * magnification / all * unseen
	}
	ways[2].Density = quads(ways[2].Magnification) * (1 - below(longest, scale*quadDelay, quadScatter))
	return ways
}

// AsTwo is the density of lenses that look like two images, per ln magnification, ln delay and ln ratio.
func (s Sight) AsTwo(magnification, delay, ratio, scale float64) float64 {
	if delay < s.Shortest || ratio < s.Faintest {
		return 0
	}
	y := offset(magnification)
	odd := oddShare * lognormal(delay, 20, 1.2) * lognormal(ratio, 1, 1.2)
	return doubles(magnification)*((1-oddShare)*lognormal(delay, scale*y, doubleScatter)*lognormal(ratio, ratioAt(y), ratioScatter)+odd) +
		s.AsFour(magnification, delay, scale)*lognormal(ratio, quadRatio, quadSpread)
}

// AsFour is the density of quads whose images can be told apart, per ln magnification and ln of the last delay.
func (s Sight) AsFour(magnification, delay, scale float64) float64 {
	if delay < s.Shortest {
		return 0
	}
	return quads(magnification) * ((1-oddShare)*lognormal(delay, scale*quadDelay, quadScatter) + oddShare*lognormal(delay, 20, 1.2))
}

// offset is the source's distance from the axis of a double, in Einstein radii.
func offset(magnification float64) float64 { return min(0.9, doubleOnset/magnification) }

func ratioAt(y float64) float64 { return (1 - y) / (1 + y) }

func doubles(magnification float64) float64 {
	return (1 - QuadShare) * tail(magnification/doubleOnset, doubleBlur)
}

func quads(magnification float64) float64 { return QuadShare * tail(magnification/quadOnset, quadBlur) }

// tail is the density per ln x of a power law 2x⁻³ above 1, blurred by a lognormal.
func tail(x, blur float64) float64 {
	return 2 / (x * x) * kernel.Exp1(2*blur*blur) * normalBelow(kernel.Log1(x)/blur-2*blur)
}

func below(x, median, scatter float64) float64 { return normalBelow(kernel.Log1(x/median) / scatter) }

func normalBelow(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

func lognormal(x, median, scatter float64) float64 {
	z := kernel.Log1(x/median) / scatter
	return kernel.Exp1(-z*z/2) / (math.Sqrt2 * math.SqrtPi * scatter)
}
