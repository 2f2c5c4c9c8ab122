package fits

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"

	"unblend/data/internal/limit"
)

// Column is one field of a table's rows.
type Column struct {
	Name, Unit string
	Scalar     bool // one number, flag or string a row; other columns have no Text
	Array      bool // several of them a row, which Table.Values gives

	code        byte
	heap        byte // 'P' or 'Q' where the row only points to the values
	size        int  // of one value, in bytes
	start, end  int
	scale, zero float64
	null        string
}

// printed is the code of a number in an ASCII table.
const printed = 'F'

// bitsOf gives the size of each TFORM code.
var bitsOf = map[byte]int{'L': 8, 'X': 1, 'B': 8, 'A': 8, 'I': 16, 'J': 32, 'K': 64, 'E': 32, 'D': 64, 'C': 64, 'M': 128, 'P': 64, 'Q': 128}

// readColumn reads the nth column, which in a binary table starts at offset.
func readColumn(h header, n string, offset int) (Column, error) {
	scale, err1 := strconv.ParseFloat(strings.Replace(cmp.Or(h["TSCAL"+n], "1"), "D", "E", 1), 64)
	zero, err2 := strconv.ParseFloat(strings.Replace(cmp.Or(h["TZERO"+n], "0"), "D", "E", 1), 64)
	c := Column{Name: cmp.Or(h["TTYPE"+n], n), Unit: cmp.Or(h["TUNIT"+n], h["TCUNI"+n]), scale: scale, zero: zero, null: h["TNULL"+n]}
	form := strings.ToUpper(h["TFORM"+n])
	var valid bool
	if h["XTENSION"] == "TABLE" {
		valid = c.placeText(form, h.count("TBCOL"+n), h.count("NAXIS1"))
	} else {
		valid = c.placeBinary(form, h["TDIM"+n], offset)
	}
	if !valid || cmp.Or(err1, err2) != nil {
		return Column{}, fmt.Errorf("FITS column %s has no valid TFORM, TSCAL or TZERO", n)
	}
	return c, nil
}

func (c *Column) placeText(form string, first, rowWidth int64) bool {
	digits, _, _ := strings.Cut(strings.TrimLeft(form, "AIFED"), ".")
	width, err := strconv.ParseInt(digits, 10, 32)
	if err != nil || width < 1 || first < 1 || first-1 > rowWidth-width {
		return false
	}
	if c.Scalar, c.code, c.start, c.end = true, printed, int(first-1), int(first-1+width); form[0] == 'A' {
		c.code = 'A'
	}
	return true
}

func (c *Column) placeBinary(form, dimensions string, offset int) bool {
	code := strings.TrimLeft(form, "0123456789")
	repeat, err := strconv.Atoi(cmp.Or(form[:len(form)-len(code)], "1"))
	if err != nil || code == "" || bitsOf[code[0]] == 0 || repeat > limit.Line {
		return false
	}
	c.code, c.start, c.end = code[0], offset, offset+(repeat*bitsOf[code[0]]+7)/8
	if (c.code == 'P' || c.code == 'Q') && len(code) > 1 && repeat == 1 {
		c.heap, c.code = c.code, code[1]
	}
	c.size = bitsOf[c.code] / 8
	if c.code == 'A' {
		first, _, several := strings.Cut(strings.Trim(dimensions, "() "), ",")
		if length, err := strconv.Atoi(strings.TrimSpace(first)); several && err == nil && length > 0 && length <= repeat && c.heap == 0 {
			c.size, c.Array = length, true
		} else {
			c.Scalar, c.Array = c.heap == 0, c.heap != 0
		}
	} else if strings.IndexByte("LBIJKED", c.code) >= 0 {
		c.Scalar = repeat == 1 && c.heap == 0
		c.Array = !c.Scalar
	}
	return true
}

// Text returns the column's value in a row, or "" for a null.
func (c *Column) Text(row []byte) string {
	if !c.Scalar {
		return ""
	}
	return c.text(row[c.start:c.end])
}

// Values appends all that a column holds in a row.
func (t *Table) Values(c *Column, row []byte, values []string) ([]string, error) {
	if !c.Array {
		return append(values, c.Text(row)), nil
	}
	raw := row[c.start:c.end]
	if c.heap != 0 {
		count, offset := uint64(binary.BigEndian.Uint32(raw)), uint64(binary.BigEndian.Uint32(raw[4:]))
		if c.heap == 'Q' {
			count, offset = binary.BigEndian.Uint64(raw), binary.BigEndian.Uint64(raw[8:])
		}
		if count > limit.Rows || offset > uint64(t.heap.Size()) || count*uint64(c.size) > uint64(t.heap.Size())-offset {
			return nil, fmt.Errorf("FITS column %s points past the table's heap, or to more than the limit of %d values", c.Name, limit.Rows)
		}
		raw = make([]byte, int(count)*c.size)
		if n, _ := t.heap.ReadAt(raw, int64(offset)); n < len(raw) {
			return nil, errShort
		}
		if c.code == 'A' {
			return append(values, c.text(raw)), nil
		}
	}
	for ; len(raw) >= c.size; raw = raw[c.size:] {
		values = append(values, c.text(raw[:c.size]))
	}
	return values, nil
}

func (c *Column) text(raw []byte) string {
	switch {
	case c.code == printed:
		text := string(bytes.TrimSpace(raw))
		if text == c.null {
			return ""
		} else if v, err := strconv.ParseFloat(strings.Replace(text, "D", "E", 1), 64); err == nil && (c.scale != 1 || c.zero != 0) {
			return c.scaled(v)
		}
		return text
	case c.code == 'A' || c.code == 'L':
		raw, _, _ = bytes.Cut(raw, []byte{0})
		return string(bytes.TrimSpace(raw))
	case c.code == 'E' && c.scale == 1 && c.zero == 0:
		return strconv.FormatFloat(float64(math.Float32frombits(binary.BigEndian.Uint32(raw))), 'g', -1, 32)
	case c.code == 'E':
		return c.scaled(float64(math.Float32frombits(binary.BigEndian.Uint32(raw))))
	case c.code == 'D':
		return c.scaled(math.Float64frombits(binary.BigEndian.Uint64(raw)))
	}
	n := int64(int8(raw[0]))
	if c.code == 'B' {
		n = int64(raw[0])
	}
	for _, b := range raw[1:] {
		n = n<<8 | int64(b)
	}
	switch text := strconv.FormatInt(n, 10); {
	case text == c.null:
		return ""
	case c.scale == 1 && c.zero == 0:
		return text
	case c.scale == 1 && c.zero == 1<<63: // unsigned, and too long for a float64
		return strconv.FormatUint(uint64(n)^1<<63, 10)
	}
	return c.scaled(float64(n))
}

func (c *Column) scaled(v float64) string { return strconv.FormatFloat(v*c.scale+c.zero, 'f', -1, 64) }
