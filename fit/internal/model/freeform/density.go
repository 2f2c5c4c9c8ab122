package freeform

import "unblend/fit/internal/kernel"

// LogDensity fills grad too.
func (m *Model) LogDensity(x, grad []float64) float64 {
	m.transform(x)
	m.placeImages()
	clear(m.slope)
	lp := m.likelihood() + m.envelopePrior() + m.distinctness()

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

func (m *Model) weights() (trust, stiffness float64) {
	scale, flex := m.value[m.errorScale()], m.value[m.flex()]
	return 1 / (scale * scale), 1 / (flex * flex)
}

func (m *Model) envelopeOf(j int) (b, sigma float64) {
	v, red := m.value[m.ends():], m.bands[j].red
	return v[0] + red*(v[2]-v[0]), v[1] + red*(v[3]-v[1])
}

func (m *Model) solve(j int) float64 {
	m.shape.B, m.shape.Sigma = m.envelopeOf(j)
	trust, stiffness := m.weights()
	return m.bands[j].solve(&m.shape, trust, stiffness)
}

func (m *Model) likelihood() (lp float64) {
	scale, flex := m.value[m.errorScale()], m.value[m.flex()]
	trust, stiffness := m.weights()
	lnScale, lnFlex := kernel.Log1(scale), kernel.Log1(flex)
	var own, images kernel.Shape
	for j := range m.bands {
		b := &m.bands[j]
		lp += m.solve(j) - b.kept*lnScale - terms*lnFlex
		dTrust, dStiffness := b.slopes(trust, m.shape.Sigma, &own)
		m.slope[m.errorScale()] -= (2*trust*dTrust + b.kept) / scale
		m.slope[m.flex()] -= (2*stiffness*dStiffness + terms) / flex
		ends := m.slope[m.ends():]
		ends[0], ends[1] = ends[0]+(1-b.red)*own.B, ends[1]+(1-b.red)*own.Sigma
		ends[2], ends[3] = ends[2]+b.red*own.B, ends[3]+b.red*own.Sigma
		for i := range m.images {
			images.Start[i] += own.Start[i]
			images.Ratio[i] += own.Ratio[i]
		}
	}
	m.imageSlopes(&images)
	return lp
}
