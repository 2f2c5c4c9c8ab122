package pane

import "slices"

// The marks that the panes draw. The help explains each.
const (
	peakMark    = '∩'
	limitMark   = '↓'
	leftOutMark = '∘'
	maskedMark  = '✗'
	clippedMark = '⊘'
	medianMark  = '▲'
	nightMark   = '▼'
)

// HelpGroup is a titled list of keys or marks.
type HelpGroup struct {
	Title string
	Hints []Hint
}

func marks(a Area) []HelpGroup {
	var bands []rune
	for slot := range 6 {
		bands = append(bands, a.Glyphs.Marker(slot))
	}
	return []HelpGroup{{"Marks in the plots", []Hint{
		{string(bands), "points in u g r i z y"}, {string(limitMark), "upper limit"}, {string(leftOutMark), "left out of the fit"},
		{string(maskedMark) + " " + string(clippedMark), "masked; clipped by the fit"}, {string(peakMark), "peak of the smoothed curve"},
		{a.dots(), "forecast; w80; trial images"}, {a.stroke(), "model, or smoothed curve"}, {"1 2", "images, at their peaks"},
		{"shading", "95% (68% darker); usual range"}, {"┊", "today, cursor, a range's ends"}, {string(nightMark), "a night worth observing"},
		{"↕", "a point off the scale"},
		{"─━" + string(medianMark) + "━─", "median, 68% and 95%"}, {"A B", "separate modes"}, {"!", "failed check, or warning"},
	}}, {"Marks in the catalog", []Hint{
		{"✓ ✗ ?", "accepted, rejected, unsure"}, {"▸ •", "selected; marked"}, {"*", "a note; Priors: changed"},
		{"+", "decided before new points"}, {"↑", "rose with the new points"}, {"( )", "screening, or other model"}, {"~ ·", "stale; no result yet"}, {"×4", "four images"},
	}}}
}

// Help is a dialog of the keys and the marks, in as many columns as fit.
func Help(a Area, groups []HelpGroup, footnote string, scroll *Scroll) string {
	const leastColumn, gap, keyWidth = 35, 2, 9
	groups = slices.Concat(groups, marks(a))
	count := max(min((a.W-4)/(leastColumn+gap), 4), 1)
	column := a.Sized(min((a.W-5)/count-gap, 42), a.H)
	var texts []*text
	height := 0
	for _, stack := range balanced(groups, count) {
		t := &text{Area: column}
		for _, group := range stack {
			t.gap()
			t.add(a.Bold.Render(group.Title))
			for _, hint := range group.Hints {
				t.item(padded(a.Key.Render(hint.Keys)+" ", keyWidth), a.Plain.Render(hint.Does))
			}
		}
		texts, height = append(texts, t), max(height, len(t.lines))
	}
	var blocks []string
	for _, t := range texts {
		blocks = append(blocks, column.rows(height).Fill(t.String()))
	}
	width := len(texts) * (column.W + gap)
	note := a.Sized(width, a.H/4).paragraphs(a.Label.Render(footnote))
	f := dialog(a, width, height+1+len(note), "Keys and marks", "[j k] scroll  [esc] closes")
	return f.around(Stack(scroll.view(f.inside().rows(f.inside().H-len(note)), beside(gap, blocks...)), Stack(note...)))
}

// balanced cuts the groups into at most so many columns, the longest as short as it can be.
func balanced(groups []HelpGroup, count int) [][]HelpGroup {
	for limit := 1; ; limit++ {
		var columns [][]HelpGroup
		rows := limit
		for _, group := range groups {
			if rows += len(group.Hints) + 2; rows > limit {
				columns, rows = append(columns, nil), len(group.Hints)+2
			}
			columns[len(columns)-1] = append(columns[len(columns)-1], group)
		}
		if len(columns) <= count {
			return columns
		}
	}
}
