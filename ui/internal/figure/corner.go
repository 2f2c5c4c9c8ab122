package figure

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"unblend/data"
	"unblend/fit"
)

const (
	cornerGap     vg.Length = 3
	headingHeight vg.Length = 19
	histogramBins           = 32
	densityCells            = 64
)

// corner is the joint posterior of one later image's delay and ratio, with the histogram of each.
type corner struct {
	draws        *fit.Draws
	delay, ratio quantity
	colour       color.Color
}

type quantity struct {
	column, unit string
	symbol       string
	measured     *fit.Summary // nil when the verdict makes no measurement of it
}

// cornersOf has one corner for each later image in the draws.
func cornersOf(r *fit.Result) []corner {
	var corners []corner
	for i, suffix := range []string{"", "2", "3"} {
		if len(r.Draws.Column("delay"+suffix)) == 0 || len(r.Draws.Column("ratio"+suffix)) == 0 {
			break
		}
		k := corner{r.Draws, quantity{"delay" + suffix, "d", "Δt", nil}, quantity{"ratio" + suffix, "", "ratio", nil}, grey}
		if r.Resolved != nil {
			name := " of " + data.Printable(r.Resolved.Images[i].Name)
			k.delay.symbol, k.ratio.symbol = "Δt"+name, "ratio"+name
		} else if r.Draws.Trace("delay2") != nil {
			pair := string('₂'+rune(i)) + "₁"
			k.delay.symbol, k.ratio.symbol = "Δt"+pair, "ratio"+pair
		}
		if i < len(r.Delays) && i < len(r.Ratios) {
			k.delay.measured, k.ratio.measured, k.colour = &r.Delays[i], &r.Ratios[i], blue
		}
		corners = append(corners, k)
	}
	return corners
}

// draw fills a square with the three panels of a corner plot.
func (k corner) draw(square draw.Canvas) {
	side := (square.Size().X - cornerGap) / 2
	left, bottom := square.Min.X, square.Min.Y
	density := k.draws.Density(k.delay.column, k.ratio.column, densityCells, densityCells)
	delay, ratio := k.delay.axis(density.X), k.ratio.axis(density.Y)
	k.drawJoint(NewPanel(frame(square, left, bottom, side, side), delay, ratio), density)
	k.drawHistogram(frame(square, left+side+cornerGap, bottom, side, side), ratio, k.ratio)
	delay.unnumbered = true
	k.drawHistogram(frame(square, left, bottom+side+cornerGap, side, side), delay, k.delay)
}

// drawAcross draws the same three panels side by side.
func (k corner) drawAcross(areas []draw.Canvas) {
	density := k.draws.Density(k.delay.column, k.ratio.column, densityCells, densityCells)
	delay, ratio := k.delay.axis(density.X), k.ratio.axis(density.Y)
	k.drawHistogram(areas[0], delay, k.delay)
	k.drawJoint(NewPanel(areas[1], delay, ratio), density)
	k.drawHistogram(areas[2], ratio, k.ratio)
}

// drawCompact draws the joint panel alone, with both measurements above it.
func (k corner) drawCompact(area draw.Canvas) {
	density := k.draws.Density(k.delay.column, k.ratio.column, densityCells, densityCells)
	panel := NewPanel(area, k.delay.axis(density.X), k.ratio.axis(density.Y))
	k.drawJoint(panel, density)
	k.ratio.symbol = "ratio" // the delay has said which image, and room is short
	text := slices.Concat(k.delay.measurement(), plain("  ", labelSize), k.ratio.measurement())
	text.draw(area, at(min(area.Center().X+text.width()/2, area.Max.X), area.Max.Y+6, 1), ink) // any excess goes over the axis's numbers
}

func (k corner) drawJoint(p *Panel, density fit.Density) {
	for i, level := range slices.Backward(density.Levels[:]) {
		var loops [][]vg.Point
		for _, loop := range outlines(density.Cells, level) {
			points := make([]vg.Point, len(loop))
			for n, cell := range loop {
				points[n] = p.point(cellValue(density.X, cell[0]), cellValue(density.Y, cell[1]))
			}
			loops = append(loops, points)
		}
		if len(loops) == 0 {
			continue
		}
		p.c.SetColor(tint(k.colour, [...]float64{0.6, 0.25}[i]))
		p.c.Fill(closed(loops...))
		p.c.SetLineStyle(draw.LineStyle{Color: k.colour, Width: 0.7})
		p.c.Stroke(closed(loops...))
	}
	p.drawFrame()
}

func cellValue(r fit.Range, cell float64) float64 {
	return r.Low + (r.High-r.Low)*max(0, min((cell+0.5)/densityCells, 1))
}

func (k corner) drawHistogram(area draw.Canvas, x Axis, q quantity) {
	histogram := k.draws.Histogram(q.column, histogramBins)
	heights := make([]float64, len(histogram.Counts))
	for i, count := range histogram.Counts {
		heights[i] = float64(count)
	}
	p := NewPanel(area, x, Axis{High: 1.12 * slices.Max(heights), unnumbered: true, unticked: true})
	p.Histogram(histogram.Range.Low, histogram.Range.High, heights, k.colour)
	if s := q.measured; s != nil {
		p.vertical(s.Q50, Pen{Width: 0.6})
		p.vertical(s.Q16, Pen{Width: 0.5, Dash: Dashed})
		p.vertical(s.Q84, Pen{Width: 0.5, Dash: Dashed})
		p.heading(q.measurement())
	}
}

func (q quantity) axis(r fit.Range) Axis {
	name := strings.Replace(q.symbol, "ratio", "Flux ratio", 1) // never μ, which is a magnification
	if q.unit != "" {
		name += " (" + q.unit + ")"
	}
	axis := Span(name, []float64{r.Low, r.High})
	axis.crowded = true
	return axis
}

// measurement is the median with its 68% interval stacked beside it, to two figures of the smaller error.
func (q quantity) measurement() line {
	s := q.measured
	if s == nil {
		return nil
	}
	up, down, decimals := s.Q84-s.Q50, s.Q50-s.Q16, 2
	if smaller := min(up, down); smaller > 0 {
		decimals = max(0, min(1-int(math.Floor(math.Log10(smaller))), 4))
	}
	text := func(v float64) string { return strconv.FormatFloat(v, 'f', decimals, 64) }
	const small = 0.7 * labelSize
	return append(label(q.symbol+" = "+text(s.Q50), labelSize),
		run{text: " ", size: small},
		run{text: "+" + text(up), size: small, rise: 4, stacked: true},
		run{text: "−" + text(down), size: small, rise: -2.2},
		run{text: " " + q.unit, size: labelSize})
}
