package pane

import (
	"fmt"
	"slices"

	"unblend/fit"
	"unblend/ui/internal/plot"
)

// Previous stands this run beside the one before, with the settings that changed.
type Previous struct {
	Scroll
	before, now marginals
}

// Draw puts the table beside the two posteriors of the delay, on one axis.
func (p *Previous) Draw(c plot.Canvas, s *Subject) {
	f := s.Fit()
	if f.Previous == nil || f.Result == nil {
		notice(c, hinted(c.Look, "Change a prior with [p] and refit with [f], and the two runs stand side by side here."))
		return
	}
	table, plots := c.CutLeft(min(c.W*3/5, max(c.W/2, 56)), 1)
	body := table.Sub(0, 0, table.W-1, table.H)
	p.draw(table, []plot.Canvas{body}, compareRuns(newText(body), f.Previous, f.Result))

	before, now := &Fit{Result: f.Previous}, &Fit{Result: f.Result}
	span := plot.Extent()
	for _, h := range []fit.Histogram{p.before.histogram(before, "delay", 1), p.now.histogram(now, "delay", 1)} {
		if len(h.Counts) > 0 {
			span = span.Include(h.Range.Low, h.Range.High)
		}
	}
	top, bottom := plots.CutTop(plots.H / 2)
	p.before.draw(top, s, before, "delay", span, "before ")
	p.now.draw(bottom, s, now, "delay", span, "now ")
}

// pair adds a labelled row of two cells.
func (t *text) pair(label string, a, b plot.Span) {
	labelWidth := min(t.width/3, 21)
	width := (t.width - labelWidth) / 2
	cells := [][]line{t.Wrap(labelWidth-1, t.Label().Text(label)), t.Wrap(width-1, a), t.Wrap(width, b)}
	for i := range max(len(cells[0]), len(cells[1]), len(cells[2])) {
		var l line
		for column, start := range []int{0, labelWidth, labelWidth + width} {
			if l = append(l, t.pad(plot.Plain(""), start-t.Measure(l...))); i < len(cells[column]) {
				l = append(l, cells[column][i]...)
			}
		}
		t.lines = append(t.lines, l)
	}
}

func compareRuns(t *text, before, now *fit.Result) *text {
	t.pair("", bold.Text("before"), bold.Text("now"))
	t.pair("verdict", verdictBadge(t.Look, before.Verdict), verdictBadge(t.Look, now.Verdict))
	a, b := runFacts(before), runFacts(now)
	for i, label := range []string{"Δt (d)", "μ", "χ²/dof", "R-hat"} {
		t.pair(label, plot.Plain(a[i]), plot.Plain(b[i]))
	}
	t.heading("What changed")
	changed := before.Record.Changed(now.Record.Settings)
	for _, prior := range now.Priors {
		if !slices.Contains(changed, prior.Key) && usedValue(before, prior.Key) != usedValue(now, prior.Key) {
			changed = append(changed, prior.Key)
		}
	}
	for _, key := range changed {
		t.pair(key, plot.Plain(usedValue(before, key)), plot.Ink(t.Accent).Text(usedValue(now, key)))
	}
	if before.Record.Data != now.Record.Data {
		t.add(plot.Plain("The data."))
	}
	if before.Record.Version != now.Record.Version {
		t.pair("version", plot.Plain(before.Record.Version), plot.Ink(t.Accent).Text(now.Record.Version))
	}
	return t
}

func runFacts(r *fit.Result) [4]string {
	facts := [4]string{"–", "–", "–", "–"}
	for i, summaries := range [][]fit.Summary{r.Delays, r.Ratios} {
		if len(summaries) > 0 {
			facts[i] = measureAll(summaries)
		}
	}
	if q := r.Quality; q != nil {
		facts[2], facts[3] = fmt.Sprintf("%.1f/%d", q.Chi2, q.Dof), fmt.Sprintf("%.3f", q.RHat)
	}
	return facts
}

// usedValue is a setting as a run used it.
func usedValue(r *fit.Result, key string) string {
	if prior, ok := findPrior(r.Priors, key); ok {
		return interval(prior.Range)
	}
	return settingText(key, r.Record.Settings.Get(key))
}
