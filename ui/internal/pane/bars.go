package pane

import (
	"fmt"

	"unblend/ui/internal/console"
	"unblend/ui/internal/plot"
)

// Summary is what the top line says.
type Summary struct {
	Title     string
	Workspace string // empty when nothing is saved
	Vetted    Progress
	Activity  []string // what is going on, most important first
	Problems  int
}

// Header draws the top line. What matters least gives way first.
func Header(c plot.Canvas, s Summary) {
	left, right := c.Write(0, 0, c.Badge(c.Accent).Text(" unblend "))+1, c.W-1
	add := func(spans ...plot.Span) {
		if right-c.Measure(spans...) >= left {
			right = c.WriteRight(right, 0, spans...) - 2
		}
	}
	add(plot.Plain(Count(s.Vetted.Done)), c.Label().Text("/"+Count(s.Vetted.Total)+" vetted"))
	if c.W >= 110 {
		c.Sub(right-9, 0, 10, 1).Meter(s.Vetted.Share(), plot.Ink(c.Good))
		right -= 11
	}
	if s.Problems > 0 {
		add(c.Badge(c.Bad).Text(" ! " + console.Plural(s.Problems, "problem") + " "))
	}
	for _, activity := range s.Activity {
		add(plot.Ink(c.Accent).Text(activity))
	}
	room := right - left
	where := c.Label().Text("nothing is saved")
	if s.Workspace != "" {
		where.Text = "saved in " + tail(c.Look, s.Workspace, max(room*2/3, room-c.Measure(plot.Plain(s.Title))-2)-9)
	}
	if room < c.Measure(where)+12 {
		where.Text = ""
	}
	c.Sub(left, 0, room, 1).Write(0, 0, bold.Text(tail(c.Look, s.Title, room-c.Measure(where)-2)+"  "), where)
}

// tail keeps the end of a path.
func tail(look *plot.Look, path string, width int) string {
	runes := []rune(path)
	if width = max(width, 10); len(runes) <= width {
		return path
	}
	return string(look.Glyphs.Symbol('…')) + string(runes[len(runes)-width+1:])
}

// Hint is a key and what it does.
type Hint struct{ Keys, Does string }

// Message is news for the user.
type Message struct {
	Text   string
	Failed bool
}

// Footer draws the bottom line: a message, and as many hints as fit. The last hint always does, unless something failed.
func Footer(c plot.Canvas, message Message, hints []Hint) {
	spans := func(h Hint) line { return line{c.Key().Text(h.Keys), c.Label().Text(" " + h.Does)} }
	if message.Failed {
		c.Write(0, 0, c.Badge(c.Bad).Text(" ✗ "), plot.Ink(c.Bad).With(plot.Bold).Text(" "+message.Text))
		return
	}
	right := c.WriteRight(c.W-1, 0, spans(hints[len(hints)-1])...) - 1
	x := 1
	if message.Text != "" {
		x = c.Sub(0, 0, right, 1).Write(x, 0, plot.Plain(message.Text)) + 3
	}
	for _, hint := range hints[:len(hints)-1] {
		if x+c.Measure(spans(hint)...) >= right {
			break
		}
		x = c.Write(x, 0, spans(hint)...) + 2
	}
}

// Prompt draws a line of input in place of the footer, with a hint or a refusal where there is room.
func Prompt(c plot.Canvas, label string, editor *Editor, hint string, refusal error) {
	aside := c.Label().Text(hint)
	if refusal != nil {
		aside = plot.Ink(c.Bad).Text(refusal.Error())
	}
	x, right := c.Write(0, 0, c.Badge(c.Accent).Text(" "+label+" "))+1, c.W
	if room := c.W - x - max(c.Measure(plot.Plain(editor.Text()))+4, 12); room >= 20 {
		right = max(c.W-1-c.Measure(aside), c.W-room)
		c.Write(right, 0, aside)
	}
	editor.Draw(c.Sub(x, 0, right-x-1, 1))
}

// Empty stands in for the panes of an object when none is selected.
func Empty(c plot.Canvas, title, detail, advice string) {
	notice(c.Box(c.Rule()), line{bold.Text(title)}, line{plot.Ink(c.Bad).Text(detail)}, hinted(c.Look, advice))
}

// TooSmall says what size the app needs.
func TooSmall(c plot.Canvas, width, height int) {
	notice(c, line{bold.Text("The window is too small")}, line{c.Label().Text(fmt.Sprintf("It is %d×%d and needs %d×%d.", c.W, c.H, width, height))})
}
