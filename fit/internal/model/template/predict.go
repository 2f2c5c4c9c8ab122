package template

import (
	"math"
	"math/rand/v2"
)

// Fluxes gives each image's flux in one band at these times, for parameters in the order of Names.
// The linear terms are drawn from their posterior with rng, or set to its mean when rng is nil.
func (m *Model) Fluxes(values []float64, band int, times []float64, rng *rand.Rand) [][]float64 {
	var p params
	m.decode(m.coordinates(values), &p)
	b := m.bands[band]
	m.fitBand(b, &p)
	whitened := b.whitened
	for k := 0; k < b.columns && rng != nil; k++ {
		whitened[k] += rng.NormFloat64()
	}
	terms, table, pace := b.solve(whitened), waveTable(), math.Exp(-p.lnScale)
	fluxes := make([][]float64, m.images)
	for j := range fluxes {
		fluxes[j] = make([]float64, len(times))
		for i, t := range times {
			var r row
			var s spot
			if s.locate((t-p.peak-p.delay[j])*pace, &p, *b.shape) {
				s.add(&r, j, p.share[j], table)
			}
			fluxes[j][i] = b.unit * dot(&r, &terms)
		}
	}
	return fluxes
}

// Parameters is the effective number of parameters that shape the curves at these values.
func (m *Model) Parameters(values []float64) float64 {
	m.LogDensity(m.coordinates(values), nil)
	count := float64(m.layout.rough)
	for _, b := range m.bands {
		b.invert()
		for k := range b.columns {
			count += 1 - b.precision[k]*b.inverse[k][k]
		}
	}
	return count
}
