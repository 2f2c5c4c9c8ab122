package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The room that a panel's numbers and labels need outside its frame.
const (
	leftMargin   vg.Length = 44
	bottomMargin vg.Length = 30
)

// Panel is a framed pair of axes. Whatever falls outside them is clipped, and what is not finite is skipped.
type Panel struct {
	c              draw.Canvas
	x, y           Axis
	xTicks, yTicks []tick
}

// NewPanel draws axes around an area, with their numbers and labels outside it.
func NewPanel(area draw.Canvas, x, y Axis) *Panel {
	p := newPanel(area, x, y)
	p.drawLabels(widestLabel(p.yTicks) + 8)
	p.drawFrame()
	return p
}

func newPanel(area draw.Canvas, x, y Axis) *Panel {
	p := &Panel{c: area, x: x.usable(), y: y.usable()}
	p.xTicks = p.x.ticks(area.Size().X, func(ticks []tick) vg.Length { return max(1.4*widestLabel(ticks)+3, area.Size().X/9) })
	p.yTicks = p.y.ticks(area.Size().Y, func([]tick) vg.Length { return max(11, area.Size().Y/6) })
	return p
}

func (p *Panel) point(x, y float64) vg.Point {
	size := p.c.Size()
	return p.c.Min.Add(vg.Point{X: size.X * p.x.share(x), Y: size.Y * p.y.share(y)})
}

// drawLabels sets the y label at a given distance from the frame, so that stacked panels can align theirs.
func (p *Panel) drawLabels(indent vg.Length) {
	c, middle := p.c, p.c.Center()
	if !p.x.unnumbered {
		for _, t := range p.xTicks {
			text, x := plain(t.label, tickSize), p.point(t.value, 0).X
			if half := text.width()/2 - 2; !p.x.crowded || x-half >= c.Min.X && x+half <= c.Max.X {
				text.draw(c, at(x, c.Min.Y-4-capHeight*tickSize, 0.5), ink)
			}
		}
		label(p.x.Label, labelSize).draw(c, at(middle.X, c.Min.Y-23, 0.5), ink)
	}
	if !p.y.unnumbered {
		for _, t := range p.yTicks {
			if y := p.point(0, t.value).Y; !p.y.crowded || y-3 >= c.Min.Y && y+3 <= c.Max.Y {
				plain(t.label, tickSize).draw(c, at(c.Min.X-3, y-capHeight*tickSize/2, 1), ink)
			}
		}
		label(p.y.Label, labelSize).draw(c, placement{vg.Point{X: c.Min.X - indent, Y: middle.Y}, 0.5, true}, ink)
	}
}

// drawFrame draws the box, with ticks pointing inwards on all four sides.
func (p *Panel) drawFrame() {
	c := p.c
	var path vg.Path
	mark := func(t tick, from, inwards vg.Point) {
		length := vg.Length(1.6)
		if t.label != "" {
			length = 3.4
		}
		path.Move(from)
		path.Line(from.Add(inwards.Scale(length)))
	}
	for _, t := range p.xTicks {
		x := p.point(t.value, 0).X
		mark(t, vg.Point{X: x, Y: c.Min.Y}, vg.Point{Y: 1})
		mark(t, vg.Point{X: x, Y: c.Max.Y}, vg.Point{Y: -1})
	}
	for _, t := range p.yTicks {
		y := p.point(0, t.value).Y
		mark(t, vg.Point{X: c.Min.X, Y: y}, vg.Point{X: 1})
		mark(t, vg.Point{X: c.Max.X, Y: y}, vg.Point{X: -1})
	}
	c.SetLineStyle(draw.LineStyle{Color: ink, Width: 0.55})
	c.Stroke(append(path, c.Path()...))
}

// Title writes a line above the panel.
func (p *Panel) Title(text string) { p.heading(label(text, labelSize)) }

func (p *Panel) heading(text line) { text.draw(p.c, at(p.c.Center().X, p.c.Max.Y+6, 0.5), ink) }

func (p *Panel) points(x, y []float64) []vg.Point {
	var points []vg.Point
	for i := range min(len(x), len(y)) {
		if isFinite(x[i]) && isFinite(y[i]) {
			points = append(points, p.point(x[i], y[i]))
		}
	}
	return points
}

// Line joins the points.
func (p *Panel) Line(x, y []float64, pen Pen) {
	if points := p.points(x, y); len(points) > 1 {
		p.c.StrokeLines(pen.style(), p.c.ClipLinesXY(points)...)
	}
}

func (p *Panel) horizontal(y float64, pen Pen) {
	p.Line([]float64{p.x.Low, p.x.High}, []float64{y, y}, pen)
}

func (p *Panel) vertical(x float64, pen Pen) {
	p.Line([]float64{x, x}, []float64{p.y.Low, p.y.High}, pen)
}

// Points draws markers, with error bars unless err is nil.
func (p *Panel) Points(x, y, err []float64, pen Pen) {
	radius, bar := vg.Length(1.7), Pen{Colour: tint(pen.colour(), 0.65), Width: 0.55}
	if len(x) > 150 {
		radius = 1.1
	}
	for i := range min(len(x), len(y), len(err)) {
		p.Line([]float64{x[i], x[i]}, []float64{y[i] - err[i], y[i] + err[i]}, bar)
	}
	for _, point := range p.points(x, y) {
		if p.c.Contains(point) {
			pen.mark(p.c, point, radius)
		}
	}
}

// Band shades the space between two curves in a light tint of the colour.
func (p *Panel) Band(x, low, high []float64, colour color.Color) {
	upper := p.points(x, high)
	slices.Reverse(upper)
	if outline := append(p.points(x, low), upper...); len(outline) > 2 {
		p.c.FillPolygon(tint(colour, 0.25), p.c.ClipPolygonXY(outline))
	}
	p.drawFrame()
}

// Histogram draws equal bins between low and high.
func (p *Panel) Histogram(low, high float64, heights []float64, colour color.Color) {
	width := (high - low) / float64(len(heights))
	x, y := []float64{low}, []float64{0}
	for i, height := range heights {
		x, y = append(x, low+float64(i)*width, low+float64(i+1)*width), append(y, height, height)
	}
	x, y = append(x, high), append(y, 0)
	p.Band(x, make([]float64, len(x)), y, colour)
	p.Line(x, y, Pen{Colour: colour, Width: 0.8})
}
