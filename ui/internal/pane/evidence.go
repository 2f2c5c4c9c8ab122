package pane

import (
	"fmt"
	"slices"

	"unblend/fit"
	"unblend/ui/internal/console"
	"unblend/ui/internal/plot"
	"unblend/ui/internal/store"
)

// Evidence stands the two models side by side, with everything that each has to say, and what people have made of it.
type Evidence struct {
	Scroll
}

// Draw points out a disagreement above the two columns.
func (p *Evidence) Draw(c plot.Canvas, s *Subject) {
	if text := disagreement(s); text != "" {
		_, c = c.CutTop(c.Sub(0, 0, c.W, 3).Paragraph(0, plot.Ink(c.Warning).With(plot.Bold).Text("! The models disagree: "+text+".")))
	}
	columns := c.Sub(0, 0, c.W-2, c.H).Columns(2, 3)
	left, right := newText(columns[0]), newText(columns[1])
	reportFit(left, store.Freeform, s.Fits[store.Freeform])
	reportFit(right, store.Template, templateFit(s))
	reportPeople(left, s.Object)
	p.draw(c, columns, left, right)
}

func reportFit(t *text, model store.Kind, f *Fit) {
	r, name := f.Result, bold.Text(string(model)+"  ")
	switch {
	case f.Live != nil:
		t.add(name, plot.Ink(t.Accent).Text(fmt.Sprintf("%s, %.0f%%", f.Live.Phase, 100*f.Live.Progress)))
		return
	case f.Queued:
		t.add(name, t.Label().Text("queued"))
		return
	case r == nil:
		t.add(append(line{name}, hinted(t.Look, "not fitted; [M] fits both models")...)...)
		return
	case r.Screened:
		t.add(append(line{name, verdictBadge(t.Look, r.Verdict)}, hinted(t.Look, " screening")...)...)
	default:
		t.add(name, verdictBadge(t.Look, r.Verdict))
	}
	if f.Stale != "" {
		t.add(plot.Ink(t.Warning).Text("Stale: " + f.Stale + "."))
	}
	delays, ratios := measures(t.Look, r)
	t.add(delays...)
	t.add(ratios...)
	t.add(plot.Plain(Sentence(r.Reason)))
	for _, warning := range r.Warnings {
		t.item(plot.Ink(t.Warning).Text("! "), plot.Ink(t.Warning).Text(Sentence(warning.Text)))
	}
	reportCalibration(t, r.Calibration)
	reportBayes(t, r.Evidence)
	reportRuledOut(t, r.RuledOut)
	reportModes(t, r.Modes)
	reportQuality(t, r.Quality)
}

func reportCalibration(t *text, c *fit.Calibration) {
	if c == nil {
		return
	}
	t.heading("Calibration")
	t.add(plot.Plain(falseAlarm(c)))
	if c.Injections > 0 {
		t.add(plot.Plain(fmt.Sprintf("The fitted delay came back in %d of %d injections.", c.Recovered, c.Injections)))
	}
	if c.Recovered > 1 {
		t.add(plot.Plain(fmt.Sprintf("Bias %+.2f d, scatter %.2f d.", c.Bias, c.Scatter)))
	}
}

func reportBayes(t *text, evidence []fit.Evidence) {
	evidence = slices.DeleteFunc(slices.Clone(evidence), func(e fit.Evidence) bool { return e.Images == 1 })
	if len(evidence) == 0 {
		return
	}
	t.heading("Evidence against one image")
	for _, e := range evidence {
		text := fmt.Sprintf("%d images  ln B %+.1f", e.Images, e.LnB)
		if e.Error > 0 {
			text += fmt.Sprintf(" ± %.2g", e.Error)
		}
		t.add(plot.Plain(text))
	}
}

func reportRuledOut(t *text, exclusions []fit.Exclusion) {
	if len(exclusions) == 0 {
		return
	}
	t.heading("A second image is ruled out at")
	for _, e := range exclusions {
		t.add(t.Label().Text("Δt "), t.pad(plot.Plain(interval(e.Delay)+" d"), 14), t.Label().Text("μ "),
			plot.Plain(fmt.Sprintf("%.2g to %.2g", e.Ratio.Low, e.Ratio.High)))
	}
}

func reportModes(t *text, modes []fit.Mode) {
	if len(modes) < 2 {
		return
	}
	t.heading("Modes")
	for i, mode := range modes {
		t.add(modeLine(t.Look, i, mode)...)
	}
}

func reportQuality(t *text, q *fit.Quality) {
	if q == nil {
		return
	}
	t.heading("Fit")
	t.add(plot.Plain(chi2(q.Chi2, q.Dof)))
	for _, b := range q.Bands {
		t.add(t.Label().Text(fmt.Sprintf("  %s: %.1f for %s", b.Name, b.Chi2, console.Plural(b.Points, "point"))))
	}
	if q.Chi2Single > 0 {
		t.add(plot.Plain(fmt.Sprintf("χ² %.1f with one image", q.Chi2Single)))
	}
	if q.ErrorScale > 1.005 {
		t.add(plot.Plain(fmt.Sprintf("errors widened %.2f times", q.ErrorScale)))
	}
}

func reportPeople(t *text, object store.Object) {
	if len(object.Decisions)+len(object.Notes) == 0 {
		return
	}
	t.heading("Vetting")
	for _, d := range object.Decisions {
		t.add(decisionLine(t.Look, d)...)
	}
	for _, note := range object.Notes {
		t.add(noteLine(t.Look, note)...)
	}
}
