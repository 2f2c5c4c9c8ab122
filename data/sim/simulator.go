package sim

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"unblend/data"
)

// calibrationError is the share of the flux that a survey adds to the sky's noise.
const calibrationError = 0.015

// Simulator makes the objects of one recipe. It is safe for concurrent use.
type Simulator struct {
	recipe Recipe
	seed   uint64
	like   []data.Band // of the recipe's Like
	event  float64     // the date of Like's supernova
}

// New checks a recipe. The error is a sentence for the user.
func New(recipe Recipe, seed uint64) (*Simulator, error) {
	if err := recipe.check(); err != nil {
		return nil, err
	}
	s := &Simulator{recipe: recipe, seed: seed}
	if recipe.Like != nil {
		s.like = observedBands(recipe.Like)
		s.event = eventDate(s.like)
	}
	return s, nil
}

// Object simulates one supernova. It depends on the recipe, the seed and the id, and on nothing else.
func (s *Simulator) Object(id string) (*data.Lightcurve, Truth) {
	rng := rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Appendf(nil, "%d %s", s.seed, id))))
	if s.recipe.Stream != nil {
		return s.detected(id, rng)
	}
	src := drawSource(s.recipe, rng)
	var sky scene
	if s.like != nil {
		sky = s.copyScene(src)
	} else {
		sky = s.surveyScene(src, rng)
	}
	s.measure(sky, rng)

	curve := &data.Lightcurve{ID: id, Format: "simulated", Redshift: src.redshift, Simulated: true, Bands: s.followUp(sky, rng)}
	if src.transient == nil {
		curve.Type = "SN Ia"
	}
	return curve, src.truth(id, sky.date)
}

// scene is a source set among the epochs that will observe it. Its slices run over the bands.
type scene struct {
	date       float64 // of the first image's maximum light in B
	bands      []data.Band
	views      []view
	amplitudes []float64
	peaks      []float64 // in flux
}

func (s *Simulator) copyScene(src *source) scene {
	sky := scene{views: viewsOf(src, s.like)}
	sky.date, sky.amplitudes = place(sky.views, s.like, s.event)
	for i, band := range s.like {
		band.Points, band.Limits = slices.Clone(band.Points), nil
		sky.bands = append(sky.bands, band)
		sky.peaks = append(sky.peaks, sky.amplitudes[i]*sky.views[i].peak())
	}
	return sky
}

// surveyScene draws the brightness of the whole blend, so that it says nothing of the number of images.
func (s *Simulator) surveyScene(src *source, rng *rand.Rand) scene {
	survey := surveyOf(s.recipe)
	start := survey.start + float64(rng.IntN(365))
	sky := scene{date: start + s.recipe.Baseline + src.rise(), bands: survey.observe(start, rng)}
	sky.views = viewsOf(src, sky.bands)
	brightest := 0.0
	for _, v := range sky.views {
		peak := v.peak()
		sky.peaks, brightest = append(sky.peaks, peak), max(brightest, peak)
	}
	amplitude := fluxOf(cmp.Or(s.recipe.Peak, Range{survey.depth - 2.5, survey.depth - 1.5}).draw(rng)) / brightest
	for i := range sky.peaks {
		sky.amplitudes = append(sky.amplitudes, amplitude)
		sky.peaks[i] *= amplitude
	}
	return sky
}

// measure fills in the fluxes, and settles the errors.
func (s *Simulator) measure(sky scene, rng *rand.Rand) {
	noise := s.recipe.Noise.draw(rng)
	for i, band := range sky.bands {
		scale := 1.0
		if noise > 0 && sky.peaks[i] > 0 {
			scale = noise * sky.peaks[i] / meanError(band.Points)
		}
		for k := range band.Points {
			p := &band.Points[k]
			flux := sky.amplitudes[i] * sky.views[i].flux(p.MJD-sky.date)
			p.Err *= scale
			if noise == 0 && s.like == nil {
				p.Err = math.Hypot(p.Err, calibrationError*flux)
			}
			p.Flux = flux + max(1, s.recipe.Excess)*p.Err*rng.NormFloat64()
		}
	}
}

func meanError(points []data.Point) float64 {
	sum := 0.0
	for _, p := range points {
		sum += p.Err
	}
	return sum / float64(len(points))
}
