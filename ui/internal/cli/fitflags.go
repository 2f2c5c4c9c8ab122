package cli

import (
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"unblend/fit"
	"unblend/fit/study"
	"unblend/ui/internal/batch"
	"unblend/ui/internal/export"
	"unblend/ui/internal/flags"
)

// drawsForAll is the largest catalog that keeps every object's draws unasked.
const drawsForAll = 1000

var drawChoices = []string{"auto", "all", "flagged", "none"}

// fitFlags say what is to be fitted and how. `unblend fit` and `unblend cluster` share them.
type fitFlags struct {
	input     *flags.Input
	reading   *flags.Reading
	settings  *flags.Settings
	workspace *flags.Workspace

	screen, screenOnly, calibrate bool
	trials                        int
	timeout                       time.Duration
	keepDraws                     string
}

func addFitFlags(cmd *cobra.Command) *fitFlags {
	f := &fitFlags{settings: flags.AddSettings(cmd), trials: study.DefaultTrials, timeout: 10 * time.Minute, keepDraws: "auto"}
	flags.Group(cmd, "Fitting", func(set *pflag.FlagSet) {
		set.BoolVar(&f.calibrate, "calibrate", false, "simulate at the object's own epochs, for its false-alarm probability and the delay's bias")
		set.Var(flags.Count(&f.trials), "trials", "unlensed supernovae that --calibrate fits")
	})
	flags.Group(cmd, "Catalogs", func(set *pflag.FlagSet) {
		set.BoolVar(&f.screen, "screen", false, "screen first, and fit only the candidates and what it flags")
		set.BoolVar(&f.screenOnly, "screen-only", false, "screen with the template, and fit nothing")
		set.Var(flags.Duration(&f.timeout), "timeout", "give up on a fit after this long, such as 30s; 0 is never")
	})
	f.input, f.workspace = flags.AddInput(cmd), flags.AddWorkspace(cmd)
	f.reading = flags.AddReading(cmd)
	flags.Group(cmd, "Workspace", func(set *pflag.FlagSet) {
		set.Var(flags.Choice(&f.keepDraws, drawChoices...), "keep-draws", "whose draws to save: all, flagged (with the candidates) or none; auto is all up to 1000 objects, then flagged")
	})
	flags.Suggest(cmd, "keep-draws", drawChoices...)
	cmd.MarkFlagsMutuallyExclusive("screen", "screen-only")
	cmd.MarkFlagsMutuallyExclusive("calibrate", "screen-only")
	return f
}

// open checks the flags and opens the workspace, which the caller closes.
func (f *fitFlags) open(cmd *cobra.Command, paths []string) (*batch.Fitter, error) {
	settings, err := f.settings.Get()
	switch {
	case err != nil:
		return nil, err
	case cmd.Flags().Changed("trials") && !f.calibrate:
		return nil, flags.Usagef("--trials needs --calibrate")
	}
	fitter := &batch.Fitter{Settings: settings, Timeout: f.timeout, Screen: f.screen, ScreenOnly: f.screenOnly}
	if f.calibrate {
		fitter.Trials = f.trials
	}
	if fitter.Store, err = f.workspace.Open(paths); err != nil {
		return nil, err
	}
	return fitter, recall(cmd, f.reading, fitter.Store)
}

func (f *fitFlags) keepsDraws(objects int) func(*fit.Result) bool {
	all := f.keepDraws == "all" || f.keepDraws == "auto" && objects <= drawsForAll
	return func(r *fit.Result) bool {
		return all || f.keepDraws != "none" && (r.Verdict.Flagged() || export.Candidate(r))
	}
}
