package sim

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"unblend/data/internal/nested"
	input "unblend/data/internal/source"
	"unblend/data/internal/table"
)

// Truth is what an object really is. A truth file needs only the first four fields.
type Truth struct {
	ID          string    `json:"id"`
	Images      int       `json:"images"`
	Delays      []float64 `json:"delays,omitempty"` // observer days from the first image, in order
	Ratios      []float64 `json:"ratios,omitempty"`
	WellSampled bool      `json:"well_sampled"` // a fit is expected to reach a verdict
	Redshift    float64   `json:"z,omitempty"`
	Stretch     float64   `json:"stretch,omitempty"`
	PeakMJD     float64   `json:"peak_mjd,omitempty"` // the first image's maximum light in B or g

	Type          string  `json:"type,omitempty"`
	Magnification float64 `json:"magnification,omitempty"` // of all images together; 0 where the brightness is not physical
	LensRedshift  float64 `json:"z_lens,omitempty"`
}

const truthHeader = "id,images,delays,ratios,well_sampled,z,stretch,peak_mjd,type,magnification,z_lens\n"

func (t Truth) appendRow(row []byte) []byte {
	list := func(values []float64) string { return strings.Trim(fmt.Sprint(values), "[]") }
	sampled := 0
	if t.WellSampled {
		sampled = 1
	}
	return fmt.Appendf(row, "%s,%d,%s,%s,%d,%g,%g,%.3f,%s,%s,%s\n", t.ID, t.Images, list(t.Delays), list(t.Ratios), sampled,
		t.Redshift, t.Stretch, t.PeakMJD, csvField(t.Type), unlessZero(t.Magnification), unlessZero(t.LensRedshift))
}

func unlessZero(value float64) string {
	if value == 0 {
		return ""
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

// truthColumns tells the table reader which line is the header.
type truthColumns struct{}

func (truthColumns) IsBand(string) bool { return false }

func (truthColumns) Meaning(name string) nested.Meaning {
	if slices.Contains([]string{"id", "images", "delays", "ratios"}, table.Key(name)) {
		return nested.Other
	}
	return nested.Unknown
}

// ReadTruth reads a table with the columns id, images and delays, and optionally ratios, well_sampled, type,
// magnification and peak_mjd. Delays and ratios are lists with spaces between.
func ReadTruth(r io.Reader) ([]Truth, error) {
	copied, err := input.Pipe("", r, new(input.Spool))
	if err != nil {
		return nil, err
	}
	rows, err := table.Open(copied, truthColumns{})
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var header []string
	for _, name := range rows.Columns {
		header = append(header, table.Key(name))
	}
	for _, name := range []string{"id", "images", "delays"} {
		if !slices.Contains(header, name) {
			return nil, fmt.Errorf("no column %q among %q", name, rows.Columns)
		}
	}
	var truths []Truth
	seen := map[string]bool{}
	err = rows.Each(rows.Records, func(record table.Record, row []string, err error) error {
		if err != nil {
			return err
		}
		truth, err := parseTruth(header, row)
		if err == nil && seen[truth.ID] {
			err = fmt.Errorf("%q is listed twice", truth.ID)
		}
		if err != nil {
			return rows.At(record, err)
		}
		seen[truth.ID], truths = true, append(truths, truth)
		return nil
	})
	return truths, err
}

func parseTruth(header, row []string) (Truth, error) {
	cell := func(name string) string {
		if i := slices.Index(header, name); i >= 0 {
			return row[i]
		}
		return ""
	}
	truth := Truth{ID: cell("id"), Type: cell("type"), WellSampled: strings.TrimSuffix(cell("wellsampled"), ".0") != "0"}
	var err error
	if truth.Images, err = strconv.Atoi(strings.TrimSuffix(cell("images"), ".0")); err != nil || truth.Images < 1 {
		return truth, fmt.Errorf("%q is not a number of images", cell("images"))
	}
	if truth.Delays, err = parseList("delay", cell("delays")); err != nil {
		return truth, err
	}
	if len(truth.Delays) != truth.Images-1 {
		return truth, fmt.Errorf("%d delays are given for %d images; the first image has none", len(truth.Delays), truth.Images)
	}
	if truth.Ratios, err = parseList("ratio", cell("ratios")); err != nil {
		return truth, err
	}
	if truth.Magnification, err = parseOptional("magnification", cell("magnification")); err != nil {
		return truth, err
	}
	truth.PeakMJD, err = parseOptional("date of peak", cell("peakmjd"))
	return truth, err
}

// parseOptional gives 0 for a cell that is empty or NaN.
func parseOptional(name, text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	switch {
	case text == "" || math.IsNaN(value):
		return 0, nil
	case err != nil || math.IsInf(value, 0):
		return 0, fmt.Errorf("%q is not a %s", text, name)
	}
	return value, nil
}

func parseList(name, text string) ([]float64, error) {
	var values []float64
	for word := range strings.FieldsSeq(text) {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil || !(value >= 0) || math.IsInf(value, 0) {
			return nil, fmt.Errorf("%q is not a %s", word, name)
		}
		values = append(values, value)
	}
	return values, nil
}
