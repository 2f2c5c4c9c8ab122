// Package flags holds the flags and argument rules that several commands share.
package flags

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
)

type usageError struct{ error }

// Usagef makes an error that blames the command line, not the input, so that the program exits with 2.
func Usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// IsUsage reports whether err came from Usagef.
func IsUsage(err error) bool {
	return errors.As(err, new(usageError))
}

// Paths is the argument rule of a command that needs a catalog.
func Paths(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return Usagef("%s needs at least one file, folder or glob", cmd.Name())
	}
	return nil
}
