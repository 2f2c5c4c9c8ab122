package pane

import (
	"fmt"
	"math"
	"slices"

	"unblend/fit"
	"unblend/ui/internal/console"
	"unblend/ui/internal/plot"
)

// drawResiduals shows each band's pulls from the model, beside those from the best single image.
func drawResiduals(c plot.Canvas, s *Subject, view *Lightcurve) {
	f := s.Fit()
	if f.Result == nil || f.Result.Quality == nil || len(f.Result.Curves) == 0 {
		if !withoutDraws(c, s, "its residuals appear") {
			notice(c, line{c.Label().Text("The residuals appear when the fit ends.")})
		}
		return
	}
	r := residualView{fit: f, dates: view.dates(s), reach: 3}
	r.bands = slices.DeleteFunc(s.bands(c.Look), func(b band) bool { return view.Hidden(b.Name) || f.curve(b.Name) == nil })
	q, images := f.Result.Quality, len(f.Result.Curves[0].Images)
	compared := q.Chi2Single > 0 && images > 1
	for _, b := range r.bands {
		for _, point := range f.curve(b.Name).Residuals {
			r.reach = min(max(r.reach, math.Abs(r.pull(point, false)), math.Abs(r.pull(point, compared))), 6)
		}
	}
	title := line{bold.Text(console.Plural(images, "image") + "  "), c.Label().Text(chi2(q.Chi2, q.Dof))}
	if !compared {
		r.draw(c, title, false)
		return
	}
	parts := c.Columns(2, 3)
	r.draw(parts[0], title, false)
	r.draw(parts[1], line{bold.Text("1 image  "), c.Label().Text(fmt.Sprintf("χ² %.1f", q.Chi2Single))}, true)
}

type residualView struct {
	fit   *Fit
	bands []band
	dates plot.Range
	reach float64 // in standard deviations; a point beyond it becomes an arrow
}

func (residualView) pull(r fit.Residual, single bool) float64 {
	if single {
		return (r.Flux - r.Single) / r.Err
	}
	return (r.Flux - r.Model) / r.Err
}

// draw gives each band a strip if there is room, and otherwise plots them together.
func (r residualView) draw(c plot.Canvas, title line, single bool) {
	head, body := c.CutTop(1)
	head.Write(0, 0, title...)
	bands := r.bands
	if len(bands) == 0 {
		return
	}
	if rows := (body.H - 2) / len(bands); rows >= 6 {
		for ; len(bands) > 1; bands = bands[1:] {
			var strip plot.Canvas
			strip, body = body.CutTop(rows)
			r.strip(strip, bands[:1], single, false)
		}
	}
	r.strip(body, bands, single, true)
}

func (r residualView) strip(c plot.Canvas, bands []band, single, withDates bool) {
	var labels line
	for _, b := range bands {
		labels = append(labels, b.label())
		if i := slices.IndexFunc(r.fit.Result.Quality.Bands, func(q fit.BandQuality) bool { return q.Name == b.Name }); i >= 0 && !single {
			q := r.fit.Result.Quality.Bands[i]
			labels = append(labels, c.Label().Text(fmt.Sprintf(" %.0f/%d", q.Chi2, q.Points)))
		}
		labels = append(labels, plot.Plain("  "))
	}
	head, body := c.CutTop(1)
	head.Write(0, 0, labels[:len(labels)-1]...)
	chart := plot.NewChart(body, plot.Axes{X: r.dates, Y: plot.Range{Low: -r.reach, High: r.reach}, HideX: !withDates, Gutter: 3, YUnit: "σ"})
	chart.Level(0, c.Rule())
	for _, b := range bands {
		for _, point := range r.fit.curve(b.Name).Residuals {
			pull, marker := r.pull(point, single), b.marker
			switch {
			case pull > r.reach:
				pull, marker = r.reach, '↑'
			case pull < -r.reach:
				pull, marker = -r.reach, '↓'
			case point.Clipped:
				marker = '⊘'
			}
			chart.Mark(point.MJD, pull, marker, plot.Ink(b.color))
		}
	}
}
