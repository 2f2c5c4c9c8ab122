package blend

import (
	"math"

	"unblend/fit/internal/kernel"
)

// linear integrates out the coefficients a of y = Φa + noise in one band, where Φ and y are already divided by the
// errors. Each coefficient is a unit Gaussian of the band's own, plus l times one that all bands have in common.
//
// With A = ΦᵀΦ + I, h = Φᵀy, S = I + l Σ_bands(I − A⁻¹) l and t = l Σ_bands A⁻¹h,
//
//	ln L = ½ Σ_bands (hᵀA⁻¹h − yᵀy − ln|A|) + ½ (tᵀS⁻¹t − ln|S|).
type linear struct {
	design, slopes []kernel.Row // Φ, and minus the slope of ln L in each of its entries
	y, miss        []float64    // miss is y less the posterior mean of Φa

	inverse    kernel.Matrix // A⁻¹
	own        kernel.Row    // A⁻¹h
	mean       kernel.Row    // of a
	covariance kernel.Matrix // of a
}

// joint holds the common coefficients' part.
type joint struct {
	state
	shared           kernel.Row    // l
	common           kernel.Row    // the posterior mean of l times the common coefficients
	commonCovariance kernel.Matrix // S⁻¹, and after condition their covariance, l S⁻¹ l
	spare            kernel.Matrix
}

func newLinear(points int) linear {
	return linear{design: make([]kernel.Row, points), slopes: make([]kernel.Row, points), y: make([]float64, points), miss: make([]float64, points)}
}

// integrate returns the band's own part of ln L.
func (l *linear) integrate(n int) float64 {
	var h kernel.Row
	l.inverse, l.own = kernel.Matrix{}, kernel.Row{}
	kernel.AddCross(&l.inverse, l.design, l.design, n)
	kernel.AddRows(&h, l.y, l.design)
	size := 0.0
	for k := range n {
		l.inverse[k][k]++
		size += l.inverse[k][k]
	}
	if size > 1e12 { // rounding would swamp the result, and an optimiser would take that for a peak
		return math.NaN()
	}
	misfit := kernel.Invert(&l.inverse, n)
	kernel.AddRows(&l.own, h[:n], l.inverse[:n])
	for _, y := range l.y {
		misfit += y * y
	}
	return (dot(&h, &l.own, n) - misfit) / 2
}

// share returns the common part of ln L.
func (j *joint) share(bands []*band, n int, shared *kernel.Row) float64 {
	var t kernel.Row
	s := &j.commonCovariance
	*s, j.shared, j.common = kernel.Matrix{}, *shared, kernel.Row{}
	for _, b := range bands {
		addScaled(&t, 1, &b.own)
		kernel.AddScaled(s, -1, &b.inverse, n)
	}
	for k := range n {
		s[k][k] += float64(len(bands))
	}
	kernel.Sandwich(s, shared, n)
	for k := range n {
		s[k][k]++
		t[k] *= shared[k]
	}
	lnDet := kernel.Invert(s, n)
	kernel.AddRows(&j.common, t[:n], s[:n])
	explained := dot(&t, &j.common, n)
	for k := range n {
		j.common[k] *= shared[k]
	}
	return (explained - lnDet) / 2
}

// condition must come once between share and any band's solve.
func (j *joint) condition(n int) { kernel.Sandwich(&j.commonCovariance, &j.shared, n) }

// solve finds the posterior of a band's coefficients: A⁻¹(h + common), and A⁻¹ + A⁻¹ l S⁻¹ l A⁻¹.
func (l *linear) solve(j *joint, n int) {
	l.mean, l.covariance, j.spare = l.own, l.inverse, kernel.Matrix{}
	kernel.AddRows(&l.mean, j.common[:n], l.inverse[:n])
	kernel.AddCross(&j.spare, j.commonCovariance[:n], l.inverse[:n], n)
	kernel.AddCross(&l.covariance, l.inverse[:n], j.spare[:n], n)
	kernel.Residuals(l.miss, l.y, l.design, &l.mean)
}

// differentiate fills slopes and miss, which is minus the slope of ln L in y.
func (l *linear) differentiate(j *joint, n int) {
	l.solve(j, n)
	var minus kernel.Row
	addScaled(&minus, -1, &l.mean)
	kernel.Transform(l.slopes, l.design, l.miss, n, &l.covariance, &minus)
}
