package plot

import (
	"image"
	"strings"

	"github.com/NimbleMarkets/ntcharts/canvas"
	"github.com/NimbleMarkets/ntcharts/canvas/runes"
	"github.com/charmbracelet/lipgloss"

	"unblend/themes"
)

// pen is what tells the styles of two cells apart. A lipgloss.Style cannot be compared.
type pen struct {
	color                      lipgloss.TerminalColor
	tint                       themes.Color
	bold, faint, reverse, full bool
}

// Render ends the chart and returns it. It styles runs of cells, where the canvas's own View styles each cell.
func (ch *Chart) Render() string {
	const mostCanvases = 12
	grid, look := &ch.Model.Canvas, ch.Look
	var out strings.Builder
	for y := range grid.Height() {
		if y > 0 {
			out.WriteByte('\n')
		}
		var held pen
		var codes [2]string
		for x := range grid.Width() {
			r, next := grid.Cell(image.Pt(x, y)).Rune, pen{tint: ch.tints[y*grid.Width()+x]}
			if r != runes.Null {
				style := grid.Cell(image.Pt(x, y)).Style
				next.color, next.bold, next.faint, next.reverse = style.GetForeground(), style.GetBold(), style.GetFaint(), style.GetReverse()
				next.full = r == runes.FullBlock && look.Shaded() && look.Glyphs != themes.ASCII
				grid.SetCell(image.Pt(x, y), canvas.Cell{})
			} else if next.tint == held.tint && !held.reverse && !held.full {
				next = held // a space shows no more of a style
			}
			if next != held {
				out.WriteString(codes[1])
				held, codes = next, look.escapes(next)
				out.WriteString(codes[0])
			}
			out.WriteRune(look.glyph(r))
		}
		out.WriteString(codes[1])
	}
	if len(look.canvases) >= mostCanvases {
		clear(look.canvases)
	}
	look.canvases[image.Pt(grid.Width(), grid.Height())], *grid = *grid, canvas.Model{}
	return out.String()
}

// escapes are what lipgloss puts before and after a text in that pen.
func (l *Look) escapes(p pen) [2]string {
	codes, ok := l.codes[p]
	if !ok {
		style := l.Plain.UnsetForeground().Background(l.Color(p.tint)).Bold(p.bold).Faint(p.faint).Reverse(p.reverse)
		if p.color != nil {
			style = style.Foreground(p.color)
		}
		if p.full {
			style = style.Background(p.color) // many fonts leave a gap between blocks
		}
		codes[0], codes[1], _ = strings.Cut(style.Render("x"), "x")
		l.codes[p] = codes
	}
	return codes
}

// glyph redraws a cell in the terminal's glyph set.
func (l *Look) glyph(r rune) rune {
	switch {
	case r == runes.Null:
		return ' '
	case l.Glyphs == themes.Braille || !runes.IsBraillePattern(r):
		return l.Glyphs.Symbol(r)
	}
	var pattern runes.PatternDots
	runes.SetPatternDots(r, &pattern)
	var mask uint8
	for bit, dot := range brailleDots {
		if pattern[dot] {
			mask |= 1 << bit
		}
	}
	return l.Glyphs.Dots(mask)
}
