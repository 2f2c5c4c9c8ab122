package freeform

import (
	"math"

	"unblend/fit/internal/kernel"
)

var (
	peakScatter  = T("TIE", 0.12)
	sigmaCentre  = T("SC", 0.55)
	sigmaScatter = T("SS", 0.1)
)

// LogDensity fills grad too.
func (m *Model) LogDensity(x, grad []float64) float64 {
	m.transform(x)
	m.placeImages()
	clear(m.slope)
	lp := m.likelihood() + m.kinship()

	// Flat in the place, so each coordinate brings only the logit's Jacobian.
	jacobian := 1.0
	for i, s := range m.ranges {
		place := m.place[i]
		spread := place * (1 - place)
		slope := m.slope[i] * s.width * spread
		if s.log {
			slope *= m.value[i]
		}
		grad[i] = slope + 1 - 2*place
		if jacobian *= spread; jacobian < 1e-100 {
			lp, jacobian = lp+kernel.Log1(jacobian), 1
		}
	}
	return lp + kernel.Log1(jacobian)
}

func (m *Model) transform(x []float64) {
	kernel.Exp(m.place, x)
	for i, odds := range m.place {
		m.place[i] = 1 - 1/(1+odds)
		m.value[i] = m.ranges[i].at(m.place[i])
	}
}

// placeImages scales the ratios to a sum of squares of 1. The coefficients then stay near the size that their prior
// expects, whichever image is the brighter.
func (m *Model) placeImages() {
	s, squares := &m.shape, 1.0
	s.Start[0], s.Ratio[0] = m.value[m.start()], 1
	for i := 1; i < m.images; i++ {
		s.Start[i], s.Ratio[i] = s.Start[0]+m.value[2*i-2], m.value[2*i-1]
		squares += s.Ratio[i] * s.Ratio[i]
	}
	m.norm = 1 / math.Sqrt(squares)
	for i := range m.images {
		s.Ratio[i] *= m.norm
	}
}

func (m *Model) weights() (trust, stiffness float64) {
	scale, flex := m.value[m.errorScale()], m.value[m.flex()]
	return 1 / (scale * scale), 1 / (flex * flex)
}

func (m *Model) solve(j int) float64 {
	m.shape.B, m.shape.Sigma = m.value[m.band(j)], m.value[m.band(j)+1]
	trust, stiffness := m.weights()
	return m.bands[j].solve(&m.shape, trust, stiffness)
}

func (m *Model) likelihood() (lp float64) {
	scale, flex := m.value[m.errorScale()], m.value[m.flex()]
	trust, stiffness := m.weights()
	lnScale, lnFlex := kernel.Log1(scale), kernel.Log1(flex)
	var own kernel.Shape
	var ratios [kernel.MaxImages]float64
	for j := range m.bands {
		b := &m.bands[j]
		lp += m.solve(j) - b.kept*lnScale - float64(terms)*lnFlex
		dTrust, dStiffness := b.slopes(trust, &own)
		m.slope[m.errorScale()] -= (2*trust*dTrust + b.kept) / scale
		m.slope[m.flex()] -= (2*stiffness*dStiffness + float64(terms)) / flex
		m.slope[m.band(j)], m.slope[m.band(j)+1] = own.B, own.Sigma
		for i := range m.images {
			m.slope[m.start()] += own.Start[i]
			if ratios[i] += own.Ratio[i]; i > 0 {
				m.slope[2*i-2] += own.Start[i]
			}
		}
	}
	along := 0.0
	for i := range m.images {
		along += ratios[i] * m.shape.Ratio[i]
	}
	for i := 1; i < m.images; i++ {
		m.slope[2*i-1] = m.norm * (ratios[i] - along*m.shape.Ratio[i])
	}
	return lp
}

// kinship is the prior that the bands of one source peak at about the same time, with about the usual width.
func (m *Model) kinship() (lp float64) {
	peak := func(j int) float64 { return m.value[m.band(j)] - m.value[m.band(j)+1]*m.value[m.band(j)+1] }
	mean := 0.0
	for j := range m.bands {
		mean += peak(j) / float64(len(m.bands))
	}
	for j := range m.bands {
		at := m.band(j)
		late, wide := (peak(j)-mean)/peakScatter, (m.value[at+1]-sigmaCentre)/sigmaScatter
		lp -= (late*late + wide*wide) / 2
		m.slope[at] -= late / peakScatter
		m.slope[at+1] += 2*m.value[at+1]*late/peakScatter - wide/sigmaScatter
	}
	return lp
}
