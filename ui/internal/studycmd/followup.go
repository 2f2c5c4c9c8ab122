package studycmd

import (
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"unblend/fit"
	"unblend/fit/study"
	"unblend/ui/internal/console"
	"unblend/ui/internal/flags"
)

// followUps is `unblend validate --follow-up`.
func (v *validation) followUps(cmd *cobra.Command, paths []string) error {
	if len(paths) > 0 {
		return flags.Usagef("--follow-up simulates its own objects, and takes no catalog")
	}
	if err := refuseWith(cmd, "follow-up", "forecast", "study", "results", "figure", "screen", "images"); err != nil {
		return err
	}
	seed, _ := strconv.ParseUint(v.settings.Get("seed"), 10, 64) // the settings are checked
	cases, err := study.FollowUp(v.scale, seed)
	if err != nil {
		return flags.Usagef("%w", err)
	}
	v.settings = fit.Merge(v.settings, fit.Settings{"images": "2"}) // so that the blend alone gives a delay to compare
	outcomes, err := v.fitCases(cmd, cases)
	if err != nil {
		return err
	}
	scores := study.ScoreFollowUp(outcomes)
	if v.json {
		err = json.NewEncoder(cmd.OutOrStdout()).Encode(struct {
			Scores  []study.FollowUpScore `json:"scores"`
			Objects []study.Outcome       `json:"objects"`
		}{scores, outcomes})
	} else {
		newPrinter(cmd.OutOrStdout()).followUps(v.title(), scores)
	}
	if n := int(v.faults.Load()); err == nil && n > 0 {
		return fmt.Errorf("%s could not be fitted", console.Plural(n, "object"))
	}
	return err
}

func (p printer) followUps(title string, scores []study.FollowUpScore) {
	var rows [][]string
	for _, s := range scores {
		rows = append(rows, []string{strconv.Itoa(s.Epochs), p.days(s.Error), counts(s.Measured), p.days(s.MeasuredError), p.share(s.Held68), p.share(s.Held95)})
	}
	p.section(title+", on Rubin-like doubles with resolved epochs", []string{"epochs", "error of all", "measured", "their error", "in 68%", "in 95%"}, rows,
		"Errors are medians. That of all takes the sampler's delay whatever the verdict.")
}
