package pane

import (
	"slices"

	"unblend/ui/internal/plot"
)

// frame draws a border with a title, and returns the inside and the column where the title ends.
// Without colour, the focus shows as a reversed title.
func frame(c plot.Canvas, focused bool, title string, more ...plot.Span) (inside plot.Canvas, end int) {
	name := bold.Text(" " + title + " ")
	if focused {
		name.Style.FG = c.Accent
		if !c.Colored() {
			name.Style.Attr |= plot.Reverse
		}
	}
	inside = c.Box(border(c.Look, focused))
	return inside, c.Sub(0, 0, c.W-1, 1).Write(1, 0, append(line{name}, more...)...)
}

func border(look *plot.Look, focused bool) plot.Style {
	switch {
	case !focused:
		return look.Rule()
	case look.Shaded():
		return look.Fade(look.Accent, 0.75)
	}
	return plot.Ink(look.Accent)
}

// notice centres some lines where there is nothing to plot.
func notice(c plot.Canvas, paragraphs ...line) {
	var lines []line
	for _, p := range paragraphs {
		lines = append(lines, c.Wrap(min(c.W-2, 72), p...)...)
	}
	for i, l := range lines {
		c.WriteCenter(max(c.H-len(lines), 0)/2+i, l...)
	}
}

// text collects wrapped lines.
type text struct {
	*plot.Look
	width int
	lines []line
}

func newText(c plot.Canvas) *text { return &text{Look: c.Look, width: c.W} }

func (t *text) add(spans ...plot.Span) { t.lines = append(t.lines, t.Wrap(t.width, spans...)...) }

// item hangs a paragraph from a label.
func (t *text) item(label plot.Span, spans ...plot.Span) {
	indent := t.Measure(label)
	for _, l := range t.Wrap(t.width-indent, spans...) {
		t.lines = append(t.lines, append(line{label}, l...))
		label = t.pad(plot.Plain(""), indent)
	}
}

func (t *text) heading(title string) {
	t.gap()
	t.add(plot.Ink(t.Accent).Text(title))
}

func (t *text) gap() {
	if len(t.lines) > 0 {
		t.lines = append(t.lines, nil)
	}
}

// pad fills a span out with spaces.
func (t *text) pad(span plot.Span, width int) plot.Span {
	for range width - t.Measure(span) {
		span.Text += " "
	}
	return span
}

// Scroll is a place in a text or list that may be longer than its pane.
type Scroll struct {
	top int
}

// Move scrolls by so many lines. The next draw keeps it in range.
func (s *Scroll) Move(by int) { s.top = max(s.top+by, 0) }

// draw shows texts side by side, and a scroll bar in the last column of c.
func (s *Scroll) draw(c plot.Canvas, columns []plot.Canvas, texts ...*text) {
	longest := len(slices.MaxFunc(texts, func(a, b *text) int { return len(a.lines) - len(b.lines) }).lines)
	s.follow(-1, longest, c)
	for i, t := range texts {
		for y := 0; y < c.H && s.top+y < len(t.lines); y++ {
			columns[i].Write(0, y, t.lines[s.top+y]...)
		}
	}
}

// follow keeps a cursor in view, unless it is negative, and draws the scroll bar in the last column of c.
func (s *Scroll) follow(cursor, length int, c plot.Canvas) {
	if cursor >= 0 {
		margin := min(2, (c.H-1)/2)
		s.top = max(min(s.top, cursor-margin), cursor+margin+1-c.H)
	}
	s.top = max(min(s.top, length-c.H), 0)
	if length <= c.H {
		return
	}
	size := max(c.H*c.H/length, 1)
	c.Sub(c.W-1, s.top*(c.H-size)/(length-c.H), 1, size).Fill('┃', c.Rule())
}
