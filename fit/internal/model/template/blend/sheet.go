package blend

import (
	"math"
	"slices"

	"unblend/fit/internal/kernel"
	"unblend/fit/internal/kind"
)

// sheet is what one band sees of a kind at one redshift.
type sheet struct {
	table    *kind.Table
	dilation float64

	terms                   []kind.Terms // by knot in age
	across                  kind.Cell
	dimming, size, scatter  sloped    // the last two as logs
	knots, knotSlopes, pull []float64 // the terms summed for one member, their slopes in ln(1+z), and those of ln L in them
}

// sloped is a value with its slope in ln(1+z).
type sloped struct{ value, slope float64 }

// How much further a band of unknown wavelength may stray from the template, as logs of factors.
const unknownSize, unknownScatter = 1.0, 2.0

// spread brings a band's sheet to the redshift and the member of p.
func (m *Model) spread(b *band, p *params) {
	if b.table != m.table || b.dilation != p[dilation] {
		m.view(b, p[dilation])
	}
	f := p.member().Factors()
	for k := range b.terms {
		b.knots[k] = combine(&b.terms[k], &f)
	}
	if !m.fitsRedshift() {
		return
	}
	// The middle row follows from the sum, which spares a third of the work.
	rows, w := m.table.Terms[b.across.First:][:3], &b.across
	for k := range b.terms {
		low, high := combine(&rows[0][k], &f), combine(&rows[2][k], &f)
		middle := (b.knots[k] - w.Weight[0]*low - w.Weight[2]*high) / w.Weight[1]
		b.knotSlopes[k] = -(w.Slope[0]*low + w.Slope[1]*middle + w.Slope[2]*high)
	}
}

func combine(t, f *kind.Terms) float64 {
	return t[0] + t[1]*f[1] + t[2]*f[2] + t[3]*f[3] + t[4]*f[4] + t[5]*f[5]
}

func (m *Model) view(b *band, dilation float64) {
	n := m.source.Knots()
	if b.table != m.table {
		b.terms = slices.Grow(b.terms[:0], n)[:n]
		for _, v := range []*[]float64{&b.knots, &b.knotSlopes, &b.pull} {
			*v = slices.Grow((*v)[:0], n)[:n]
		}
	}
	b.table, b.dilation, b.across = m.table, dilation, m.source.WavelengthCell(b.lnWavelength-dilation)
	rows, w := m.table.Terms[b.across.First:][:3], b.across.Weight
	for k := range b.terms {
		to, low, middle, high := &b.terms[k], &rows[0][k], &rows[1][k], &rows[2][k]
		for s := range to {
			to[s] = w[0]*low[s] + w[1]*middle[s] + w[2]*high[s]
		}
	}
	at := func(spline []float64) sloped { return sloped{b.across.Of(spline), -b.across.SlopeOf(spline)} }
	b.dimming, b.size, b.scatter = at(m.table.Dimming), at(m.source.LnSize), at(m.source.LnScatter)
	if b.unknown() {
		b.size.value, b.scatter.value = b.size.value+unknownSize, b.scatter.value+unknownScatter
	}
}

// addTerms adds the slopes of the spline at a cell in the stretch, the redshift and the modes, times a weight.
func (m *Model) addTerms(slopes *kernel.Row, b *band, cell *kind.Cell, weight float64) {
	t := b.terms[cell.First:][:3]
	w0, w1, w2 := weight*cell.Weight[0], weight*cell.Weight[1], weight*cell.Weight[2]
	slow := w0*t[0][1] + w1*t[1][1] + w2*t[2][1]
	slopes[lnScale] += slow
	for k := range kind.MostModes {
		slopes[mode+k] += w0*t[0][2+k] + w1*t[1][2+k] + w2*t[2][2+k]
	}
	if m.fitsRedshift() {
		slopes[dilation] += weight*cell.Of(b.knotSlopes) - slow
	}
}

// spot is one image at one time.
type spot struct {
	cell          kind.Cell
	flux          float64 // 0 before the explosion, and where the point does not hold this image
	phase, hinge  float64 // stretched days from the peak, and a smooth absolute value of that
	lnSlope, gain float64 // the slope of ln flux in the age, and of the age in the phase
}

// shine finds every image's flux at a band's times.
func (m *Model) shine(b *band, p *params) {
	m.shineAt(b, p, b.times, b.Sees, b.spots, b.model)
	for i, ratio := range b.Against {
		if first := &b.spots[i*m.Images]; ratio != 0 {
			b.model[i] -= (1 + ratio) * first.flux
			first.flux *= -ratio
		}
	}
}

func (m *Model) shineAt(b *band, p *params, times []float64, sees []uint8, spots []spot, total []float64) {
	e := m.source
	pace, quick, bend, onset := kernel.Exp1(-p[lnScale]), (kernel.Exp1(p[rise])-1)/2, square(e.Bend()), square(e.Onset)
	cells := float64(len(b.knots) - 2)
	clear(total)
	for j := range m.Images {
		days, ln := p.image(j)
		days, ln = days+p[peak], ln+p[amplitude]-p[colour]*b.dimming.value-b.milkyWay
		for i, t := range times {
			s := &spots[i*m.Images+j]
			phase := (t - days) * pace
			hinge := math.Sqrt(phase*phase + bend)
			age := e.Peak + phase + quick*(phase-hinge)
			if !(age > 1e-6 && age < 1e6) || i < len(sees) && sees[i] != 0 && sees[i]&(1<<j) == 0 {
				s.flux = 0
				continue
			}
			// One division serves for all three denominators. The cell is e.AgeCell(age), written out for speed.
			warped, bright := age+e.Warp, age*age+onset
			all := 1 / (warped * bright * age * hinge)
			perWarped, perBright := all*bright*age*hinge, all*warped*age*hinge
			place := cells * age * perWarped
			first, speed := int(place), cells*e.Warp*perWarped*perWarped
			f, k := place-float64(first), b.knots[first:][:3]
			c := &s.cell
			c.First = first
			c.Weight[0], c.Weight[1], c.Weight[2] = (1-f)*(1-f)/2, 0.5+f*(1-f), f*f/2
			c.Slope[0], c.Slope[1], c.Slope[2] = (f-1)*speed, (1-2*f)*speed, f*speed
			s.phase, s.hinge, s.gain = phase, hinge, 1+quick*(1-phase*all*warped*bright*age)
			s.lnSlope = c.Slope[0]*k[0] + c.Slope[1]*k[1] + c.Slope[2]*k[2] - e.Decay + 2*onset*all*warped*hinge
			s.flux = age * age * perBright * kernel.Exp1(ln+c.Weight[0]*k[0]+c.Weight[1]*k[1]+c.Weight[2]*k[2]-e.Decay*age)
			total[i] += s.flux
		}
	}
}
