package fit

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

func (r Range) pair() [2]float64 { return [2]float64{r.Low, r.High} }

func rangeOf(pair [2]float64) Range { return Range{pair[0], pair[1]} }

// A parser checks a setting's text and returns its canonical form. Its error reads on from the setting's name.
type parser func(text string) (string, error)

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
	return Range{low, high}, nil
}

func rangeWithin(low, high float64) parser {
	return func(text string) (string, error) {
		r, err := parseRange(text)
		if err == nil && (r.Low < low || r.High > high) {
			err = fmt.Errorf("must lie between %s and %s", formatNumber(low), formatNumber(high))
		}
		return r.String(), err
	}
}

func numberWithin(low, high float64) parser {
	return func(text string) (string, error) {
		v, ok := parseNumber(text)
		if !ok || v < low || v > high {
			return "", fmt.Errorf("must be a number from %s to %s, not %q", formatNumber(low), formatNumber(high), text)
		}
		return formatNumber(v), nil
	}
}

func wholeWithin(low, high uint64) parser {
	return func(text string) (string, error) {
		v, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64)
		if err != nil || v < low || v > high {
			return "", fmt.Errorf("must be a whole number from %d to %d, not %q", low, high, text)
		}
		return strconv.FormatUint(v, 10), nil
	}
}

func oneOf(choices []string) parser {
	return func(text string) (string, error) {
		choice := strings.ToLower(strings.TrimSpace(text))
		if !slices.Contains(choices, choice) {
			return "", fmt.Errorf("must be one of %s, not %q", strings.Join(choices, ", "), text)
		}
		return choice, nil
	}
}

func splitNames(text string) []string {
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
	names := splitNames(text)
	if len(names) == 0 {
		return "", errors.New("must name at least one band, as in g,r")
	}
	return strings.Join(names, ","), nil
}
