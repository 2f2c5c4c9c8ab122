package pane

import (
	"fmt"

	"unblend/ui/internal/console"
	"unblend/ui/internal/plot"
)

// dialog clears and frames a box in the middle of the screen, with room for so many cells inside.
func dialog(c plot.Canvas, width, height int, title, hint string) plot.Canvas {
	width, height = min(width+4, c.W), min(height+2, c.H)
	box := c.Sub((c.W-width)/2, (c.H-height)/2, width, height)
	c.Mute()
	box.Clear()
	inside, _ := frame(box, true, title)
	box.WriteRight(box.W-2, box.H-1, hinted(c.Look, " "+hint+" ")...)
	return inside.Inset(1, 0)
}

// Choice is one line of a menu.
type Choice struct {
	Label, About string
	On           bool
}

// Menu draws numbered choices over the screen.
func Menu(c plot.Canvas, title string, choices []Choice, cursor int, scroll *Scroll) {
	labels, abouts := 0, 0
	for _, choice := range choices {
		labels, abouts = max(labels, c.Measure(plot.Plain(choice.Label))), max(abouts, c.Measure(plot.Plain(choice.About)))
	}
	inside := dialog(c, max(labels+abouts+9, 32), len(choices), title, "[enter] chooses  [esc] closes")
	scroll.follow(cursor, len(choices), inside)
	for i := scroll.top; i < len(choices); i++ {
		row := inside.Row(i - scroll.top)
		if i < 9 {
			row.Write(1, 0, c.Key().Text(fmt.Sprint(i+1)))
		}
		if choices[i].On {
			row.Set(3, 0, '✓', plot.Ink(c.Good))
		}
		row.Write(5, 0, plot.Plain(choices[i].Label))
		row.Write(labels+8, 0, c.Label().Text(choices[i].About))
		if i == cursor {
			row.Highlight()
		}
	}
}

// HelpGroup is a titled list of keys.
type HelpGroup struct {
	Title string
	Hints []Hint
}

// Help draws the keys over the screen, in as many columns as fit.
func Help(c plot.Canvas, groups []HelpGroup, footnote string, scroll *Scroll) {
	const columnWidth, gap, keyWidth = 36, 2, 9
	count, total := max(min((c.W-4)/(columnWidth+gap), 3), 1), 0
	for _, group := range groups {
		total += len(group.Hints) + 2
	}
	texts, height, placed := []*text{{Look: c.Look, width: columnWidth}}, 0, 0
	for _, group := range groups {
		if size := len(group.Hints) + 2; placed+size/2 > total*len(texts)/count {
			texts = append(texts, &text{Look: c.Look, width: columnWidth})
		}
		t := texts[len(texts)-1]
		t.gap()
		t.add(bold.Text(group.Title))
		for _, hint := range group.Hints {
			t.item(t.pad(c.Key().Text(hint.Keys+" "), keyWidth), plot.Plain(hint.Does))
		}
		placed, height = placed+len(group.Hints)+2, max(height, len(t.lines))
	}
	width := len(texts) * (columnWidth + gap)
	note := c.Wrap(width, c.Label().Text(footnote))
	inside := dialog(c, width, height+1+len(note), "Keys", "[j k] scroll  [esc] closes")
	body, foot := inside.CutTop(inside.H - len(note))
	scroll.draw(body, body.Columns(len(texts), 0), texts...)
	for y, l := range note {
		foot.Write(0, y, l...)
	}
}

// Problems draws what could not be read or saved over the screen.
func Problems(c plot.Canvas, problems []string, scroll *Scroll) {
	t := &text{Look: c.Look, width: min(c.W-6, 110)}
	// A catalog may have thousands, so only those that can be in view are wrapped.
	shown := min(len(problems), scroll.top+2*c.H)
	for _, problem := range problems[:shown] {
		t.item(plot.Ink(c.Bad).Text("✗ "), plot.Plain(problem))
	}
	if len(problems) == 0 {
		t.width = 40
		t.add(c.Label().Text("Everything has been read and saved."))
	}
	inside := dialog(c, t.width+2, len(t.lines), console.Plural(len(problems), "problem"), "[j k] scroll  [esc] closes")
	scroll.draw(inside, []plot.Canvas{inside}, t)
}
