package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"unblend/data/internal/nested"
)

// sheet is one of the tables in a FITS file or a VOTable. A cell may hold several values.
type sheet struct {
	name           string
	columns, units []string
	unused         []string
	keys           map[string]string // of its header, by Key
	rows           int64
	next           func() ([][]string, error) // a row, valid until the next; io.EOF after the last
}

// find returns the first column of a meaning, or -1.
func (s *sheet) find(words Vocabulary, meaning nested.Meaning) int {
	return slices.IndexFunc(s.columns, func(name string) bool { return words.Meaning(name) == meaning })
}

// withPhotometry parts the sheets that hold lightcurves from the others. Failing any, the first is taken, for what it lacks to be told.
func withPhotometry(sheets []*sheet, words Vocabulary) (chosen, others []*sheet) {
	for _, s := range sheets {
		// A table with a column a band has none that is known as a value.
		wide := slices.ContainsFunc(s.columns, func(name string) bool { return wideValue().MatchString(name) }) && s.rows > 1
		if s.find(words, nested.Time) >= 0 && (s.find(words, nested.Value) >= 0 || wide) {
			chosen = append(chosen, s)
		} else {
			others = append(others, s)
		}
	}
	if chosen == nil {
		first := max(0, slices.IndexFunc(sheets, func(s *sheet) bool { return s.find(words, nested.Value) >= 0 }))
		return sheets[first : first+1], slices.Delete(others, first, first+1)
	}
	return chosen, others
}

var (
	wideValue     = Pattern(`(?i)mag|flux|^(?:e_|d)[a-z]$|^[a-z]_?err$`)
	transientName = Pattern(`^(?i:SN|AT|ZTF|ATLAS|PS1?|DES|i?PTF|Gaia|ASASSN|LSQ|OGLE|object|obj)[-_ ]?\d`)
)

// openSheets reads all the photometry of a file as one table, and takes what its other tables say of the objects.
func openSheets(layout string, sheets []*sheet, words Vocabulary, closer func()) (*Reader, error) {
	chosen, others := withPhotometry(sheets, words)
	for _, s := range chosen {
		s.nameBand(words)
	}
	u := &union{table: &Table{Layout: layout, Meta: chosen[0].keys}, words: words}
	if len(chosen) > 1 {
		u.shareKeys(chosen)
	}
	for _, s := range chosen {
		if err := u.include(s, len(chosen) > 1); err != nil {
			return nil, fmt.Errorf("table %s: %w", s.name, err)
		}
	}
	for _, s := range others {
		if err := u.consult(s); err != nil {
			return nil, fmt.Errorf("table %s: %w", s.name, err)
		}
	}
	u.more = u.nextRow
	return u.reader(u.table, closer)
}

// nameBand takes a table's name for its band, if nothing else gives one. FITS writes names in capitals, so that a
// letter which could be either, as in R and r, stays as it is.
func (s *sheet) nameBand(words Vocabulary) {
	for key := range s.keys {
		if words.Meaning(key) == nested.Band {
			return
		}
	}
	for _, name := range []string{s.name, strings.ToLower(s.name)} {
		if s.find(words, nested.Band) < 0 && words.IsBand(name) {
			s.keys["band"] = name
			return
		}
	}
}

// shareKeys leaves to the whole file only the keys on which its tables agree, and tells how those were joined.
func (u *union) shareKeys(sheets []*sheet) {
	u.table.Meta = map[string]string{}
	for key, value := range sheets[0].keys {
		if !isClockKey(key) && !slices.ContainsFunc(sheets, func(s *sheet) bool { return s.keys[key] != value }) {
			u.table.Meta[key] = value
		}
	}
	var names []string
	for _, s := range sheets {
		if names = append(names, s.name); transientName().MatchString(s.name) && s.find(u.words, nested.Name) < 0 {
			s.keys["object"] = cmp.Or(s.keys["object"], s.name)
		}
		s.keys["extension"] = s.name
	}
	u.table.Notes = append(u.table.Notes,
		fmt.Sprintf("The tables %.200s are read as one; --column id=extension makes an object of each.", strings.Join(names, ", ")))
}

// consult reads a table that holds no photometry: a summary of one row, or a list of the objects.
func (u *union) consult(s *sheet) error {
	id := slices.IndexFunc(s.columns, func(name string) bool { return u.words.Meaning(name) == nested.Name && u.column(name) >= 0 })
	if s.rows == 0 {
		return nil
	}
	if id < 0 && s.rows > 1 || id >= 0 && u.listed != nil {
		u.table.Notes = append(u.table.Notes, fmt.Sprintf("The table %.60s holds no photometry, and is not read.", s.name))
		return nil
	}
	var to []int
	if id >= 0 {
		u.listed, u.listedBy = map[string][]placed{}, u.column(s.columns[id])
	}
	for _, name := range s.columns {
		if to = append(to, -1); id >= 0 && u.words.Meaning(name) >= nested.Fact && u.column(name) < 0 {
			to[len(to)-1] = u.newColumn(name, "")
		}
	}
	for range s.rows {
		row, err := s.next()
		if err != nil {
			return err
		}
		for c, cell := range row {
			key := Key(s.columns[c])
			switch meaning := u.words.Meaning(key); {
			case len(cell) != 1:
			case id < 0 && u.table.Meta[key] == "" && (meaning == nested.Name || meaning >= nested.Fact):
				u.table.Meta[key] = cell[0]
			case to[c] >= 0 && len(row[id]) == 1:
				u.listed[row[id][0]] = append(u.listed[row[id][0]], placed{to[c], cell[0]})
			}
		}
	}
	return nil
}
