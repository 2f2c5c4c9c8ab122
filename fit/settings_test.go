package fit

import (
	"maps"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"unblend/data"
	"unblend/fit/internal/report"
)

func TestWithCanonicalisesOrExplains(t *testing.T) {
	for _, c := range []struct{ key, value, want, complaint string }{
		{"prior.delay", " 5.0 : 2e1", "5:20", ""},
		{"model", "Template", "template", ""},
		{"bands", "r, g,r", "g,r", ""},
		{"redshift", "Unknown", "unknown", ""},
		{"mask", "r@2,g@1.5", "g@1.50000,r@2.00000", ""},
		{"prior.delay", "20:5", "", "LOW below HIGH"},
		{"prior.delay", "-1:5", "", "between 0 and 1000"},
		{"prior.ratio", "0:NaN", "", "two numbers"},
		{"chains", "2.5", "", "whole number"},
		{"images", "3", "", "one of auto, 1, 2, 4"},
		{"mask", "g", "", "BAND@MJD"},
		{"colour", "red", "", "no setting"},
	} {
		got, err := Settings{}.With(c.key, c.value)
		if got[c.key] != c.want || (err == nil) != (c.complaint == "") || err != nil && !strings.Contains(err.Error(), c.complaint) {
			t.Errorf("%s=%q: got %q, %v", c.key, c.value, got[c.key], err)
		}
	}
}

func TestDefaultsAreCanonical(t *testing.T) {
	for _, field := range Fields() {
		if got, err := (Settings{}).With(field.Key, field.Default); err != nil || got[field.Key] != field.Default {
			t.Errorf("%s: %q became %q, %v", field.Key, field.Default, got[field.Key], err)
		}
	}
}

func TestCheckFindsContradictions(t *testing.T) {
	for _, s := range []Settings{{"cut.marginal": "13"}, {"model": "template", "as-published": "true"}, {"draws": "x"}} {
		if s.Check() == nil {
			t.Errorf("%v passed", s)
		}
	}
}

func TestMaskingTwiceRestores(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		band, mjd := rapid.String().Draw(t, "band"), rapid.Float64Range(0, 7e4).Draw(t, "mjd")
		before := Settings{}.ToggleMask("other", 1e5)
		masked := before.ToggleMask(band, mjd)
		if before.Masked(band, mjd) || !masked.effective().Masked(band, mjd) || masked.Masked(band, mjd+0.001) || masked.Check() != nil {
			t.Fatalf("mask %q", masked["mask"])
		}
		if after := masked.ToggleMask(band, mjd); !maps.Equal(after, before) {
			t.Fatalf("got %v", after)
		}
	})
}

func TestStaleNamesWhatChanged(t *testing.T) {
	curve := &data.Lightcurve{Redshift: 0.1}
	record := newResult(Prepare(curve, Settings{"prior.delay": "5:20"}), &report.Outcome{}).Record
	// Neither a default nor another model's setting has any effect.
	if why := record.Stale(curve, Settings{"prior.delay": "5.0:20", "chains": "4", "prior.c0": "1:2"}); why != "" {
		t.Errorf("stale because %s", why)
	}
	record.Version = "0.0.0"
	want := "the data changed; prior.delay, seed changed; it was made by version 0.0.0"
	if why := record.Stale(&data.Lightcurve{Redshift: 0.2}, Settings{"seed": "2"}); why != want {
		t.Errorf("got %q", why)
	}
}
