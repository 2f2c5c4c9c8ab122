package template

import (
	"math"
	"slices"
	"strconv"
)

// layout gives the place of each coordinate. The delays come first, then the ratios; −1 marks one that is absent.
//
// The coordinates are chosen to be nearly independent: time is the flux-weighted mean of the images' peaks, and
// width is the log of the width of the summed curve, which stretch, redshift and delays all add to.
type layout struct {
	extra                                              int // images after the first
	time, width, rise, rough, noise, lensing, dilation int
	dim                                                int
}

func newLayout(priors Priors, images int) layout {
	at := 2 * (images - 1)
	l := layout{extra: images - 1, time: at, width: at + 1, rise: at + 2, rough: at + 3, noise: at + 4, lensing: -1, dilation: -1, dim: at + 5}
	if priors.Microlensing > 0 {
		l.lensing, l.dim = l.dim, l.dim+1
	}
	if priors.Redshift == 0 {
		l.dilation, l.dim = l.dim, l.dim+1
	}
	return l
}

// params are the physical parameters, or the slopes of the log density with respect to them.
type params struct {
	delay, share          [maxImages]float64 // the shares of the flux add up to 1
	peak                  float64            // of the first image
	lnScale               float64            // ln of stretch × (1+z)
	dilation              float64            // ln(1+z)
	rise                  float64            // the extra speed of the phase before maximum
	rough, noise, lensing float64            // the logs of the scales of deviations, errors and microlensing

	slow           float64 // ln stretch
	mean, variance float64 // of the delays, weighted by share
	blend          blend
}

const (
	restWidth  = 9.0 // the standard deviation of a Type Ia's peak, in days
	edgeDays   = 3.0
	ratioTaper = 3.0                // ln ratio has a Beta(3, 3) prior over its range
	lnTaper    = 3.4011973816621555 // ln 30, that prior's normalisation
)

// decode turns coordinates into parameters and returns the log prior density of the coordinates.
func (m *Model) decode(x []float64, p *params) float64 {
	l := &m.layout
	prior := m.decodeImages(x, p)
	p.dilation = math.Log1p(m.priors.Redshift)
	if l.dilation >= 0 {
		u := sigmoid(x[l.dilation])
		p.dilation = u * maxDilation
		p.blend = blendAt(p.dilation)
		prior += math.Log(u * (1 - u))
	}
	p.peak = m.centre + x[l.time] - p.mean
	p.lnScale = x[l.width] - math.Log1p(p.variance/m.squaredWidth())/2
	p.rise, p.rough, p.noise = math.Expm1(x[l.rise]), x[l.rough], x[l.noise]
	p.slow = p.lnScale - p.dilation
	stretch, _ := stretchPrior(p.slow)
	prior += stretch + normal(x[l.time], peakSpread) + normal(x[l.rise]-riseMean-riseSlope*p.slow, riseSpread) +
		normal(p.rough, roughSpread) + normal(p.noise-errorMean, errorSpread)
	if l.lensing >= 0 {
		p.lensing = x[l.lensing] + math.Log(m.priors.Microlensing)
		prior += normal(x[l.lensing], lensingSpread)
	}
	early, late := m.unseen(p)
	return prior - (early*early+late*late)/2
}

// unseen is how far, in units of edgeDays, the first image peaks before the data begin, and the last after they end.
// The prior falls away there: an image that nobody saw would only be a way to bend the baseline.
func (m *Model) unseen(p *params) (early, late float64) {
	if m.images == 1 {
		return 0, 0
	}
	return max(0, m.seen[0]-p.peak) / edgeDays, max(0, p.peak+p.delay[m.images-1]-m.seen[1]) / edgeDays
}

// decodeImages gives each delay a part of the range that the one before has left, so that they are in order
// and jointly uniform.
func (m *Model) decodeImages(x []float64, p *params) (prior float64) {
	extra, last, total := m.layout.extra, m.priors.Delay[0], 1.0
	p.share[0] = 1
	for j := range extra {
		u, v, left := sigmoid(x[j]), sigmoid(x[extra+j]), float64(extra-j)
		last += u * (m.priors.Delay[1] - last)
		p.delay[j+1], p.share[j+1] = last, m.priors.Ratio[0]*math.Exp(v*m.ratioSpan())
		total += p.share[j+1]
		prior += math.Log(left*u) + left*math.Log(1-u) + m.taper()*math.Log(v*(1-v))
		if !m.priors.FlatRatio {
			prior += lnTaper
		}
	}
	for j := range m.images {
		p.share[j] /= total
		p.mean += p.share[j] * p.delay[j]
	}
	for j := range m.images {
		p.variance += p.share[j] * square(p.delay[j]-p.mean)
	}
	return prior
}

// pullCoordinates carries the slopes of the likelihood back through decode, and adds those of the prior.
func (m *Model) pullCoordinates(x []float64, p, slope *params, grad []float64) {
	l := &m.layout
	_, stretch := stretchPrior(p.slow)
	rise := (x[l.rise] - riseMean - riseSlope*p.slow) / square(riseSpread)
	stretch += slope.slow + riseSlope*rise
	early, late := m.unseen(p)
	slope.peak += (early - late) / edgeDays
	slope.delay[m.images-1] -= late / edgeDays
	grad[l.time] = slope.peak - x[l.time]/square(peakSpread)
	grad[l.width] = slope.lnScale + stretch
	grad[l.rise] = slope.rise*(1+p.rise) - rise
	grad[l.rough] = slope.rough - p.rough/square(roughSpread)
	grad[l.noise] = slope.noise - (p.noise-errorMean)/square(errorSpread)
	if l.lensing >= 0 {
		grad[l.lensing] = slope.lensing - x[l.lensing]/square(lensingSpread)
	}
	if l.dilation >= 0 {
		u := p.dilation / maxDilation
		grad[l.dilation] = (slope.dilation-stretch)*maxDilation*u*(1-u) + 1 - 2*u
	}
	slope.mean, slope.variance = -slope.peak, -grad[l.width]/(2*(m.squaredWidth()+p.variance))
	m.pullImages(x, p, slope, grad)
}

func (m *Model) pullImages(x []float64, p, slope *params, grad []float64) {
	common := 0.0
	for j := range m.images {
		away := p.delay[j] - p.mean
		slope.delay[j] += p.share[j] * (slope.mean + 2*away*slope.variance)
		slope.share[j] += p.delay[j]*slope.mean + away*away*slope.variance
		common += p.share[j] * slope.share[j]
	}
	extra := m.layout.extra
	for j := extra - 1; j >= 0; j-- {
		u, v := sigmoid(x[j]), sigmoid(x[extra+j])
		grad[j] = slope.delay[j+1]*(m.priors.Delay[1]-p.delay[j+1])*u + 1 - u - float64(extra-j)*u
		slope.delay[j] += slope.delay[j+1] * (1 - u)
		grad[extra+j] = p.share[j+1]*(slope.share[j+1]-common)*m.ratioSpan()*v*(1-v) + m.taper()*(1-2*v)
	}
}

// place sets the coordinates of the delays and ratios, moving any that is outside its range to just inside.
func (m *Model) place(x, delays, ratios []float64) {
	last := m.priors.Delay[0]
	for j, delay := range delays {
		x[j] = logit((delay - last) / (m.priors.Delay[1] - last))
		x[len(delays)+j] = logit(math.Log(ratios[j]/m.priors.Ratio[0]) / m.ratioSpan())
		last += sigmoid(x[j]) * (m.priors.Delay[1] - last)
	}
}

// Names lists what Values gives.
func (m *Model) Names() []string {
	var names []string
	for j := range m.layout.extra {
		suffix := ""
		if j > 0 {
			suffix = strconv.Itoa(j + 1)
		}
		names = append(names, "delay"+suffix, "ratio"+suffix)
	}
	names = append(names, "peak", "stretch", "rise", "deviation", "error_scale")
	if m.layout.lensing >= 0 {
		names = append(names, "microlensing")
	}
	if m.layout.dilation >= 0 {
		names = append(names, "redshift")
	}
	return names
}

// Values writes the physical parameters at x, in the order of Names.
func (m *Model) Values(x, out []float64) {
	var p params
	m.decode(x, &p)
	l := &m.layout
	for j := range l.extra {
		out[2*j], out[2*j+1] = p.delay[j+1], p.share[j+1]/p.share[0]
	}
	out[l.time], out[l.width], out[l.rise] = p.peak, math.Exp(p.slow), 1/(1+p.rise)
	out[l.rough], out[l.noise] = math.Exp(p.rough), math.Exp(p.noise)
	if l.lensing >= 0 {
		out[l.lensing] = math.Exp(p.lensing)
	}
	if l.dilation >= 0 {
		out[l.dilation] = math.Expm1(p.dilation)
	}
}

// coordinates undoes Values.
func (m *Model) coordinates(values []float64) []float64 {
	l, x := &m.layout, make([]float64, m.layout.dim)
	delays, ratios := make([]float64, l.extra), make([]float64, l.extra)
	for j := range delays {
		delays[j], ratios[j] = values[2*j], values[2*j+1]
	}
	m.place(x, delays, ratios)
	var p params
	m.decodeImages(x, &p)
	dilation := math.Log1p(m.priors.Redshift)
	if l.dilation >= 0 {
		dilation = math.Log1p(values[l.dilation])
		x[l.dilation] = logit(dilation / maxDilation)
	}
	if l.lensing >= 0 {
		x[l.lensing] = math.Log(values[l.lensing] / m.priors.Microlensing)
	}
	x[l.time] = values[l.time] + p.mean - m.centre
	x[l.width] = math.Log(values[l.width]) + dilation + math.Log1p(p.variance/m.squaredWidth())/2
	x[l.rise], x[l.rough], x[l.noise] = -math.Log(values[l.rise]), math.Log(values[l.rough]), math.Log(values[l.noise])
	return x
}

func (m *Model) ratioSpan() float64 { return math.Log(m.priors.Ratio[1] / m.priors.Ratio[0]) }

func (m *Model) taper() float64 {
	if m.priors.FlatRatio {
		return 1
	}
	return ratioTaper
}

func (m *Model) squaredWidth() float64 {
	if m.layout.dilation >= 0 {
		return square(restWidth * 1.3)
	}
	return square(restWidth * (1 + m.priors.Redshift))
}

// stretchPrior is two half Gaussians in ln stretch, since fast decliners are commoner than slow ones.
func stretchPrior(lnStretch float64) (density, slope float64) {
	away, spread := lnStretch-stretchMean, stretchAbove
	if away < 0 {
		spread = stretchBelow
	}
	return normal(0, (stretchAbove+stretchBelow)/2) - square(away/spread)/2, -away / square(spread)
}

func normal(away, spread float64) float64 {
	return -square(away/spread)/2 - math.Log(spread*math.Sqrt2*math.SqrtPi)
}

func square(v float64) float64  { return v * v }
func sigmoid(v float64) float64 { return 1 / (1 + math.Exp(-v)) }

func logit(u float64) float64 {
	u = max(1e-4, min(u, 1-1e-4))
	return math.Log(u / (1 - u))
}

// Scales gives a typical posterior width for each coordinate, and the width of its prior.
func (m *Model) Scales() (typical, widest []float64) {
	l := &m.layout
	typical, widest = slices.Repeat([]float64{0.15}, l.dim), slices.Repeat([]float64{1.5}, l.dim)
	set := func(at int, usual, most float64) {
		if at >= 0 {
			typical[at], widest[at] = usual, most
		}
	}
	set(l.time, 0.5, 10)
	set(l.width, 0.03, 0.3)
	set(l.rise, 0.05, 1.5*riseSpread)
	set(l.rough, 0.25, 1.5*roughSpread)
	set(l.noise, 0.07, errorSpread)
	set(l.lensing, 0.6, 1.5*lensingSpread)
	return typical, widest
}
