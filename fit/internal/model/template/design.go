package template

import (
	"math"

	"unblend/data/sed"
	"unblend/fit/internal/kernel"
)

// The columns of a band's design matrix. For microlensing, each image has a slow drift of its flux in this band,
// and each after the first has a change of its ratio.
const (
	amplitudeColumn = 0
	waveColumn      = 1
	lensingColumn   = waveColumn + waves
	maxColumns      = lensingColumn + 2*maxImages - 1
)

// row is one point's line of the design matrix.
type row = kernel.Row

func (m *Model) columns() int {
	if m.layout.lensing < 0 {
		return lensingColumn
	}
	return lensingColumn + 2*m.images - 1
}

// spot is where one point falls on one image's lightcurve.
type spot struct {
	cell       int     // of the phase table; −1 before the explosion
	within     float64 // the way across the cell, from 0 to 1
	age        float64 // rest-frame days from the peak, before the rise is sped up
	hinge      float64 // √(age² + riseBend²)
	here, step sample  // the value, and its change across the cell
}

// riseBend is the time about maximum, in days, over which the speed of the rise gives way to that of the decline.
const riseBend = 5.0

// locate finds the template at an age, and reports whether the supernova has exploded by then.
func (s *spot) locate(age float64, p *params, sh shape) bool {
	s.age, s.hinge = age, math.Sqrt(age*age+riseBend*riseBend)
	at := (age + p.rise*(age-s.hinge)/2 - sed.FirstPhase) * (1 / phaseStep)
	if !(at > 0) {
		s.cell = -1
		return false
	}
	at = min(at, phases-2)
	s.cell = int(at)
	s.within = at - float64(s.cell)
	low, high := sh[0].samples[s.cell], sh[0].samples[s.cell+1]
	if len(sh) > 1 {
		low, high = sh.cell(s.cell, p.blend.first, &p.blend.weight)
	}
	s.blend(low, high, p)
	return true
}

// add puts one image's part, times weight, into a row.
func (s *spot) add(r *row, image int, weight float64, table *[phases]waveCell) {
	c, flux, envelope := &table[s.cell], weight*s.here.flux, weight*s.here.envelope
	r[amplitudeColumn] += flux
	across := envelope * s.within
	for k := range waves {
		r[waveColumn+k] += envelope*c.wave[k] + across*c.waveStep[k]
	}
	r[lensingColumn+2*image] = flux * (c.drift + s.within*c.driftStep)
	if image > 0 {
		r[lensingColumn+2*image-1] = flux
	}
}

// fitBand builds a band's design matrix and returns its log likelihood with the linear terms integrated out.
func (m *Model) fitBand(b *band, p *params) float64 {
	table, pace := waveTable(), math.Exp(-p.lnScale)
	for i, t := range b.Time {
		r := &b.design[i]
		*r = row{}
		for j := range m.images {
			if s := &b.spots[i*m.images+j]; s.locate((t-p.peak-p.delay[j])*pace, p, *b.shape) {
				s.add(r, j, b.root[i]*p.share[j], table)
			}
		}
		if m.layout.lensing < 0 {
			clear(r[lensingColumn:])
		}
	}
	variance := row{amplitudeColumn: square(amplitudeSpread)}
	rough, lensing := math.Exp(2*p.rough), math.Exp(2*p.lensing)
	for k := waveColumn; k < lensingColumn; k++ {
		variance[k] = rough
	}
	variance[lensingColumn] = lensing
	for k := lensingColumn + 1; k < maxColumns; k += 2 {
		variance[k], variance[k+1] = lensing*square(chromatic), lensing
	}
	return b.offset + b.integrate(&variance, p.noise)
}

// pullBand adds the slopes of a band's log likelihood to slope. levelSlope is that of the colour prior in ln level.
func (m *Model) pullBand(b *band, p *params, levelSlope float64, slope *params) {
	var byVariance row
	slope.noise += b.differentiate(levelSlope, &byVariance)
	for k := waveColumn; k < lensingColumn; k++ {
		slope.rough += 2 * byVariance[k]
	}
	for k := lensingColumn; k < b.columns; k++ {
		slope.lensing += 2 * byVariance[k]
	}
	table, pace := waveTable(), math.Exp(-p.lnScale)
	for i := range b.Time {
		for j := range m.images {
			s := &b.spots[i*m.images+j]
			if s.cell < 0 {
				continue
			}
			by, byCell := s.pull(&b.slopes[i], j, table)
			weight := b.root[i] * p.share[j]
			slope.share[j] += b.root[i] * (by.flux*s.here.flux + by.envelope*s.here.envelope)
			slope.slow += weight * by.flux * s.here.slow
			byPhase := weight * byCell * (1 / phaseStep)
			byAge := byPhase * (1 + p.rise*(1-s.age/s.hinge)/2)
			slope.rise += byPhase * (s.age - s.hinge) / 2
			slope.lnScale -= byAge * s.age
			slope.peak -= byAge * pace
			slope.delay[j] -= byAge * pace
			if m.layout.dilation >= 0 {
				low, high := b.shape.cell(s.cell, p.blend.first, &p.blend.slope)
				d := spot{within: s.within}
				d.blend(low, high, p)
				slope.dilation += weight * (by.flux*d.here.flux + by.envelope*d.here.envelope)
			}
		}
	}
}

// pull undoes add, for a weight of 1: it turns the slopes in a row into those in the sample and across the cell.
func (s *spot) pull(slopes *row, image int, table *[phases]waveCell) (by sample, byCell float64) {
	c := &table[s.cell]
	var start, across float64
	for k := range waves {
		start += slopes[waveColumn+k] * c.wave[k]
		across += slopes[waveColumn+k] * c.waveStep[k]
	}
	level, drift := slopes[amplitudeColumn], slopes[lensingColumn+2*image]
	if image > 0 {
		level += slopes[lensingColumn+2*image-1]
	}
	by = sample{flux: level + drift*(c.drift+s.within*c.driftStep), envelope: start + s.within*across}
	byCell = across*s.here.envelope + drift*c.driftStep*s.here.flux
	return by, byCell + by.flux*s.step.flux + by.envelope*s.step.envelope
}

// blend interpolates between the ends of the cell.
func (s *spot) blend(low, high sample, p *params) {
	low.flux += p.slow * low.slow
	high.flux += p.slow * high.slow
	s.step = sample{high.flux - low.flux, high.envelope - low.envelope, high.slow - low.slow}
	s.here = low
	s.here.addScaled(s.within, &s.step)
}
