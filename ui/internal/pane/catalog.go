package pane

import (
	"fmt"
	"image"

	"unblend/fit"
	"unblend/ui/internal/catalog"
	"unblend/ui/internal/plot"
	"unblend/ui/internal/store"
)

// Catalog lists the objects.
type Catalog struct {
	scroll Scroll
	rows   image.Rectangle
}

// RowState is what is happening to an object.
type RowState struct {
	Running, Queued, Stale bool
	Progress               float64
}

// Page is the number of rows in view.
func (p *Catalog) Page() int { return max(p.rows.Dy(), 1) }

// RowAt is the place in the list of the row at a point of the screen.
func (p *Catalog) RowAt(at image.Point) (int, bool) {
	return p.scroll.top + at.Y - p.rows.Min.Y, at.In(p.rows)
}

// Widths of the parts of a row.
const (
	catalogBorder = 3 // with a margin on the right
	idMargin      = 5 // marks before the id, and after it a note's star and a gap

	terseOutcome, wordyOutcome, fullOutcome = 11, 15, 21
	detailWidth                             = 26
)

// catalogColumns holds where each column starts, or for numbers where it ends. 0 leaves one out.
type catalogColumns struct {
	verdict, delay, evidence, details, end int
	evidenceForDelay                       bool
}

// columnsFor takes the fullest layout that leaves room for the ids. Only very long ones give way to the outcome.
func columnsFor(width, longestID int) catalogColumns {
	id, outcome := max(longestID, 4)+idMargin, terseOutcome
	if spare := width - min(id, 15+idMargin); spare >= fullOutcome {
		outcome = fullOutcome
	} else if spare >= wordyOutcome {
		outcome = wordyOutcome
	}
	id = min(id, width-outcome)
	columns := catalogColumns{verdict: id, delay: id + min(outcome, wordyOutcome), end: id + outcome}
	if outcome == fullOutcome {
		columns.evidence = columns.end
	}
	if width >= columns.end+detailWidth {
		columns.details, columns.end = columns.end, width
	}
	return columns
}

// CatalogWidth is as much of some room as the list can use. The rest is better spent on the lightcurve.
func CatalogWidth(list *catalog.List, room int) int {
	const forTitle = 27 // "Catalog 100,000/100,000"
	return max(columnsFor(room-catalogBorder, list.LongestID()).end+catalogBorder, forTitle)
}

// Draw shows the rows around the cursor.
func (p *Catalog) Draw(c plot.Canvas, list *catalog.List, state func(*catalog.Row) RowState, focused bool) {
	shown := list.Shown()
	place := fmt.Sprintf("%s/%s ", Count(min(list.Cursor()+1, len(shown))), Count(len(shown)))
	inside, _ := frame(c, focused, "Catalog", c.Label().Text(place))
	arrangement(c.Sub(1, c.H-1, c.W-2, 1), list)

	head, body := inside.CutTop(1)
	columns := columnsFor(c.W-catalogBorder, list.LongestID())
	head.Write(3, 0, c.Label().Text("id"))
	head.Write(columns.verdict, 0, c.Label().Text("verdict"))
	// With room for one number, it is the one that the list is sorted by.
	if columns.evidenceForDelay = columns.evidence == 0 && list.Order() == catalog.ByEvidence; columns.evidenceForDelay {
		head.WriteRight(columns.delay, 0, c.Label().Text("lnB"))
	} else {
		head.WriteRight(columns.delay, 0, c.Label().Text("Δt"))
	}
	if columns.evidence > 0 {
		head.WriteRight(columns.evidence, 0, c.Label().Text("ln B"))
	}
	if columns.details > 0 {
		head.Write(columns.details, 0, c.Label().Text(fmt.Sprintf(detailFormat, "μ", "images", "model")))
		head.Write(columns.details+detailWidth, 0, c.Label().Text("note"))
	}
	p.rows = body.Bounds()
	p.scroll.follow(list.Cursor(), len(shown), c.Sub(0, 2, c.W, body.H))
	for y := 0; y < body.H && p.scroll.top+y < len(shown); y++ {
		row, selected := shown[p.scroll.top+y], p.scroll.top+y == list.Cursor()
		drawName(body.Sub(0, y, columns.verdict-1, 1), row, selected)
		drawOutcome(body.Row(y), columns, row, state(row))
		if columns.details > 0 {
			drawDetails(body.Sub(columns.details, y, body.W, 1), row)
		}
		if selected {
			body.Row(y).Highlight()
		}
	}
}

func arrangement(c plot.Canvas, list *catalog.List) {
	x := 0
	if filter := list.Filter().Text; filter != "" {
		x = c.Write(0, 0, c.Key().Text(" /"), plot.Plain(filter+" "))
	}
	if list.Order() != catalog.AsRead {
		x = c.Write(x, 0, plot.Ink(c.Accent).Text(" "+list.Order().String()+" "))
	}
	if list.Marks() > 0 {
		c.Write(x, 0, plot.Ink(c.Accent).Text(" "+Count(list.Marks())+" marked "))
	}
}

func drawName(c plot.Canvas, row *catalog.Row, selected bool) {
	if row.Marked {
		c.Set(0, 0, '•', c.Key())
	} else if selected {
		c.Set(0, 0, '▸', c.Key())
	}
	mark, _ := choiceMark(c.Look, row.Choice)
	c.Write(1, 0, mark)
	name := plot.Plain(row.ID)
	if selected {
		name.Style = bold
	} else if row.Choice == store.Reject {
		name.Style = c.Label()
	}
	var note plot.Span
	if row.Note != "" {
		note = plot.Ink(c.Accent).Text("*")
	}
	// Survey ids differ at the end.
	if runes, room := []rune(row.ID), c.W-3-len(note.Text); len(runes) > room && room > 4 {
		name.Text = string(runes[:room/3]) + string(c.Glyphs.Symbol('…')) + string(runes[len(runes)-(room-room/3-1):])
	}
	c.Write(3, 0, name, note)
}

func drawOutcome(c plot.Canvas, columns catalogColumns, row *catalog.Row, state RowState) {
	cell, run := c.Sub(columns.verdict, 0, columns.delay-columns.verdict, 1), row.Run
	switch {
	case state.Running:
		cell.Sub(0, 0, cell.W-5, 1).Meter(state.Progress, plot.Ink(c.Accent))
		cell.WriteRight(cell.W, 0, plot.Ink(c.Accent).Text(fmt.Sprintf("%.0f%%", 100*state.Progress)))
	case state.Queued:
		cell.Write(0, 0, c.Label().Text("queued"))
	case row.Unreadable:
		cell.Write(0, 0, plot.Ink(c.Bad).Text("unreadable"))
	case run == nil:
		cell.Write(0, 0, c.Rule().Text("·"))
	default:
		number := fmt.Sprintf("%.1f", run.Delay)
		if columns.evidenceForDelay && row.Evidence != nil {
			number = lnB(row.Evidence.Strength)
		} else if columns.evidenceForDelay || run.Delay == 0 {
			number = ""
		}
		drawRun(cell, run, state.Stale, number)
	}
	if e := row.Evidence; columns.evidence > 0 && e != nil && e.Verdict != fit.Inconclusive {
		style := c.Label()
		if e.Verdict.Flagged() {
			style = plot.Ink(verdictColor(c.Look, e.Verdict))
		}
		c.WriteRight(columns.evidence, 0, style.Text(lnB(e.Strength)))
	}
}

const detailFormat = "%6s  %6s  %s"

func drawDetails(c plot.Canvas, row *catalog.Row) {
	var ratio, images, model string
	if run := row.Run; run != nil {
		if model = string(run.Kind); run.Verdict.Flagged() {
			ratio, images = fmt.Sprintf("%.2f", run.Ratio), fmt.Sprint(run.Images)
		}
	}
	c.Write(0, 0, c.Label().Text(fmt.Sprintf(detailFormat, ratio, images, model)))
	c.Write(detailWidth, 0, plot.Plain(row.Note))
}

// drawRun sets a screening, which is only a first look, in brackets.
func drawRun(c plot.Canvas, run *store.Summary, stale bool, number string) {
	style, word := plot.Ink(verdictColor(c.Look, run.Verdict)), verdictWord(run.Verdict)
	if c.W < wordyOutcome && (run.Verdict != fit.Lensed || run.Kind == store.Screen || stale) {
		word = map[fit.Verdict]string{fit.Lensed: "lens", fit.Marginal: "marg", fit.NoEvidence: "no evid.", fit.Inconclusive: "inconcl."}[run.Verdict]
	}
	switch {
	case stale:
		style, word = c.Label(), "~"+word
	case run.Kind == store.Screen:
		style, word = c.Fade(style.FG, 0.8), "("+word+")"
	case run.Verdict == fit.Lensed:
		style.Attr = plot.Bold
	}
	c.Write(0, 0, style.Text(word))
	if run.Verdict.Flagged() {
		c.WriteRight(c.W, 0, style.Text(number))
	}
}

func lnB(value float64) string {
	switch {
	case value > 9999:
		return ">9999"
	case value < -998:
		return "–"
	case value > -10 && value < 10:
		return fmt.Sprintf("%.1f", value)
	}
	return fmt.Sprintf("%.0f", value)
}
