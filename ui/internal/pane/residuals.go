package pane

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"unblend/fit"
	"unblend/ui/internal/console"
	"unblend/ui/internal/plot"
)

// residualsView shows each band's pulls from the model, beside those from the best single image.
func residualsView(a Area, s *Subject, view *Lightcurve) string {
	f := s.Fit()
	if f.Result == nil || f.Result.Quality == nil || len(f.Result.Curves) == 0 {
		return cmp.Or(withoutDraws(a, s, "its residuals appear"), a.notice(a.Label.Render("The residuals appear when the fit ends.")))
	}
	r := residuals{Result: f.Result, dates: view.dates(s), reach: 3}
	r.bands = slices.DeleteFunc(s.bands(a.Look), func(b band) bool { return view.Hidden(b.Name) || findCurve(r.Curves, b.Name) == nil })
	q, images := r.Quality, len(r.Curves[0].Images)
	compared := q.Chi2Single > 0 && images > 1
	for _, b := range r.bands {
		for _, point := range findCurve(r.Curves, b.Name).Residuals {
			r.reach = min(max(r.reach, math.Abs(pullOf(point, false)), math.Abs(pullOf(point, compared))), 6)
		}
	}
	title := a.Bold.Render(console.Plural(images, "image")+"  ") + a.Label.Render(chi2(q.Chi2, q.Dof))
	if !compared {
		return r.view(a, title, false)
	}
	half := a.columns(2, 3)
	return beside(3, r.view(half, title, false), r.view(half, a.Bold.Render("1 image  ")+a.Label.Render(fmt.Sprintf("χ² %.1f", q.Chi2Single)), true))
}

type residuals struct {
	*fit.Result
	bands []band
	dates plot.Range
	reach float64 // of the y axis, in standard deviations
}

// view gives each band a strip if there is room, and otherwise plots them together.
func (r residuals) view(a Area, title string, single bool) string {
	blocks, body, bands := []string{a.rows(1).Fill(a.ends(title, a.Label.Render("pull (σ)")))}, a.rows(a.H-1), r.bands
	if len(bands) == 0 {
		return blocks[0]
	}
	for rows := (body.H - 2) / len(bands); rows >= 6 && len(bands) > 1; bands = bands[1:] {
		blocks, body = append(blocks, r.strip(body.rows(rows), bands[:1], single, false)), body.rows(body.H-rows)
	}
	return Stack(append(blocks, r.strip(body, bands, single, true))...)
}

func (r residuals) strip(a Area, bands []band, single, withDates bool) string {
	labels, tracks := "", make([]track, len(bands))
	for i, b := range bands {
		labels += b.label(a)
		if i := slices.IndexFunc(r.Quality.Bands, func(q fit.BandQuality) bool { return q.Name == b.Name }); i >= 0 && !single {
			labels += a.Label.Render(fmt.Sprintf(" %.0f/%d", r.Quality.Bands[i].Chi2, r.Quality.Bands[i].Points))
		}
		if tracks[i].band = b; i < len(bands)-1 {
			labels += "  "
		}
		for _, point := range findCurve(r.Curves, b.Name).Residuals {
			m := mark{mjd: point.MJD, value: pullOf(point, single), symbol: b.marker}
			if point.Clipped {
				m.symbol = clippedMark
			}
			tracks[i].points = append(tracks[i].points, m)
		}
	}
	legend := a.wrap(labels)
	chart := a.rows(a.H - len(legend)).chart(plot.Axes{X: r.dates, Y: plot.Range{Low: -r.reach, High: r.reach}, XLabel: "MJD", HideX: !withDates, Gutter: 2})
	chart.Level(0, a.Rule)
	panel{chart, tracks}.draw()
	return Stack(Stack(legend...), chart.Render())
}
