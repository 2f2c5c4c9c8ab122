package pane

import (
	"fmt"
	"image"
	"slices"

	"github.com/charmbracelet/lipgloss"

	"unblend/ui/internal/catalog"
	"unblend/ui/internal/store"
)

// catalogCorner is where the first row starts.
var catalogCorner = image.Pt(1, 2)

// Catalog lists the objects.
type Catalog struct {
	scroll  Scroll
	rows    image.Rectangle
	lensing bool // some row has had its lensing weighed; the columns for that then stay
}

// RowState is what is happening to an object.
type RowState struct {
	Running, Queued, Stale bool
	Progress               float64
}

// Page is the number of rows in view.
func (p *Catalog) Page() int { return max(p.rows.Dy(), 1) }

// RowAt is the place in the list of the row at a point of the pane.
func (p *Catalog) RowAt(at image.Point) (int, bool) {
	return p.scroll.top + at.Y - p.rows.Min.Y, at.In(p.rows)
}

// Width is as much of some room as the list can use. The rest is better spent on the lightcurve.
func (p *Catalog) Width(list *catalog.List, room int) int {
	const forTitle, border = 27, 3 // "Catalog 100,000/100,000"; with a scroll bar
	return max(p.layout(list, room-border, false).width()+border, forTitle)
}

func (p *Catalog) layout(list *catalog.List, width int, details bool) listLayout {
	near := list.Shown()
	near = near[min(max(list.Cursor()-p.Page(), 0), len(near)):min(list.Cursor()+p.Page(), len(near))]
	p.lensing = p.lensing || slices.ContainsFunc(near, func(row *catalog.Row) bool { return row.Lensing() != nil })
	return layoutFor(width, list, p.lensing, details)
}

// View shows the rows around the cursor. It is not a lipgloss table, which takes several milliseconds to measure so many cells.
func (p *Catalog) View(a Area, list *catalog.List, state func(*catalog.Row) RowState, focused, details bool) string {
	shown, f := list.Shown(), frame{Area: a, focused: focused, bottom: arrangement(a, list)}
	f.top = f.title("Catalog") + a.Label.Render(fmt.Sprintf("%s/%s ", Count(min(list.Cursor()+1, len(shown))), Count(len(shown))))
	body := f.inside().rows(a.H - 3)
	p.rows = image.Rect(0, 0, body.W, body.H).Add(catalogCorner)
	layout := p.layout(list, body.W-1, details)

	head := padded("   id", layout.id) + padded("verdict", layout.verdict)
	for _, c := range layout.columns {
		if p.lensing && c.title == "ln B" {
			c.title = "shape" // beside the ln B of lensing, and as a filter calls it
		}
		head += c.cell(a, c.title)
	}
	var lines []string
	for i, end := p.scroll.follow(list.Cursor(), len(shown), body.H); i < end; i++ {
		row, line := shown[i], body.row(i == list.Cursor())
		text := name(line.Sized(layout.id, 1), row, i == list.Cursor()) + line.cell(outcome(line.Sized(layout.verdict, 1), row, state(row)), layout.verdict, lipgloss.Left)
		style := line.Label
		if row.Candidate() || row.Images() > 0 {
			style = line.Plain
		}
		numbers := ""
		for _, c := range layout.columns {
			numbers += c.cell(a, c.text(row))
		}
		if text += style.Render(numbers); i == list.Cursor() {
			text = line.cell(text, body.W-1, lipgloss.Left)
		}
		lines = append(lines, text)
	}
	return f.around(Stack(a.Label.Render(head), p.scroll.withBar(body, len(shown), lines)))
}

func (c column) cell(a Area, text string) string {
	if text = a.Printable(text); c.align == lipgloss.Left {
		return a.Sized(c.width, 1).Fill(" " + text)
	}
	return lipgloss.PlaceHorizontal(c.width, c.align, text)
}

func arrangement(a Area, list *catalog.List) (text string) {
	if filter := list.Filter().Text; filter != "" {
		text = a.Key.Render(" /") + a.Plain.Render(filter+" ")
	}
	if list.Order() != catalog.AsRead {
		text += a.Ink(a.Accent).Render(" " + list.Order().String() + " ")
	}
	if list.Marks() > 0 {
		text += a.Ink(a.Accent).Render(" " + Count(list.Marks()) + " marked ")
	}
	return text
}

// name fills the area with the id and the marks around it.
func name(a Area, row *catalog.Row, selected bool) string {
	pointer, after, style := " ", "", a.Plain
	if row.Choice == store.Reject {
		style = a.Label
	}
	if selected {
		pointer, style = "▸", a.Bold
	}
	if row.Marked {
		pointer = "•"
	}
	mark, _, markStyle := a.choiceMark(row.Choice)
	if mark += " "; row.NewPoints() > 0 {
		mark, markStyle = mark[:len(mark)-1]+"+", a.Ink(a.Warning).Bold(true)
	}
	if row.Note != "" {
		after = "*"
	}
	if row.Rose() {
		after += "↑"
	}
	// Survey ids differ at the end.
	id := []rune(a.Printable(row.ID))
	if room := a.W - 4 - min(len(after), 1); len(id) > room && room > 4 {
		id = slices.Concat(id[:room/3], []rune(a.symbol('…')), id[len(id)-(room-room/3-1):])
	}
	if !selected && pointer+mark+after == "   " {
		return a.Fill("   " + style.Render(string(id))) // most rows
	}
	return a.cell(a.Key.Render(pointer)+markStyle.Render(mark)+style.Render(string(id))+a.Key.Render(after), a.W, lipgloss.Left)
}
