package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"unblend/data"
	"unblend/fit"
	"unblend/ui/internal/console"
	"unblend/ui/internal/export"
)

const absent = "-"

// resultTable prints a catalog's results as they come, with a row for each later image.
type resultTable struct {
	out      *console.Console
	widths   []int
	started  bool
	weighs   bool // it has the columns for kind and lensing
	borrowed bool // some of those came from a screening
}

// roomForAll is the narrowest terminal that has χ² beside kind and lensing.
const roomForAll = 100

func newResultTable(out *console.Console, idWidth int, screening bool) *resultTable {
	widths := []int{idWidth, len(fit.Inconclusive), len("24.3 +1.6 -0.7"), len("0.81 +0.45 -0.12"), len("123.4")}
	return &resultTable{out: out, widths: widths, weighs: screening}
}

// extra picks the cells that follow ln B.
func extra[T any](t *resultTable, chi2 T, lensing ...T) (cells []T) {
	if !t.weighs || t.out.Width == 0 || t.out.Width >= roomForAll {
		cells = append(cells, chi2)
	}
	if t.weighs {
		cells = append(cells, lensing...)
	}
	return cells
}

func (t *resultTable) row(r export.Report) string {
	var text strings.Builder
	if !t.started {
		t.started, t.weighs = true, t.weighs || r.Lensing != nil
		t.widths = append(t.widths, extra(t, len("chi2/dof"), len("(SLSN)"), len("lensing"))...)
		titles := append([]string{"id", "verdict", "delay (d)", "ratio", "ln B"}, extra(t, "χ²/dof", "kind", "lensing")...)
		text.WriteString(t.out.Header(t.widths, append(titles, t.ifRoom("reason"))...))
	}
	t.borrowed = t.borrowed || r.LensingFrom != ""
	lensing := lensingCells(r)
	cells := slices.Concat([]string{data.Printable(r.ID), verdictText(t.out, r.Verdict), absent, absent, evidenceText(r.Result)},
		extra(t, chi2Text(r.Quality), data.Printable(lensing[0]), lensing[1]), []string{""})
	rows := max(1, len(r.Delays))
	for i := range rows {
		if i < len(r.Delays) {
			cells[2], cells[3] = plusMinus(r.Delays[i], 1), plusMinus(r.Ratios[i], 2)
		}
		if i == rows-1 {
			cells[len(cells)-1] = t.remarks(r.Result)
		}
		text.WriteString(t.out.Row(t.widths, cells...))
		cells = make([]string, len(cells))
	}
	return text.String()
}

// remarks is the last column. On a narrow terminal a clear verdict goes without its reason, as the figures give it.
func (t *resultTable) remarks(r *fit.Result) string {
	var parts []string
	switch reason := data.Printable(export.Reason(r)); {
	case export.Candidate(r):
		parts = append(parts, t.out.Good("candidate")+": "+reason)
	case r.Verdict == fit.Marginal || r.Verdict == fit.Inconclusive || t.ifRoom(reason) != "":
		parts = append(parts, t.out.Dim(reason))
	}
	if r.Calibration != nil {
		parts = append(parts, "false alarm "+falseAlarm(r.Calibration))
	}
	for _, warning := range r.Warnings {
		if r.Verdict.Flagged() {
			parts = append(parts, t.out.Warn(data.Printable(warning.Text)))
		}
	}
	return strings.Join(parts, "; ")
}

func (t *resultTable) ifRoom(text string) string {
	if t.out.HasRoom(t.widths) {
		return text
	}
	return ""
}

// plusMinus gives the median and the 68% interval, with both of its sides where they differ much.
func plusMinus(s fit.Summary, places int) string {
	up, down := s.Q84-s.Q50, s.Q50-s.Q16
	switch {
	case min(up, down) < math.Pow10(-places):
		places++
	case max(up, down) > 1.5*min(up, down):
		return fmt.Sprintf("%.*f +%.*f -%.*f", places, s.Q50, places, up, places, down)
	}
	return fmt.Sprintf("%.*f ± %.*f", places, s.Q50, places, (up+down)/2)
}

// evidenceText is the log Bayes factor of the best number of images above one.
func evidenceText(r *fit.Result) string {
	var factors []float64
	for _, e := range r.Evidence {
		if e.Images > 1 {
			factors = append(factors, e.LnB)
		}
	}
	if factors == nil {
		return absent
	}
	return lnBText(slices.Max(factors))
}

func chi2Text(q *fit.Quality) string {
	if q == nil || q.Dof <= 0 {
		return absent
	}
	return fmt.Sprintf("%.2f", q.Chi2/float64(q.Dof))
}
