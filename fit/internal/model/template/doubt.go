package template

import (
	"math"
	"slices"

	"unblend/fit/internal/infer"
)

// Strain is the way in which a fit has had to leave the range of Type Ia supernovae.
type Strain int

// The strains.
const (
	Unstrained Strain = iota
	Shape             // the deviations from the template are too large
	Width             // the stretch is too large or too small
	Scatter           // the points scatter far more than their errors
)

const (
	mostDeviation    = 6.0
	mostMicrolensing = 2.0
	mostErrorScale   = 3.0
	leastStretch     = 0.55
	mostStretch      = 1.4
)

// Strain says whether the template describes the object at the best fit.
func (f *Fit) Strain() Strain {
	deviation, microlensing := f.Value("deviation"), f.Value("microlensing")
	switch stretch := f.Value("stretch"); {
	case math.IsInf(f.LnEvidence, 0), deviation > mostDeviation, microlensing > mostMicrolensing:
		return Shape
	case stretch < leastStretch || stretch > mostStretch:
		return Width
	case f.Value("error_scale") > mostErrorScale:
		return Scatter
	}
	return Unstrained
}

// StrongMicrolensing is the size at which microlensing lets a blend take almost any shape.
const StrongMicrolensing = 0.5

// Caveat names what else could have made these images, or returns "".
func (f *Fit) Caveat() string {
	const shortDelay = 10
	switch {
	case f.Value("microlensing") > StrongMicrolensing:
		return "only with microlensing so strong that another kind of supernova could be the cause"
	case f.Model.images > 1 && f.Value("deviation") > oddDeviation && f.Values()[2*f.Model.layout.extra-2] < shortDelay:
		return "its shape is unusual for a Type Ia, which can mimic so short a delay"
	}
	return ""
}

// Observed reports whether there are points on the rise, near the peak and on the decline of the first image.
func (f *Fit) Observed() bool {
	var p params
	f.Model.decode(f.Best, &p)
	scale := math.Exp(p.lnScale)
	for _, phases := range [][2]float64{{-15, -3}, {-6, 8}, {10, 40}} {
		within := func(t float64) bool { return t > p.peak+phases[0]*scale && t < p.peak+phases[1]*scale }
		if !slices.ContainsFunc(f.Model.bands, func(b *band) bool { return slices.ContainsFunc(b.Time, within) }) {
			return false
		}
	}
	return true
}

// lnRedshiftTrust is the log of the prior odds that a given redshift is the supernova's.
const lnRedshiftTrust = 5.0

// Dispute looks for another redshift that explains the colours and the width so much better than the given one
// that the given one is probably wrong. It returns 0 if there is none.
func (c Comparison) Dispute() (redshift float64) {
	if c[0].Model.layout.dilation >= 0 {
		return 0
	}
	given := c.Best(0)
	top := given.score() + lnRedshiftTrust
	for _, f := range c[:slices.Index(c, given)+1] {
		if free := f.freeRedshift(); free.score() > top {
			redshift, top = free.Value("redshift"), free.score()
		}
	}
	return redshift
}

// freeRedshift refits with the redshift unknown, from this fit's delays and ratios.
func (f *Fit) freeRedshift() *Fit {
	priors := f.Model.priors
	priors.Redshift = 0
	m := f.Model.with(priors, f.Model.images)
	var climbers []*infer.Climber
	for _, z := range trialRedshifts {
		x := append(slices.Clone(f.Best), logit(math.Log1p(z)/maxDilation))
		climbers = append(climbers, infer.NewClimber(m, x))
	}
	return m.settle(climbers, 2)
}
