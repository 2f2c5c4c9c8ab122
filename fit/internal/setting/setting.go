// Package setting describes the user's choices, checks their text, and hands them to a fit as numbers.
package setting

import (
	"fmt"
	"slices"
	"strconv"
)

// Field describes one setting.
type Field struct {
	Key, Group, Label, Help string
	Default                 string   // empty where the value is derived from the data
	Choices                 []string // set where only these values are allowed
	Check                   Parser   // for a field without choices
	Optional                bool     // in Common: it has an effect only on the models that say they read it
}

// Groups is the order in which the fields are shown.
var Groups = []string{"Priors", "Model", "Peaks", "Data", "Sampler", "Verdict", ForecastGroup}

// ForecastGroup holds the settings by which a forecast is read. They change no fit.
const ForecastGroup = "Forecast"

// Parse returns the canonical form of a value, or says why it is impossible.
func (f Field) Parse(text string) (string, error) {
	check := f.Check
	if f.Choices != nil {
		check = oneOf(f.Choices)
	}
	clean, err := check(text)
	if err != nil {
		return "", fmt.Errorf("%s %w", f.Key, err)
	}
	return clean, nil
}

// Table lists fields.
type Table []Field

// Find returns the field with a key.
func (t Table) Find(key string) (Field, bool) {
	i := slices.IndexFunc(t, func(f Field) bool { return f.Key == key })
	if i < 0 {
		return Field{}, false
	}
	return t[i], true
}

// Parse is that of the field with a key.
func (t Table) Parse(key, text string) (string, error) {
	field, ok := t.Find(key)
	if !ok {
		return "", fmt.Errorf("there is no setting %q", key)
	}
	return field.Parse(text)
}

// Values is the settings of one fit. Chosen has been parsed, so the methods cannot meet bad text.
type Values struct {
	Table  Table
	Chosen map[string]string // only those that differ from the defaults
}

// Get returns the value of a key, or its default. Empty means that the value is derived from the data.
func (v Values) Get(key string) string {
	if value := v.Chosen[key]; value != "" {
		return value
	}
	field, _ := v.Table.Find(key)
	return field.Default
}

// Number is 0 for a value that is no number.
func (v Values) Number(key string) float64 {
	value, _ := strconv.ParseFloat(v.Get(key), 64)
	return value
}

// Count is Number for a whole one.
func (v Values) Count(key string) int { return int(v.Number(key)) }

// Range reports false where the user has set none.
func (v Values) Range(key string) (Range, bool) {
	r, err := parseRange(v.Get(key))
	return r, err == nil
}

// Seed starts every random stream of a fit.
func (v Values) Seed() uint64 {
	seed, _ := strconv.ParseUint(v.Get("seed"), 10, 64)
	return seed
}

// Images is the number of images that the user fixed, or 0.
func (v Values) Images() int { return v.Count("images") }
