package pane

import (
	"fmt"

	"unblend/fit"
	"unblend/ui/internal/plot"
	"unblend/ui/internal/store"
)

// Verdict states the outcome as a headline, its reason as a sentence, and the one thing most worth knowing besides.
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
	if remark := remark(c.Look, s); remark != nil && body.H > 1 {
		rows := min(len(c.Wrap(body.W, reason...)), body.H-1)
		body.Paragraph(rows, remark...)
		body, _ = body.CutTop(rows)
	}
	body.Paragraph(0, reason...)
}

func headline(c plot.Canvas, s *Subject) (end int, reason line) {
	f, screened := s.Fit(), s.Fits[store.Screen]
	switch {
	case f.Live != nil && f.Live.Phase == "stopped":
		return progressLine(c, " STOPPED ", f.Live.Progress, ""), hinted(c.Look, "There is no verdict. [>] carries on, and [f] starts again.")
	case f.Live != nil:
		return progressLine(c, " FITTING ", f.Live.Progress, f.Live.Phase), hinted(c.Look, "The "+string(s.Model())+" fit goes on while you browse. [X] stops it.")
	case f.Calibrating != nil:
		return progressLine(c, " CALIBRATING ", f.Calibrating.Share(), fmt.Sprintf("%d of %d", f.Calibrating.Done, f.Calibrating.Total)),
			hinted(c.Look, "Fitting simulated supernovae at this object's own epochs and errors. [X] stops it.")
	case f.Queued:
		return c.Write(0, 0, c.Badge(c.Muted).Text(" QUEUED ")), hinted(c.Look, "This object goes next.")
	case f.Result != nil:
		return resultLine(c, f), line{plot.Plain(Sentence(f.Result.Reason))}
	case s.Plan.Problem != "":
		return c.Write(0, 0, c.Badge(c.Inconclusive).Text(" CANNOT FIT ")), line{plot.Plain(Sentence(s.Plan.Problem))}
	case screened.Result != nil:
		return resultLine(c, screened), line{plot.Plain(Sentence(screened.Result.Reason))}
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

// remark leads with the key to press, so that a narrow screen cuts only the explanation.
func remark(look *plot.Look, s *Subject) line {
	f, warn := s.Fit(), plot.Ink(look.Warning)
	remedy, mendable := s.Remedy()
	switch {
	case f.Live != nil || f.Calibrating != nil || f.Queued:
		return nil
	case f.Stale != "":
		return append(hinted(look, "[f] refits: "), warn.Text(f.Stale+"."))
	case f.Result != nil && f.Result.Calibration != nil:
		return line{plot.Ink(look.Accent).Text(falseAlarm(f.Result.Calibration))}
	case mendable:
		return append(hinted(look, "[w] widens and refits: "), warn.Text(remedy.Text+"."))
	case disagreement(s) != "":
		return append(hinted(look, "[6] compares: "), warn.Text(disagreement(s)+"."))
	case f.Result != nil && len(f.Result.Warnings) > 0:
		return line{warn.Text("! " + Sentence(f.Result.Warnings[0].Text))}
	case len(s.Object.Notes) > 0:
		return noteLine(look, s.Object.Notes[len(s.Object.Notes)-1])
	case f.Result == nil && s.Fits[store.Screen].Result != nil && s.Plan.Problem == "":
		return hinted(look, "[f] runs the full "+string(s.Model())+" fit.")
	}
	return nil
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
