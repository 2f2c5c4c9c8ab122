package table

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"unblend/data/internal/nested"
	"unblend/data/internal/source"
	"unblend/data/internal/votable"
)

func isVOTable(head []byte) bool {
	head = bytes.TrimSpace(bytes.TrimPrefix(head, []byte(byteOrderMark)))
	return bytes.HasPrefix(head, []byte("<")) && bytes.Contains(head, []byte("VOTABLE"))
}

func openVOTable(stream source.Stream, words Vocabulary) (*Reader, error) {
	text, err := whole(stream, "a VOTable")
	if err != nil {
		return nil, err
	}
	document, err := votable.Read(text)
	if err != nil {
		return nil, err
	}
	var sheets []*sheet
	for i, t := range document.Tables {
		s := &sheet{name: cmp.Or(t.Name, strconv.Itoa(i+1)), keys: map[string]string{}, rows: int64(len(t.Rows)), next: votableRows(t)}
		for name, value := range t.Params {
			s.keys[Key(name)] = value
		}
		for _, f := range t.Fields {
			s.addField(f, document.Origins[f.Ref])
		}
		s.nameByContent(t.Fields, words)
		sheets = append(sheets, s)
	}
	reader, err := openSheets("votable", sheets, words, func() {})
	if err == nil && document.Overflow {
		reader.Notes = append(reader.Notes, "The service cut this result short at its limit of rows.")
	}
	return reader, err
}

// addField takes the origin of a time from its TIMESYS or, as VizieR gives it, from its description.
func (s *sheet) addField(f votable.Field, origin string) {
	name := cmp.Or(f.Name, f.ID)
	switch offset := timeOffset().FindStringSubmatch(f.Description); {
	case offset != nil:
		f.Unit = "JD-" + strings.ReplaceAll(offset[1], ",", "")
	case origin == "MJD-origin":
		s.keys["mjdref"] = "0"
	case isNumber(origin) && strings.Contains(strings.ToLower(name), "jd"):
		f.Unit = "JD-" + origin
	case isNumber(origin):
		s.keys["jdref"] = origin
	}
	s.columns, s.units = append(s.columns, name), append(s.units, f.Unit)
}

// contents name a column by the start of its UCD. Those after the band are only of use with one.
var contents = []struct{ ucd, name string }{
	{"time.epoch", "time"}, {"instr.filter", "band"}, {"instr.bandpass", "band"}, {"meta.id;instr.filter", "band"},
	{"phot.mag", "mag"}, {"stat.error;phot.mag", "magerr"}, {"phot.flux", "flux"}, {"stat.error;phot.flux", "fluxerr"},
}

// nameByContent renames a column of an unknown name, if it alone has a UCD that is known.
func (s *sheet) nameByContent(fields []votable.Field, words Vocabulary) {
	for _, content := range contents {
		holds := func(f votable.Field) bool { return strings.HasPrefix(strings.ToLower(f.UCD), content.ucd) }
		c, meaning := slices.IndexFunc(fields, holds), words.Meaning(content.name)
		if c < 0 || slices.ContainsFunc(fields[c+1:], holds) || words.Meaning(s.columns[c]) != nested.Unknown {
			continue
		}
		if meaning == nested.Time || meaning == nested.Band {
			if s.find(words, meaning) < 0 {
				s.columns[c] = content.name
			}
		} else if (s.find(words, nested.Band) >= 0 || s.keys["filter"]+s.keys["band"] != "") && !slices.Contains(s.columns, content.name) {
			s.columns[c] = content.name
		}
	}
}

func votableRows(t *votable.Table) func() ([][]string, error) {
	rows, cells := t.Rows, make([][]string, len(t.Fields))
	return func() ([][]string, error) {
		if len(rows) == 0 {
			return nil, io.EOF
		}
		for c, f := range t.Fields {
			if cells[c] = append(cells[c][:0], strings.TrimSpace(rows[0][c])); f.IsArray() {
				cells[c] = strings.Fields(rows[0][c])
			}
			for i, value := range cells[c] {
				if value == f.Values.Null {
					cells[c][i] = ""
				}
			}
		}
		rows = rows[1:]
		return cells, nil
	}
}
