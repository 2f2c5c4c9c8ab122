package studycmd

import (
	"encoding/json"

	"github.com/spf13/cobra"

	"unblend/data"
	"unblend/fit"
	"unblend/fit/study"
)

func (v *validation) report(cmd *cobra.Command, report *study.Report) error {
	if v.json {
		err := json.NewEncoder(cmd.OutOrStdout()).Encode(struct {
			Version  string       `json:"version"`
			Settings fit.Settings `json:"settings"`
			*study.Report
		}{fit.Version(), fit.Merge(v.settings), report})
		if err != nil {
			return err
		}
	} else if err := printReport(cmd.OutOrStdout(), v.title(), report); err != nil {
		return err
	}
	if v.figure == "" {
		return nil
	}
	return writeFigure(v.figure, v.figureFormat(), chartsOf(report))
}

// title names what was tested.
func (v *validation) title() string {
	switch {
	case v.results != "":
		return "The results in " + data.Printable(v.results)
	case v.screen:
		return "Screening, then the " + v.settings.Get("model") + " model"
	case v.settings.Get("as-published") == "true":
		return "The freeform model as published"
	}
	return "The " + v.settings.Get("model") + " model"
}
