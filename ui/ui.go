// Package ui is Unblend as people meet it: the terminal app and the command line.
package ui

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"unblend/ui/internal/cli"
)

// Main runs the command line on the process's own streams, and returns the exit code.
func Main(args []string) int {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // under nohup, a run outlives its terminal
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	defer stop()
	return cli.Run(ctx, args, os.Stdin, os.Stdout, os.Stderr)
}
