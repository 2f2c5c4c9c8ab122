package blend

import (
	"math"

	"unblend/fit/internal/kernel"
	"unblend/fit/internal/kind"
)

// The columns of a band's design matrix. For microlensing, each image has a slow drift of its flux,
// and each after the first has a change of its ratio in this band.
const (
	offsetColumn  = 0
	waveColumn    = 1
	lensingColumn = waveColumn + kind.Waves
)

// sizes are the prior spreads of a band's linear terms.
type sizes struct{ offset, wave, drift, ratio float64 }

func (m *Model) sizes(b *band, p *params) sizes {
	s := sizes{offset: kernel.Exp1(p[tint] + b.scatter.value), wave: kernel.Exp1(p[rough] + b.size.value)}
	if m.Priors.Microlensing > 0 {
		size := m.Priors.Microlensing * kernel.Exp1(p[lensing])
		s.drift, s.ratio = size/math.Sqrt2, size*m.Priors.ImageColour // half of the drift's variance is grey
	}
	return s
}

// add puts one image's part, times a weight, into a row.
func (m *Model) add(r *kernel.Row, s *spot, image int, weight float64, sizes *sizes) {
	flux, w, t := weight*s.flux, &s.cell.Weight, m.table.Waves[s.cell.First:][:3]
	r[offsetColumn] += flux * sizes.offset
	w0, w1, w2 := flux*sizes.wave*w[0], flux*sizes.wave*w[1], flux*sizes.wave*w[2]
	kernel.Mix((*[kind.Waves]float64)(r[waveColumn:]), &t[0], &t[1], &t[2], w0, w1, w2)
	if sizes.drift > 0 {
		r[lensingColumn+2*image] = flux * sizes.drift * s.cell.Of(m.table.Drift)
		if image > 0 {
			r[lensingColumn+2*image-1] = flux * sizes.ratio
		}
	}
}

// fitBand builds a band's design matrix, and returns its log likelihood with its own linear terms integrated out.
func (m *Model) fitBand(b *band, root []float64, p *params) float64 {
	sizes, trust := m.sizes(b, p), kernel.Exp1(-p[noise])
	clear(b.design)
	for i := range b.design {
		weight := root[i] * trust
		b.y[i] = weight * (b.Flux[i] - b.model[i])
		for j := range m.Images {
			if s := &b.spots[i*m.Images+j]; s.flux != 0 {
				m.add(&b.design[i], s, j, weight, &sizes)
			}
		}
	}
	return b.integrate(m.columns)
}

// A non-detection says that the measured flux fell under the limit. Some are wrong, from clouds or a bad pixel.
const limitBlur, wrongLimits = 0.25, 0.02

// Limit is the log likelihood of a non-detection for a model flux, and its slope in that flux.
func Limit(limit, flux float64) (ln, slope float64) {
	z := (limit - flux) / (limitBlur * limit)
	chance := wrongLimits + (1-wrongLimits)*math.Erfc(-z/math.Sqrt2)/2
	return kernel.Log1(chance), -(1 - wrongLimits) * kernel.Exp1(-z*z/2) / (math.Sqrt2 * math.SqrtPi * limitBlur * limit * chance)
}

func (b *band) limits() (sum float64) {
	for i, limit := range b.LimitFlux {
		if flux := b.model[len(b.Time)+i]; flux > 0 {
			ln, _ := Limit(limit, flux)
			sum += ln
		}
	}
	return sum
}

// pullBand adds the slopes of a band's log likelihood to pull.
func (m *Model) pullBand(b *band, root []float64, p, pull *params) {
	b.differentiate(&m.data.joint, m.columns)
	sizes, trust := m.sizes(b, p), kernel.Exp1(-p[noise])
	var byOffset, byWave, byLensing, byResidual, byLevel, byRise, byScale float64
	var byDelay, byImage [MostImages]float64
	clear(b.pull)
	for i := range b.times {
		var weight, seed float64
		minus := &noSlopes // the slopes in the row of the design matrix, negated
		if i < len(b.Time) {
			weight, seed, minus = root[i]*trust, b.miss[i], &b.slopes[i]
			byResidual += seed * b.y[i]
		} else if b.model[i] > 0 {
			weight = 1
			_, seed = Limit(b.LimitFlux[i-len(b.Time)], b.model[i])
		}
		for j := range m.Images {
			s := &b.spots[i*m.Images+j]
			if s.flux == 0 {
				continue
			}
			c, flux, t := &s.cell, weight*s.flux, m.table.Waves[s.cell.First:][:3]
			d0, d1, d2 := kernel.Dots((*[kind.Waves]float64)(minus[waveColumn:]), &t[0], &t[1], &t[2])
			offset, wave := -flux*sizes.offset*minus[offsetColumn], -flux*sizes.wave*(c.Weight[0]*d0+c.Weight[1]*d1+c.Weight[2]*d2)
			byAge, drift, lens := -flux*sizes.wave*(c.Slope[0]*d0+c.Slope[1]*d1+c.Slope[2]*d2), -flux*sizes.drift*minus[lensingColumn+2*j], 0.0
			if drift != 0 {
				lens, byAge = drift*c.Of(m.table.Drift), byAge+drift*c.SlopeOf(m.table.Drift)
			}
			if j > 0 {
				lens -= flux * sizes.ratio * minus[lensingColumn+2*j-1]
			}
			byLn := flux*seed + offset + wave + lens
			byOffset, byWave, byLensing, byImage[j] = byOffset+offset, byWave+wave, byLensing+lens, byImage[j]+byLn
			knots := b.pull[c.First:][:3]
			knots[0], knots[1], knots[2] = knots[0]+byLn*c.Weight[0], knots[1]+byLn*c.Weight[1], knots[2]+byLn*c.Weight[2]
			byAge += byLn * s.lnSlope
			byRise, byScale, byDelay[j] = byRise+byAge*(s.phase-s.hinge), byScale-byAge*s.gain*s.phase, byDelay[j]-byAge*s.gain
		}
	}
	pace := kernel.Exp1(-p[lnScale])
	for j := range m.Images {
		byLevel, pull[peak] = byLevel+byImage[j], pull[peak]+pace*byDelay[j]
		if j > 0 {
			pull[delay+j-1] += pace * byDelay[j]
			pull[lnRatio+j-1] += byImage[j]
		}
	}
	var by kind.Terms
	for k, slope := range b.pull {
		t := &b.terms[k]
		by[0] += slope * b.knotSlopes[k]
		by[1], by[2], by[3], by[4], by[5] = by[1]+slope*t[1], by[2]+slope*t[2], by[3]+slope*t[3], by[4]+slope*t[4], by[5]+slope*t[5]
	}
	for k := range kind.MostModes {
		pull[mode+k] += by[2+k]
	}
	pull[lnScale] += byScale + by[1]
	pull[dilation] += by[0] - by[1] - byLevel*p[colour]*b.dimming.slope + byOffset*b.scatter.slope + byWave*b.size.slope
	pull[rise] += byRise * kernel.Exp1(p[rise]) / 2
	pull[amplitude] += byLevel
	pull[colour] -= byLevel * b.dimming.value
	pull[tint] += byOffset
	pull[rough] += byWave
	pull[lensing] += byLensing
	pull[noise] += byResidual - byOffset - byWave - byLensing - float64(len(b.Time))
}

var noSlopes kernel.Row
