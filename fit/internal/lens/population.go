package lens

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kernel"
)

// The lenses are isothermal galaxies of constant comoving density, and small enough that a survey blends their images.
const (
	opaque = 31000.0 // the distance at which the optical depth would reach 1

	einsteinRadius  = 0.45 * math.Pi / (180 * 3600) // the median
	einsteinScatter = 0.35                          // of its log
	delayScatter    = 0.15                          // of a double's ln delay, from shear
	imageScatter    = 0.25                          // of each image's ln magnification, from shear and microlensing

	// QuadShare is the share of lenses that make four images, before magnification bias, which makes it about a quarter.
	QuadShare = 0.03

	lightDays = 3.26156e6 * 365.25 // in a Mpc
)

// Depth is the chance that a source at this redshift has several images.
func Depth(z float64) float64 {
	x := Comoving(z) / opaque
	return x * x * x
}

// LnLensRedshift is the log density of the lens's redshift zl, for a source at zs. The share x of the comoving
// distance at which the lens lies has the density 30x²(1−x)².
func LnLensRedshift(zl, zs float64) float64 {
	if !(zl > 0 && zl < zs) {
		return math.Inf(-1)
	}
	source := Comoving(zs)
	x := Comoving(zl) / source
	return kernel.Log1(30 * x * x * (1 - x) * (1 - x) * pace(zl) / source)
}

// DelayScale is the median delay in days of a double whose source lies one Einstein radius off the axis.
// The delay is proportional to that offset, y. It needs zl < zs.
func DelayScale(zl, zs float64) float64 {
	lens, source := Comoving(zl), Comoving(zs)
	return 2 * einsteinRadius * einsteinRadius * lightDays * lens * source / (source - lens)
}

// System is a lens and its two or four images, in order of arrival.
type System struct {
	LensRedshift   float64
	Magnifications []float64
	Delays         []float64 // in observer's days after the first image, whose own is 0
}

// Magnification is that of all images together.
func (s System) Magnification() float64 { return floats.Sum(s.Magnifications) }

// Draw picks a lens of a source at the redshift zs, without magnification bias.
func Draw(rng *rand.Rand, zs float64) System {
	// The middle one of five uniform numbers has the density 30x²(1−x)².
	var shares [5]float64
	for i := range shares {
		shares[i] = rng.Float64()
	}
	slices.Sort(shares[:])

	var s System
	if rng.Float64() < QuadShare {
		s = drawQuad(rng)
	} else {
		y := math.Sqrt(1 - rng.Float64())
		s = System{Magnifications: []float64{1/y + 1, 1/y - 1}, Delays: []float64{0, y * logNormal(rng, delayScatter)}}
	}
	s.LensRedshift = redshiftAt(shares[2] * Comoving(zs))
	floats.Scale(DelayScale(s.LensRedshift, zs)*logNormal(rng, 2*einsteinScatter), s.Delays)
	for i := range s.Magnifications {
		s.Magnifications[i] *= logNormal(rng, imageScatter)
	}
	return s
}

func logNormal(rng *rand.Rand, scatter float64) float64 { return math.Exp(scatter * rng.NormFloat64()) }
