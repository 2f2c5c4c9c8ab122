package learn

import (
	"math"

	"gonum.org/v1/gonum/optimize"

	"unblend/fit/internal/kind"
)

// sample is one draw of one object's posterior, as a population's spread sees it.
type sample struct {
	value      float64
	covariates []float64
	weight     float64 // over the density of the prior that it was drawn under
	blur       float64 // an error of the value that the draws do not hold
	stray      float64 // the density of an object that does not belong, such as one with a wrong redshift
}

// regression is a spread about a linear function of some covariates.
type regression struct {
	kind.Spread
	slopes []float64
}

// fitSpread maximises Σ_objects ln Σ_draws weight · density(value − slopes · covariates), which takes each object's
// own uncertainty out of the spread. Gaussian priors hold the mode, the logs of the two widths and the slopes
// within their plays of the draft's.
func fitSpread(objects [][]sample, draft, from regression, plays ...float64) regression {
	pack := func(r regression) []float64 {
		return append([]float64{r.Mode, math.Log(r.Below), math.Log(r.Above)}, r.slopes...)
	}
	centre, start := pack(draft), pack(from)
	// The optimiser sees each parameter in units of its play.
	unpack := func(x []float64) regression {
		p := make([]float64, len(x))
		for i := range p {
			p[i] = centre[i] + plays[i]*x[i]
		}
		return regression{kind.Spread{Mode: p[0], Below: math.Exp(p[1]), Above: math.Exp(p[2])}, p[3:]}
	}
	var slopes []float64
	cost := func(x []float64) (sum float64) {
		r := unpack(x)
		slopes = append(slopes[:0], x...)
		for _, v := range x {
			sum += v * v / 2
		}
		for _, samples := range objects {
			sum -= r.lnMean(samples, plays, slopes)
		}
		return sum
	}
	for i := range start {
		start[i] = (start[i] - centre[i]) / plays[i]
	}
	problem := optimize.Problem{Func: cost, Grad: func(grad, x []float64) { cost(x); copy(grad, slopes) }}
	// A search that stalls has still gone downhill, so its error does not matter.
	result, _ := optimize.Minimize(problem, start, &optimize.Settings{MajorIterations: 40, GradientThreshold: 0.02}, &optimize.BFGS{})
	if result == nil || math.IsNaN(result.F-result.F) {
		return from
	}
	return unpack(result.X)
}

// lnMean is one object's term. It takes that term's slopes in the parameters, times their plays, from grad.
func (r regression) lnMean(samples []sample, plays, grad []float64) float64 {
	s, total, sum := r.Blurred(samples[0].blur), 0.0, make([]float64, len(grad))
	below, above := square(r.Below/s.Below), square(r.Above/s.Above)
	for _, at := range samples {
		value := at.value
		for k, slope := range r.slopes {
			value -= slope * at.covariates[k]
		}
		ln, slope, _ := s.At(value)
		w := at.weight * math.Exp(ln)
		total += w + at.weight*at.stray
		sum[0] -= w * slope
		sum[1] -= w * below * (min(0, value-s.Mode)*slope + s.Below/(s.Below+s.Above))
		sum[2] -= w * above * (max(0, value-s.Mode)*slope + s.Above/(s.Below+s.Above))
		for k := range r.slopes {
			sum[3+k] -= w * slope * at.covariates[k]
		}
	}
	for i, v := range sum {
		grad[i] -= plays[i] * v / total
	}
	return math.Log(total)
}

func samplesOf(objects []*object, of func(*object, draw) sample) (all [][]sample) {
	for _, o := range objects {
		samples := make([]sample, len(o.draws))
		for i, d := range o.draws {
			samples[i] = of(o, d)
		}
		all = append(all, samples)
	}
	return all
}

// learnSpreads gives e the spreads of the parameters. The colour's mode and its blue side are held, as Mean and
// Scatter can stand for them.
func (l *learner) learnSpreads(objects []*object, e *kind.Explosion) {
	const held, firm, usual = 1e-3, 0.1, 0.3
	was := l.kind.Explosion
	plain := func(draft, was kind.Spread, value func(draw) float64, plays ...float64) kind.Spread {
		samples := samplesOf(objects, func(_ *object, d draw) sample {
			return sample{value: value(d), weight: d.weight * math.Exp(-was.LnDensity(value(d)))}
		})
		return fitSpread(samples, regression{Spread: draft}, regression{Spread: was}, plays...).Spread
	}
	e.Stretch = plain(l.draft.Stretch, was.Stretch, func(d draw) float64 { return d.Slow }, l.draft.Stretch.Width()/2, usual, usual)
	e.Colour = plain(l.draft.Colour, was.Colour, func(d draw) float64 { return d.Colour }, held, held, usual)
	e.Deviation = plain(l.draft.Deviation, was.Deviation, func(d draw) float64 { return math.Log(d.Deviation) }, usual, firm, firm)
	rise := fitSpread(samplesOf(objects, func(_ *object, d draw) sample {
		return sample{value: d.Rise, covariates: []float64{d.Slow}, weight: d.weight * math.Exp(-was.Rise.LnDensity(d.Rise-was.RiseSlope*d.Slow))}
	}), regression{l.draft.Rise, []float64{0}}, regression{was.Rise, []float64{was.RiseSlope}}, l.draft.Rise.Width()/2, usual, usual, 0.4)
	e.Rise, e.RiseSlope = rise.Spread, rise.slopes[0]
}

// learnLuminosity keeps the draft's unless some objects are real, and their fluxes have a zero point.
func (l *learner) learnLuminosity(objects []*object) kind.Luminosity {
	var known []*object
	for _, o := range objects {
		if o.curve.Facts.ZeroPointKnown && !o.curve.Simulated {
			known = append(known, o)
		}
	}
	modes, draft := len(l.draft.Modes), l.kind.Luminosity
	samples := samplesOf(known, func(o *object, d draw) sample {
		return sample{o.magnitude(d.LnFlux), append([]float64{d.Slow, d.Colour}, d.Modes[:modes]...), d.weight, o.distanceError(), 1e-3}
	})
	from := regression{draft.Spread, append([]float64{draft.Stretch, draft.Colour}, draft.Modes[:modes]...)}
	r := fitSpread(samples, from, from, []float64{3, 0.6, 0.6, 2, 1, 0.2, 0.2, 0.2, 0.2}[:5+modes]...)
	out := kind.Luminosity{Spread: r.Spread, Stretch: r.slopes[0], Colour: r.slopes[1]}
	copy(out.Modes[:], r.slopes[2:])
	return out
}
