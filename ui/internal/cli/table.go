package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"unblend/data"
	"unblend/fit"
	"unblend/ui/internal/console"
)

const absent = "-"

// resultTable prints a catalog's results as they come, with a row for each later image.
type resultTable struct {
	out     *console.Console
	widths  []int
	started bool
}

func newResultTable(p *pass) *resultTable {
	widths := []int{p.idWidth(), len(fit.Inconclusive), len("24.3 +1.6 -0.7"), len("0.81 +0.45 -0.12"), len("123.4"), len("chi2/dof")}
	return &resultTable{out: p.out, widths: widths}
}

func (t *resultTable) row(r *fit.Result) string {
	var text strings.Builder
	if !t.started {
		t.started = true
		text.WriteString(t.out.Header(t.widths, "id", "verdict", "delay (d)", "ratio", "ln B", "χ²/dof", t.ifRoom("reason")))
	}
	cells := []string{data.Printable(r.ID), verdictText(t.out, r.Verdict), absent, absent, evidenceText(r), chi2Text(r.Quality), ""}
	rows := max(1, len(r.Delays))
	for i := range rows {
		if i < len(r.Delays) {
			cells[2], cells[3] = plusMinus(r.Delays[i], 1), plusMinus(r.Ratios[i], 2)
		}
		if i == rows-1 {
			cells[6] = t.remarks(r)
		}
		text.WriteString(t.out.Row(t.widths, cells...))
		cells = make([]string, len(cells))
	}
	return text.String()
}

// remarks is the last column. On a narrow terminal a clear verdict goes without its reason, as the figures give it.
func (t *resultTable) remarks(r *fit.Result) string {
	var parts []string
	if reason := data.Printable(r.Reason); r.Verdict == fit.Marginal || r.Verdict == fit.Inconclusive || t.ifRoom(reason) != "" {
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
	if best := slices.Max(factors); math.Abs(best) < 99 {
		return fmt.Sprintf("%.1f", best)
	}
	return fmt.Sprintf("%.0f", slices.Max(factors))
}

func chi2Text(q *fit.Quality) string {
	if q == nil || q.Dof <= 0 {
		return absent
	}
	return fmt.Sprintf("%.2f", q.Chi2/float64(q.Dof))
}
