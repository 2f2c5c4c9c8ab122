package setting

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

// Masked reports whether a mask sets aside the lightcurve's point at this date.
func Masked(mask, band string, mjd float64) bool {
	return mask != "" && strings.Contains(","+mask+",", ","+maskEntry(band, mjd)+",")
}

// ToggleMask returns the mask with one point of the lightcurve masked, or unmasked if it was masked.
func ToggleMask(mask, band string, mjd float64) string {
	entries, entry := Names(mask), maskEntry(band, mjd)
	if i, found := slices.BinarySearch(entries, entry); found {
		entries = slices.Delete(entries, i, i+1)
	} else {
		entries = slices.Insert(entries, i, entry)
	}
	return strings.Join(entries, ",")
}

func parseMask(text string) (string, error) {
	var entries []string
	for _, entry := range Names(text) {
		escaped, date, _ := strings.Cut(entry, "@")
		band, err := url.QueryUnescape(escaped)
		mjd, ok := parseNumber(date)
		if err != nil || !ok {
			return "", fmt.Errorf("must list points as BAND@MJD, not %q", entry)
		}
		entries = append(entries, maskEntry(band, mjd))
	}
	return strings.Join(Names(strings.Join(entries, ",")), ","), nil
}
