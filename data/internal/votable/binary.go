package votable

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
)

var (
	bitsOf = map[string]int{
		"bit": 1, "boolean": 8, "unsignedByte": 8, "char": 8, "short": 16, "unicodeChar": 16, "int": 32, "float": 32,
		"long": 64, "double": 64, "floatComplex": 64, "doubleComplex": 128,
	}
	errShort = errors.New("the VOTable's binary rows are cut short")
)

func (t *Table) readBinary(stream string, nulls bool) error {
	raw, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(stream), ""))
	if err != nil {
		return fmt.Errorf("the VOTable's binary rows are damaged: %w", err)
	}
	for len(raw) > 0 && len(t.Fields) > 0 {
		var flags []byte
		if n := (len(t.Fields) + 7) / 8; nulls && n > len(raw) {
			return errShort
		} else if nulls {
			flags, raw = raw[:n], raw[n:]
		}
		row := make([]string, len(t.Fields))
		for c, f := range t.Fields {
			var cell []byte
			if cell, raw, err = f.cut(raw); err != nil {
				return err
			}
			if !nulls || flags[c/8]&(0x80>>(c%8)) == 0 {
				row[c] = f.text(cell)
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return nil
}

// cut takes one cell, which is preceded by its length if the last of its dimensions is free.
func (f Field) cut(raw []byte) (cell, rest []byte, err error) {
	bits := float64(bitsOf[f.Type]) // in floating point, where it can't wrap around
	valid := bits > 0
	for dimension := range strings.SplitSeq(f.Size, "x") {
		if strings.HasSuffix(dimension, "*") {
			if len(raw) < 4 {
				return nil, nil, errShort
			}
			bits, raw = bits*float64(binary.BigEndian.Uint32(raw)), raw[4:]
		} else if f.Size != "" {
			n, err := strconv.Atoi(dimension)
			bits, valid = bits*float64(n), valid && err == nil && n > 0
		}
	}
	size := math.Ceil(bits / 8)
	switch {
	case !valid:
		return nil, nil, fmt.Errorf("column %s has no valid datatype or arraysize", f.Name)
	case !(size <= float64(len(raw))):
		return nil, nil, errShort
	}
	return raw[:int(size)], raw[int(size):], nil
}

func (f Field) text(cell []byte) string {
	if f.isText() {
		text := string(cell)
		if f.Type == "unicodeChar" {
			units := make([]uint16, len(cell)/2)
			for i := range units {
				units[i] = binary.BigEndian.Uint16(cell[2*i:])
			}
			text = string(utf16.Decode(units))
		}
		text, _, _ = strings.Cut(text, "\x00")
		return text
	}
	var values []string
	for size := max(bitsOf[f.Type]/8, 1); len(cell) >= size; cell = cell[size:] {
		values = append(values, f.value(cell))
	}
	return strings.Join(values, " ")
}

func (f Field) value(raw []byte) string {
	switch f.Type {
	case "boolean":
		return string(max(raw[0], ' '))
	case "bit":
		return strconv.Itoa(int(min(raw[0], 1)))
	case "unsignedByte":
		return strconv.Itoa(int(raw[0]))
	case "short":
		return strconv.Itoa(int(int16(binary.BigEndian.Uint16(raw))))
	case "int":
		return strconv.Itoa(int(int32(binary.BigEndian.Uint32(raw))))
	case "long":
		return strconv.FormatInt(int64(binary.BigEndian.Uint64(raw)), 10)
	case "float":
		return strconv.FormatFloat(float64(math.Float32frombits(binary.BigEndian.Uint32(raw))), 'g', -1, 32)
	case "double":
		return strconv.FormatFloat(math.Float64frombits(binary.BigEndian.Uint64(raw)), 'g', -1, 64)
	}
	return ""
}
