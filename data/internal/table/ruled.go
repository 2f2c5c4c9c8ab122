package table

import (
	"slices"
	"strings"

	"unblend/data/internal/nested"
)

var (
	brokenRule = Pattern(`^ *(?:[-=]+ +){2,}[-=]+ *$`)
	dashes     = Pattern(`[-=]+`)
)

// ruled reads astropy's two-line fixed width, where a broken rule under the names gives the columns, so that a cell
// may be empty or hold a space. Rows of units and types may lie between the two.
func ruled(lines []string, known Vocabulary) *Table {
	for rule, line := range lines {
		if !brokenRule().MatchString(line) {
			continue
		}
		spans := dashes().FindAllStringIndex(line, -1)
		for top := rule - 1; top >= max(rule-3, 0) && !isRow(lines[top]); top-- {
			names, aligned := cutSpans(lines[top], spans, nil)
			t := &Table{Layout: "table", first: rule + 2}
			for _, name := range names {
				name, unit := cutUnit(strings.TrimLeft(name, "# "))
				t.Columns, t.Units = append(t.Columns, name), append(t.Units, unit)
			}
			if !aligned || slices.Contains(t.Columns, "") || !slices.ContainsFunc(t.Columns, func(name string) bool { return known.Meaning(name) == nested.Time }) {
				continue
			}
			for _, between := range lines[top+1 : rule] {
				units, _ := cutSpans(between, spans, nil)
				for c, unit := range units {
					if isUnit(unit) {
						t.Units[c] = unit
					}
				}
			}
			t.Meta = metadata(lines[:top])
			t.split = func(text string, cells []string) []string {
				if cut, aligned := cutSpans(text, spans, cells); aligned {
					return cut
				}
				return split(text, ' ', cells)
			}
			return t
		}
	}
	return nil
}

// cutSpans fails on a line that has text between two spans. The last span runs to the end of the line.
func cutSpans(text string, spans [][]int, cells []string) ([]string, bool) {
	letters, from := []rune(text), 0
	for i := range spans {
		to := len(letters)
		if i+1 < len(spans) {
			if to = min(spans[i+1][0]-1, to); to < len(letters) && letters[to] != ' ' {
				return nil, false
			}
		}
		cell := strings.TrimSpace(string(letters[from:to]))
		if strings.Contains(cell, "\t") || isRow(cell) && !strings.ContainsFunc(cell, func(r rune) bool { return r > '9' }) && strings.Count(cell, ".") > 1 {
			return nil, false // a row typed without regard to the rule
		}
		cells, from = append(cells, cell), to
	}
	return cells, true
}
