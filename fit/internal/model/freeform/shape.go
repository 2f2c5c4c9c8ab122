package freeform

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/kernel"
)

// The series has ten terms in the log of the time since onset, counted from the log-normal's peak. A band's shape
// therefore stretches with its time scale, and needs no redshift.
const terms = 10

var basis = kernel.Basis{Terms: terms, Beta: 0.6}

// A supernova is not a log-normal: it starts sooner, has a longer tail, and in the red a second bump. These are the
// usual departure and its scatter, as shares of the peak, against the log of time over the time of the peak.
// They began as the values most likely for unlensed Type Ia supernovae; docs/method.md has the rest.
var (
	knots     = []float64{-2.8, -2, -1.4, -0.9, -0.45, 0, 0.35, 0.7, 1.1, 1.6, 2.2}
	departure = []float64{0, 0.013, 0.053, 0.084, -0.01, 0, 0.045, -0.026, 0.025, 0.03, 0.056}
	scatter   = []float64{0.003, 0.003, 0.016, 0.04, 0.09, 0.076, 0.14, 0.17, 0.072, 0.02, 0.08}
)

const (
	usualSigma     = 0.46 // of the log-normal that the departures are measured from
	coherence      = 0.5  // the span of log time over which departures move together
	roughness      = 0.003
	heightVariance = 0.15
)

// Redder bands peak later and depart more. Both are powers of the wavelength over that of r.
const (
	lagPower     = 0.4
	scatterPower = 3.5
)

// redness is the log of that ratio, held within the optical, and 0 for an unknown band.
func redness(wavelength float64) float64 {
	if wavelength == 0 {
		return 0
	}
	return math.Log(min(max(wavelength, 4500), 8000) / 6300)
}

// shapePrior is the Gaussian prior on one band's coefficients, for a curve that peaks near 1.
type shapePrior struct {
	precision []float64
	pull      []float64 // the precision times the mean
	cost      float64   // the mean times pull
	lnDet     float64   // of the precision
}

// newShapePrior scales the usual scatter by size.
func newShapePrior(size float64) shapePrior {
	mean, wander := usualSeries()
	var covariance mat.Dense
	covariance.Scale(size*size, wander)
	covariance.RankOne(&covariance, heightVariance, mean, mean)

	root := covariance.RawMatrix().Data
	kernel.Cholesky(root, terms)
	p := shapePrior{precision: make([]float64, terms*terms), lnDet: -kernel.LogDet(root, terms)}
	kernel.Inverse(root, p.precision, terms)
	var pull mat.VecDense
	pull.MulVec(mat.NewDense(terms, terms, p.precision), mean)
	p.pull, p.cost = pull.RawVector().Data, mat.Dot(mean, &pull)
	return p
}

// usualSeries gives the mean and covariance of the coefficients that best follow the departures.
var usualSeries = sync.OnceValues(func() (*mat.VecDense, *mat.Dense) {
	const dates, first, last = 60, -2.5, 2.1
	var usual, spread interp.FritschButland
	// Fit and Solve fail only on malformed tables, and these are fixed.
	_, _ = usual.Fit(knots, departure), spread.Fit(knots, scatter)

	design, offsets, wander := mat.NewDense(dates, terms, nil), mat.NewVecDense(dates, nil), mat.NewSymDense(dates, nil)
	lnTime := func(i int) float64 { return first + (last-first)*float64(i)/(dates-1) }
	for i := range dates {
		u := lnTime(i)
		for k := range terms {
			var unit [terms]float64
			unit[k] = 1
			design.Set(i, k, basis.Flux(usualSigma*usualSigma, usualSigma, unit[:], math.Exp(u)))
		}
		offsets.SetVec(i, usual.Predict(u))
		for j := range i + 1 {
			apart := (u - lnTime(j)) / coherence
			wander.SetSym(i, j, spread.Predict(u)*spread.Predict(lnTime(j))*math.Exp(-apart*apart/2))
		}
		wander.SetSym(i, i, wander.At(i, i)+roughness*roughness)
	}

	var mean mat.VecDense
	var half, covariance mat.Dense
	_, _ = mean.SolveVec(design, offsets), half.Solve(design, wander)
	_ = covariance.Solve(design, half.T())
	mean.SetVec(0, mean.AtVec(0)+1)
	return &mean, &covariance
})
