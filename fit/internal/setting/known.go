package setting

import (
	"fmt"
	"strings"
)

// Known is one measurement from imaging, written [IMAGE=]VALUE+-ERROR[[@BAND]@MJD].
type Known struct {
	Image      string // empty for the second image
	Value, Err float64
	Dated      bool // a ratio of the fluxes on one date, and not of the magnifications
	MJD        float64
	Band       string // of a dated ratio; empty for the best measured
}

func (k Known) String() string {
	text := formatNumber(k.Value) + "+-" + formatNumber(k.Err)
	if k.Image != "" {
		text = k.Image + "=" + text
	}
	if k.Band != "" {
		text += "@" + k.Band
	}
	if k.Dated {
		text += "@" + formatNumber(k.MJD)
	}
	return text
}

func parseKnown(entry string) (k Known, ok bool) {
	if image, rest, named := strings.Cut(entry, "="); named {
		k.Image, entry = strings.TrimSpace(image), rest
	}
	parts := strings.Split(strings.NewReplacer("±", "+-", "+/-", "+-").Replace(entry), "@")
	if len(parts) == 3 {
		k.Band = strings.TrimSpace(parts[1])
	}
	if len(parts) > 1 {
		if k.MJD, k.Dated = parseNumber(parts[len(parts)-1]); !k.Dated || len(parts) > 3 {
			return k, false
		}
	}
	value, spread, _ := strings.Cut(parts[0], "+-")
	if k.Value, ok = parseNumber(value); ok {
		k.Err, ok = parseNumber(spread)
	}
	return k, ok
}

// KnownWithin accepts a list of measurements between two bounds, which may have dates or not.
func KnownWithin(low, high float64, dated bool, example string) Parser {
	const leastErr = 1e-4
	return func(text string) (string, error) {
		var entries []string
		for entry := range strings.SplitSeq(text, ",") {
			switch k, ok := parseKnown(entry); {
			case !ok || k.Dated && !dated:
				return "", fmt.Errorf("must give a value and its error, as in %s, not %q", example, entry)
			case k.Value < low || k.Value > high:
				return "", fmt.Errorf("must lie between %s and %s", formatNumber(low), formatNumber(high))
			case k.Err < leastErr || k.Err > high:
				return "", fmt.Errorf("must have an error from %s to %s", formatNumber(leastErr), formatNumber(high))
			default:
				entries = append(entries, k.String())
			}
		}
		return strings.Join(Names(strings.Join(entries, ",")), ","), nil
	}
}

// Known lists the measurements that a setting holds.
func (v Values) Known(key string) (all []Known) {
	for _, entry := range Names(v.Get(key)) {
		if k, ok := parseKnown(entry); ok {
			all = append(all, k)
		}
	}
	return all
}
