package pane

import (
	"fmt"
	"image"
	"slices"

	"github.com/charmbracelet/lipgloss"

	"unblend/data"
	"unblend/fit"
	"unblend/ui/internal/plot"
)

// apart lists the filters to show image by image, in place of a panel for each band. It is empty for a blend, and
// wherever the user is working with the bands themselves.
func (p *Lightcurve) apart(s *Subject, emphasis Emphasis) []fit.Apart {
	f := s.drawnFit()
	if f.Result == nil || f.Result.Resolved == nil || f.Live != nil || f.Stale != "" ||
		p.layer == smoothLayer || p.quantity != fluxView || p.Ahead || emphasis.Smooth || emphasis.Cursor != nil {
		return nil
	}
	return slices.DeleteFunc(f.Result.Apart(), func(filter fit.Apart) bool {
		return !slices.ContainsFunc(filter.Bands, func(name string) bool { return !p.hidden[name] })
	})
}

// apartView gives each filter a panel, with each image's curve or with all of them shifted onto the reference.
// Where there is no room for all, it keeps those with the most points.
func (p *Lightcurve) apartView(a Area, s *Subject, filters []fit.Apart, dates plot.Range) (body, legend string) {
	shifted, title, key := p.layer == singleLayer, " "+p.axisTitle(s), ""
	for j, image := range filters[0].Images {
		key += a.Ink(a.SeriesColor(j)).Render(" " + string(a.Glyphs.Marker(j)) + " " + image.Name)
	}
	legend = " " + a.Label.Render(a.stroke()+" "+s.drawnFit().source(s)+" ")
	blended := slices.ContainsFunc(filters, func(f fit.Apart) bool { return len(f.Blend) > 0 })
	if blended && !shifted {
		key += a.Plain.Render(" " + string(blendMark) + " blend")
	}
	hint := a.hinted(" [i] shifts them onto one ")
	if shifted {
		title, hint = " shifted onto "+filters[0].Images[0].Name, a.hinted(" [i] shows each band ")
		if filters = shiftedFilters(filters); p.zoomed.Width() <= 0 {
			dates = pointDates(filters)
		}
	}
	if slices.ContainsFunc(filters, func(f fit.Apart) bool {
		return len(f.Blend) == 0 && slices.ContainsFunc(f.Images, func(c fit.ImageCurve) bool { return len(c.Deblended) > 0 })
	}) {
		hint += a.Label.Render(fmt.Sprintf(" %c blend less the other images ", deblendedMark))
	}
	all, area := len(filters), a.rows(a.H-1)
	for len(filters) > 1 && panelColumns(area, len(filters)) == 0 {
		least := slices.MinFunc(filters, func(a, b fit.Apart) int { return pointCount(a) - pointCount(b) })
		filters = slices.DeleteFunc(filters, func(f fit.Apart) bool { return f.Bands[0] == least.Bands[0] })
	}
	if len(filters) < all {
		legend += a.Label.Render(fmt.Sprintf(" %d of %d filters ", len(filters), all))
	}
	return Stack(a.rows(1).Fill(a.ends(a.Label.Render(title), key)), filterPanels(area, filters, dates)), fitting(a.W, "", legend, hint)
}

const blendMark, deblendedMark = '+', '·'

func shiftedFilters(filters []fit.Apart) (moved []fit.Apart) {
	for _, f := range filters {
		shifted := fit.Apart{Filter: f.Filter, Bands: f.Bands}
		for _, image := range f.Images {
			shifted.Images = append(shifted.Images, image.Shifted())
		}
		moved = append(moved, shifted)
	}
	return moved
}

func pointCount(f fit.Apart) (n int) {
	for _, image := range f.Images {
		n += len(image.Points) + len(image.Deblended)
	}
	return n
}

func pointDates(filters []fit.Apart) plot.Range {
	dates := plot.Extent()
	for _, f := range filters {
		for _, image := range f.Images {
			for _, point := range slices.Concat(image.Points, image.Deblended) {
				dates = dates.Include(point.MJD)
			}
		}
	}
	return dates.Pad(0.02)
}

// filterPanels share their dates, and those in a row their scale.
func filterPanels(a Area, filters []fit.Apart, dates plot.Range) string {
	columns := max(1, panelColumns(a, len(filters)))
	rows, left := slices.Collect(slices.Chunk(filters, columns)), a.H-2
	var blocks []string
	for r, row := range rows {
		last, height := r == len(rows)-1, left/(len(rows)-r)
		left -= height
		axes := plot.Axes{X: dates, Y: plot.Extent().Include(0), HideX: !last, Gutter: fluxGutter, EvenY: true}
		for _, f := range row {
			if len(f.Blend) > 0 {
				axes.Y = axes.Y.Include(1.15 * plot.Extent(f.Total).High)
			}
			for _, image := range f.Images {
				axes.Y = axes.Y.Include(1.15 * plot.Extent(image.Flux).High)
			}
		}
		if last {
			height += 2
		}
		var panels []string
		for c := range columns {
			if c == columns-1 {
				axes.XLabel = "MJD"
			}
			chart := a.Sized((a.W-fluxGutter)/columns+axes.Gutter, height).chart(axes)
			if c < len(row) {
				drawFilter(chart, row[c])
			}
			panels, axes.BareY, axes.Gutter = append(panels, chart.Render()), true, 0
		}
		blocks = append(blocks, beside(0, panels...))
	}
	return Stack(blocks...)
}

func drawFilter(chart *plot.Chart, f fit.Apart) {
	look := chart.Look
	marks := func(points []data.Point, symbol rune, style lipgloss.Style) {
		for _, p := range points {
			chart.Mark(p.MJD, max(chart.Y.Low, min(p.Flux, chart.Y.High)), symbol, style)
		}
	}
	if len(f.Blend) > 0 {
		chart.Line(f.Images[0].MJD, f.Total, look.Label)
	}
	for j, image := range slices.Backward(f.Images) {
		chart.Line(image.MJD, risen(image.Flux), look.Fade(look.SeriesColor(j), 0.55))
	}
	marks(f.Blend, blendMark, look.Plain)
	for j := 0; len(f.Blend) == 0 && j < len(f.Images); j++ {
		marks(f.Images[j].Deblended, deblendedMark, look.Ink(look.SeriesColor(j)).Bold(true))
	}
	for j, image := range slices.Backward(f.Images) {
		marks(image.Points, look.Glyphs.Marker(j), look.Ink(look.SeriesColor(j)).Bold(true))
	}
	chart.Write(image.Pt(max(chart.Area.Max.X-lipgloss.Width(look.Printable(f.Filter))-1, chart.Area.Min.X), 0), f.Filter, look.Bold)
}
