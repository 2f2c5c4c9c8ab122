package freeform

import (
	"math"

	"unblend/fit/internal/kernel"
)

// placeImages scales the ratios so that the images' sum peaks near 1. The coefficients then stay at the size that
// their prior expects whatever the delays and ratios; otherwise that prior would favour long delays.
func (m *Model) placeImages() {
	s := &m.shape
	s.Start[0], s.Ratio[0] = m.value[m.start()], 1
	for i := 1; i < m.images; i++ {
		s.Start[i], s.Ratio[i] = s.Start[0]+m.value[2*i-2], m.value[2*i-1]
	}
	square := 0.0
	for i := range m.images {
		square += s.Ratio[i] * s.Ratio[i]
		m.overlap[i][i] = 1
		for k := range i {
			apart := (s.Start[i] - s.Start[k]) / m.peakDays
			m.overlap[i][k] = kernel.Exp1(-apart * apart / 2)
			m.overlap[k][i] = m.overlap[i][k]
			square += 2 * s.Ratio[i] * s.Ratio[k] * m.overlap[i][k]
		}
	}
	m.norm = 1 / math.Sqrt(square)
	for i := range m.images {
		s.Ratio[i] *= m.norm
	}
}

// imageSlopes carries a gradient in the scaled images back through placeImages.
func (m *Model) imageSlopes(images *kernel.Shape) {
	s, along, reach := &m.shape, 0.0, m.peakDays
	for i := range m.images {
		along += images.Ratio[i] * s.Ratio[i]
		m.slope[m.start()] += images.Start[i]
	}
	for i := 1; i < m.images; i++ {
		ratio, delay := images.Ratio[i], images.Start[i]
		for k := range m.images {
			shared := along * s.Ratio[k] * m.overlap[i][k]
			ratio -= shared
			delay += shared * s.Ratio[i] * (s.Start[i] - s.Start[k]) / (reach * reach)
		}
		m.slope[2*i-2], m.slope[2*i-1] = delay, m.norm*ratio
	}
}

// shear is how far the start's coordinate lies above its logit. It makes that coordinate follow the images' centre
// of light, which the data fix whichever image is the brighter. Its Jacobian is 1.
func (m *Model) shear(values []float64) float64 {
	centre, _ := m.centre(values)
	return m.logitsPerDay() * centre
}

func (m *Model) logitsPerDay() float64 { return 4 / m.ranges[m.start()].width }

// centre is the mean delay, weighted by the ratios, and the sum of those.
func (m *Model) centre(values []float64) (delay, light float64) {
	light = 1
	for i := 0; i < m.start(); i += 2 {
		delay, light = delay+values[i]*values[i+1], light+values[i+1]
	}
	return delay / light, light
}

// shearSlopes carries a gradient in the logits back through shear.
func (m *Model) shearSlopes(grad []float64) {
	centre, light := m.centre(m.value)
	pull := grad[m.start()] * m.logitsPerDay() / light
	for i := 0; i < m.start(); i += 2 {
		delay, ratio := m.value[i], m.value[i+1]
		grad[i] -= pull * ratio * m.ranges[i].width * m.place[i] * (1 - m.place[i])
		grad[i+1] -= pull * (delay - centre) * ratio * m.ranges[i+1].width * m.place[i+1] * (1 - m.place[i+1])
	}
}
