package paper

import (
	"math"

	"unblend/fit/internal/kernel"
)

// Given the shape, a band's flux is linear in a = C₀·(1, C₁, …, C₄). These five are nearly collinear
// and press against their priors, which defeats a sampler. So each coordinate names a quantile of a
// logistic curve that imitates the distribution of aₖ given a₀ … aₖ₋₁, cut to aₖ's range. With
// its Jacobian the map is exact; a poor imitation costs only speed.

const (
	// The logistic's scale is a standard deviation over this. 1.6 would match a Gaussian
	// best, but a wider curve bends less where it is cut, and allows longer steps.
	sharpness = 1.1
	// This many scales outside the range, the cut logistic is an exponential wherever its centre lies.
	farOutside = 40
)

// box is the prior on the coefficients, and a Gaussian that stands in for it. Its
// centre and widths are tuned for effective draws per gradient.
type box struct {
	first, rest     [2]float64
	precision, pull [terms]float64 // pull is the precision times the mean
}

func newBox(c0, c [2]float64) box {
	b := box{first: c0, rest: c}
	typical := c0[0] + 0.1875*width(c0)
	b.precision[0] = 25 / (width(c0) * width(c0))
	b.pull[0] = b.precision[0] * typical
	for k := 1; k < terms; k++ {
		b.precision[k] = 30 / math.Pow(typical*width(c), 2)
		b.pull[k] = b.precision[k] * typical * (c[0] + c[1]) / 2
	}
	return b
}

// solver maps one band's coordinates to its coefficients, and differentiates the map.
type solver struct {
	g, dG [terms * terms]float64
	h, dh [terms]float64

	// After elimination, aₖ has mean offset[k] - Σ slope[k][j] aⱼ over j < k, and variance[k].
	slope            [terms][terms]float64
	offset, variance [terms]float64

	cuts [terms]cut
	a    [terms]float64
}

// cut is a quantile of a cut logistic. The range runs from low to -high, in scales from the centre.
type cut struct {
	scale, invScale, low, high, z float64
	oddsLow, oddsHigh, v          float64 // exp(low), exp(high), and the coordinate's odds rescaled to the cut
}

func (s *solver) eliminate(b *box) {
	rows, right := &s.slope, &s.offset
	for i := range terms {
		rows[i] = [terms]float64(s.g[i*terms:])
		rows[i][i] += b.precision[i]
		right[i] = s.h[i] + b.pull[i]
	}
	for k := terms - 1; k >= 0; k-- {
		row, variance := &rows[k], 1/rows[k][k]
		for i := k - 1; i >= 0; i-- {
			factor := row[i] * variance
			for j := 0; j <= i; j++ {
				rows[i][j] -= factor * row[j]
			}
			right[i] -= factor * right[k]
			row[i] = factor
		}
		right[k] *= variance
		s.variance[k], s.cuts[k].invScale = variance, sharpness*math.Sqrt(row[k])
		s.cuts[k].scale = s.cuts[k].invScale * variance * (1 / (sharpness * sharpness))
	}
}

// place sets aₖ. It carries the odds of both tails, so that neither cancels.
func (s *solver) place(b *box, k int, odds float64) {
	c, mean, bottom, top := &s.cuts[k], s.offset[k], b.first[0], b.first[1]
	if k > 0 {
		bottom, top = b.rest[0]*s.a[0], b.rest[1]*s.a[0]
	}
	for j := range k {
		mean -= s.slope[k][j] * s.a[j]
	}
	if reach := farOutside * c.scale; mean < bottom-reach {
		mean = bottom - reach
	} else if mean > top+reach {
		mean = top + reach
	}
	c.low, c.high = (bottom-mean)*c.invScale, (mean-top)*c.invScale
	c.oddsLow, c.oddsHigh = tailOdds(c.low), tailOdds(c.high)
	c.v = odds * (1 + c.oddsLow) / (1 + c.oddsHigh)
	c.z = kernel.Log1((c.oddsLow + c.v) / (1 + c.v*c.oddsHigh))
	s.a[k] = mean + c.scale*c.z
}

// tailOdds stops short of subnormal numbers.
func tailOdds(z float64) float64 {
	if z < -300 {
		return 0
	}
	return kernel.Exp1(z)
}

// backward returns hᵀa - aᵀGa/2 and multiplies in the Jacobian. It fills the
// gradient of both in the coordinates, and in G and h.
func (s *solver) backward(b *box, grad []float64, jacobian *logProduct) (fit float64) {
	var da, dMean, dLogScale [terms]float64
	for i := range terms {
		da[i] = s.h[i]
		for j := range terms {
			da[i] -= s.g[i*terms+j] * s.a[j]
		}
		fit += 0.5 * s.a[i] * (s.h[i] + da[i])
	}
	inverse := 1 / s.a[0] // from aₖ to Cₖ
	jacobian.times(inverse * inverse * inverse * inverse)
	da[0] -= (terms - 1) * inverse

	for k := terms - 1; k >= 0; k-- {
		c := &s.cuts[k]
		stretch, dCoordinate, dLow, dHigh := c.backward(da[k] * c.scale)
		jacobian.times(stretch * c.scale)
		grad[k] = dCoordinate
		dMean[k] = da[k] + (dHigh-dLow)*c.invScale
		dLogScale[k] = 1 + da[k]*c.scale*c.z - dLow*c.low - dHigh*c.high
		for j := range k {
			da[j] -= dMean[k] * s.slope[k][j]
		}
		if k > 0 {
			da[0] += (dLow*b.rest[0] - dHigh*b.rest[1]) * c.invScale
		}
	}
	s.unwind(&dMean, &dLogScale)
	return fit
}

// backward returns dz/d(coordinate), and the derivatives of dz·z + the log of that.
func (c *cut) backward(dz float64) (stretch, dCoordinate, dLow, dHigh float64) {
	under, over := 1/(c.oddsLow+c.v), 1/(1+c.v*c.oddsHigh)
	f, g, both := c.v*under, c.v*c.oddsHigh*over, c.oddsLow*c.oddsHigh
	stretch = f * over * (1 - both)
	dCoordinate = dz*stretch + 1 - f - g
	narrow := both / (1 - both)
	dLow = (dz-1)*c.oddsLow*under - narrow + dCoordinate*c.oddsLow/(1+c.oddsLow)
	dHigh = -(dz+1)*g - narrow - dCoordinate*c.oddsHigh/(1+c.oddsHigh)
	return stretch, dCoordinate, dLow, dHigh
}

// unwind takes the derivatives in each conditional mean and log scale back
// through the elimination to G and h, and adds those of the fit itself.
func (s *solver) unwind(dMean, dLogScale *[terms]float64) {
	var d [terms][terms]float64 // symmetric, and twice the derivative in G
	var dRight [terms]float64
	for k := range terms {
		slope, offset, own := &s.slope[k], s.offset[k], dMean[k]*s.variance[k]
		right, pivot := own, -dLogScale[k]*s.variance[k]-2*own*offset
		for i := range k {
			direct, through := own*s.a[i]+dRight[i]*offset, 0.0
			for j := range k {
				through += d[i][j] * slope[j]
			}
			d[k][i], d[i][k] = -direct-through, -direct-through
			pivot += (2*direct + through) * slope[i]
			right -= dRight[i] * slope[i]
		}
		d[k][k], dRight[k] = pivot, right
	}
	for i, a := range &s.a {
		s.dh[i] = dRight[i] + a
		row := (*[terms]float64)(s.dG[i*terms:])
		for j := range row {
			row[j] = 0.5 * (d[i][j] - a*s.a[j])
		}
	}
}
