package sim

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"unblend/data"
)

// A stream holds the objects with enough detections.
const (
	detectionSigmas = 5
	leastDetections = 5
	mostTries       = 2000 // after which the best so far will do, so that a hopeless survey still ends

	seasonMargin = 20 // days beyond the season within which a peak may fall

	// A well-sampled object has this many detections, and some this many days before and after its first peak.
	goodDetections, goodRise, goodDecline = 12, 4, 15
)

// What a catalog lists as the redshift of the galaxy beneath a transient.
const (
	noRedshift, photometric = 0.2, 0.4 // shares; the rest are spectroscopic
	photometricError        = 0.03     // over 1+z
	spectroscopicError      = 0.001
	wildShare, wildest      = 0.03, 1.5 // of the photometric ones, which then lie anywhere up to this
	lensShare               = 0.8       // of lensed objects, whose lens outshines their host
)

// checkStream refuses surveys that would detect almost nothing, or everything.
func (r Recipe) checkStream() error {
	switch {
	case r.Stream == nil:
		return nil
	case r.Like != nil || r.Noise != Range{}:
		return errors.New("a stream needs a cadence and a depth, not another object's epochs or a share of noise")
	}
	return cmp.Or(unsetOrWithin("depth of a stream", Fixed(r.Depth), Range{16, 28}), unsetOrWithin("season of a stream", Fixed(r.Season), Range{20, 4000}))
}

// Detections counts the points at five standard deviations or more, and gives the dates of the first and the last.
func Detections(curve *data.Lightcurve) (count int, first, last float64) {
	first, last = math.Inf(1), math.Inf(-1)
	for _, band := range curve.Bands {
		for _, p := range band.Points {
			if p.Flux > detectionSigmas*p.Err {
				count, first, last = count+1, min(first, p.MJD), max(last, p.MJD)
			}
		}
	}
	return count, first, last
}

// detected observes events until one passes the survey's cut.
func (s *Simulator) detected(id string, rng *rand.Rand) (best *data.Lightcurve, truth Truth) {
	survey, most := surveyOf(s.recipe), -1
	for try := 0; most < leastDetections && try < mostTries; try++ {
		event := s.recipe.Stream.Event(rng, survey.depth)
		src, start := eventSource(event, s.recipe, rng), survey.start+float64(rng.IntN(365))
		sky := scene{date: start + Range{-seasonMargin, survey.season + seasonMargin}.draw(rng), bands: survey.observe(start, rng)}
		sky.views = viewsOf(src, sky.bands)
		for range sky.views {
			sky.amplitudes = append(sky.amplitudes, fluxOf(event.Magnitude)*event.Magnifications[0])
		}
		s.measure(sky, rng)

		curve := &data.Lightcurve{ID: id, Format: "simulated", Simulated: true, Bands: sky.bands}
		if count, first, last := Detections(curve); count > most {
			list(curve, event, rng)
			best, truth, most = curve, src.truth(id, sky.date), count
			truth.WellSampled = count >= goodDetections && first < sky.date-goodRise && last > sky.date+goodDecline
			truth.Magnification, truth.LensRedshift = round(floats.Sum(event.Magnifications), 3), round(event.LensRedshift, 4)
		}
	}
	return best, truth
}

func eventSource(e Event, r Recipe, rng *rand.Rand) *source {
	s := &source{transient: &e.Transient, redshift: round(e.Redshift, 4), stretch: 1}
	for i, magnification := range e.Magnifications {
		s.images = append(s.images, image{delay: round(e.Delays[i], 3), ratio: round(magnification/e.Magnifications[0], 4)})
	}
	if len(s.images) == 1 {
		r.Microlensing = 0
	}
	s.roughen(r, rng)
	return s
}

// list gives an object what a catalog would say of it, which never tells whose redshift it has.
func list(curve *data.Lightcurve, e Event, rng *rand.Rand) {
	ebv, z := round(e.EBV, 3), e.Redshift
	curve.Facts = data.Facts{EBV: &ebv, ZeroPointKnown: true}
	if e.LensRedshift > 0 && rng.Float64() < lensShare {
		z = e.LensRedshift
	}
	switch u := rng.Float64(); {
	case u < noRedshift:
		return
	case u < noRedshift+photometric:
		if z += photometricError * (1 + z) * rng.NormFloat64(); rng.Float64() < wildShare {
			z = wildest * rng.Float64()
		}
		z = max(z, 0.005)
		curve.Facts.RedshiftErr, curve.Facts.RedshiftMethod = round(photometricError*(1+z), 4), data.Photometric
	default:
		curve.Facts.RedshiftErr, curve.Facts.RedshiftMethod = spectroscopicError, data.Spectroscopic
	}
	curve.Redshift = round(z, 4)
}
