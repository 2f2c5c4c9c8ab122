package pipeline

import (
	"testing"

	"unblend/fit/internal/prep"
	"unblend/fit/internal/report"
	"unblend/fit/internal/setting"
)

func TestPressingOnABound(t *testing.T) {
	prior := prep.Prior{Key: "prior.delay", Range: setting.Range{Low: 10, High: 20}}
	for want, posterior := range map[string]report.Summary{
		"10:25": {Q025: 18, Q16: 19, Q50: 19.6, Q84: 19.9, Q975: 19.99},
		"5:20":  {Q025: 10.01, Q16: 10.1, Q50: 10.4, Q84: 11, Q975: 12},
		"":      {Q025: 17.5, Q16: 18, Q50: 18.5, Q84: 19, Q975: 19.5},
	} {
		if got, _ := pressing(prior, report.Parameter{Name: "delay", Summary: posterior}, setting.Common); got.Value != want {
			t.Errorf("got %+v, want %q", got, want)
		}
	}
	if got, ok := pressing(prior, report.Parameter{Name: "delay", Summary: report.Summary{Q025: 10.2, Q16: 11.6, Q50: 15, Q84: 18.4, Q975: 19.8}}, setting.Common); ok {
		t.Errorf("a flat posterior gave %+v", got)
	}
}
