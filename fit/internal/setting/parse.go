package setting

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Range is a closed interval.
type Range struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// String writes the range as a setting takes it: LOW:HIGH.
func (r Range) String() string { return formatNumber(r.Low) + ":" + formatNumber(r.High) }

// Pair gives the ends of a range.
func Pair(r Range) [2]float64 { return [2]float64{r.Low, r.High} }

// RangeOf is the inverse of Pair.
func RangeOf(pair [2]float64) Range { return Range{Low: pair[0], High: pair[1]} }

// A Parser checks a setting's text and returns its canonical form. Its error reads on from the setting's name.
type Parser func(text string) (string, error)

func formatNumber(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func parseNumber(text string) (float64, bool) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return v + 0, err == nil && !math.IsNaN(v) && !math.IsInf(v, 0)
}

func parseRange(text string) (Range, error) {
	lowText, highText, _ := strings.Cut(text, ":")
	low, okLow := parseNumber(lowText)
	high, okHigh := parseNumber(highText)
	if !okLow || !okHigh {
		return Range{}, fmt.Errorf("must be two numbers, LOW:HIGH, not %q", text)
	}
	if high-low < 1e-6 {
		return Range{}, errors.New("must have LOW below HIGH")
	}
	return Range{Low: low, High: high}, nil
}

// RangeWithin accepts a range between two bounds.
func RangeWithin(low, high float64) Parser {
	return func(text string) (string, error) {
		r, err := parseRange(text)
		if err == nil && (r.Low < low || r.High > high) {
			err = fmt.Errorf("must lie between %s and %s", formatNumber(low), formatNumber(high))
		}
		return r.String(), err
	}
}

// NumberWithin accepts a number between two bounds.
func NumberWithin(low, high float64) Parser {
	return func(text string) (string, error) {
		v, ok := parseNumber(text)
		if !ok || v < low || v > high {
			return "", fmt.Errorf("must be a number from %s to %s, not %q", formatNumber(low), formatNumber(high), text)
		}
		return formatNumber(v), nil
	}
}

// WholeWithin accepts a whole number between two bounds.
func WholeWithin(low, high uint64) Parser {
	return func(text string) (string, error) {
		v, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64)
		if err != nil || v < low || v > high {
			return "", fmt.Errorf("must be a whole number from %d to %d, not %q", low, high, text)
		}
		return strconv.FormatUint(v, 10), nil
	}
}

func oneOf(choices []string) Parser {
	return func(text string) (string, error) {
		choice := strings.ToLower(strings.TrimSpace(text))
		if !slices.Contains(choices, choice) {
			return "", fmt.Errorf("must be one of %s, not %q", strings.Join(choices, ", "), text)
		}
		return choice, nil
	}
}

// Names splits a list at its commas, and sorts it.
func Names(text string) []string {
	var names []string
	for name := range strings.SplitSeq(text, ",") {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func nameList(text string) (string, error) {
	names := Names(text)
	if len(names) == 0 {
		return "", errors.New("must name at least one band, as in g,r")
	}
	return strings.Join(names, ","), nil
}
