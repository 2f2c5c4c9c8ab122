package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"unblend/ui/internal/console"
	"unblend/ui/internal/flags"
)

// printHelp is cobra's help with the examples first and the flags under headings, wrapped to the terminal.
func printHelp(cmd *cobra.Command, _ []string) {
	out := console.New(cmd.OutOrStdout())
	out.Width = min(cmp.Or(out.Width, 100), 100)
	heading := func(text string) { fmt.Fprint(out, "\n"+out.Bold(text+":")+"\n") }

	fmt.Fprint(out, out.Hang("", cmp.Or(cmd.Long, cmd.Short)))
	heading("Usage")
	if cmd.Runnable() {
		fmt.Fprintln(out, "  "+cmd.UseLine())
	}
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintln(out, "  "+cmd.CommandPath()+" COMMAND [flags]")
	}
	if cmd.HasExample() {
		heading("Examples")
		fmt.Fprintln(out, cmd.Example)
	}
	if cmd.HasAvailableSubCommands() {
		heading("Commands")
		var rows [][]string
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				rows = append(rows, []string{"  " + sub.Name(), sub.Short})
			}
		}
		out.Table(nil, rows)
	}
	titles, rows := flagRows(cmd)
	for _, title := range titles {
		heading(title)
		out.Table(nil, rows[title])
	}
}

// flagRows gives the headings in the order that their flags were added, with the ungrouped flags last.
func flagRows(cmd *cobra.Command) (titles []string, rows map[string][][]string) {
	const ungrouped = "Flags"
	rows = map[string][][]string{}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden {
			return
		}
		title := ungrouped
		if group := flag.Annotations[flags.GroupKey]; group != nil {
			title = group[0]
		}
		if rows[title] == nil && title != ungrouped {
			titles = append(titles, title)
		}
		rows[title] = append(rows[title], flagRow(flag))
	})
	return append(titles, ungrouped), rows
}

// spelledOut is how a flag's value reads within a sentence, where that is not just in lower case.
var spelledOut = map[string]string{"DIR": "folder", "MAG": "magnitude", "N": "N"}

func flagRow(flag *pflag.Flag) []string {
	value, usage := pflag.UnquoteUsage(flag)
	if strings.Contains(flag.Usage, "`") {
		usage = strings.Replace(usage, value, cmp.Or(spelledOut[value], strings.ToLower(value)), 1)
	}
	name := "  --" + flag.Name + " " + value
	if flag.Shorthand != "" {
		name = "  -" + flag.Shorthand + "," + name[1:]
	}
	if !slices.Contains([]string{"", "0", "0s", "false", "[]"}, flag.DefValue) {
		usage += " (default " + flag.DefValue + ")"
	}
	return []string{name, usage}
}
