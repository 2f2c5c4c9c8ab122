package freeform

import (
	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kernel"
)

// LogDensity fills grad too.
func (m *Model) LogDensity(x, grad []float64) float64 {
	m.transform(x)
	m.placeImages()
	clear(m.slope)
	lp := m.likelihood() + m.envelopePrior() + m.departurePrior() + m.distinctness()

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
	m.shearSlopes(grad)
	return lp + kernel.Log1(jacobian)
}

func (m *Model) transform(x []float64) {
	kernel.Exp(m.place, x)
	for i, odds := range m.place {
		if i == m.start() && i > 0 {
			odds *= kernel.Exp1(-m.shear(m.value))
		}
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

// solve finds the posterior of every band's coefficients, at a cost linear in the bands. Their integral is the
// exponential of −(chi2 + lnDet)/2, but for the logs of trust and stiffness and a constant.
func (m *Model) solve(envelopeOf func(band int) (b, sigma float64)) (chi2, lnDet float64) {
	trust, stiffness := m.weights()
	shared := &m.shared
	clear(shared[:factors+1])
	for j := range m.bands {
		m.shape.B, m.shape.Sigma = envelopeOf(j)
		lnDet += m.bands[j].eliminate(&m.shape, trust, stiffness, shared)
	}
	last, mean := m.last[:], m.mean[:]
	copy(last, shared[factors][:])
	for i := range factors {
		shared[i][i] += stiffness
		shared[i][factors] = 0
	}
	lnDet += kernel.Invert(shared, factors)

	// From the covariance of the factors to the mean of uuᵀ.
	for i := range factors {
		mean[i] = -floats.Dot(shared[i][:factors], last[:factors])
	}
	mean[factors], shared[factors] = 1, kernel.Row{}
	for i, v := range mean {
		floats.AddScaled(shared[i][:factors+1], v, mean)
	}
	for j := range m.bands {
		m.bands[j].substitute(shared)
	}
	return floats.Dot(mean, last), lnDet
}

func (m *Model) likelihood() float64 {
	scale, flex := m.value[m.errorScale()], m.value[m.flex()]
	trust, _ := m.weights()
	chi2, lnDet := m.solve(m.envelopeOf)
	kept, dTrust := 0.0, 0.0
	var own, images kernel.Shape
	for j := range m.bands {
		b := &m.bands[j]
		_, sigma := m.envelopeOf(j)
		kept, dTrust = kept+b.kept, dTrust+b.slopes(trust, sigma, &own)
		ends := m.slope[m.ends():]
		ends[0], ends[1] = ends[0]+(1-b.red)*own.B, ends[1]+(1-b.red)*own.Sigma
		ends[2], ends[3] = ends[2]+b.red*own.B, ends[3]+b.red*own.Sigma
		for i := range m.images {
			images.Start[i] += own.Start[i]
			images.Ratio[i] += own.Ratio[i]
		}
	}
	m.imageSlopes(&images)
	m.slope[m.errorScale()] -= (2*trust*dTrust + kept) / scale
	// Scaling trust and stiffness together only scales chi2, which gives the slope in the one from that in the other.
	m.slope[m.flex()] += (chi2 + 2*trust*dTrust) / flex
	return -(chi2+lnDet)/2 - kept*kernel.Log1(scale) - float64(terms*len(m.bands)+factors)*kernel.Log1(flex)
}
