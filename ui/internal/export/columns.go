package export

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"unblend/fit"
	"unblend/ui/internal/store"
)

// column is one column of the CSV and ECSV tables. value gives nil for an empty cell.
type column struct {
	name, datatype, unit, about string
	value                       func(Row) any
}

// columns is the table's layout. Scripts depend on it, so add only at the end.
func columns() []column {
	return slices.Concat(
		[]column{
			{"id", "string", "", "object", func(r Row) any { return r.ID }},
			{"decision", "string", "", "accept, reject or unsure: the latest of anyone's", func(r Row) any { return string(r.Decision.Choice) }},
			{"model", "string", "", "the model that this row reports", ofResult(func(r *fit.Result) any { return r.Model })},
			{"verdict", "string", "", "lensed, marginal, no-evidence or inconclusive", ofResult(func(r *fit.Result) any { return string(r.Verdict) })},
			{"images", "int64", "", "number of images; 0 when inconclusive", ofResult(func(r *fit.Result) any { return r.Images })},
		},
		imageColumns(0, ""),
		[]column{
			{"reason", "string", "", "why the verdict was given", ofResult(func(r *fit.Result) any { return r.Reason })},
			{"warnings", "string", "", "what to check before trusting the fit", ofResult(warnings)},
			{"stale", "string", "", "why the result no longer matches the data or settings", func(r Row) any { return r.Stale }},
			{"note", "string", "", "notes, by author where there are several", notes},
			{"decided_by", "string", "", "who made the decision", func(r Row) any { return r.Decision.Who }},
			{"decided_at", "string", "", "when, in UTC", func(r Row) any { return date(r.Decision.When) }},
			{"disputed_by", "string", "", "people who decided otherwise", dissent},
		},
		qualityColumns(), modelColumns(), imageColumns(1, "2"), imageColumns(2, "3"), recordColumns(),
		lensingColumns(), factColumns(), basisColumns(),
		[]column{{"image_names", "string", "", "of a resolved lens: image 1, the reference, and then the others", ofResult(imageNames)}},
	)
}

func imageColumns(index int, suffix string) []column {
	image := fmt.Sprintf(" of image %d to image 1", index+2)
	return slices.Concat(
		quantileColumns("delay"+suffix, "d", "observer-frame delay"+image, index, func(r *fit.Result) []fit.Summary { return r.Delays }),
		quantileColumns("ratio"+suffix, "", "flux ratio"+image, index, func(r *fit.Result) []fit.Summary { return r.Ratios }),
	)
}

func imageNames(r *fit.Result) any {
	if r.Resolved == nil {
		return nil
	}
	names := r.Resolved.Reference
	for _, image := range r.Resolved.Images {
		names += "," + image.Name
	}
	return names
}

func quantileColumns(name, unit, about string, index int, list func(*fit.Result) []fit.Summary) []column {
	one := func(suffix, about string, pick func(fit.Summary) float64) column {
		return column{name + suffix, "float64", unit, about, ofResult(func(r *fit.Result) any {
			if summaries := list(r); index < len(summaries) {
				return pick(summaries[index])
			}
			return nil
		})}
	}
	return []column{
		one("", about+", median", func(s fit.Summary) float64 { return s.Q50 }),
		one("_q16", "16th percentile", func(s fit.Summary) float64 { return s.Q16 }),
		one("_q84", "84th percentile", func(s fit.Summary) float64 { return s.Q84 }),
		one("_q025", "2.5th percentile", func(s fit.Summary) float64 { return s.Q025 }),
		one("_q975", "97.5th percentile", func(s fit.Summary) float64 { return s.Q975 }),
	}
}

func qualityColumns() []column {
	return []column{
		{"screened", "bool", "", "a screening result, for which no chains were run", ofResult(func(r *fit.Result) any { return r.Screened })},
		{"converged", "bool", "", "whether the chains agree", ofResult(func(r *fit.Result) any { return r.Converged })},
		{"rhat", "float64", "", "the worst R-hat of any parameter", ofChains(func(q *fit.Quality) any { return q.RHat })},
		{"divergences", "int64", "", "divergent transitions", ofChains(func(q *fit.Quality) any { return q.Divergences })},
		{"chi2", "float64", "", "chi-squared of the fit", ofQuality(func(q *fit.Quality) any { return q.Chi2 })},
		{"dof", "int64", "", "its degrees of freedom", ofQuality(func(q *fit.Quality) any { return q.Dof })},
		{"ln_b2", "float64", "", "log Bayes factor of two images against one", evidence(2)},
		{"ln_b4", "float64", "", "log Bayes factor of four images against one", evidence(4)},
		{"false_alarm", "float64", "", "false-alarm probability from calibration", ofCalibration(func(c *fit.Calibration) any { return c.FalseAlarm })},
		{"false_alarm_is_limit", "bool", "", "whether that is a 95% upper limit", ofCalibration(func(c *fit.Calibration) any { return c.Bound })},
	}
}

// modelColumns set the models side by side, whichever the row reports in full.
func modelColumns() []column {
	var all []column
	for _, kind := range store.Models() {
		all = append(all,
			column{string(kind) + "_verdict", "string", "", "verdict of the latest " + string(kind) + " fit", func(r Row) any {
				if run := r.Object.Run(kind); run != nil {
					return string(run.Verdict)
				}
				return nil
			}},
			column{string(kind) + "_delay", "float64", "d", "its delay", func(r Row) any {
				if run := r.Object.Run(kind); run != nil && run.Verdict.Flagged() && run.Delay != 0 {
					return run.Delay
				}
				return nil
			}})
	}
	return all
}

func recordColumns() []column {
	return []column{
		{"settings", "string", "", "the settings that differ from the defaults", ofResult(settings)},
		{"seed", "uint64", "", "random seed", ofResult(func(r *fit.Result) any { return r.Record.Seed })},
		{"data_hash", "string", "", "hash of the photometry that was fitted", ofResult(func(r *fit.Result) any { return r.Record.Data })},
		{"version", "string", "", "version of Unblend", ofResult(func(r *fit.Result) any { return r.Record.Version })},
		{"fitted_at", "string", "", "when the fit was saved, in UTC", func(r Row) any {
			if r.Run == nil {
				return nil
			}
			return date(r.Run.When)
		}},
	}
}

func ofResult(pick func(*fit.Result) any) func(Row) any {
	return func(r Row) any { return unlessNil(r.Result, pick) }
}

func ofQuality(pick func(*fit.Quality) any) func(Row) any {
	return ofResult(func(r *fit.Result) any { return unlessNil(r.Quality, pick) })
}

func ofChains(pick func(*fit.Quality) any) func(Row) any {
	return ofQuality(func(q *fit.Quality) any {
		if q.Chains == 0 {
			return nil
		}
		return pick(q)
	})
}

func ofCalibration(pick func(*fit.Calibration) any) func(Row) any {
	return ofResult(func(r *fit.Result) any { return unlessNil(r.Calibration, pick) })
}

func unlessNil[T any](value *T, pick func(*T) any) any {
	if value == nil {
		return nil
	}
	return pick(value)
}

func evidence(images int) func(Row) any {
	return ofResult(func(r *fit.Result) any {
		for _, e := range r.Evidence {
			if e.Images == images {
				return e.LnB
			}
		}
		return nil
	})
}

func warnings(r *fit.Result) any {
	return join(r.Warnings, " | ", func(w fit.Warning) string { return w.Text })
}

func settings(r *fit.Result) any {
	return join(slices.Sorted(maps.Keys(r.Record.Settings)), " ", func(key string) string { return key + "=" + r.Record.Settings[key] })
}

func notes(r Row) any {
	if len(r.Notes) == 1 {
		return r.Notes[0].Text
	}
	return join(r.Notes, " | ", func(n store.Note) string { return n.Who + ": " + n.Text })
}

func dissent(r Row) any {
	others := slices.DeleteFunc(slices.Clone(r.Decisions), func(d store.Decision) bool { return d.Choice == r.Decision.Choice })
	return join(others, " | ", func(d store.Decision) string { return d.Who + ": " + string(d.Choice) })
}

func join[T any](items []T, separator string, text func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = text(item)
	}
	return strings.Join(parts, separator)
}

func date(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339)
}
