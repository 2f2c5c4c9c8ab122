package pipeline

import (
	"fmt"
	"strings"

	"unblend/fit/internal/prep"
	"unblend/fit/internal/report"
	"unblend/fit/internal/setting"
)

// warnOfBounds points out a posterior that piles up against an end of its prior, and offers a wider range.
func warnOfBounds(plan *prep.Plan, result *report.Outcome) {
	for _, prior := range plan.Priors {
		for _, parameter := range result.Parameters {
			if !governs(prior.Key, parameter.Name) {
				continue
			}
			if warning, ok := pressing(prior, parameter, plan.Settings.Table); ok {
				result.Warnings = append(result.Warnings, warning)
				break
			}
		}
	}
}

// governs matches "prior.delay" to "delay" and "delay2", and "prior.b" to "b_g" or "b[g]".
func governs(key, name string) bool {
	rest, ok := strings.CutPrefix(name, key[strings.IndexByte(key, '.')+1:])
	if key == "prior.c" {
		return ok && rest != "" && rest[0] >= '1' && rest[0] <= '9'
	}
	return ok && (rest == "" || rest[0] < 'a' || rest[0] > 'z')
}

func pressing(prior prep.Prior, p report.Parameter, fields setting.Table) (report.Warning, bool) {
	// A posterior that fills its range is unconstrained, not cut off. One that is cut off has its 2.5% point much
	// nearer the bound than its own width.
	r, width := prior.Range, prior.Range.High-prior.Range.Low
	spread := p.Q84 - p.Q16
	if spread > 0.4*width {
		return report.Warning{}, false
	}
	wider := r
	var end string
	switch {
	case r.High-p.Q975 < 0.1*spread:
		wider.High, end = report.Round(r.High+width/2, 3), "upper"
	case p.Q025-r.Low < 0.1*spread && r.Low != 0:
		wider.Low, end = report.Round(r.Low-width/2, 3), "lower"
		if r.Low > 0 {
			wider.Low = max(wider.Low, report.Round(r.Low/2, 3))
		}
	default:
		return report.Warning{}, false
	}
	warning := report.Warning{Text: fmt.Sprintf("%s presses on the %s end of its prior (%.3g to %.3g)", p.Name, end, r.Low, r.High)}
	if value, err := fields.Parse(prior.Key, wider.String()); err == nil {
		warning.Key, warning.Value = prior.Key, value
	}
	return warning, true
}
