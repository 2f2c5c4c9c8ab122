package table

import (
	"cmp"
	"io"
	"strconv"

	"unblend/data/internal/fits"
	"unblend/data/internal/nested"
)

func fitsKeys(t *fits.Table) map[string]string {
	keys := map[string]string{}
	for key, value := range t.Keys {
		keys[Key(key)] = value
	}
	return keys
}

// fitsSheet reads one extension: all its columns or, of very many, those that mean something.
func fitsSheet(t *fits.Table, number int, words Vocabulary) *sheet {
	const many, bytesAtOnce = 40, 64 << 10
	s := &sheet{name: cmp.Or(t.Keys["EXTNAME"], strconv.Itoa(number)), keys: fitsKeys(t), rows: t.Rows}
	var columns []*fits.Column
	for i, column := range t.Columns {
		if known := words.Meaning(column.Name) != nested.Unknown; column.Scalar && len(t.Columns) < many || (column.Scalar || column.Array) && known {
			columns, s.columns, s.units = append(columns, &t.Columns[i]), append(s.columns, column.Name), append(s.units, column.Unit)
		} else {
			s.unused = append(s.unused, column.Name)
		}
	}
	var buffer []byte
	cells, read, width := make([][]string, len(columns)), int64(0), bytesAtOnce
	s.next = func() (_ [][]string, err error) {
		if len(buffer) == 0 {
			count := min(t.Rows-read, int64(max(1, bytesAtOnce/width)))
			if count == 0 {
				return nil, io.EOF
			}
			if err := t.Each(read, count, func(row []byte) { buffer, width = append(buffer, row...), len(row) }); err != nil {
				return nil, err
			}
			read += count
		}
		for c, column := range columns {
			if cells[c], err = t.Values(column, buffer[:width], cells[c][:0]); err != nil {
				return nil, err
			}
		}
		buffer = buffer[width:]
		return cells, nil
	}
	return s
}
