package template

import (
	"math"

	"unblend/fit/internal/kernel"
)

// linear integrates out the coefficients a of y = Φa + noise, where Φ and y are already divided by the errors.
//
// With β the inverse square of the error scale, P the prior precisions, A = βΦᵀΦ + P and h = βΦᵀy,
//
//	ln L = ½ (hᵀA⁻¹h − βyᵀy − ln|A| + ln|P| + N ln β).
//
// The prior variances are relative to level, the squared amplitude of the bare template, so that a deviation is
// a share of the supernova's flux whatever the ratios of its images.
type linear struct {
	columns        int
	design, slopes []row // Φ, and the slope of ln L in each of its entries
	y              []float64
	yy             float64

	beta, level    float64
	cross, norm    float64 // the template column times y, and times itself
	misfit         float64 // βyᵀy − hᵀA⁻¹h
	precision      row
	whitened, mean row
	factor         [maxColumns]row // the Cholesky factor of A, with its diagonal inverted
	inverse        [maxColumns]row
}

// levelDamping keeps the amplitude finite when no point sees the supernova.
const levelDamping = 0.1

func newLinear(points, columns int) linear {
	return linear{columns: columns, design: make([]row, points), slopes: make([]row, points), y: make([]float64, points)}
}

// integrate returns ln L, given the relative prior variances and the log of the error scale.
func (l *linear) integrate(variance *row, noise float64) float64 {
	h := &l.whitened
	kernel.Gram(l.design, l.y, l.columns, &l.factor, h)
	l.beta, l.cross, l.norm = math.Exp(-2*noise), h[amplitudeColumn], l.factor[0][0]+levelDamping
	l.level = (l.cross*l.cross + l.norm) / (l.norm * l.norm)
	l.misfit = l.beta * l.yy
	shrinkage := 1.0 // |P| / |A|
	for i := range l.columns {
		ri := &l.factor[i]
		for j := range i {
			rj, sum := &l.factor[j], l.beta*ri[j]
			for k, v := range ri[:j] {
				sum -= v * rj[k]
			}
			ri[j] = sum * rj[j]
		}
		l.precision[i] = 1 / (variance[i] * l.level)
		pivot, sum := l.beta*ri[i]+l.precision[i], l.beta*h[i]
		for k, v := range ri[:i] {
			pivot -= v * v
			sum -= v * h[k]
		}
		ri[i] = 1 / math.Sqrt(pivot)
		h[i] = sum * ri[i]
		l.misfit -= h[i] * h[i]
		shrinkage *= l.precision[i] * ri[i] * ri[i]
	}
	return (math.Log(shrinkage)-l.misfit)/2 - float64(len(l.y))*noise
}

// solve returns the coefficients whose whitened values are w. Those of l.whitened are the posterior mean,
// and adding unit Gaussian noise gives a posterior draw.
func (l *linear) solve(w row) row {
	clear(w[l.columns:])
	for i := l.columns - 1; i >= 0; i-- {
		ri := &l.factor[i]
		w[i] *= ri[i]
		for k, v := range ri[:i] {
			w[k] -= v * w[i]
		}
	}
	return w
}

// invert fills mean, and inverse with A⁻¹.
func (l *linear) invert() {
	l.mean = l.solve(l.whitened)
	n := l.columns
	for j := n - 1; j >= 0; j-- {
		var column row
		for k := j + 1; k < n; k++ {
			column[k] = l.factor[k][j] * l.factor[j][j]
		}
		below, diagonal := column[j+1:n], square(l.factor[j][j])
		for i := j + 1; i < n; i++ {
			sum, ri := 0.0, l.inverse[i][j+1:n]
			for k, v := range below {
				sum -= v * ri[k]
			}
			l.inverse[i][j], l.inverse[j][i] = sum, sum
			diagonal -= sum * column[i]
		}
		l.inverse[j][j] = diagonal
	}
}

// differentiate fills slopes and byVariance (the slopes in each ln prior variance), and returns the slope in ln error scale.
// levelSlope is the slope in ln level of terms outside ln L.
func (l *linear) differentiate(levelSlope float64, byVariance *row) (byNoise float64) {
	l.invert()
	byNoise = l.misfit - float64(len(l.y))
	var minus [maxColumns]row // −β(A⁻¹ + aaᵀ)
	var along row
	for k := range l.columns {
		byVariance[k] = (l.precision[k]*(square(l.mean[k])+l.inverse[k][k]) - 1) / 2
		levelSlope += byVariance[k]
		byNoise -= 2 * byVariance[k]
		along[k] = l.beta * l.mean[k]
		for j := range l.columns {
			minus[k][j] = -l.beta*l.inverse[k][j] - along[k]*l.mean[j]
		}
	}
	top := l.cross*l.cross + l.norm
	along[amplitudeColumn] += levelSlope * 2 * l.cross / top
	minus[0][0] += levelSlope * 2 * (1/top - 2/l.norm)
	kernel.Transform(l.slopes, l.design, l.y, l.columns, &minus, &along)
	return byNoise
}

func dot(r, other *row) (sum float64) {
	for k, v := range r {
		sum += v * other[k]
	}
	return sum
}
