package plot

import (
	"math"

	"unblend/themes"
)

// Axes describes a chart's frame.
type Axes struct {
	X, Y         Range
	XLabel       string // at the right end of the x labels
	YUnit        string // after each y label
	EvenY        bool   // widen Y a little, so that the ticks are a whole number of rows apart
	HideX, HideY bool
	Gutter       int // the least width of the y labels, so that stacked charts line up
}

// Chart maps data to an area of 2×4 dots a cell. What is drawn later lies on top.
type Chart struct {
	Area Canvas
	X, Y Range
}

// NewChart draws axes with round ticks and returns the chart inside them. The x axis takes two rows.
func NewChart(c Canvas, axes Axes) Chart {
	chart := Chart{X: axes.X.drawable(), Y: axes.Y.drawable()}
	rows, left := c.H, 0
	if !axes.HideX {
		rows -= 2
	}
	var yTicks []tick
	if !axes.HideY {
		if axes.EvenY {
			chart.Y, yTicks = evenTicks(chart.Y, rows)
		}
		for n := max(rows/2, 2); len(yTicks) < 2 && n < rows+6; n++ {
			yTicks = ticks(chart.Y, n)
		}
		left = axes.Gutter + 1
		for _, t := range yTicks {
			left = max(left, c.Measure(Plain(t.label+axes.YUnit))+1)
		}
	}
	chart.Area = c.Sub(left, 0, c.W-left, rows)
	if !axes.HideY {
		c.Sub(left-1, 0, 1, rows).Fill('│', c.Rule())
		for _, t := range yTicks {
			if _, y, ok := chart.Cell(chart.X.Low, t.value); ok {
				c.Sub(0, y, left, 1).Clear()
				c.WriteRight(left-1, y, c.Label().Text(t.label+axes.YUnit))
				c.Set(left-1, y, '┤', c.Rule())
			}
		}
	}
	if !axes.HideX {
		chart.xAxis(c.Sub(0, rows, c.W, 2), left, axes.XLabel)
	}
	return chart
}

func (ch Chart) xAxis(c Canvas, left int, title string) {
	c.Sub(left, 0, c.W, 1).Fill('─', c.Rule())
	c.Set(left-1, 0, '╰', c.Rule())
	end := c.W
	if title != "" {
		end = c.WriteRight(c.W, 1, c.Label().Text(title)) - 1
	}
	var marks []tick
	for n := max(ch.Area.W/9, 2); len(marks) < 2 && n < ch.Area.W; n++ {
		marks = ticks(ch.X, n)
	}
	free := 0
	for _, t := range marks {
		x, _, ok := ch.Cell(t.value, ch.Y.Low)
		if !ok {
			continue
		}
		c.Set(left+x, 0, '┬', c.Rule())
		// A label at either end slides inwards, as long as it stays under its tick.
		if start := max(min(left+x-len(t.label)/2, end-len(t.label)), 0); start >= free && left+x < end && len(t.label) <= end {
			free = c.Write(start, 1, c.Label().Text(t.label)) + 1
		}
	}
}

// dot is a position in dots from the top left. Whole numbers are the dots' centres.
func (ch Chart) dot(x, y float64) (float64, float64) {
	return (x - ch.X.Low) / ch.X.Width() * float64(2*ch.Area.W-1), (ch.Y.High - y) / ch.Y.Width() * float64(4*ch.Area.H-1)
}

func (ch Chart) inside(dx, dy float64) bool {
	return dx > -0.5 && dy > -0.5 && dx < float64(2*ch.Area.W)-0.5 && dy < float64(4*ch.Area.H)-0.5 && ch.Area.W > 0
}

// Cell is where a point falls in the area, if it does.
func (ch Chart) Cell(x, y float64) (column, row int, ok bool) {
	dx, dy := ch.dot(x, y)
	if !ch.inside(dx, dy) {
		return 0, 0, false
	}
	return int(dx+0.5) / 2, int(dy+0.5) / 4, true
}

// At is the point at the centre of a cell of the area.
func (ch Chart) At(column, row int) (x, y float64) {
	return ch.X.Low + ch.X.Width()*(float64(2*column)+0.5)/float64(2*ch.Area.W-1),
		ch.Y.High - ch.Y.Width()*(float64(4*row)+1.5)/float64(4*ch.Area.H-1)
}

// setDot joins a dot to those of the same style in its cell, and replaces any others: a cell has only one colour.
func (ch Chart) setDot(dx, dy float64, style Style) {
	if !ch.inside(dx, dy) {
		return
	}
	x, y := int(dx+0.5), int(dy+0.5)
	target := ch.Area.at(x/2, y/4)
	if style.BG = target.style.BG; target.style != style {
		target.dots = 0
	}
	target.dots |= 1 << (y%4*2 + x%2)
	target.r, target.style = ch.Area.Glyphs.Dots(target.dots), style
}

// Dot draws the smallest possible point, and gives its colour to the others in its cell.
func (ch Chart) Dot(x, y float64, style Style) {
	if column, row, ok := ch.Cell(x, y); ok {
		ch.Area.at(column, row).style.FG = style.FG // keeps the dots already there
		dx, dy := ch.dot(x, y)
		ch.setDot(dx, dy, style)
	}
}

// Mark draws a symbol at a point.
func (ch Chart) Mark(x, y float64, symbol rune, style Style) {
	if column, row, ok := ch.Cell(x, y); ok {
		ch.Area.Set(column, row, symbol, style)
	}
}

// Line joins the points, and leaves a gap at any that is not finite.
func (ch Chart) Line(xs, ys []float64, style Style) { ch.path(xs, ys, style, 1) }

// Dotted is Line with every other dot left out.
func (ch Chart) Dotted(xs, ys []float64, style Style) { ch.path(xs, ys, style, 2) }

// ErrorBar draws a vertical line.
func (ch Chart) ErrorBar(x, low, high float64, style Style) {
	ch.Line([]float64{x, x}, []float64{low, high}, style)
}

// Level draws a dotted line across the chart at a value of y.
func (ch Chart) Level(y float64, style Style) {
	if ch.Area.Glyphs != themes.Blocks {
		ch.Dotted([]float64{ch.X.Low, ch.X.High}, []float64{y, y}, style)
	} else if _, row, ok := ch.Cell(ch.X.Low, y); ok {
		ch.Area.Row(row).Fill('·', style) // a line of blocks would outweigh the data
	}
}

// Upright draws a dashed line at a value of x, behind whatever is there.
func (ch Chart) Upright(x float64, style Style) {
	column, _, ok := ch.Cell(x, ch.Y.Low)
	for row := 0; ok && row < ch.Area.H; row++ {
		if ch.Area.at(column, row).r == ' ' {
			ch.Area.Set(column, row, '┊', style)
		}
	}
}

func (ch Chart) path(xs, ys []float64, style Style, every int) {
	count, lastX, lastY := 0, math.NaN(), math.NaN()
	for i := 1; i < min(len(xs), len(ys)); i++ {
		x0, y0 := ch.dot(xs[i-1], ys[i-1])
		x1, y1 := ch.dot(xs[i], ys[i])
		from, to := clip(0, 1, x0, x1, float64(2*ch.Area.W))
		if from, to = clip(from, to, y0, y1, float64(4*ch.Area.H)); !(from <= to) {
			continue
		}
		length := (to - from) * max(math.Abs(x1-x0), math.Abs(y1-y0))
		steps := math.Ceil(min(max(length, 1), float64(2*ch.Area.W+4*ch.Area.H+2)))
		for step := 0.0; step <= steps; step++ {
			t := from + (to-from)*step/steps
			x, y := math.Round(x0+t*(x1-x0)), math.Round(y0+t*(y1-y0))
			if x == lastX && y == lastY {
				continue
			}
			if count%every == 0 {
				ch.setDot(x, y, style)
			}
			count, lastX, lastY = count+1, x, y
		}
	}
}

// clip narrows a part of the segment from a to b, given as shares of its length, to what lies between −1 and size.
func clip(from, to, a, b, size float64) (float64, float64) {
	switch {
	case !finite(b - a), a == b && (a < -1 || a > size):
		return 1, 0
	case a == b:
		return from, to
	}
	enter, leave := (-1-a)/(b-a), (size-a)/(b-a)
	return max(from, min(enter, leave)), min(to, max(enter, leave))
}
