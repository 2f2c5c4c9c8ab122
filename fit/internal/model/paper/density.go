package paper

import "unblend/fit/internal/kernel"

// within maps odds to a point of a range.
func within(r [2]float64, odds float64) float64 { return r[1] - width(r)/(1+odds) }

// logProduct sums logarithms by multiplying, and takes few of them.
type logProduct struct{ sum, product float64 }

func (l *logProduct) times(factor float64) {
	if l.product *= factor; l.product < 1e-100 {
		l.sum, l.product = l.sum+kernel.Log1(l.product), 1
	}
}

func (l *logProduct) log() float64 { return l.sum + kernel.Log1(l.product) }

// LogDensity fills grad too.
func (m *Model) LogDensity(x, grad []float64) float64 {
	m.forward(x)
	total, jacobian := m.constant, logProduct{product: 1}
	// flat finishes the coordinate of a flat prior, given the slope of the rest in its value.
	flat := func(i int, width, slope float64) {
		above := 1 / (1 + m.odds[i])
		spread := m.odds[i] * above * above
		jacobian.times(spread)
		grad[i] = slope*width*spread + 2*above - 1
	}
	var images, slope kernel.Shape
	for j := range m.bands {
		b, at := &m.bands[j], m.bandIndex(j)
		total += b.solver.backward(&m.box, grad[at+bandCoefficients:], &jacobian)
		b.points.Backward(b.solver.dG[:], b.solver.dh[:], &slope)
		flat(at+bandB, width(m.priors.B), slope.B)
		flat(at+bandSigma, width(m.priors.Sigma), slope.Sigma)
		for i := range m.images {
			images.Start[i] += slope.Start[i]
			images.Ratio[i] += slope.Ratio[i]
		}
	}
	// Each delay lies between the one before and the top of the prior, so it moves all later ones.
	start, later := images.Start[0], 0.0
	for i := m.images - 1; i > 0; i-- {
		at, room := 2*i-2, m.priors.Delay[1]-m.delayFloor(i)
		flat(at, room, images.Start[i]+later)
		flat(at+1, width(m.priors.Ratio), images.Ratio[i])
		above := 1 / (1 + m.odds[at])
		for range m.images - 1 - i {
			jacobian.times(above)
			grad[at] -= 1 - above
		}
		start, later = start+images.Start[i], (images.Start[i]+later)*above
	}
	flat(m.startIndex(), width(m.priors.Start), start)
	return total + jacobian.log()
}

// delayFloor is the least delay that an image may have.
func (m *Model) delayFloor(image int) float64 {
	room := m.priors.Delay
	for i := 1; i < image; i++ {
		room[0] = within(room, m.odds[2*i-2])
	}
	return room[0]
}

// forward finds the images' shape and every band's coefficients.
func (m *Model) forward(x []float64) {
	kernel.Exp(m.odds, x)
	s := &m.shape
	s.Start[0], s.Ratio[0] = within(m.priors.Start, m.odds[m.startIndex()]), 1
	for i := 1; i < m.images; i++ {
		s.Start[i], s.Ratio[i] = s.Start[0]+m.delayFloor(i+1), within(m.priors.Ratio, m.odds[2*i-1])
	}
	for j := range m.bands {
		b, odds := &m.bands[j], m.odds[m.bandIndex(j):]
		s.B, s.Sigma = within(m.priors.B, odds[bandB]), within(m.priors.Sigma, odds[bandSigma])
		b.points.Forward(s, b.solver.g[:], b.solver.h[:])
		b.solver.eliminate(&m.box)
	}
	// A band's coefficients wait on each other. Taking the bands in turn lets the processor overlap them.
	for k := range terms {
		for j := range m.bands {
			m.bands[j].solver.place(&m.box, k, m.odds[m.bandIndex(j)+bandCoefficients+k])
		}
	}
}

// Values writes the parameters as the paper defines them.
func (m *Model) Values(x, out []float64) {
	m.forward(x)
	for i := 1; i < m.images; i++ {
		out[2*i-2], out[2*i-1] = m.delayFloor(i+1), m.shape.Ratio[i]
	}
	out[m.startIndex()] = m.shape.Start[0]
	for j := range m.bands {
		own, odds, a := out[m.bandIndex(j):], m.odds[m.bandIndex(j):], &m.bands[j].solver.a
		own[bandB], own[bandSigma] = within(m.priors.B, odds[bandB]), within(m.priors.Sigma, odds[bandSigma])
		own[bandCoefficients] = a[0]
		for k := 1; k < terms; k++ {
			own[bandCoefficients+k] = a[k] / a[0]
		}
	}
}
