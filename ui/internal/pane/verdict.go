package pane

import (
	"fmt"

	"unblend/fit"
	"unblend/ui/internal/plot"
	"unblend/ui/internal/store"
)

// Verdict states the outcome as a headline, its reason as a sentence, and as many remarks as fit, the most pressing first.
func Verdict(c plot.Canvas, s *Subject) {
	if s.Curve == nil {
		return
	}
	head, body := c.Inset(1, 0).CutTop(1)
	end, reason := headline(head, s)
	if aside := decisionLine(c.Look, s.Object.Decision); aside != nil {
		if end+c.Measure(aside...)+2 > head.W {
			aside = aside[:1]
		}
		head.WriteRight(head.W, 0, aside...)
	}
	remarks, rows := remarks(c.Look, s), len(c.Wrap(body.W, reason...))
	if len(remarks) > 0 && body.H > 1 {
		rows = min(rows, body.H-1)
	}
	top, rest := body.CutTop(rows)
	top.Paragraph(0, reason...)
	y := 0
	for _, remark := range remarks {
		y = rest.Paragraph(y, remark...)
	}
}

// shownFit is the chosen model's fit or, until there is one, the result that the catalog lists in its place.
func shownFit(s *Subject) *Fit {
	for _, kind := range []store.Kind{s.Model(), store.Template, store.Freeform, store.Screen} {
		if f := s.Fits[kind]; f.Result != nil {
			return f
		}
	}
	return s.Fit()
}

func headline(c plot.Canvas, s *Subject) (end int, reason line) {
	f, shown := s.Fit(), shownFit(s)
	switch {
	case f.Live != nil && f.Live.Phase == "stopped":
		return progressLine(c, " STOPPED ", f.Live.Progress, ""), hinted(c.Look, "There is no verdict. [>] carries on, and [f] starts again.")
	case f.Live != nil:
		return progressLine(c, " FITTING ", f.Live.Progress, f.Live.Phase), hinted(c.Look, "The "+string(s.Model())+" fit goes on while you browse. [X] stops it.")
	case f.Queued:
		return c.Write(0, 0, c.Badge(c.Muted).Text(" QUEUED ")), hinted(c.Look, "This object goes next.")
	case f.Result == nil && s.Plan.Problem != "":
		return c.Write(0, 0, c.Badge(c.Inconclusive).Text(" CANNOT FIT ")), line{plot.Plain(Sentence(s.Plan.Problem))}
	case shown.Result != nil:
		return resultLine(c, shown), line{plot.Plain(Sentence(shown.Result.Reason))}
	}
	return c.Write(0, 0, c.Badge(c.Muted).Text(" NOT FITTED ")), hinted(c.Look, "[f] fits it with the "+string(s.Model())+" model. [p] tunes the priors.")
}

func progressLine(c plot.Canvas, badge string, share float64, phase string) int {
	x := c.Write(0, 0, c.Badge(c.Accent).Text(badge)) + 2
	c.Sub(x, 0, 24, 1).Meter(share, plot.Ink(c.Accent))
	return c.Write(x+26, 0, c.Label().Text(phase))
}

func resultLine(c plot.Canvas, f *Fit) int {
	r := f.Result
	x, source := 0, line{c.Label().Text(r.Model)}
	if r.Screened {
		x, source = c.Write(0, 0, c.Label().Text("screening: "), plot.Ink(verdictColor(c.Look, r.Verdict)).With(plot.Bold).Text(verdictWord(r.Verdict))), nil
	} else {
		x = c.Write(x, 0, verdictBadge(c.Look, r.Verdict))
	}
	if f.Stale != "" {
		x = c.Write(x+1, 0, c.Badge(c.Warning).Text(" STALE "))
	}
	delays, ratios := measures(c.Look, r)
	for _, part := range []line{delays, ratios, source} {
		if part != nil && x+4+c.Measure(part...) <= c.W {
			x = c.Write(x+2, 0, part...)
		}
	}
	return x
}

func decisionLine(look *plot.Look, d store.Decision) line {
	mark, word := choiceMark(look, d.Choice)
	if word == "" {
		return nil
	}
	return line{mark, mark.Style.Text(" " + word), look.Label().Text(" by " + d.Who + ", " + d.When.Local().Format("2 Jan 15:04"))}
}

// remarks lead with the key to press, so that a narrow screen cuts only the explanation.
func remarks(look *plot.Look, s *Subject) (all []line) {
	f, shown, warn := s.Fit(), shownFit(s), plot.Ink(look.Warning)
	if f.Live != nil || f.Queued {
		return nil
	}
	add := func(hint string, spans ...plot.Span) { all = append(all, append(hinted(look, hint), spans...)) }
	switch {
	case f.Calibrating != nil:
		add("[X] stops: ", plot.Ink(look.Accent).Text(fmt.Sprintf("calibrating, %d of %d simulated supernovae fitted.", f.Calibrating.Done, f.Calibrating.Total)))
	case f.Stale != "":
		add("[f] refits: ", warn.Text(f.Stale+"."))
	case f.Result != nil && f.Result.Calibration != nil:
		add("", plot.Ink(look.Accent).Text(falseAlarm(f.Result.Calibration)))
	}
	remedy, mendable := s.Remedy()
	if mendable {
		add("[w] widens and refits: ", warn.Text(remedy.Text+"."))
	}
	if text := disagreement(s); text != "" {
		add("[6] compares: ", warn.Text(text+"."))
	}
	if shown.Result != nil && shown.Stale == "" {
		for _, warning := range shown.Result.Warnings {
			if warning != remedy {
				add("", warn.Text("! "+Sentence(warning.Text)))
			}
		}
	}
	if n := len(s.Object.Notes); n > 0 {
		add("", noteLine(look, s.Object.Notes[n-1])...)
	}
	switch {
	case f.Result != nil || shown.Result == nil || s.Plan.Problem != "":
	case shown.Result.Screened:
		add("[f] runs the full " + string(s.Model()) + " fit.")
	default:
		add("[m] switches to this model, and [f] fits with " + string(s.Model()) + ".")
	}
	return all
}

func noteLine(look *plot.Look, note store.Note) line {
	return line{plot.Ink(look.Accent).Text(note.Who + ": "), plot.Plain(note.Text)}
}

// disagreement compares the models' fresh results, with the screening standing in for the template.
func disagreement(s *Subject) string {
	freeform, template := s.Fits[store.Freeform], templateFit(s)
	if freeform.Stale != "" || template.Stale != "" {
		return ""
	}
	return fit.Disagreement(freeform.Result, template.Result)
}

func templateFit(s *Subject) *Fit {
	if f := s.Fits[store.Template]; f.Result != nil || f.Live != nil || f.Queued {
		return f
	}
	return s.Fits[store.Screen]
}

func falseAlarm(c *fit.Calibration) string {
	if c.Bound {
		return fmt.Sprintf("False alarm below %.2g%%: none of %d unlensed supernovae looked as lensed.", 100*c.FalseAlarm, c.Trials)
	}
	return fmt.Sprintf("False alarm %.3g%%: %d of %d unlensed supernovae looked as lensed.", 100*c.FalseAlarm, c.Extreme, c.Trials)
}
