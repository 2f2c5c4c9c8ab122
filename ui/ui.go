// Package ui is Unblend as people meet it: the terminal app and the command line.
package ui

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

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
	// Ctrl-C again ends a command that is slow to stop. The pause is for timeout(1), which sends each signal twice.
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, func() { signal.Reset(os.Interrupt) }) })
	return cli.Run(ctx, args, os.Stdin, os.Stdout, os.Stderr)
}
