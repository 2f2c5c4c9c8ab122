package ui_test

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"unblend/fit"
	"unblend/fit/study"
)

func TestForecastsReachTheJSONTheCardAndTheTargetList(t *testing.T) {
	d := newDesk(t)
	d.catalog("curves", 2)
	d.write("meta.csv", "id,ra,dec\nsn00,15,-0.5\n")
	type line struct {
		fit.Result
		Outlook *fit.Outlook
	}
	peak := lines[line](d.fit(0, "curves", "--only=sn00", "--no-save"))[0].Forecast.Peaks[0].MJD.Q50
	until := fmt.Sprintf("--until=%.0f", peak+9)
	got := lines[line](d.fit(0, "curves/sn00.csv", until, "--limit=26", "--no-save"))[0]
	if o := got.Outlook; fmt.Sprint("--until=", o.Today) != until || o.Bands[0].Limit != 26 || o.Bands[0].Fades.Q50 <= o.Today || got.Record.Settings["limit"] != "" {
		t.Errorf("outlook %+v, record %+v", o, got.Record)
	}
	d.run(0, append([]string{"fit", "curves/sn00.csv", until, "--no-save"}, quick...)...).prints("mag today", "observe", "d ago")

	// A screening has no forecast, so the list makes one.
	if screened := lines[line](d.fit(0, "curves", "--only=sn00", until, "--meta=meta.csv", "--screen-only"))[0]; screened.Forecast != nil || screened.Outlook != nil {
		t.Error("a screening was forecast")
	}
	export := slices.Concat([]string{"export", "curves", "--format=targets", until}, quick)
	d.run(0, export...).says("No object has been accepted")
	rows, err := csv.NewReader(strings.NewReader(d.run(0, append(export, "--only=sn00")...).stdout)).ReadAll()
	if d.must(err); len(rows) != 2 {
		t.Fatal(rows)
	}
	for column, want := range map[string]string{"name": "sn00", "ra_hms": "01:00:00.00", "dec_dms": "-00:30:00.0", "band": "ztf", "mag": ".", "peaks": "20", "reason": " "} {
		contains(t, rows[1][slices.Index(rows[0], column)], want)
	}

	// A stale fit is made again, and keeps its odds of lensing.
	d.fit(0, "curves", "--only=sn00", fmt.Sprintf("--until=%.0f", peak+4))
	rows, err = csv.NewReader(strings.NewReader(d.run(0, append(export, "--only=sn00")...).stdout)).ReadAll()
	d.must(err)
	if cell := func(name string) string { return rows[1][slices.Index(rows[0], name)] }; cell("model") != "freeform" || cell("probability") == "" || cell("stale") != "" {
		t.Error(rows)
	}
}

func TestValidateScoresForecasts(t *testing.T) {
	d := newDesk(t)
	d.catalog("curves", 1)
	for _, s := range lines[[]study.ForecastScore](d.run(0, append([]string{"validate", "curves", "--forecast", "--json"}, quick...)...))[0] {
		if s.Points < 20 || s.Held95 < s.Points*88/100 || s.Held68 > s.Held95 || s.Width > 1.5 {
			t.Errorf("%+v", s)
		}
	}
	d.run(2, "validate", "--forecast").says("needs a catalog")
}
