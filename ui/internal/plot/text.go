package plot

import (
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
	"golang.org/x/text/unicode/norm"
)

// widths ignores the locale: box-drawing characters are narrow in every terminal that the app can be read in.
var widths = runewidth.Condition{StrictEmojiNeutral: true}

func runeWidth(r rune) int {
	if r < 0x300 || r >= 0x2500 && r < 0x25fd || r >= 0x2800 && r < 0x2900 {
		return 1
	}
	return widths.RuneWidth(r)
}

// printable keeps only characters that fill cells of their own, so that text from a file cannot command the terminal.
func (l *Look) printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= ' ' && r <= '~':
			return r
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsGraphic(r):
			return '?'
		case runeWidth(r) == 0 || unicode.IsMark(r):
			return -1
		}
		return r
	}, l.Glyphs.Spell(norm.NFC.String(strings.ReplaceAll(text, "R̂", "R-hat"))))
}

func cellWidth(text string) (width int) {
	for _, r := range text {
		width += runeWidth(r)
	}
	return width
}

// Span is a run of text in one style.
type Span struct {
	Text  string
	Style Style
}

// Text makes a span.
func (s Style) Text(text string) Span { return Span{text, s} }

// Plain is a span in the theme's text colour.
func Plain(text string) Span { return Span{Text: text} }

// Measure is the number of cells that the spans take.
func (l *Look) Measure(spans ...Span) (width int) {
	for _, span := range spans {
		width += cellWidth(l.printable(span.Text))
	}
	return width
}

// Write draws the spans on one line and returns the column after them. What does not fit ends in an ellipsis.
func (c Canvas) Write(x, y int, spans ...Span) int {
	for _, span := range spans {
		if span.Style.FG == 0 {
			span.Style.FG = c.Text
		}
		for _, r := range c.printable(span.Text) {
			width := runeWidth(r)
			if x+width > c.W {
				c.Set(c.W-1, y, '…', span.Style)
				return c.W
			}
			c.put(x, y, r, span.Style)
			if width == 2 {
				c.put(x+1, y, 0, span.Style)
			}
			x += width
		}
	}
	return x
}

// WriteRight ends the spans just before column x, and returns the column where they start.
func (c Canvas) WriteRight(x, y int, spans ...Span) int {
	start := max(x-c.Measure(spans...), 0)
	c.Write(start, y, spans...)
	return start
}

// WriteCenter centres the spans on a line.
func (c Canvas) WriteCenter(y int, spans ...Span) {
	c.Write(max(c.W-c.Measure(spans...), 0)/2, y, spans...)
}

// Wrap breaks the spans into lines at spaces, and inside a word that is longer than a line.
func (l *Look) Wrap(width int, spans ...Span) [][]Span {
	var lines [][]Span
	var line []Span
	used := 0
	flush := func() { lines, line, used = append(lines, line), nil, 0 }
	width = max(width, 2)
	for _, span := range spans {
		for word := range strings.SplitAfterSeq(l.printable(span.Text), " ") {
			if used > 0 && used+cellWidth(strings.TrimSuffix(word, " ")) > width {
				flush()
			}
			for cellWidth(strings.TrimSuffix(word, " ")) > width {
				head := widths.Truncate(word, width, "")
				line, word = append(line, Span{head, span.Style}), word[len(head):]
				flush()
			}
			if used+cellWidth(word) > width {
				line = append(line, Span{strings.TrimSuffix(word, " "), span.Style})
			} else {
				line = append(line, Span{word, span.Style})
			}
			used += cellWidth(word)
		}
	}
	if used > 0 {
		flush()
	}
	return lines
}

// Paragraph wraps the spans from row y down, and returns the row after them.
func (c Canvas) Paragraph(y int, spans ...Span) int {
	lines := c.Wrap(c.W, spans...)
	for i, line := range lines {
		if y == c.H-1 && i < len(lines)-1 {
			line = append(line, Span{"…", line[len(line)-1].Style})
		}
		c.Write(0, y, line...)
		y++
	}
	return y
}
