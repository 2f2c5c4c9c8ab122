package table

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"

	"unblend/data/internal/nested"
	"unblend/data/internal/unit"
)

// union writes the rows of several sheets under one set of columns, one row a value where cells hold arrays.
type union struct {
	generator
	table    *Table
	words    Vocabulary
	members  []member
	listed   map[string][]placed // what a list of objects adds to the rows of each
	listedBy int
	cells    []string
}

// placed is a cell's text with its column.
type placed struct {
	column int
	text   string
}

// member is a sheet, with where its values go.
type member struct {
	*sheet
	targets   []target
	constants []placed // from its header
	row       int
}

// target is a column of the union, and what brings a sheet's numbers to that column's unit.
type target struct {
	column        int
	meaning       nested.Meaning
	scale, origin float64
}

func isClockKey(key string) bool { return slices.Contains(unit.ClockKeys, key) }

func (u *union) column(name string) int {
	key := Key(name)
	return slices.IndexFunc(u.table.Columns, func(other string) bool { return Key(other) == key })
}

func (u *union) newColumn(name, unit string) int {
	u.table.Columns, u.table.Units = append(u.table.Columns, name), append(u.table.Units, unit)
	return len(u.table.Columns) - 1
}

// place finds a column for a name that the sheet has not filled yet. Sheets may call their time, band or id by different names.
func (u *union) place(name, unit string, m *member) int {
	meaning := u.words.Meaning(name)
	free := func(c int) bool {
		return !slices.ContainsFunc(m.targets, func(t target) bool { return t.column == c }) &&
			!slices.ContainsFunc(m.constants, func(p placed) bool { return p.column == c })
	}
	if c := u.column(name); c >= 0 && free(c) {
		return c
	}
	for c, other := range u.table.Columns {
		if (meaning == nested.Time || meaning == nested.Band || meaning == nested.Name) && u.words.Meaning(other) == meaning && free(c) &&
			!slices.ContainsFunc(m.columns, func(own string) bool { return Key(own) == Key(other) }) {
			return c
		}
	}
	return u.newColumn(name, unit)
}

// include adds a sheet. Among several, its times become MJDs and its fluxes take the unit of the first.
func (u *union) include(s *sheet, several bool) error {
	m := member{sheet: s}
	for c, name := range s.columns {
		t, own := target{meaning: u.words.Meaning(name), scale: 1}, s.units[c]
		if t.meaning == nested.Time && several {
			if clock, ok := unit.ClockOf(name, own, s.keys); ok {
				t.scale, t.origin, own = clock.Step, clock.Origin, ""
			} else if OffsetInName().FindString(own) == "" {
				own = ""
			}
		}
		t.column = u.place(name, own, &m)
		if common := u.table.Units[t.column]; own != common {
			from, ok1 := unit.ZeroPoint(own)
			to, ok2 := unit.ZeroPoint(common)
			if ok1 && ok2 {
				t.scale = math.Pow(10, -0.4*(from-to))
			} else if ok1 || ok2 || t.meaning == nested.Time || t.meaning == nested.Value && own != "" && common != "" {
				return fmt.Errorf("column %s is in %q, but in %q in an earlier table; save the tables as files of their own", name, own, common)
			}
		}
		m.targets = append(m.targets, t)
	}
	for _, key := range slices.Sorted(maps.Keys(s.keys)) {
		meaning := u.words.Meaning(key)
		filled := slices.ContainsFunc(m.targets, func(t target) bool {
			return Key(u.table.Columns[t.column]) == key || t.meaning == meaning && (meaning == nested.Band || meaning == nested.Name)
		})
		if several && !filled && (meaning == nested.Band || u.table.Meta[key] == "" && meaning >= nested.Name || slices.Contains(rowKeys, key)) {
			m.constants = append(m.constants, placed{u.place(key, "", &m), s.keys[key]})
		}
	}
	u.members, u.table.Unused = append(u.members, m), append(u.table.Unused, s.unused...)
	return nil
}

// rowKeys are the further keys of a header that tell its rows from another table's.
var rowKeys = []string{"extension", "instrument", "instrume", "telescope", "telescop", "image"}

func (u *union) nextRow() error {
	if len(u.members) == 0 {
		return io.EOF
	}
	m := &u.members[0]
	row, err := m.next()
	if m.row++; errors.Is(err, io.EOF) {
		u.members = u.members[1:]
		return nil
	}
	points := 0
	if err == nil {
		points, err = m.points(row)
	}
	if err != nil {
		return fmt.Errorf("table %s, row %d: %w", m.name, m.row, err)
	}
	for i := range max(points, 1) { // an object with no points is listed too
		u.cells = append(u.cells[:0], make([]string, len(u.table.Columns))...)
		for _, p := range m.constants {
			u.cells[p.column] = p.text
		}
		for c, t := range m.targets {
			u.cells[t.column] = t.text(row[c], i, points)
		}
		if u.listed != nil {
			for _, p := range u.listed[u.cells[u.listedBy]] {
				u.cells[p.column] = p.text
			}
		}
		u.add(u.cells)
	}
	return nil
}

// points counts the measurements in a row, which are as many as its fluxes or magnitudes.
func (m *member) points(row [][]string) (int, error) {
	points, valued := 0, slices.ContainsFunc(m.targets, func(t target) bool { return t.meaning == nested.Value })
	for c, t := range m.targets {
		if t.meaning == nested.Value || !valued && t.meaning != nested.Time {
			points = max(points, len(row[c]))
		}
	}
	for c, t := range m.targets {
		if n := len(row[c]); t.meaning == nested.Time && n != points && n != 2*points && points > 0 && n > 0 && (n > 1 || c == slices.IndexFunc(m.targets, target.isTime)) {
			return 0, fmt.Errorf("column %s holds %d times for %d measurements", m.columns[c], n, points)
		}
	}
	return points, nil
}

func (t target) isTime() bool { return t.meaning == nested.Time }

// text is a cell's value for the ith of a row's points.
func (t target) text(cell []string, i, points int) (text string) {
	switch {
	case len(cell) == 1:
		text = cell[0]
	case points == 0:
	case len(cell) == points:
		text = cell[i]
	case len(cell) == 2*points && t.isTime(): // in two parts, to keep all its digits
		whole, err1 := strconv.ParseFloat(cell[2*i], 64)
		part, err2 := strconv.ParseFloat(cell[2*i+1], 64)
		if err1 == nil && err2 == nil {
			text = strconv.FormatFloat(whole+part, 'f', -1, 64)
		}
	}
	if t.scale != 1 || t.origin != 0 {
		if v, err := strconv.ParseFloat(text, 64); err == nil {
			return strconv.FormatFloat(t.origin+v*t.scale, 'g', -1, 64)
		}
	}
	return text
}
