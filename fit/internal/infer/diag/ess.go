package diag

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// ess sums the autocorrelations by Geyer's initial monotone sequence. It centres the halves in place.
func ess(halves [][]float64) float64 {
	if len(halves) == 0 || len(halves[0]) < 3 {
		return math.NaN()
	}
	within, total := variances(halves)
	if total <= 0 {
		return math.NaN()
	}
	n := len(halves[0])
	lags := newAutocovariance(halves)
	correlation := func(lag int) float64 { return 1 - (within-lags.at(lag))/total }

	even, odd := 1.0, correlation(1)
	time, bound, lag := -1.0, math.Inf(1), 0
	for ; lag < n-5 && even+odd > 0; lag += 2 {
		bound = min(bound, even+odd)
		time += 2 * bound
		even, odd = correlation(lag+2), correlation(lag+3)
	}
	if even > 0 || even+odd >= 0 {
		time += even
	}
	if lag == 0 {
		time += 2
	}
	draws := float64(n * len(halves))
	return draws / max(time, 1/math.Log10(draws))
}

// Chains that mix need a few lags, which are cheapest one by one. Past this many, a transform gives them all.
const directLags = 128

// autocovariance gives the mean over chains at each lag.
type autocovariance struct {
	centred [][]float64
	all     []float64
}

func newAutocovariance(halves [][]float64) *autocovariance {
	for _, half := range halves {
		floats.AddConst(-floats.Sum(half)/float64(len(half)), half)
	}
	return &autocovariance{centred: halves}
}

func (a *autocovariance) at(lag int) float64 {
	n, sum := len(a.centred[0]), 0.0
	if lag < directLags {
		for _, half := range a.centred {
			sum += floats.Dot(half[:n-lag], half[lag:])
		}
	} else {
		if a.all == nil {
			a.transform()
		}
		sum = a.all[lag]
	}
	return sum / float64(n*len(a.centred))
}

func (a *autocovariance) transform() {
	size := 1
	for size < 2*len(a.centred[0]) {
		size *= 2
	}
	fft, padded := fourier.NewFFT(size), make([]float64, size)
	spectrum, power := make([]complex128, size/2+1), make([]complex128, size/2+1)
	for _, half := range a.centred {
		copy(padded, half)
		for i, c := range fft.Coefficients(spectrum, padded) {
			power[i] += complex((real(c)*real(c)+imag(c)*imag(c))/float64(size), 0)
		}
	}
	a.all = fft.Sequence(padded, power)
}
