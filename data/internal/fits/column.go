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

	code        byte
	start, end  int
	scale, zero float64
	null        string
}

// bitsOf gives the size of each TFORM code.
var bitsOf = map[byte]int{'L': 8, 'X': 1, 'B': 8, 'A': 8, 'I': 16, 'J': 32, 'K': 64, 'E': 32, 'D': 64, 'C': 64, 'M': 128, 'P': 64, 'Q': 128}

func readColumn(h header, n string, offset int) (Column, error) {
	form := strings.ToUpper(h["TFORM"+n])
	code := strings.TrimLeft(form, "0123456789")
	repeat, err1 := strconv.Atoi(cmp.Or(form[:len(form)-len(code)], "1"))
	scale, err2 := strconv.ParseFloat(strings.Replace(cmp.Or(h["TSCAL"+n], "1"), "D", "E", 1), 64)
	zero, err3 := strconv.ParseFloat(strings.Replace(cmp.Or(h["TZERO"+n], "0"), "D", "E", 1), 64)
	if cmp.Or(err1, err2, err3) != nil || code == "" || bitsOf[code[0]] == 0 || repeat > limit.Line {
		return Column{}, fmt.Errorf("FITS column %s has no valid TFORM, TSCAL or TZERO", n)
	}
	return Column{
		Name: cmp.Or(h["TTYPE"+n], n), Unit: h["TUNIT"+n],
		Scalar: code[0] == 'A' || repeat == 1 && strings.IndexByte("LBIJKED", code[0]) >= 0,
		code:   code[0], start: offset, end: offset + (repeat*bitsOf[code[0]]+7)/8,
		scale: scale, zero: zero, null: h["TNULL"+n],
	}, nil
}

// Text returns the column's value in a row, or "" for a null.
func (c *Column) Text(row []byte) string {
	raw := row[c.start:c.end]
	switch {
	case !c.Scalar:
		return ""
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
