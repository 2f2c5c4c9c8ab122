// Package plot draws text and charts on a grid of terminal cells, and encodes the grid, or what changed in it, as ANSI.
// Everything is clipped, NaN is a gap, and no control character can reach a cell.
package plot

import (
	"image"
	"strings"
)

type cell struct {
	r     rune // 0 is the right half of a wide character
	style Style
	dots  uint8 // the plot dots that r stands for
}

var blank = cell{r: ' '}

// Canvas is a rectangle of cells. Its parts, from Sub and the Cut methods, share those cells.
type Canvas struct {
	*Look
	W, H   int
	origin image.Point
	stride int
	cells  []cell
}

// New makes a blank canvas.
func New(width, height int, look *Look) Canvas {
	c := Canvas{Look: look, W: max(width, 0), H: max(height, 0), stride: max(width, 0)}
	c.cells = make([]cell, c.W*c.H)
	c.Clear()
	return c
}

// Bounds is where the canvas lies in the whole.
func (c Canvas) Bounds() image.Rectangle {
	return image.Rectangle{Min: c.origin, Max: c.origin.Add(image.Pt(c.W, c.H))}
}

// Sub is the part of that rectangle which lies in the canvas.
func (c Canvas) Sub(x, y, width, height int) Canvas {
	corner := c.origin.Add(image.Pt(x, y))
	part := image.Rectangle{Min: corner, Max: corner.Add(image.Pt(width, height))}.Intersect(c.Bounds())
	c.origin, c.W, c.H = part.Min, part.Dx(), part.Dy()
	return c
}

// Inset leaves a margin on every side.
func (c Canvas) Inset(x, y int) Canvas { return c.Sub(x, y, c.W-2*x, c.H-2*y) }

// Row is one line of the canvas.
func (c Canvas) Row(y int) Canvas { return c.Sub(0, y, c.W, 1) }

// CutTop splits off the first rows.
func (c Canvas) CutTop(rows int) (top, rest Canvas) {
	return c.Sub(0, 0, c.W, rows), c.Sub(0, rows, c.W, c.H-rows)
}

// CutLeft splits off the first columns, and leaves a gap after them.
func (c Canvas) CutLeft(columns, gap int) (left, rest Canvas) {
	return c.Sub(0, 0, columns, c.H), c.Sub(columns+gap, 0, c.W-columns-gap, c.H)
}

// Columns splits the canvas evenly, side by side.
func (c Canvas) Columns(n, gap int) []Canvas {
	parts := make([]Canvas, n)
	for i := range parts {
		parts[i], c = c.CutLeft((c.W-gap*(n-i-1))/(n-i), gap)
	}
	return parts
}

func (c Canvas) row(y int) []cell {
	start := (c.origin.Y+y)*c.stride + c.origin.X
	return c.cells[start : start+c.W]
}

// at is nil outside the canvas.
func (c Canvas) at(x, y int) *cell {
	if x < 0 || y < 0 || x >= c.W || y >= c.H {
		return nil
	}
	return &c.cells[(c.origin.Y+y)*c.stride+c.origin.X+x]
}

// Clear blanks every cell.
func (c Canvas) Clear() {
	for y := range c.H {
		row := c.row(y)
		for x := range row {
			row[x] = blank
		}
	}
}

// Set draws one narrow symbol of the program's own.
func (c Canvas) Set(x, y int, r rune, style Style) { c.put(x, y, c.Glyphs.Symbol(r), style) }

func (c Canvas) put(x, y int, r rune, style Style) {
	if target := c.at(x, y); target != nil {
		if style.BG == 0 {
			style.BG = target.style.BG
		}
		*target = cell{r: r, style: style}
	}
}

// Fill draws a symbol in every cell.
func (c Canvas) Fill(r rune, style Style) {
	for y := range c.H {
		for x := range c.W {
			c.Set(x, y, r, style)
		}
	}
}

// Highlight marks what is already drawn as selected.
func (c Canvas) Highlight() {
	for y := range c.H {
		for x := range c.W {
			if style := &c.at(x, y).style; c.Shaded() {
				style.BG = c.Selection
			} else {
				*style = Style{Attr: Reverse}
			}
		}
	}
}

// Box draws a rounded border and returns what is inside it.
func (c Canvas) Box(style Style) Canvas {
	c.Row(0).Fill('─', style)
	c.Row(c.H-1).Fill('─', style)
	c.Sub(0, 0, 1, c.H).Fill('│', style)
	c.Sub(c.W-1, 0, 1, c.H).Fill('│', style)
	c.Set(0, 0, '╭', style)
	c.Set(c.W-1, 0, '╮', style)
	c.Set(0, c.H-1, '╰', style)
	c.Set(c.W-1, c.H-1, '╯', style)
	return c.Inset(1, 1)
}

// Plain is the canvas as lines of text, without styles or trailing spaces.
func (c Canvas) Plain() string {
	var text strings.Builder
	for y := range c.H {
		var line strings.Builder
		for x := range c.W {
			if r, _ := c.glyph(x, y); r != 0 {
				line.WriteRune(r)
			}
		}
		text.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
	return text.String()
}

// glyph is what a cell shows. Half of a wide character, left when something was drawn over the other, shows as a space.
func (c Canvas) glyph(x, y int) (rune, Style) {
	here := c.at(x, y)
	if here.r == 0 {
		if before := c.at(x-1, y); before == nil || runeWidth(before.r) != 2 {
			return ' ', here.style
		}
	} else if runeWidth(here.r) == 2 {
		if after := c.at(x+1, y); after == nil || after.r != 0 {
			return ' ', here.style
		}
	}
	return here.r, here.style
}

// Mute greys what is already drawn, so that a dialog stands out from it.
func (c Canvas) Mute() {
	for y := range c.H {
		row := c.row(y)
		for x := range row {
			row[x].style = c.Rule()
		}
	}
}
