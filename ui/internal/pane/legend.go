package pane

import (
	"fmt"
	"slices"

	"unblend/fit"
	"unblend/ui/internal/plot"
)

// legend explains the curves, in the bottom border.
func (v curveView) legend(c plot.Canvas, bands []band, split bool) {
	stroke := string(c.Glyphs.Dots(0x0c)) + string(c.Glyphs.Dots(0x0c))
	dots := string(c.Glyphs.Dots(0x10)) + string(c.Glyphs.Dots(0x10))
	x := 1
	put := func(entry ...plot.Span) bool {
		fits := x+c.Measure(entry...) < c.W
		if fits {
			x = c.Write(x, 0, append(entry, plot.Plain(" "))...)
		}
		return fits
	}
	add := func(sign plot.Span, meaning string) { put(plot.Plain(" "), sign, c.Label().Text(" "+meaning)) }
	switch v.layer {
	case smoothLayer:
		add(plot.Plain(stroke), "smoothed")
		add(bold.Text("▼"), "peak")
		add(plot.Plain(dots), "w80"+v.widths(bands))
	case singleLayer:
		add(plot.Ink(bands[0].color).Text(stroke), "model")
		add(plot.Plain(dots), "best single image")
	default:
		add(plot.Ink(bands[0].color).Text(stroke), "model, 95%")
		images, where := len(v.Fit().Result.Curves[0].Images), ""
		if len(bands) > 1 && !split {
			where = " in " + guide(bands)
		}
		switch {
		case images == 1:
		case !v.Fit().Result.Verdict.Flagged():
			add(c.Label().Text(dots), "trial images"+where)
		case !c.Colored():
			add(plot.Plain(dots), "images"+where)
		default:
			// One entry, so that no image is listed without the others.
			var signs line
			for i := range images {
				signs = append(signs, plot.Plain(" "), plot.Ink(c.SeriesColor(i)).Text(fmt.Sprint(stroke, " ", i+1)))
			}
			if !put(slices.Concat(line{c.Label().Text(" images" + where)}, signs)...) {
				put(slices.Concat(line{c.Label().Text(" images")}, signs)...)
			}
		}
	}
	if slices.ContainsFunc(bands, func(b band) bool { return b.limitsIn(v.dates) }) {
		add(plot.Plain("↓"), "limit")
	}
	if slices.ContainsFunc(bands, func(b band) bool {
		return slices.ContainsFunc(b.LeftOut, func(p fit.LeftOut) bool { return v.dates.Holds(p.MJD) })
	}) {
		add(plot.Plain("∘"), "left out")
	}
}

func (curveView) widths(bands []band) (text string) {
	for _, b := range bands[:min(len(bands), 3)] {
		if len(b.Peaks) > 0 {
			text += fmt.Sprintf("  %s %.0f d", b.Name, b.Width.High-b.Width.Low)
		}
	}
	return text
}
