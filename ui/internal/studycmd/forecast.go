package studycmd

import (
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"unblend/data"
	"unblend/fit/study"
	"unblend/ui/internal/console"
	"unblend/ui/internal/flags"
)

// forecasts is `unblend validate --forecast`.
func (v *validation) forecasts(cmd *cobra.Command, paths []string) error {
	if len(paths) == 0 {
		return flags.Usagef("--forecast needs a catalog: give its path")
	}
	if err := refuseWith(cmd, "forecast", "truth", "results", "figure", "state", "screen", "days"); err != nil {
		return err
	}
	for i := range paths {
		paths[i] = curvesIn(paths[i])
	}
	var entries []data.Entry
	stderr := cmd.ErrOrStderr()
	for entry, err := range v.input.Scan(cmd, paths) {
		if err != nil {
			fmt.Fprint(stderr, v.fault(err))
		} else {
			entries = append(entries, entry)
		}
	}
	progress := console.NewProgress(stderr, "fitting", len(entries))
	scores, err := study.Forecasts(cmd.Context(), entries, study.Options{Settings: v.settings, Jobs: *v.jobs, Done: func(fitted bool, fault error) {
		if progress.Step(fitted); fault != nil {
			_ = progress.Print(stderr, v.fault(fault)) // a warning that cannot be shown is still counted
		}
	}})
	progress.Close()
	switch {
	case err != nil:
	case v.json:
		err = json.NewEncoder(cmd.OutOrStdout()).Encode(scores)
	default:
		out := console.New(cmd.OutOrStdout())
		_, err = fmt.Fprint(cmd.OutOrStdout(), v.title()+", on the next 20 days\n\n",
			out.Rows([]string{"cut at", "objects", "no forecast", "points", "in 68%", "in 95%", "68% spans"}, forecastRows(scores)))
	}
	if n := int(v.faults.Load()); err == nil && n > 0 {
		return fmt.Errorf("%s could not be read or fitted", console.Plural(n, "input"))
	}
	return err
}

func forecastRows(scores []study.ForecastScore) (rows [][]string) {
	for _, s := range scores {
		row := []string{fmt.Sprintf("first peak %+g d", s.Cut), strconv.Itoa(s.Objects), strconv.Itoa(s.Unforecast), strconv.Itoa(s.Points), "–", "–", "–"}
		if s.Points > 0 {
			share := func(held int) string { return fmt.Sprintf("%.1f%%", 100*float64(held)/float64(s.Points)) }
			row[4], row[5], row[6] = share(s.Held68), share(s.Held95), fmt.Sprintf("%.2f mag", s.Width)
		}
		rows = append(rows, row)
	}
	return rows
}
