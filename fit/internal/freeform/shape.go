package freeform

import (
	"math"
	"os"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/kernel"
)

func T(name string, v float64) float64 {
	if s := os.Getenv(name); s != "" {
		v, _ = strconv.ParseFloat(s, 64)
	}
	return v
}

var terms = int(T("K", 10))

// shapePrior is a Gaussian prior on one band's Chebyshev coefficients, about a bare log-normal of height 1.
type shapePrior struct {
	basis     kernel.Basis
	precision []float64
	lnDet     float64 // of the precision
}

// newShapePrior makes the series stand for a smooth random departure from the log-normal. pace is how many times
// slower than a Type Ia the event is, and span the days that the series must cover.
func newShapePrior(pace, span, size float64) shapePrior {
	const dates = 48
	knee := T("KNEE", 25) * pace
	warp := func(tau float64) float64 { return math.Log(tau) + tau/knee }
	first, last := 2*pace, max(span, 80*pace)
	low, high := warp(4*pace), warp(80*pace)
	scale := 2 / (high - low)
	basis := kernel.Basis{Terms: terms, Alpha: scale / knee, Beta: scale, Gamma: -1 - scale*low}

	sigma := T("SREF", 0.6)
	b := math.Log(T("MREF", 22)*pace) + sigma*sigma
	design, wander := mat.NewDense(dates, terms, nil), mat.NewSymDense(dates, nil)
	taus, sizes := make([]float64, dates), make([]float64, dates)
	for i := range dates {
		tau := first * math.Pow(last/first, math.Pow(float64(i)/(dates-1), 0.7))
		unit := make([]float64, terms)
		for k := range terms {
			clear(unit)
			unit[k] = 1
			design.Set(i, k, basis.Flux(b, sigma, unit, tau))
		}
		u := math.Log(tau/(T("DPEAK", 40)*pace)) / T("DWID", 0.7)
		taus[i], sizes[i] = tau, size*T("DEV", 0.1)*math.Exp(-u*u/2)
		for j := range i + 1 {
			gap := (warp(tau) - warp(taus[j])) / T("ELL", 0.5)
			wander.SetSym(i, j, sizes[i]*sizes[j]*math.Exp(-gap*gap/2))
		}
		wander.SetSym(i, i, wander.At(i, i)+math.Pow(T("JIT", 0.003)*size, 2))
	}
	// The covariance of the series that best follow such departures.
	var half, covariance mat.Dense
	_ = half.Solve(design, wander)
	_ = covariance.Solve(design, half.T())
	covariance.Set(0, 0, covariance.At(0, 0)+0.25)

	p := shapePrior{basis: basis, precision: make([]float64, terms*terms)}
	root := covariance.RawMatrix().Data
	kernel.Cholesky(root, terms)
	kernel.Inverse(root, p.precision, terms)
	p.lnDet = -kernel.LogDet(root, terms)
	return p
}
