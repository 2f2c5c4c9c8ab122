package fit

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// The mask setting lists points as BAND@MJD, with commas between. Five decimals of a day tell exposures apart.
func maskEntry(band string, mjd float64) string {
	return url.QueryEscape(band) + "@" + strconv.FormatFloat(mjd, 'f', 5, 64)
}

// Masked reports whether the user has set aside the lightcurve's point at this date.
func (s Settings) Masked(band string, mjd float64) bool {
	return s["mask"] != "" && strings.Contains(","+s["mask"]+",", ","+maskEntry(band, mjd)+",")
}

// ToggleMask returns the settings with one point of the lightcurve masked, or unmasked if it was masked.
func (s Settings) ToggleMask(band string, mjd float64) Settings {
	entries, entry := splitNames(s["mask"]), maskEntry(band, mjd)
	if i, found := slices.BinarySearch(entries, entry); found {
		entries = slices.Delete(entries, i, i+1)
	} else {
		entries = slices.Insert(entries, i, entry)
	}
	changed := Merge(s, Settings{"mask": strings.Join(entries, ",")})
	if len(entries) == 0 {
		delete(changed, "mask")
	}
	return changed
}

func parseMask(text string) (string, error) {
	var entries []string
	for _, entry := range splitNames(text) {
		escaped, date, _ := strings.Cut(entry, "@")
		band, err := url.QueryUnescape(escaped)
		mjd, ok := parseNumber(date)
		if err != nil || !ok {
			return "", fmt.Errorf("must list points as BAND@MJD, not %q", entry)
		}
		entries = append(entries, maskEntry(band, mjd))
	}
	return strings.Join(splitNames(strings.Join(entries, ",")), ","), nil
}
