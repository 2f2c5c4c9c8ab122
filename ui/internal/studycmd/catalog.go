package studycmd

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"unblend/data"
	"unblend/data/sim"
	"unblend/fit"
	"unblend/fit/study"
	"unblend/ui/internal/console"
	"unblend/ui/internal/flags"
)

const catalogStudy = "catalog"

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// curvesIn looks inside a folder that is laid out as simulate writes it.
func curvesIn(path string) string {
	for _, name := range []string{sim.CurvesFolder, sim.CurvesTable} {
		if curves := filepath.Join(path, name); exists(curves) && exists(filepath.Join(path, sim.TruthFile)) {
			return curves
		}
	}
	return path
}

func (v *validation) readTruth(paths []string) ([]sim.Truth, error) {
	if v.truth == "" && len(paths) > 0 {
		if !exists(paths[0]) && len(paths) == 1 {
			return nil, fmt.Errorf("%s: no such file or folder", paths[0])
		}
		for _, dir := range []string{filepath.Join(paths[0], ".."), paths[0]} {
			if path := filepath.Join(dir, sim.TruthFile); exists(path) {
				v.truth = path
			}
		}
	}
	if v.truth == "" {
		return nil, flags.Usagef("there is no %s in or beside the catalog; name one with --truth", sim.TruthFile)
	}
	text, err := os.ReadFile(v.truth)
	if err != nil {
		return nil, err
	}
	truths, err := sim.ReadTruth(bytes.NewReader(text))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", v.truth, err)
	}
	return truths, nil
}

func (v *validation) catalogCases(cmd *cobra.Command, paths []string) (cases []study.Case, err error) {
	truths, err := v.readTruth(paths)
	if err != nil {
		return nil, err
	}
	if len(v.days) > 0 && !slices.ContainsFunc(truths, func(t sim.Truth) bool { return t.PeakMJD != 0 && t.Magnification > 0 }) {
		return nil, flags.Usagef("--days needs the columns peak_mjd and magnification in %s, as 'simulate --stream' writes them", v.truth)
	}
	for i := range paths {
		paths[i] = curvesIn(paths[i])
	}
	entries := map[string]data.Entry{}
	for entry, err := range v.input.Scan(cmd, paths) {
		if err != nil {
			fmt.Fprint(cmd.ErrOrStderr(), v.fault(err))
		} else {
			entries[entry.ID] = entry
		}
	}
	if err := errors.Join(cmd.Context().Err(), checkOverlap(cmd, v.truth, truths, entries)); err != nil {
		return nil, err
	}
	for _, truth := range truths {
		load := func() (*data.Lightcurve, error) { return nil, fmt.Errorf("%s is not in the catalog", truth.ID) }
		if entry, listed := entries[truth.ID]; listed {
			load = entry.Load
		} else if cmd.Flags().Changed("only") {
			continue
		}
		cases = append(cases, study.Case{Study: catalogStudy, Truth: truth, Load: load})
	}
	return cases, nil
}

// checkOverlap refuses the wrong truth file, and warns of objects that it leaves out.
func checkOverlap[T any](cmd *cobra.Command, path string, truths []sim.Truth, objects map[string]T) error {
	shared := 0
	for _, truth := range truths {
		if _, ok := objects[truth.ID]; ok {
			shared++
		}
	}
	if shared == 0 {
		return fmt.Errorf("%s lists none of the %s found", path, console.Plural(len(objects), "object"))
	}
	if shared < len(objects) {
		fmt.Fprintf(cmd.ErrOrStderr(), "unblend: left out %s that %s does not list\n", console.Plural(len(objects)-shared, "object"), data.Printable(path))
	}
	return nil
}

// readResults scores fits made elsewhere, such as on a cluster.
func (v *validation) readResults(cmd *cobra.Command, paths []string) (outcomes []study.Outcome, err error) {
	truths, err := v.readTruth(paths)
	if err != nil {
		return nil, err
	}
	from := cmd.InOrStdin()
	if v.results != "-" {
		file, err := os.Open(v.results)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }() // only read
		from = file
	}
	answers, err := readAnswers(from)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", v.results, err)
	}
	if err := checkOverlap(cmd, v.truth, truths, answers); err != nil {
		return nil, err
	}
	for _, truth := range truths {
		answer, given := answers[truth.ID]
		if !given {
			answer = study.Unanswered("no result")
			fmt.Fprint(cmd.ErrOrStderr(), v.fault(fmt.Errorf("%s has no result", truth.ID)))
		}
		outcomes = append(outcomes, study.Outcome{Study: catalogStudy, Truth: truth, Answer: answer})
	}
	return outcomes, nil
}

func readAnswers(from io.Reader) (map[string]study.Answer, error) {
	answers, decoder := map[string]study.Answer{}, json.NewDecoder(from)
	for line := 1; ; line++ {
		var result fit.Result
		switch err := decoder.Decode(&result); {
		case errors.Is(err, io.EOF):
			return answers, nil
		case err != nil:
			return nil, fmt.Errorf("line %d is not a result of 'fit --json': %w", line, err)
		case result.ID == "" || result.Verdict == "":
			return nil, fmt.Errorf("line %d has no id or no verdict", line)
		}
		answers[result.ID] = study.AnswerOf(&result)
	}
}
