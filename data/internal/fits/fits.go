// Package fits reads the tables of a FITS file.
package fits

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"strconv"
	"strings"

	"unblend/data/internal/limit"
)

const (
	blockSize = 2880
	cardSize  = 80
	mostCards = 100_000
)

var errShort = errors.New("the FITS table can't be read to its end")

// Table is a binary or an ASCII table.
type Table struct {
	Keys    map[string]string // of its own header and those before it that are no table's
	Columns []Column
	Rows    int64

	file         io.ReaderAt
	heap         *io.SectionReader
	start, width int64
}

// Open finds the tables, and checks that the file holds all of each.
func Open(file *io.SectionReader) (tables []*Table, err error) {
	keys := header{}
	for at := int64(0); at < file.Size(); {
		if start := make([]byte, len("XTENSION")); at > 0 {
			if _, err := file.ReadAt(start, at); err != nil || string(start) != "XTENSION" {
				break // padding, which the standard allows
			}
		}
		h, next, err := readHeader(file, at)
		if err != nil {
			return nil, err
		}
		size, err := h.dataSize(file.Size() - next)
		if err != nil {
			return nil, err
		}
		if kind := h["XTENSION"]; kind != "BINTABLE" && kind != "TABLE" {
			delete(h, "EXTNAME")
			maps.Copy(keys, h)
		} else if h.count("TFIELDS") != 0 {
			t := &Table{Keys: maps.Clone(keys), Rows: h.count("NAXIS2"), file: file, start: next, width: h.count("NAXIS1")}
			maps.Copy(t.Keys, h)
			if err := t.readColumns(h, size); err != nil {
				return nil, err
			}
			if tables = append(tables, t); len(tables) > limit.Columns {
				return nil, fmt.Errorf("more than the limit of %d FITS tables", limit.Columns)
			}
		}
		at = next + (size+blockSize-1)/blockSize*blockSize
	}
	if tables == nil {
		return nil, errors.New("a FITS file with no table")
	}
	return tables, nil
}

type header map[string]string

// readHeader returns the cards up to END, and where the data start.
func readHeader(file io.ReaderAt, at int64) (header, int64, error) {
	h, block := header{}, make([]byte, blockSize)
	for cards := 0; cards < mostCards; cards += blockSize / cardSize {
		if n, _ := file.ReadAt(block, at); n < blockSize {
			return nil, 0, errors.New("the FITS file ends within a header")
		}
		at += blockSize
		for i := 0; i < blockSize; i += cardSize {
			card := string(block[i : i+cardSize])
			if strings.TrimSpace(card[:8]) == "END" {
				return h, at, nil
			}
			if key, value, ok := strings.Cut(card, "="); ok && (len(key) == 8 || strings.HasPrefix(key, "HIERARCH ")) {
				h[strings.TrimSpace(strings.TrimPrefix(key, "HIERARCH "))] = cardValue(value)
			}
		}
	}
	return nil, 0, fmt.Errorf("a FITS header is longer than the limit of %d cards", mostCards)
}

func cardValue(text string) string {
	if text = strings.TrimSpace(text); strings.HasPrefix(text, "'") {
		text, _, _ = strings.Cut(strings.ReplaceAll(text[1:], "''", "\n"), "'")
		return strings.TrimSpace(strings.ReplaceAll(text, "\n", "'"))
	}
	text, _, _ = strings.Cut(text, "/")
	return strings.TrimSpace(text)
}

// count returns -1 for a card that is missing or is no count.
func (h header) count(key string) int64 {
	n, err := strconv.ParseInt(h[key], 10, 64)
	if err != nil || n < 0 {
		return -1
	}
	return n
}

// dataSize is the number of bytes under a header. It is worked out in floating point, where it can't wrap around.
func (h header) dataSize(available int64) (int64, error) {
	bits, err := strconv.Atoi(strings.TrimPrefix(h["BITPIX"], "-"))
	axes := h.count("NAXIS")
	if err != nil || bits < 8 || bits > 64 || axes < 0 || axes > 999 {
		return 0, errors.New("a FITS header has no valid BITPIX or NAXIS")
	}
	values := float64(min(axes, 1))
	for axis := range axes {
		key := "NAXIS" + strconv.FormatInt(axis+1, 10)
		if h.count(key) < 0 {
			return 0, fmt.Errorf("a FITS header has no valid %s", key)
		}
		values *= float64(h.count(key))
	}
	size := float64(bits/8) * (values + float64(max(h.count("PCOUNT"), 0)))
	if !(size <= float64(available)) {
		return 0, fmt.Errorf("the FITS file is cut short: its header promises %.0f bytes, and %d follow", size, available)
	}
	return int64(size), nil
}

func (t *Table) readColumns(h header, size int64) error {
	fields := h.count("TFIELDS")
	if fields < 1 || fields > 999 || t.width < 1 || t.width > limit.Line || t.Rows < 0 || t.Rows > size/t.width {
		return errors.New("the FITS table has no valid TFIELDS, NAXIS1 or NAXIS2")
	}
	offset := 0
	for i := range fields {
		column, err := readColumn(h, strconv.FormatInt(i+1, 10), offset)
		if err != nil {
			return err
		}
		t.Columns, offset = append(t.Columns, column), column.end
	}
	heap := min(max(h.count("THEAP"), t.Rows*t.width), size)
	t.heap = io.NewSectionReader(t.file, t.start+heap, size-heap)
	if int64(offset) != t.width && h["XTENSION"] != "TABLE" {
		return fmt.Errorf("the columns of the FITS table fill %d bytes, but its rows have %d", offset, t.width)
	}
	return nil
}

// Find returns the column of a name in any letter case, or nil.
func (t *Table) Find(name string) *Column {
	for i := range t.Columns {
		if strings.EqualFold(t.Columns[i].Name, name) {
			return &t.Columns[i]
		}
	}
	return nil
}

// Each visits count rows from the first, numbered from 0.
func (t *Table) Each(first, count int64, visit func(row []byte)) error {
	if first < 0 || count < 0 || first > t.Rows || count > t.Rows-first {
		return fmt.Errorf("rows %d to %d are not within the table's %d", first+1, first+count, t.Rows)
	}
	buffer := make([]byte, min(count, limit.Line/t.width)*t.width)
	for at, end := t.start+first*t.width, t.start+(first+count)*t.width; at < end; at += int64(len(buffer)) {
		buffer = buffer[:min(int64(len(buffer)), end-at)]
		if n, _ := t.file.ReadAt(buffer, at); n < len(buffer) {
			return errShort
		}
		for row := buffer; len(row) > 0; row = row[t.width:] {
			visit(row[:t.width])
		}
	}
	return nil
}
