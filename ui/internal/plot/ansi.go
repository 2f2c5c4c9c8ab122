package plot

import (
	"strconv"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"unblend/themes"
)

// String is the canvas as styled lines, for printing.
func (c Canvas) String() string {
	pen := pen{depth: c.Depth}
	for y := range c.H {
		end := c.W
		for end > 0 && *c.at(end-1, y) == blank {
			end--
		}
		for x := range end {
			pen.draw(c.glyph(x, y))
		}
		pen.restyle(Style{})
		pen.out = append(pen.out, '\n')
	}
	return string(pen.out)
}

// Diff appends to out what turns a screen showing before into one showing c. Only changed cells are sent.
// A before of another size or depth, such as the zero Canvas, clears the screen first.
func (c Canvas) Diff(out []byte, before Canvas) []byte {
	pen := pen{out: out, depth: c.Depth}
	if before.Look == nil || before.W != c.W || before.H != c.H || before.Depth != c.Depth {
		pen.out = append(pen.out, ansi.ResetStyle+ansi.EraseEntireScreen...)
		before = New(c.W, c.H, c.Look)
	}
	for y := range c.H {
		cursor := -1
		for x := range c.W {
			r, style := c.glyph(x, y)
			was, wasStyle := before.glyph(x, y)
			if r == 0 || r == was && visible(r, style) == visible(was, wasStyle) {
				continue
			}
			pen.move(cursor, x, y)
			pen.draw(r, style)
			cursor = x + runeWidth(r)
		}
	}
	pen.restyle(Style{})
	return pen.out
}

// visible drops the parts of a style that a space does not show.
func visible(r rune, style Style) Style {
	if r == ' ' && style.Attr&(Reverse|Underline) == 0 {
		return Style{BG: style.BG}
	}
	return style
}

// pen writes cells, and an escape code only where the style changes.
type pen struct {
	out   []byte
	depth Depth
	style Style
}

func (p *pen) move(from, x, y int) {
	switch {
	case from < 0:
		p.out = append(p.out, ansi.CursorPosition(x+1, y+1)...)
	case from < x:
		p.out = append(p.out, ansi.CursorForward(x-from)...)
	}
}

func (p *pen) draw(r rune, style Style) {
	if r == 0 {
		return
	}
	if visible(r, style) != visible(r, p.style) {
		p.restyle(style)
	}
	p.out = utf8.AppendRune(p.out, r)
}

func (p *pen) restyle(style Style) {
	if p.depth == NoColor {
		style.FG, style.BG = 0, 0
	}
	if style == p.style {
		return
	}
	p.out = append(p.out, "\x1b["...)
	if style.Attr != p.style.Attr || style == (Style{}) {
		p.out, p.style = append(p.out, "0;"...), Style{}
		for i, code := range []byte("1274") {
			if style.Attr>>i&1 != 0 {
				p.out = append(p.out, code, ';')
			}
		}
	}
	if style.FG != p.style.FG {
		p.color(30, style.FG)
	}
	if style.BG != p.style.BG {
		p.color(40, style.BG)
	}
	p.out[len(p.out)-1] = 'm'
	p.style = style
}

func (p *pen) color(base int, c themes.Color) {
	r, g, b := c.RGB()
	switch {
	case c == 0:
		p.codes(base + 9)
	case p.depth == TrueColor:
		p.codes(base+8, 2, int(r), int(g), int(b))
	case p.depth == Colors256:
		p.codes(base+8, 5, indexedColor(int(r), int(g), int(b)))
	default:
		p.codes(base + basicColor(float64(r), float64(g), float64(b)))
	}
}

func (p *pen) codes(codes ...int) {
	for _, code := range codes {
		p.out = append(strconv.AppendInt(p.out, int64(code), 10), ';')
	}
}
