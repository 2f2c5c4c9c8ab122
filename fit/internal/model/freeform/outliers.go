package freeform

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/infer"
	"unblend/fit/internal/prep"
)

// limitSigmas is how many standard deviations a flux at the limit lies from a non-detection.
const limitSigmas = 2

// withLimits gives a band's points and then its non-detections, each as a flux of 0 with a wide error: a Gaussian
// keeps the coefficients' integral exact. A limit among the detections would add nothing but that error's bias.
func withLimits(b prep.Band) (time, flux, err []float64) {
	const near = 4 // days
	time, flux, err = slices.Clone(b.Time), slices.Clone(b.Flux), slices.Clone(b.Err)
	for i, t := range b.LimitTime {
		next, _ := slices.BinarySearch(b.Time, t)
		among := next > 0 && next < len(b.Time) && min(t-b.Time[next-1], b.Time[next]-t) < near
		if !among && b.LimitFlux[i] > 0 {
			time, flux, err = append(time, t), append(flux, 0), append(err, b.LimitFlux[i]/limitSigmas)
		}
	}
	return time, flux, err
}

// noneClipped has a mark for each of what withLimits gives.
func noneClipped(bands []prep.Band) (clipped [][]bool) {
	for _, b := range bands {
		time, _, _ := withLimits(b)
		clipped = append(clipped, make([]bool, len(time)))
	}
	return clipped
}

// clip marks the outliers from a family's best fit, refitting between rounds, and reports whether there were any.
func (q query) clip(c candidate, clipped [][]bool) (marked bool) {
	m, x := New(q.bands, clipped, c.family, q.priors, q.images), c.Best
	for round := 0; round < clipRounds && m.clip(x, q.clipAt, clipped); round++ {
		m = New(q.bands, clipped, c.family, q.priors, q.images)
		x, marked = infer.Summit(m, x).X, true
	}
	return marked
}

// clip marks each band's worst outliers from the fit at x, and reports whether there were any.
// It spares lesser ones, since a gross outlier drags the fit away from its neighbours.
func (m *Model) clip(x []float64, limit float64, clipped [][]bool) (marked bool) {
	m.transform(x)
	m.placeImages()
	m.solve(m.envelopeOf)
	for j, marks := range clipped {
		misses := make([]float64, len(marks))
		m.bands[j].points.Residuals(m.bands[j].coefficients(nil), misses)
		worst := floats.Norm(misses, math.Inf(1))
		for i, miss := range misses {
			if math.Abs(miss) > max(limit*m.value[m.errorScale()], worst/2) {
				marks[i], marked = true, true
			}
		}
	}
	return marked
}
