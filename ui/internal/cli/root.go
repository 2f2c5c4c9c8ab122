package cli

import "github.com/spf13/cobra"

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "unblend [PATH...]",
		Short: "Find unresolved lensed supernovae and measure their time delays",
	}
	root.AddCommand()
	return root
}
