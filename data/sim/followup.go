package sim

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"unblend/data"
)

// The follow-up knows no more than an observer would: it begins soon after the first peak, and keeps a fixed pace.
const (
	followUpInstrument = "follow-up"
	followUpFilters    = 3    // the survey's best
	followUpPace       = 8    // rest-frame days between epochs, and the most from the first peak to the first of them
	followUpGain       = 4    // times less noise than the survey's usual
	followUpOffset     = 0.03 // rms of ln flux between the two instruments, in each filter
	mostFollowUps      = 100
)

func (r Recipe) checkFollowUp() error {
	switch {
	case r.Like != nil && len(r.Like.Images()) > 0:
		return errors.New(r.Like.ID + " has resolved images, and only a blend's epochs can be copied")
	case r.FollowUp > 0 && r.Stream != nil:
		return errors.New("a stream has no follow-up")
	}
	return cmp.Or(within("number of resolved epochs", Fixed(float64(r.FollowUp)), Range{0, mostFollowUps}), within("dust", Fixed(r.Dust), Range{0, 1}))
}

// followUp adds bands that see the images apart, as A, B and so on in order of arrival.
// Each epoch has the same noise however many come after it.
func (s *Simulator) followUp(sky scene, rng *rand.Rand) []data.Band {
	if s.recipe.FollowUp == 0 || len(sky.views[0].images) == 1 {
		return sky.bands
	}
	best := make([]int, len(sky.bands))
	for i := range best {
		best[i] = i
	}
	signal := func(i int) float64 {
		return sky.peaks[i] * math.Sqrt(float64(len(sky.bands[i].Points))) / meanError(sky.bands[i].Points)
	}
	slices.SortStableFunc(best, func(a, b int) int { return cmp.Compare(signal(b), signal(a)) })
	best = best[:min(followUpFilters, len(best))]

	var bands []data.Band
	start := rng.Float64()
	for i, blend := range sky.bands {
		if bands = append(bands, blend); !slices.Contains(best, i) {
			continue
		}
		v, gain := sky.views[i], sky.amplitudes[i]*math.Exp(followUpOffset*rng.NormFloat64())
		for j := range v.images {
			label, noise := string(rune('A'+j)), rand.New(rand.NewPCG(rng.Uint64(), 0))
			band := data.Band{Name: blend.Name + " " + label, Filter: blend.Filter, Wavelength: blend.Wavelength, Images: []string{label}, Instrument: followUpInstrument}
			for epoch := range s.recipe.FollowUp {
				mjd := round(sky.date+(start+float64(epoch))*followUpPace*(1+v.redshift), 4)
				flux := gain * v.imageFlux(j, mjd-sky.date)
				err := math.Hypot(meanError(blend.Points)/followUpGain, calibrationError*flux)
				band.Points = append(band.Points, data.Point{MJD: mjd, Flux: flux + err*noise.NormFloat64(), Err: err})
			}
			bands = append(bands, band)
		}
	}
	return bands
}

// reddening is in magnitudes from rest-frame V, for a law that falls as 1/λ with R_V = 3.1.
func (im *image) reddening(colour float64) float64 {
	return 3.1 * im.dust * (5500*math.Exp(-colour) - 1)
}

// FollowedUp is the demo's system with resolved images.
func FollowedUp() *data.Lightcurve {
	piece := showpiece{delays: []float64{9}, ratios: []float64{0.6}, z: 0.6, peak: 21.5, cadence: "lsst", microlensing: 0.05}
	recipe := piece.recipe()
	recipe.FollowUp = 3
	curve, _ := (&Simulator{recipe: recipe, seed: 1}).Object("followed-up")
	curve.Source, curve.Type, curve.Facts.ZeroPointKnown = "demo", "", true
	curve.Notes = []string{"Simulated: two images 9 d apart, the second 0.6 as bright, blended by the survey and seen apart on three nights."}
	return curve
}
