package kind

import (
	"math"
	"math/rand/v2"

	"unblend/fit/internal/kernel"
)

// Spread is a hyperbolic distribution with a width for each side. It is Gaussian near its mode and exponential
// far from it, so that an odd object costs something but is never impossible.
type Spread struct {
	Mode  float64 `json:"mode"`
	Below float64 `json:"below"`
	Above float64 `json:"above"`
}

const (
	tails = 6       // the square of the widths at which the tails turn exponential
	area  = 2.65607 // under the unit density: 2√ν e^ν K₁(ν), for ν = tails
)

// At returns the log density, its slope, and a positive stand-in for minus its second derivative.
func (s Spread) At(x float64) (density, slope, curvature float64) {
	away, width := x-s.Mode, s.Above
	if away < 0 {
		width = s.Below
	}
	precision := 1 / (width * width)
	root := math.Sqrt(1 + away*away*precision/tails)
	curvature = precision / root
	return tails*(1-root) - kernel.Log1(area*(s.Below+s.Above)/2), -away * curvature, curvature
}

// LnDensity is the first result of At.
func (s Spread) LnDensity(x float64) float64 {
	density, _, _ := s.At(x)
	return density
}

// Width is the mean of the two sides'.
func (s Spread) Width() float64 { return (s.Below + s.Above) / 2 }

// Blurred adds an independent Gaussian scatter, roughly.
func (s Spread) Blurred(sigma float64) Spread {
	return Spread{s.Mode, math.Hypot(s.Below, sigma), math.Hypot(s.Above, sigma)}
}

// Draw samples by rejection from the exponential that touches the density at one width.
func (s Spread) Draw(rng *rand.Rand) float64 {
	touch := math.Sqrt(1 + 1.0/tails)
	for {
		z := rng.ExpFloat64() * touch
		if rng.ExpFloat64() < tails*(math.Sqrt(1+z*z/tails)-touch)-(z-1)/touch {
			continue
		}
		if rng.Float64()*(s.Below+s.Above) < s.Below {
			return s.Mode - z*s.Below
		}
		return s.Mode + z*s.Above
	}
}
