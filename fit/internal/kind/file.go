package kind

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc64"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Every file opens with these. The version changes when an old reader would take a new file wrongly.
const (
	Format  = "unblend-kind"
	Version = 1
)

// largestFile is a hundred times a built-in kind, so that a catalog given by mistake is not read whole.
const largestFile = 16 << 20

// Read loads and checks one file.
func Read(path string) (*Kind, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.LimitReader(file, largestFile))
	if err != nil {
		return nil, err
	}
	k, err := Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return k, nil
}

// Parse reads and checks the text of a file.
func Parse(text []byte) (*Kind, error) {
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	var head struct {
		Format  string `json:"format"`
		Version int    `json:"version"`
	}
	const foreign = "not a kind file, such as `unblend learn` writes"
	if !bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		return nil, errors.New(foreign)
	}
	if err := json.Unmarshal(text, &head); err != nil {
		return nil, located(text, err)
	}
	if head.Format != Format {
		return nil, fmt.Errorf("%s: its format is not %q", foreign, Format)
	}
	if head.Version != Version {
		return nil, fmt.Errorf("a kind file of version %d, and this program reads version %d", head.Version, Version)
	}
	k, decoder := &Kind{hash: crc64.Checksum(text, crc64.MakeTable(crc64.ISO))}, json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(k); err != nil {
		return nil, located(text, err)
	}
	if at := bytes.Index(unquoted(text), []byte("null")); at >= 0 {
		return nil, fmt.Errorf("line %d: null is not a value here", lineOf(text, int64(at)))
	}
	if err := cmp.Or(checkWhole(text, k), k.Check()); err != nil {
		return nil, err
	}
	return k, nil
}

// checkWhole holds a text against what was read from it, as encoding/json silently takes a missing field for 0,
// and cuts or pads a list of fixed length.
func checkWhole(text []byte, k *Kind) error {
	var given, read any
	again, err := json.Marshal(k)
	if err = cmp.Or(err, json.Unmarshal(text, &given), json.Unmarshal(again, &read)); err != nil {
		return err
	}
	return compare("", given, read)
}

func compare(name string, given, read any) error {
	switch read := read.(type) {
	case []any:
		if list, _ := given.([]any); len(list) != len(read) {
			return fmt.Errorf("%s has %d entries, and needs %d", name, len(list), len(read))
		}
	case map[string]any:
		fields, _ := given.(map[string]any)
		for _, key := range slices.Sorted(maps.Keys(read)) {
			whole := strings.TrimPrefix(name+"."+key, ".")
			if fields[key] == nil {
				return fmt.Errorf("%s is missing", whole)
			}
			if err := compare(whole, fields[key], read[key]); err != nil {
				return err
			}
		}
	}
	return nil
}

// unquoted blanks the strings. encoding/json would take a null among the rest for 0.
func unquoted(text []byte) []byte {
	return regexp.MustCompile(`"(?:[^"\\]|\\.)*"`).ReplaceAllFunc(text, func(s []byte) []byte { return make([]byte, len(s)) })
}

func located(text []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", lineOf(text, syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: %s cannot be this %s", lineOf(text, wrong.Offset), wrong.Field, wrong.Value)
	}
	if name, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		return fmt.Errorf("line %d: a kind has no field %s", lineOf(text, int64(bytes.Index(text, []byte(name)))), name)
	}
	return err
}

func lineOf(text []byte, offset int64) int {
	return 1 + bytes.Count(text[:max(0, min(int(offset), len(text)))], []byte("\n"))
}

// Write gives each row of numbers a line, and rounds them to four decimals, which is far below what data can tell.
func Write(w io.Writer, k *Kind) error {
	if err := k.Check(); err != nil {
		return err
	}
	stamped := *k
	stamped.Format, stamped.Version = Format, Version
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	if err := encoder.Encode(&stamped); err != nil {
		return err
	}
	rounded := regexp.MustCompile(`(?m)(?:^ +|": )-?\d+(?:\.\d+)?(?:e[-+]?\d+)?,?$`).ReplaceAllStringFunc(text.String(), func(line string) string {
		number := strings.TrimSuffix(line[strings.LastIndexByte(line, ' ')+1:], ",")
		v, _ := strconv.ParseFloat(number, 64)
		short := strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(v, 'f', 4, 64), "0"), ".")
		if strings.HasPrefix(line, `"`) {
			short = strconv.FormatFloat(v, 'g', 5, 64) // a named value may be small, and must not become 0
		}
		return strings.Replace(line, number, short, 1)
	})
	_, err := io.WriteString(w, regexp.MustCompile(`\[\n[-\d.,\s]+\]`).ReplaceAllStringFunc(rounded, func(row string) string {
		return strings.Join(strings.Fields(row), "")
	}))
	return err
}
