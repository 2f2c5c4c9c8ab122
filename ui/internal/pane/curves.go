package pane

import (
	"cmp"
	"math"
	"slices"

	"unblend/data"
	"unblend/fit"
	"unblend/ui/internal/plot"
)

const (
	fluxGutter    = 5
	curveStrength = 0.65 // fainter than the points, which are the evidence
)

// curveView draws bands on one chart, from the back to the front.
type curveView struct {
	*Subject
	layer  layer
	dates  plot.Range
	cursor *Epoch
	guide  string // the one band whose images are drawn, since those of several make a tangle
}

func guide(bands []band) string {
	return slices.MaxFunc(bands, func(a, b band) int { return len(a.Points) - len(b.Points) }).Name
}

func (v curveView) draw(c plot.Canvas, bands []band, withDates bool) plot.Chart {
	chart := plot.NewChart(c, plot.Axes{X: v.dates, Y: v.fluxes(bands, c.H), XLabel: "MJD", HideX: !withDates, Gutter: fluxGutter, EvenY: true})
	v.guide = guide(bands)
	chart.Level(0, c.Rule())
	steps := []func(plot.Chart, band){v.leftOut, v.uncertainty, v.errorBars, v.images, v.total, v.points, v.clipped}
	if v.layer == smoothLayer {
		steps = []func(plot.Chart, band){v.leftOut, v.errorBars, v.width, v.smooth, v.points, v.peaks}
	}
	for _, step := range steps {
		for _, b := range bands {
			step(chart, b)
		}
	}
	if len(bands) == 1 && len(v.Curve.Bands) > 1 {
		chart.Area.WriteRight(chart.Area.W, 0, bands[0].label())
	}
	if e := v.cursor; e != nil {
		chart.Upright(e.MJD, plot.Ink(c.Accent))
		if i := slices.IndexFunc(bands, func(b band) bool { return b.Name == e.Band }); i >= 0 {
			chart.Mark(e.MJD, max(min(e.Flux, chart.Y.High), chart.Y.Low), bands[i].marker, c.Badge(bands[i].color))
		}
	}
	return chart
}

// fluxes spans what is fitted in view, and any detection beyond the window. Limits, other points that were left out, and
// those too noisy to mean anything count only where nothing else does.
func (v curveView) fluxes(bands []band, rows int) plot.Range {
	const noisy, detected = 5, 5 // times the band's usual error, and the point's own
	span, rest := plot.Extent(), plot.Extent()
	include := func(r *plot.Range, mjd, flux float64) {
		if v.dates.Holds(mjd) {
			*r = r.Include(flux)
		}
	}
	for _, b := range bands {
		usual := medianError(b.Points)
		for _, p := range b.Points {
			if include(&rest, p.MJD, p.Flux); p.Err < noisy*usual || math.Abs(p.Flux) > detected*p.Err {
				include(&span, p.MJD, p.Flux)
			}
		}
		for _, p := range b.LeftOut {
			if include(&rest, p.MJD, p.Flux); !plot.Range(v.Plan.Window).Holds(p.MJD) && p.Flux > detected*p.Err && !v.Settings.Masked(b.Name, p.MJD) {
				include(&span, p.MJD, p.Flux)
			}
		}
		for _, limit := range b.source.Limits {
			include(&rest, limit.MJD, limit.Flux)
		}
		if model := v.Fit().curve(b.Name); model != nil && v.layer != smoothLayer {
			for i, mjd := range model.MJD {
				include(&span, mjd, model.Total[i])
			}
		}
	}
	if span.Width() <= 0 {
		span = span.Include(rest.Low, rest.High)
	}
	span = span.Include(0)
	span.High += 0.5 * span.Width() / float64(max(rows, 6)) // room for the peaks' marks
	return span
}

func medianError(points []data.Point) float64 {
	errors := make([]float64, len(points))
	for i, p := range points {
		errors[i] = p.Err
	}
	if slices.Sort(errors); len(errors) == 0 {
		return 0
	}
	return errors[len(errors)/2]
}

func (v curveView) leftOut(chart plot.Chart, b band) {
	look := chart.Area.Look
	for _, limit := range b.source.Limits {
		chart.Mark(limit.MJD, limit.Flux, '↓', look.Fade(b.color, 0.5))
	}
	for _, p := range b.LeftOut {
		chart.Mark(p.MJD, p.Flux, '∘', look.Fade(b.color, 0.6))
	}
}

// errorBars leaves out those that the marker would hide.
func (curveView) errorBars(chart plot.Chart, b band) {
	style, row := chart.Area.Fade(b.color, 0.45), chart.Y.Width()/float64(chart.Area.H)
	for _, p := range b.Points {
		if p.Err > row/2 && chart.X.Holds(p.MJD) {
			chart.ErrorBar(p.MJD, p.Flux-p.Err, p.Flux+p.Err, style)
		}
	}
}

func (v curveView) points(chart plot.Chart, b band) {
	for _, p := range b.Points {
		chart.Mark(p.MJD, p.Flux, b.marker, plot.Ink(b.color).With(plot.Bold))
	}
	for _, p := range b.LeftOut {
		if v.Settings.Masked(b.Name, p.MJD) {
			chart.Mark(p.MJD, max(min(p.Flux, chart.Y.High), chart.Y.Low), '✗', plot.Ink(b.color).With(plot.Bold))
		}
	}
}

func (curveView) smooth(chart plot.Chart, b band) {
	chart.Line(b.SmoothMJD, b.Smooth, chart.Area.Fade(b.color, curveStrength))
}

// width draws w80 where it is measured, at 80% of the tallest peak.
func (curveView) width(chart plot.Chart, b band) {
	if len(b.Peaks) == 0 {
		return
	}
	level := 0.8 * slices.MaxFunc(b.Peaks, func(p, q fit.Peak) int { return cmp.Compare(p.Flux, q.Flux) }).Flux
	chart.Dotted([]float64{b.Width.Low, b.Width.High}, []float64{level, level}, chart.Area.Fade(b.color, 0.5))
}

func (curveView) peaks(chart plot.Chart, b band) {
	for _, peak := range b.Peaks {
		if x, y, ok := chart.Cell(peak.MJD, peak.Flux); ok {
			chart.Area.Set(x, max(y-1, 0), '▼', plot.Ink(b.color).With(plot.Bold))
		}
	}
}

func (v curveView) uncertainty(chart plot.Chart, b band) {
	if model := v.Fit().curve(b.Name); model != nil {
		chart.Band(model.MJD, model.Low, model.High, b.color)
	}
}

func (v curveView) images(chart plot.Chart, b band) {
	model, look := v.Fit().curve(b.Name), chart.Area.Look
	switch {
	case model == nil:
	case v.layer == singleLayer:
		chart.Dotted(model.MJD, model.Single, plot.Style{})
	case len(model.Images) > 1 && b.Name == v.guide:
		for i, flux := range model.Images {
			flux = risen(flux)
			if v.colorsImages(look) {
				chart.Under(model.MJD, flux, look.SeriesColor(i))
				chart.Line(model.MJD, flux, look.Fade(look.SeriesColor(i), 0.8))
			} else {
				chart.Dotted(model.MJD, flux, look.Label())
			}
		}
	}
}

// colorsImages reports whether to draw the images in colour, which those that the verdict does not claim are denied.
func (v curveView) colorsImages(look *plot.Look) bool {
	return look.Colored() && v.Fit().Result.Verdict.Flagged()
}

// risen leaves out the time before an image appears.
func risen(flux []float64) []float64 {
	flux = slices.Clone(flux)
	for i, faint := 0, 0.005*plot.Extent(flux).High; i+1 < len(flux) && flux[i+1] < faint; i++ {
		flux[i] = math.NaN()
	}
	return flux
}

func (v curveView) total(chart plot.Chart, b band) {
	if model := v.Fit().curve(b.Name); model != nil {
		chart.Line(model.MJD, model.Total, chart.Area.Fade(b.color, curveStrength))
	}
}

func (v curveView) clipped(chart plot.Chart, b band) {
	for _, r := range v.Fit().clipped(b.Name) {
		chart.Mark(r.MJD, r.Flux, '⊘', plot.Ink(b.color))
	}
}
