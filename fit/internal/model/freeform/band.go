package freeform

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kernel"
	"unblend/fit/internal/prep"
)

// peakFloor is added to every error, as a share of the peak. The faint points of a bright supernova would otherwise
// be measured more finely than any smooth curve can follow.
const peakFloor = 0.004

// mostSquares bounds the terms that cancel in χ². Far from its peak a wide series explodes,
// and rounding would then swamp it.
const mostSquares = 1e13

// A band's Chebyshev coefficients are a linear map of x: its own deviates, then the factors that all bands share,
// then a constant 1. The deviates and factors are independent beforehand, each with precision stiffness.
const (
	constant = terms + factors // its place in x
	deviates = constant + 1    // the length of x
)

// band integrates out its own deviates, and leaves a quadratic form in the factors. The points' weights are
// multiplied by trust.
type band struct {
	points *kernel.Band
	basis  kernel.Basis
	height float64   // the unit of flux
	kept   float64   // detections with any weight
	red    float64   // its place between the bluest and the reddest wavelength
	shares []float64 // of the knots

	lift, liftT *kernel.Matrix // from x to the coefficients and a last 1, and its transpose
	sizes       [terms]float64 // of the coefficients, beforehand
	*bandScratch
}

type bandScratch struct {
	squares kernel.Matrix           // χ², as a quadratic form in the coefficients and 1
	inverse kernel.Matrix           // the covariance of the deviates, given the factors
	along   [factors + 1]kernel.Row // minus the mean of x, as a map of the factors and 1
	second  kernel.Matrix           // the posterior mean of xxᵀ
	work    [2]kernel.Matrix

	g, dG [terms * terms]float64
	h, dh [terms]float64
}

func newBand(b prep.Band, clipped []bool, family *Shape, basis kernel.Basis, p Priors, images int) band {
	factor, scatter := p.dilation()
	rest := b.Wavelength / factor
	own := band{basis: basis, height: height(b, clipped), red: redness(rest), shares: knotShares(rest, math.Hypot(passbandBlur, scatter/2))}
	loose := heightScatter
	if p.learning {
		loose = 0
	}
	own.lift, own.liftT = liftOf(family.seriesAt(own.shares), p.Flexibility, loose)
	for i := range own.sizes {
		own.sizes[i] = floats.Norm(own.lift[i][:], 2)
	}
	time, flux, err := withLimits(b)
	weight := make([]float64, len(flux))
	for i := range flux {
		if flux[i] /= own.height; clipped[i] {
			continue
		}
		if weight[i] = 1 / math.Hypot(err[i]/own.height, peakFloor); i < len(b.Time) {
			own.kept++
		}
	}
	own.points = kernel.NewBand(time, flux, weight, basis, images)
	return own.clone()
}

// height is a peak flux that one noisy point cannot inflate much.
func height(b prep.Band, clipped []bool) float64 {
	top := 0.0
	for i, flux := range b.Flux {
		if !clipped[i] {
			top = max(top, flux-b.Err[i])
		}
	}
	return max(top, slices.Min(b.Err))
}

func (b band) clone() band {
	b.points, b.bandScratch = b.points.Clone(), new(bandScratch)
	return b
}

// cross sets out to AᵀB, for the first rows columns of A.
func cross(out *kernel.Matrix, a, b []kernel.Row, rows int) {
	clear(out[:])
	kernel.AddCross(out, a, b, rows)
}

// eliminate adds what the band says of the factors to their quadratic form, which is a Schur complement.
// It returns the log determinant of the deviates' precision.
func (b *band) eliminate(shape *kernel.Shape, trust, stiffness float64, form *kernel.Matrix) float64 {
	b.basis.Gamma = -b.basis.Beta * (shape.B - shape.Sigma*shape.Sigma)
	b.points.SetGamma(b.basis.Gamma)
	b.points.Forward(shape, b.g[:], b.h[:])
	reach := 0.0
	for i, h := range b.h {
		reach += b.sizes[i] * math.Sqrt(math.Abs(b.g[i*terms+i]))
		copy(b.squares[i][:terms], b.g[i*terms:])
		b.squares[i][terms], b.squares[terms][i] = -h, -h
	}
	if !(trust*reach*reach < mostSquares) {
		return math.NaN()
	}
	b.squares[terms][terms] = b.points.SumSquares()

	half, whole := &b.work[0], &b.work[1]
	cross(half, b.squares[:terms+1], b.lift[:], terms+1)
	kernel.AddScaled(half, trust-1, half, terms+1)
	cross(whole, b.lift[:terms+1], half[:], deviates)
	for i := range terms {
		whole[i][i] += stiffness
		b.inverse[i] = whole[i]
		clear(b.inverse[i][terms:])
	}
	lnDet := kernel.Invert(&b.inverse, terms)

	// The form is taken at the deviates' mean, so that an error in the inverse can only raise it.
	for k := range b.along {
		b.along[k] = kernel.Row{}
		kernel.AddRows(&b.along[k], whole[terms+k][:terms], b.inverse[:])
		b.along[k][terms+k] = -1
		half[k] = kernel.Row{}
		kernel.AddRows(&half[k], b.along[k][:], whole[:])
		for j := range k + 1 {
			form[k][j] += floats.Dot(half[k][:], b.along[j][:])
			form[j][k] = form[k][j]
		}
	}
	return lnDet
}

// substitute completes the posterior, given the mean of uuᵀ, where u is the factors and 1.
func (b *band) substitute(shared *kernel.Matrix) {
	cross(&b.work[0], shared[:factors+1], b.along[:], factors+1)
	b.second = b.inverse
	kernel.AddCross(&b.second, b.along[:], b.work[0][:], deviates)
}

// products is the posterior mean of aaᵀ, where a is the coefficients and 1. It lasts until the next call on the band.
func (b *band) products() *kernel.Matrix {
	cross(&b.work[0], b.second[:], b.liftT[:], deviates)
	cross(&b.work[1], b.liftT[:], b.work[0][:], terms+1)
	return &b.work[1]
}

// slopes differentiates the log likelihood in the shape, whose σ it needs again. It returns the slope in trust.
func (b *band) slopes(trust, sigma float64, shape *kernel.Shape) (dTrust float64) {
	products := b.products()
	for i := range terms {
		floats.ScaleTo(b.dG[i*terms:][:terms], -trust/2, products[i][:terms])
		b.dh[i] = trust * products[terms][i]
	}
	b.points.Backward(b.dG[:], b.dh[:], shape)
	// The series moves with the peak, at b − σ².
	later := -b.basis.Beta * kernel.GammaSlope(b.g[:], b.h[:], b.dG[:], b.dh[:])
	shape.B += later
	shape.Sigma -= 2 * sigma * later
	return (floats.Dot(b.dG[:], b.g[:])+floats.Dot(b.dh[:], b.h[:]))/trust - b.points.SumSquares()/2
}

// covariance is the posterior's, over x but for its constant, row by row.
func (b *band) covariance() []float64 {
	mean, covariance := &b.second[constant], make([]float64, constant*constant)
	for i := range constant {
		floats.AddScaledTo(covariance[i*constant:][:constant], b.second[i][:constant], -mean[i], mean[:constant])
	}
	return covariance
}

// coefficients draws from the posterior, or gives its mean when rng is nil.
func (b *band) coefficients(rng *rand.Rand) []float64 {
	x := b.second[constant]
	if root := b.covariance(); rng != nil && kernel.Cholesky(root, constant) {
		var noise [constant]float64
		for i := range noise {
			noise[i] = rng.NormFloat64()
			x[i] += floats.Dot(root[i*constant:][:i+1], noise[:i+1])
		}
	}
	var a kernel.Row
	kernel.AddRows(&a, x[:], b.liftT[:])
	return a[:terms]
}

// freedom is how many of its own deviates and of the factors this band's data pinned down.
func (b *band) freedom(trust float64) (n float64) {
	products := b.products()
	mean := products[terms][:terms]
	for i := range terms {
		g := b.g[i*terms:][:terms]
		n += floats.Dot(g, products[i][:terms]) - mean[i]*floats.Dot(g, mean)
	}
	return trust * n
}
