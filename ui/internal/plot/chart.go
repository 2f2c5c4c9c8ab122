package plot

import (
	"image"
	"math"

	"github.com/NimbleMarkets/ntcharts/canvas/graph"
	"github.com/NimbleMarkets/ntcharts/canvas/runes"
	"github.com/NimbleMarkets/ntcharts/linechart"
	"github.com/charmbracelet/lipgloss"

	"unblend/themes"
)

// Chart is an ntcharts line chart that takes any numbers. What is drawn later lies on top.
type Chart struct {
	Scale
	Look  *Look
	Model linechart.Model
	tints []themes.Color // behind each cell
}

// Set draws one narrow symbol of the program's own.
func (ch *Chart) Set(cell image.Point, symbol rune, style lipgloss.Style) {
	ch.Model.Canvas.SetRuneWithStyle(cell, symbol, style)
}

// Rune is what a cell holds, or 0.
func (ch *Chart) Rune(cell image.Point) rune { return ch.Model.Canvas.Cell(cell).Rune }

// Write draws a label. A canvas has no wide characters, so each becomes a question mark.
func (ch *Chart) Write(cell image.Point, text string, style lipgloss.Style) {
	for _, r := range ch.Look.Printable(text) {
		if r > '~' && lipgloss.Width(string(r)) != 1 {
			r = '?'
		}
		ch.Set(cell, r, style)
		cell.X++
	}
}

// Mark draws a symbol at a point.
func (ch *Chart) Mark(x, y float64, symbol rune, style lipgloss.Style) {
	if cell, ok := ch.Cell(x, y); ok {
		ch.Set(cell, symbol, style)
	}
}

// Dot draws the smallest possible point.
func (ch *Chart) Dot(x, y float64, style lipgloss.Style) {
	if _, ok := ch.Cell(x, y); ok {
		b := brush{Chart: ch, style: &style}
		b.add(nearest(ch.dot(x, y)))
		b.flush()
	}
}

func nearest(x, y float64) image.Point { return image.Pt(int(math.Round(x)), int(math.Round(y))) }

// brush gathers the dots of one cell at a time. A graph.BrailleGrid would cost a pass over the whole chart for each style.
type brush struct {
	*Chart
	style *lipgloss.Style
	cell  image.Point
	dots  runes.PatternDots
}

func (b *brush) add(dot image.Point) {
	if !dot.In(image.Rect(0, 0, 2*b.Area.Dx(), 4*b.Area.Dy())) {
		return
	}
	if cell := b.Area.Min.Add(image.Pt(dot.X/2, dot.Y/4)); cell != b.cell {
		b.flush()
		b.cell = cell
	}
	b.dots[brailleDots[2*(dot.Y%4)+dot.X%2]] = true
}

func (b *brush) flush() {
	if b.dots != (runes.PatternDots{}) {
		graph.DrawBrailleRune(&b.Model.Canvas, b.cell, runes.BraillePatternFromPatternDots(b.dots), *b.style)
		b.dots = runes.PatternDots{}
	}
}

// brailleDots numbers the dots of a cell, row by row, as braille does.
var brailleDots = [8]int{0, 3, 1, 4, 2, 5, 6, 7}

// Line joins the points, and leaves a gap at any that is not finite.
func (ch *Chart) Line(xs, ys []float64, style lipgloss.Style) { ch.path(xs, ys, &style, 1) }

// Dotted is Line with every other dot left out.
func (ch *Chart) Dotted(xs, ys []float64, style lipgloss.Style) { ch.path(xs, ys, &style, 2) }

// ErrorBar draws a vertical line.
func (ch *Chart) ErrorBar(x, low, high float64, style lipgloss.Style) {
	ch.path([]float64{x, x}, []float64{low, high}, &style, 1)
}

// Level draws a dotted line across the chart at a value of y. Curves replace its cells.
func (ch *Chart) Level(y float64, style lipgloss.Style) {
	cell, ok := ch.Cell(ch.X.Low, y)
	for ; ok && cell.X < ch.Area.Max.X; cell.X += 2 {
		ch.Set(cell, '·', style)
	}
}

// Upright draws a dashed line at a value of x, behind whatever is there.
func (ch *Chart) Upright(x float64, style lipgloss.Style) {
	cell, ok := ch.Cell(x, ch.Y.Low)
	for cell.Y = 0; ok && cell.Y < ch.Area.Max.Y; cell.Y++ {
		if ch.Rune(cell) == runes.Null {
			ch.Set(cell, '┊', style)
		}
	}
}

func (ch *Chart) path(xs, ys []float64, style *lipgloss.Style, every int) {
	count, last, b := 0, image.Pt(-2, -2), brush{Chart: ch, style: style}
	defer b.flush()
	for i := 1; i < min(len(xs), len(ys)); i++ {
		x0, y0 := ch.dot(xs[i-1], ys[i-1])
		x1, y1 := ch.dot(xs[i], ys[i])
		width, height := float64(2*ch.Area.Dx()), float64(4*ch.Area.Dy())
		from, to := clip(0, 1, x0, x1, width)
		if from, to = clip(from, to, y0, y1, height); !(from <= to) {
			continue
		}
		// Rounding can leave a huge segment's ends outside even so.
		along := func(t float64) image.Point {
			return nearest(max(min(x0+t*(x1-x0), width), -1), max(min(y0+t*(y1-y0), height), -1))
		}
		start, end := along(from), along(to)
		dots := []image.Point{start, end}
		if step := end.Sub(start); max(step.X, -step.X, step.Y, -step.Y) > 1 {
			dots = graph.GetLinePoints(start, end)
		} else if start == end {
			dots = dots[:1]
		}
		for _, dot := range dots {
			if dot == last {
				continue
			}
			if count%every == 0 {
				b.add(dot)
			}
			count++
		}
		last = end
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
