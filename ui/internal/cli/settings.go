package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"unblend/fit"
	"unblend/ui/internal/console"
)

func settingsCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "settings",
		Short:   "List the settings that --set and settings.toml take",
		Example: "  unblend settings\n  unblend fit curves --set smoothing=8 --set bands=g,r",
		Args:    cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) {
			out := console.New(cmd.OutOrStdout())
			var rows [][]string
			group := ""
			for _, field := range fit.Fields() {
				if field.Group != group {
					group, rows = field.Group, append(rows, nil, []string{out.Bold(field.Group)})
				}
				help := field.Help
				if field.Choices != nil {
					help += " (" + strings.Join(field.Choices, ", ") + ")"
				}
				rows = append(rows, []string{"  " + field.Key, cmp.Or(field.Default, out.Dim("derived")), help})
			}
			out.Table([]string{"  key", "default", "meaning"}, rows)
		},
	}
}
