package study

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"sync/atomic"
	"testing"

	"unblend/data"
	"unblend/fit"
)

var quick = fit.Settings{"chains": "2", "warmup": "100", "draws": "150"}

// runKept runs cases with a journal, stops after some fits, and counts the fits that it made.
func runKept(t *testing.T, path string, cases []Case, settings fit.Settings, jobs int, stopAfter int64) ([]Outcome, int64, error) {
	t.Helper()
	journal, err := OpenJournal(path)
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var fits atomic.Int64
	outcomes, err := Run(ctx, cases, Options{Settings: settings, Jobs: jobs, Journal: journal, Done: func(fitted bool, _ error) {
		if fitted && fits.Add(1) == stopAfter {
			stop()
		}
	}})
	return outcomes, fits.Load(), errors.Join(err, journal.Close())
}

func TestAnInterruptedStudyResumes(t *testing.T) {
	cases, path := paperCases(t, Blind, 0.03), filepath.Join(t.TempDir(), "new", "state")
	if _, fits, err := runKept(t, path, cases, quick, 1, 2); fits != 2 || !errors.Is(err, context.Canceled) {
		t.Fatalf("%d fits and %v; want to be stopped after 2", fits, err)
	}
	text, _ := os.ReadFile(path)
	if err := os.WriteFile(path, text[:len(text)-20], 0o600); err != nil { // as if killed in mid-line
		t.Fatal(err)
	}
	resumed, fits, err := runKept(t, path, cases, quick, 2, 0)
	if fits != 2 || err != nil {
		t.Errorf("%d fits and %v; want the torn one and the last", fits, err)
	}
	if again, fits, _ := runKept(t, path, cases, quick, 1, 0); fits != 0 || !reflect.DeepEqual(again, resumed) {
		t.Errorf("%d fits; want the same outcomes from the journal alone", fits)
	}
	if whole, _ := Run(t.Context(), cases, Options{Settings: quick}); !reflect.DeepEqual(whole, resumed) {
		t.Errorf("resumed: %+v\nin one go: %+v", resumed, whole)
	}
	if _, fits, _ := runKept(t, path, cases[:1], fit.Merge(quick, fit.Settings{"seed": "2"}), 1, 0); fits != 1 {
		t.Error("an answer was reused under other settings")
	}
}

func TestAnUnreadableObjectIsInconclusive(t *testing.T) {
	broken, faults := errors.New("bad row"), 0
	outcomes, err := Run(t.Context(), []Case{{Load: func() (*data.Lightcurve, error) { return nil, broken }}}, Options{Done: func(_ bool, fault error) {
		if errors.Is(fault, broken) {
			faults++
		}
	}})
	if err != nil || faults != 1 || !outcomes[0].inconclusive() {
		t.Errorf("%+v, %d faults, %v", outcomes, faults, err)
	}
}
