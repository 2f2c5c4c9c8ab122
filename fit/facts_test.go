package fit

import (
	"slices"
	"testing"

	"unblend/data"
)

func TestAChangeOfFactsMakesAResultStale(t *testing.T) {
	curve := double(t)
	curve.Bands[0].Images = []string{"B"}
	record := Record{Data: curve.Hash(), Facts: factsOf(curve), Version: Version()}
	for want, change := range map[string]func(*data.Lightcurve){
		"":                       func(c *data.Lightcurve) { c.Facts.Position = &data.Position{RA: 1} },
		"its type changed":       func(c *data.Lightcurve) { c.Type = "SN II P" },
		"its ebv changed":        func(c *data.Lightcurve) { c.Facts.EBV = new(0.5) },
		"its z_err changed":      func(c *data.Lightcurve) { c.Facts.RedshiftErr = 0.3 },
		"its z_method changed":   func(c *data.Lightcurve) { c.Facts.RedshiftMethod = data.Photometric },
		"its host_z changed":     func(c *data.Lightcurve) { c.Facts.Host = &data.Galaxy{Redshift: 1} },
		"its lens_z changed":     func(c *data.Lightcurve) { c.Facts.Lens = &data.Galaxy{Redshift: 0.1} },
		"its zero point changed": func(c *data.Lightcurve) { c.Facts.ZeroPointKnown = !c.Facts.ZeroPointKnown },
		"its limits changed":     func(c *data.Lightcurve) { c.Bands[0].Limits = []data.Limit{{MJD: 1, Flux: 2}} },
		"its images changed":     func(c *data.Lightcurve) { c.Bands[0].Images = []string{"A"} },
	} {
		changed := *curve
		changed.Bands = slices.Clone(curve.Bands)
		if change(&changed); record.Stale(&changed, nil) != want {
			t.Errorf("got %q, want %q", record.Stale(&changed, nil), want)
		}
		if why := (Record{Data: curve.Hash(), Version: Version()}).Stale(&changed, nil); why != "" {
			t.Errorf("a record without facts is stale: %s", why)
		}
	}
}
