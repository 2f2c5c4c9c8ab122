package table

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"unblend/data/internal/nested"
)

// allowHashedIDs lets an id in the first column start with "#". It keeps the other ids of the first rows, since "#SN1"
// among rows of SN1 is a row that was struck out.
func (t *Table) allowHashedIDs(head []byte, words Vocabulary) {
	if t.Layout != "table" && t.Layout != "ecsv" || words.Meaning(t.Columns[0]) != nested.Name {
		return
	}
	t.plainIDs = map[string]bool{}
	for ; len(head) > 0; head = head[lineLength(head):] {
		if start := bytes.TrimLeft(head, ` "`); len(start) > 0 && start[0] != '#' {
			id, _, _ := cutCell(clean(head[:min(lineLength(head), 256)]), cmp.Or(t.delimiter, ' '))
			if !t.plainIDs[id] {
				t.plainIDs[strings.Clone(id)] = true
			}
		}
	}
}

// skips tells whether a line is a comment or lies above the rows.
func (t *Table) skips(record Record, text string) bool {
	switch {
	case record.Line < t.first:
		return true
	case t.Generated || !isComment(text):
		return false
	case t.plainIDs == nil || !strings.HasPrefix(strings.TrimLeft(text, ` "`), "#"):
		return true
	}
	cells := t.split(text, nil)
	if len(cells) < len(t.Columns) || len(trimEmpty(cells)) > len(t.Columns) || !slices.ContainsFunc(cells, isNumber) {
		return true
	}
	id := strings.TrimPrefix(cells[0], "#")
	return id == "" || id[0] == ' ' || id[0] == '#' || t.plainIDs[id]
}
