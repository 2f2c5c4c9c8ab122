package smooth

import "math/rand/v2"

// settle finds the posterior of the process at some values.
func (m *Model) settle(values []float64) {
	m.parse(values)
	m.likelihood()
	m.joint.Condition(terms)
}

// Fluxes gives each image's flux in one channel at these times.
// The process is drawn from its posterior with rng, or set to its mean when rng is nil.
func (m *Model) Fluxes(values []float64, channel int, times []float64, rng *rand.Rand) [][]float64 {
	m.settle(values)
	at := m.channels[channel]
	f, b := m.filters[at.filter], m.bump(at.filter)
	f.Solve(&m.joint, terms)
	process, fluxes := f.Draw(terms, rng), make([][]float64, m.images)
	for j := range fluxes {
		fluxes[j] = make([]float64, len(times))
		for i, t := range times {
			var s spot
			m.shine(&s, f, &b, j, t, 1, at.offset)
			fluxes[j][i] = s.h[0]
			for k, a := range process {
				fluxes[j][i] += b.rough * spectrum[k] * a * s.h[k+1]
			}
		}
	}
	return fluxes
}

// Parameters is the effective number that shape the curves. Those of the bump do little that the process could not.
func (m *Model) Parameters(values []float64) float64 {
	m.settle(values)
	count := float64(perImage*(m.images-1) + len(m.filters))
	for _, f := range m.filters {
		f.Differentiate(&m.joint, terms)
		for i := range f.points {
			count += f.Leverage(i, terms)
		}
	}
	return count
}
