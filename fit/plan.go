// Package fit tells whether a lightcurve holds more than one image, and measures the delays.
//
// Prepare cleans a lightcurve, smooths it and derives priors. Start searches for modes, samples them in the
// background and reaches a verdict. Fit does both. The same data, settings and seed give the same result
// on any number of cores.
package fit

import (
	"fmt"
	"slices"
	"strings"

	"unblend/data"
)

// Plan is a lightcurve made ready for a fit. It is read-only.
type Plan struct {
	Curve    *data.Lightcurve
	Settings Settings // only those that have an effect
	Problem  string   // why it cannot be fitted, and what to try; empty if it can
	Window   Range    // MJD
	TimeZero float64  // MJD
	Shape    string   // the peaks in a few words, such as "2 peaks, 24 d apart"
	Bands    []PlanBand
	Priors   []Prior
	Notes    []string // what was done to the data, as sentences

	gap string // what part of the event went unobserved; it does not stop a fit, but weakens it
}

// PlanBand is one band of the lightcurve, in the same order, as the fit will see it.
type PlanBand struct {
	Name       string
	Filter     string
	Wavelength float64
	Used       bool
	Points     []data.Point // inside the window, binned by night, with the baseline taken off and the floor added
	LeftOut    []LeftOut    // the lightcurve's own points that have no part in Points
	SmoothMJD  []float64
	Smooth     []float64
	Peaks      []Peak
	Width      Range // MJD at 80% of the tallest peak; zero without a peak
}

// LeftOut is a point that the fit will not see.
type LeftOut struct {
	data.Point
	Reason string
}

// Peak is a maximum of a smoothed band.
type Peak struct {
	MJD, Flux float64
}

// Prior is the range allowed for one parameter.
type Prior struct {
	Key     string `json:"key"` // of its setting
	Range   Range  `json:"range"`
	Derived Range  `json:"derived"` // what it would be had the user not changed it
	Reason  string `json:"reason"`  // for Derived
	Changed bool   `json:"changed,omitempty"`
}

const leastPoints = 10

// Prepare selects and cleans the points, smooths them, finds the peaks and derives the priors.
// It is quick enough to call on every change of a setting.
func Prepare(curve *data.Lightcurve, s Settings) *Plan {
	p := &Plan{Curve: curve, Settings: s.effective()}
	p.selectPoints()
	if p.Settings.asPublished() {
		p.keepAsGiven()
	} else {
		p.clean()
	}
	p.dropThinBands()
	p.derivePriors(p.findPeaks())

	chosen := splitNames(p.Settings.Get("bands"))
	switch err := s.Check(); {
	case err != nil:
		p.Problem = "the settings are impossible: " + err.Error()
	case curve.Points() == 0:
		p.Problem = "the file holds no flux measurements"
	case len(chosen) > 0 && !slices.ContainsFunc(curve.Bands, func(b data.Band) bool { return slices.Contains(chosen, b.Name) }):
		p.Problem = fmt.Sprintf("it has none of the bands chosen (%s); 'unblend inspect' lists those that it has", strings.Join(chosen, ", "))
	case p.Problem == "" && p.points() == 0:
		p.Problem = fmt.Sprintf("no band has %d usable points and a detection; check the bands and the window, or wait for more data", leastBandPoints)
	case p.Problem == "" && p.points() < leastPoints:
		p.Problem = fmt.Sprintf("only %d usable points, and a fit needs %d; check the bands and the window, or wait for more data", p.points(), leastPoints)
	}
	return p
}

// used lists the bands to fit. Models number their bands by this list.
func (p *Plan) used() []PlanBand {
	var bands []PlanBand
	for _, band := range p.Bands {
		if band.Used {
			bands = append(bands, band)
		}
	}
	return bands
}

func (b PlanBand) epochs() []float64 {
	mjd := make([]float64, len(b.Points))
	for i, point := range b.Points {
		mjd[i] = point.MJD
	}
	return mjd
}

func (p *Plan) points() int {
	n := 0
	for _, band := range p.used() {
		n += len(band.Points)
	}
	return n
}

// prior returns the range in force for a key of p.Priors.
func (p *Plan) prior(key string) Range {
	for _, prior := range p.Priors {
		if prior.Key == key {
			return prior.Range
		}
	}
	return Range{}
}

// redshift is the supernova's redshift, or 0 where it is unknown.
func (p *Plan) redshift() float64 {
	if p.Settings.Get("redshift") == "" {
		return p.Curve.Redshift
	}
	return p.Settings.number("redshift")
}

func (p *Plan) note(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}
