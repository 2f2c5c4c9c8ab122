package table

import (
	"slices"
	"strings"

	"unblend/data/internal/nested"
)

var (
	ecsvUnit = Pattern(`name: *([^,}\s]+)[,\s#]+unit: *([^,}\n]+)`)
	// astropy's record of its own column types, which is full of "name" and "class".
	ecsvObjects = Pattern(`__serialized_columns__:.*(?:\n#     .*)*`)
	ecsvPair    = Pattern(`([A-Za-z_]\w*): +['"]?([^,{}\s'"!][^,{}\n'"]*)`)
)

// readECSV takes units and metadata from the YAML above an ECSV table.
func (t *Table) readECSV(lines []string) {
	columns, meta, _ := strings.Cut(strings.Join(lines, "\n"), "\n# meta:")
	meta = ecsvObjects().ReplaceAllString(meta, "")
	t.Layout, t.Meta = "ecsv", map[string]string{}
	for _, m := range ecsvUnit().FindAllStringSubmatch(columns, -1) {
		if i := slices.Index(t.Columns, m[1]); i >= 0 {
			t.Units[i] = strings.TrimSpace(m[2])
		}
	}
	for _, m := range ecsvPair().FindAllStringSubmatch(meta, -1) {
		t.Meta[Key(m[1])] = strings.TrimSpace(m[2])
	}
}

// holdsArrays recognises an ECSV table with a whole lightcurve in each row.
func (r *Reader) holdsArrays(words Vocabulary) bool {
	if r.Layout != "ecsv" {
		return false
	}
	sample, _ := r.Sample()
	for c, name := range r.Columns {
		if len(sample) > 0 && words.Meaning(name) == nested.Time && strings.HasPrefix(sample[0][c], "[") {
			return true
		}
	}
	return false
}

// arrays reads the cells that astropy writes as JSON lists.
func (r *Reader) arrays() *sheet {
	row := make([][]string, len(r.Columns))
	next := func() ([][]string, error) {
		for {
			record, err := r.Next()
			if err != nil {
				return nil, err
			}
			cells, err := r.Cells(record, nil)
			if err != nil {
				return nil, err
			}
			for c, cell := range cells {
				if row[c] = append(row[c][:0], cell); strings.HasPrefix(cell, "[") {
					row[c] = slices.DeleteFunc(split(strings.Trim(cell, "[]"), ',', row[c][:0]), func(string) bool { return cell == "[]" })
				}
			}
			if len(cells) > 0 {
				return row, nil
			}
		}
	}
	return &sheet{name: "1", columns: r.Columns, units: r.Units, keys: r.Meta, next: next}
}
