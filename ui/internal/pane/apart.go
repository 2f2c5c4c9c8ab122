package pane

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/lipgloss"

	"unblend/fit"
	"unblend/ui/internal/plot"
)

// apart lists the filters to show image by image, in place of a panel for each band. It is empty for a blend, and
// wherever the user is working with the bands themselves.
func (p *Lightcurve) apart(s *Subject, emphasis Emphasis) []fit.Apart {
	if p.layer == smoothLayer || p.quantity != fluxView || p.Ahead || emphasis.Smooth || emphasis.Cursor != nil {
		return nil
	}
	filters := fittedApart(s)
	if filters == nil && p.layer == modelLayer {
		filters = unfittedApart(s, s.drawnFit())
	}
	return slices.DeleteFunc(filters, func(filter fit.Apart) bool {
		return !slices.ContainsFunc(filter.Bands, func(name string) bool { return !p.hidden[name] })
	})
}

func fittedApart(s *Subject) []fit.Apart {
	if f := s.drawnFit(); f.Result != nil && f.Result.Resolved != nil && f.Live == nil && f.Stale == "" {
		return f.Result.Apart()
	}
	return nil
}

// apartView gives each filter a panel, with each image's curve or with all of them shifted onto the reference.
// Where there is no room for all, it keeps those with the most points.
func (p *Lightcurve) apartView(a Area, s *Subject, filters []fit.Apart, dates plot.Range) (body, legend string) {
	shifted, title, key := p.layer == singleLayer, " "+p.axisTitle(s), ""
	for j, image := range filters[0].Images {
		key += a.Ink(a.SeriesColor(j)).Render(" " + string(a.Glyphs.Marker(j)) + " " + image.Name)
	}
	if len(s.drawnFit().curves()) > 0 {
		legend = " " + a.Label.Render(a.stroke()+" "+s.drawnFit().source(s)+" ")
	}
	blended := slices.ContainsFunc(filters, func(f fit.Apart) bool { return len(f.Blend) > 0 })
	if blended && !shifted {
		key += a.Plain.Render(" " + string(blendMark) + " blend")
	}
	hint := a.hinted(" [i] shows each band ")
	if !shifted && fittedApart(s) != nil {
		hint = a.hinted(" [i] shifts them onto one ")
	}
	if shifted {
		title = " shifted onto " + filters[0].Images[0].Name
		if filters = shiftedFilters(filters); p.zoomed.Width() <= 0 {
			dates = pointDates(filters)
		}
	}
	if slices.ContainsFunc(filters, func(f fit.Apart) bool {
		return len(f.Blend) == 0 && slices.ContainsFunc(f.Images, func(c fit.ImageCurve) bool { return len(c.Deblended) > 0 })
	}) {
		hint += a.Label.Render(fmt.Sprintf(" %c blend less the other images ", deblendedMark))
	}
	if lipgloss.Width(title+key) >= a.W { // the images' names matter more
		title = ""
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
	return max(n, len(f.Blend))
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
