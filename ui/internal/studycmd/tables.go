package studycmd

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"unblend/fit/study"
	"unblend/ui/internal/console"
	"unblend/ui/internal/term"
)

// printer writes a report for people.
type printer struct {
	*console.Console
	plusMinus, sigma string
}

func newPrinter(w io.Writer) printer {
	p := printer{console.New(w), "±", "σ"}
	if !term.UTF8() {
		p.plusMinus, p.sigma = "+-", " sd"
	}
	return p
}

func printReport(w io.Writer, title string, r *study.Report) error {
	p := newPrinter(w)
	fmt.Fprintf(p, "%s, on %s\n", p.Bold(title), console.Plural(r.Overall.Objects, "object"))
	if err := printCharts(w, chartsOf(r)); err != nil {
		return err
	}
	p.parts(r.Parts)
	if len(r.Rankings) == 0 {
		p.cuts(r)
	}
	p.overall(r)
	p.kinds(r)
	p.rankings(r.Rankings)
	p.reliability(r.Reliability)
	p.paper(r)
	return nil
}

func (p printer) section(title string, header []string, rows [][]string, note string) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(p, "\n%s\n", p.Bold(title))
	for i, row := range rows {
		rows[i][0] = "  " + row[0]
	}
	if header != nil {
		header[0] = "  " + header[0]
		for i, cell := range header {
			header[i] = p.Dim(cell)
		}
		rows = append([][]string{header}, rows...)
	}
	p.Table(nil, rows)
	if note != "" {
		fmt.Fprint(p, p.Hang("  ", p.Dim(note)))
	}
}

func (p printer) cell(e study.Estimate, scale float64, sign string, places int, unit string) string {
	number := fmt.Sprintf("%%%s5.%df", sign, places)
	if e.Of == 0 {
		return p.Dim("-")
	}
	if e.Error == 0 { // one object has no scatter
		return fmt.Sprintf(number+"%s", scale*e.Value, unit)
	}
	return fmt.Sprintf(number+" %s %.*f%s", scale*e.Value, p.plusMinus, places, scale*e.Error, unit)
}

func (p printer) share(e study.Estimate) string  { return p.cell(e, 100, "", 1, "%") }
func (p printer) signed(e study.Estimate) string { return p.cell(e, 100, "+", 1, "%") }
func (p printer) days(e study.Estimate) string   { return p.cell(e, 1, "", 2, " d") }

func counts(e study.Estimate) string {
	if e.Of == 0 {
		return "-"
	}
	return fmt.Sprintf("%d/%d", e.Count, e.Of)
}

func (p printer) parts(parts []study.Scores) {
	var rows [][]string
	for _, s := range parts {
		name, miss := s.Study, "-"
		if s.Group != "" {
			name = " " + s.Group
		}
		if s.Error.Of > 0 {
			miss = fmt.Sprintf("%.2f d", s.Error.Value)
		}
		rows = append(rows, []string{name, counts(s.Inconclusive), counts(s.FalseFlagged), counts(s.Found), miss, p.signed(s.Bias), counts(s.Cover68)})
	}
	p.section("By study", []string{"", "no verdict", "false", "found", "error", "bias", "in 68%"}, rows,
		"False: singles flagged. The rest is of doubles delayed by 10 d or more.")
}

func (p printer) cuts(r *study.Report) {
	var rows [][]string
	for _, c := range r.Cuts {
		if int(c.Days)%2 == 0 {
			rows = append(rows, []string{fmt.Sprintf("%g d", c.Days), p.share(c.FalsePositives), p.share(c.Completeness), p.signed(c.Accuracy), p.share(c.Cover68)})
		}
	}
	note := ""
	if r.Doubles != "" {
		note = "All the singles, and the doubles of the " + r.Doubles + " study."
	}
	p.section("By the least delay accepted", []string{"cut", "false positives", "completeness", "accuracy A", "68% coverage"}, rows, note)
}

func (p printer) overall(r *study.Report) {
	var rows [][]string
	add := func(label string, e study.Estimate, format func(study.Estimate) string, basis func(study.Estimate) string) {
		if e.Of > 0 {
			rows = append(rows, []string{label, format(e), p.Dim(basis(e))})
		}
	}
	over := func(e study.Estimate) string { return console.Plural(e.Of, "delay") }
	s := r.Overall
	add("singles flagged", s.FalseFlagged, p.share, counts)
	add("singles called lensed", s.FalseLensed, p.share, counts)
	add("singles that are candidates", s.FalseCandidate, p.share, counts)
	add("doubles of 10 d or more, flagged", s.Found, p.share, counts)
	add("doubles of 10 d or more, called lensed", s.FoundLensed, p.share, counts)
	add("doubles under 10 d, flagged", s.FoundShort, p.share, counts)
	add("well sampled but inconclusive", s.Inconclusive, p.share, counts)
	add("median error of the delay", s.Error, p.days, over)
	add("rms error of the delay", s.RMS, p.days, over)
	add("bias of the delay", s.Bias, p.signed, over)
	add("truth within the 68% interval", s.Cover68, p.share, counts)
	add("truth within the 95% interval", s.Cover95, p.share, counts)
	add("called lensed with a wrong delay", s.WrongDelay, p.share, counts)
	add("right number of images", s.ImagesRight, p.share, counts)
	add("median error of a quad's delays", s.QuadError, p.days, over)
	p.section("All objects", nil, rows, "")
}

func (p printer) paper(r *study.Report) {
	var rows [][]string
	for _, c := range r.Paper {
		ours, theirs := p.share(c.Ours), fmt.Sprintf("%5.1f%%", 100*c.Paper.Value)
		if c.Paper.Of > 0 {
			theirs = p.share(c.Paper)
		}
		if c.Figure == study.Accuracy {
			ours, theirs = p.signed(c.Ours), "  0.3 to 0.5%"
		}
		difference := fmt.Sprintf("%+.1f%s", c.Sigmas, p.sigma)
		if math.Abs(c.Sigmas) > 2 {
			difference = p.Warn(difference)
		}
		rows = append(rows, []string{describe(c), ours, fmt.Sprint(c.Ours.Of), theirs, difference})
	}
	note := "Errors are from counting, at one standard deviation."
	if slices.ContainsFunc(r.Paper, func(c study.Comparison) bool { return c.Figure != study.FalsePositives }) {
		note += " The Goldstein simulations that the paper used are not available: the survey study, with the same cuts and noise, stands in for them."
	}
	p.section("Beside the paper (Bag et al., arXiv:2010.03774)", []string{"", "here", "of", "paper", "apart"}, rows, note)
}

func describe(c study.Comparison) string {
	if c.Figure == study.OffByTwoDays {
		return "over 2 d off, at 7% noise"
	}
	if c.Part != "" {
		return "  at " + c.Part
	}
	names := map[study.Figure]string{study.FalsePositives: "false positives", study.Accuracy: "accuracy A", study.Cover68: "68% coverage"}
	return fmt.Sprintf("%s from %g d", cmp.Or(names[c.Figure], string(c.Figure)), c.Cut)
}
