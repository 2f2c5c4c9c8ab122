// Package pane draws the parts of the app's screen. Each pane keeps its own cursor and zoom, and changes nothing else.
package pane

import (
	"slices"

	"unblend/data"
	"unblend/fit"
	"unblend/themes"
	"unblend/ui/internal/plot"
	"unblend/ui/internal/store"
)

// Subject is everything known of the selected object.
type Subject struct {
	ID       string
	Err      error            // why it cannot be read
	Curve    *data.Lightcurve // nil until it has been read, and so is Plan
	Plan     *fit.Plan
	Settings fit.Settings // from every source
	Object   store.Object
	Fits     map[store.Kind]*Fit // for both models and the screening
}

// Fit is the state of one model's fit.
type Fit struct {
	Result, Previous *fit.Result   // nil where there is none
	Stale            string        // why Result no longer holds
	Live             *fit.Snapshot // set while sampling, and once that has been stopped
	Queued           bool
	Calibrating      *Progress
}

// Progress counts the steps of a long task.
type Progress struct{ Done, Total int }

// Share is the part done, from 0 to 1.
func (p Progress) Share() float64 { return float64(p.Done) / float64(max(p.Total, 1)) }

// Model is the model that the settings choose.
func (s *Subject) Model() store.Kind { return store.Kind(s.Settings.Get("model")) }

// Fit is the state of that model's fit.
func (s *Subject) Fit() *Fit { return s.Fits[s.Model()] }

// Remedy is the first warning that a change of setting would mend.
func (s *Subject) Remedy() (fit.Warning, bool) {
	if f := s.Fit(); f.Result != nil && f.Stale == "" {
		for _, warning := range f.Result.Warnings {
			if warning.Key != "" {
				return warning, true
			}
		}
	}
	return fit.Warning{}, false
}

// draws are those of the run in progress, or else of the result. They may be nil.
func (f *Fit) draws() *fit.Draws {
	switch {
	case f.Live != nil:
		return f.Live.Draws
	case f.Result != nil:
		return f.Result.Draws
	}
	return nil
}

// curve is the fitted model in a band, or nil.
func (f *Fit) curve(band string) *fit.BandCurve {
	if f.Result != nil {
		for i := range f.Result.Curves {
			if f.Result.Curves[i].Name == band {
				return &f.Result.Curves[i]
			}
		}
	}
	return nil
}

// clipped lists the points of a band that the fit set aside.
func (f *Fit) clipped(band string) (points []fit.Residual) {
	if model := f.curve(band); model != nil {
		for _, r := range model.Residuals {
			if r.Clipped {
				points = append(points, r)
			}
		}
	}
	return points
}

// band is one band with the colour and marker that tell it apart.
type band struct {
	*fit.PlanBand
	source *data.Band
	color  themes.Color
	marker rune
}

func (s *Subject) bands(look *plot.Look) []band {
	wavelengths := make([]float64, len(s.Curve.Bands))
	for i, b := range s.Curve.Bands {
		wavelengths[i] = b.Wavelength
	}
	bands := make([]band, len(wavelengths))
	for i, slot := range themes.BandSlots(wavelengths) {
		bands[i] = band{&s.Plan.Bands[i], &s.Curve.Bands[i], look.BandColor(slot), look.Glyphs.Marker(slot)}
	}
	return bands
}

func (b band) label() plot.Span { return plot.Ink(b.color).Text(string(b.marker) + " " + b.Name) }

func (b band) limitsIn(dates plot.Range) bool {
	return slices.ContainsFunc(b.source.Limits, func(l data.Limit) bool { return dates.Holds(l.MJD) })
}
