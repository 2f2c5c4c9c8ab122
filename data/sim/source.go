package sim

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"unblend/data/sed"
)

// source is one supernova as the lens shows it.
type source struct {
	transient         *Transient // nil for the Hsiao template
	redshift, stretch float64
	images            []image // in order of arrival
	variety           field
}

type image struct {
	delay, ratio float64
	dust         float64
	grey, tint   field // microlensing: the part that all bands share, and the part that they do not
}

// Scales of the random fields, in rest-frame days and in ln λ.
const (
	varietyDays      = 12
	varietyColour    = 0.25
	microlensingDays = 40
	tintColour       = 0.4
	tintShare        = 0.5
	tintRampDays     = 30
)

func drawSource(r Recipe, rng *rand.Rand) *source {
	s := &source{redshift: round(r.Redshift.draw(rng), 4), stretch: round(r.Stretch.draw(rng), 3)}
	s.images = make([]image, r.Images[rng.IntN(len(r.Images))])
	s.images[0].ratio = 1
	for i := 1; i < len(s.images); i++ {
		delay := r.Delays[(i-1)%len(r.Delays)].draw(rng)
		if len(r.Delays) == 1 {
			delay += s.images[i-1].delay
		}
		s.images[i] = image{delay: round(delay, 3), ratio: round(r.Ratios[(i-1)%len(r.Ratios)].drawLog(rng), 4)}
	}
	slices.SortStableFunc(s.images, func(a, b image) int { return cmp.Compare(a.delay, b.delay) })
	s.roughen(r, rng)
	if r.Kinds != nil {
		transient := r.Kinds.Transient(rng)
		s.transient, s.stretch = &transient, 1
	}
	return s
}

// roughen draws the source's own departures and each image's microlensing.
func (s *source) roughen(r Recipe, rng *rand.Rand) {
	s.variety = drawField(rng, r.Variety, varietyDays, varietyColour)
	for i := range s.images {
		s.images[i].grey = drawField(rng, r.Microlensing, microlensingDays, math.Inf(1))
		s.images[i].tint = drawField(rng, r.Microlensing*tintShare, microlensingDays, tintColour)
		if r.Dust > 0 {
			s.images[i].dust = r.Dust * rng.NormFloat64()
		}
	}
}

func (s *source) truth(id string, date float64) Truth {
	t := Truth{ID: id, Images: len(s.images), WellSampled: true, Type: "Ia", Redshift: s.redshift, Stretch: s.stretch, PeakMJD: round(date, 3)}
	if s.transient != nil {
		t.Type, t.Stretch = s.transient.Type, round(s.transient.Stretch, 3)
	}
	for _, im := range s.images[1:] {
		t.Delays, t.Ratios = append(t.Delays, im.delay), append(t.Ratios, im.ratio)
	}
	return t
}

// round keeps the truth short, so that a file can state it exactly.
func round(value float64, places int) float64 {
	scale := math.Pow10(places)
	return math.Round(value*scale) / scale
}

// rise is the time from the explosion to maximum light in B, in observer days.
func (s *source) rise() float64 {
	if s.transient != nil {
		return s.transient.Rise * (1 + s.redshift)
	}
	return -sed.FirstPhase * s.stretch * (1 + s.redshift)
}

// view is a source seen through one band.
type view struct {
	*source
	curve  func(phase float64) float64
	colour float64 // ln of the rest wavelength
}

func (s *source) through(band sed.Band) view {
	colour := math.Log((band.Low + band.High) / 2 / (1 + s.redshift))
	if s.transient != nil {
		return view{s, s.transient.Curve(math.Sqrt(band.Low*band.High) / (1 + s.redshift)), colour}
	}
	template := sed.Lightcurve(band, s.redshift)
	return view{s, func(phase float64) float64 {
		flux, _ := template.At(phase)
		return flux
	}, colour}
}

// flux sums the images, some observer days after the first one's maximum light.
func (v view) flux(days float64) float64 {
	sum := 0.0
	for i := range v.images {
		sum += v.imageFlux(i, days)
	}
	return sum
}

func (v view) imageFlux(i int, days float64) float64 {
	im := &v.images[i]
	phase := (days - im.delay) / (v.stretch * (1 + v.redshift))
	flux := v.curve(phase)
	if flux > 0 && (v.variety != nil || im.grey != nil || im.dust != 0) {
		flux *= math.Exp(-0.4 * math.Ln10 * (v.variety.at(phase, v.colour) + im.microlensing(phase, v.colour) + im.reddening(v.colour)))
	}
	return im.ratio * flux
}

// microlensing is in magnitudes from maximum light, so that the true ratio is the ratio there.
// Colours are untouched until then, as in Goldstein et al. (arXiv:1708.00003).
func (im *image) microlensing(phase, colour float64) float64 {
	ramp := max(0, phase) / tintRampDays
	return im.grey.at(phase, 0) - im.grey.at(0, 0) + ramp*ramp/(1+ramp*ramp)*im.tint.at(phase, colour)
}

// peak is the blend's greatest flux, which comes within a rise time of some image's own maximum.
func (v view) peak() float64 {
	const steps = 15
	peak := 0.0
	for _, im := range v.images {
		for k := -steps / 2; k <= steps; k++ {
			peak = max(peak, v.flux(im.delay+float64(k)*v.rise()/steps))
		}
	}
	return peak
}
