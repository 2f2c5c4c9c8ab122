package pane

import (
	"slices"

	"unblend/fit"
	"unblend/themes"
	"unblend/ui/internal/plot"
	"unblend/ui/internal/store"
)

// memo keeps what has been worked out from some draws, until there are others.
type memo[K comparable, V any] struct {
	draws  *fit.Draws
	values map[K]V
}

func (m *memo[K, V]) get(draws *fit.Draws, key K, work func() V) V {
	if m.values == nil || m.draws != draws {
		m.draws, m.values = draws, map[K]V{}
	}
	value, ok := m.values[key]
	if !ok {
		value = work()
		m.values[key] = value
	}
	return value
}

// marginals draws the posteriors of single parameters.
type marginals struct {
	summaries  memo[string, fit.Summary]
	histograms memo[binning, fit.Histogram]
}

type binning struct {
	name string
	bins int
}

// summary takes what the run or the result has already worked out, where it can.
func (m *marginals) summary(f *Fit, name string) fit.Summary {
	if f.Live != nil {
		if i, isDelay, ok := imageParameter(name); ok && i < min(len(f.Live.Delays), len(f.Live.Ratios)) {
			if isDelay {
				return f.Live.Delays[i]
			}
			return f.Live.Ratios[i]
		}
	} else if i := slices.IndexFunc(f.Result.Parameters, func(p fit.Parameter) bool { return p.Name == name }); i >= 0 {
		return f.Result.Parameters[i].Summary
	}
	return m.summaries.get(f.draws(), name, func() fit.Summary { return f.draws().Summary(name) })
}

// unmeasured says why a delay or ratio must not be read as a measurement, or is empty.
func (m *marginals) unmeasured(s *Subject, f *Fit, name string) string {
	switch _, _, ok := imageParameter(name); {
	case !ok:
	case f.Live == nil && !f.Result.Verdict.Flagged():
		return "not a measurement"
	case f.Live != nil && s.Model() == store.Freeform && m.summary(f, "delay").Q50 < number(s.Settings, "cut.marginal"):
		return "delay under the cut"
	}
	return ""
}

func (m *marginals) color(look *plot.Look, s *Subject, f *Fit, name string) themes.Color {
	image, _, ok := imageParameter(name)
	switch {
	case m.unmeasured(s, f, name) != "":
		return look.Muted
	case ok:
		return look.SeriesColor(image + 1)
	}
	return look.Accent
}

func (m *marginals) title(look *plot.Look, s *Subject, f *Fit, name string) line {
	text, unit := symbol(name, f.draws())
	title := line{plot.Ink(m.color(look, s, f, name)).With(plot.Bold).Text(text + " ")}
	if why := m.unmeasured(s, f, name); why != "" {
		return append(title, look.Label().Text(why))
	}
	if f.Live != nil {
		return append(title, plot.Plain(measure(m.summary(f, name))+unit))
	}
	return append(title, bold.Text(measure(m.summary(f, name))+unit))
}

// draw shows a titled histogram over a range, or over that of the draws if the range is empty.
// The bars fade outside the 68% and 95% intervals, which the axis marks too, with the median.
func (m *marginals) draw(c plot.Canvas, s *Subject, f *Fit, name string, over plot.Range, prefix string) {
	head, body := c.CutTop(1)
	h := m.histogram(f, name, c.W)
	if len(h.Counts) == 0 {
		text, _ := symbol(name, f.draws())
		head.Write(0, 0, c.Label().Text(prefix+text))
		notice(body, line{c.Rule().Text("no draws")})
		return
	}
	// The title wraps, because a number that is cut short reads as another.
	title := append(line{c.Label().Text(prefix)}, m.title(c.Look, s, f, name)...)
	if soFar := c.Label().Text(" so far"); f.Live != nil && c.Measure(title...)+c.Measure(soFar) <= c.W {
		title = append(title, soFar)
	}
	_, body = c.CutTop(c.Paragraph(0, title...))
	if over.Width() > 0 {
		h = m.histogram(f, name, max(int(float64(c.W)*min((h.Range.High-h.Range.Low)/over.Width(), 1)), 1))
		// A posterior narrower than a column must still fill one.
		spare := max(over.Width()/float64(max(c.W-1, 1))-(h.Range.High-h.Range.Low), 0)
		h.Range = fit.Range{Low: h.Range.Low - spare/2, High: h.Range.High + spare/2}
	} else {
		over = plot.Range(h.Range)
	}
	heights := make([]float64, len(h.Counts))
	for i, n := range h.Counts {
		heights[i] = float64(n)
	}
	chart := plot.NewChart(body, plot.Axes{X: over, Y: plot.Extent(heights).Include(0), HideY: true})
	q, color := m.summary(f, name), m.color(c.Look, s, f, name)
	chart.Bars(plot.Range(h.Range), heights, func(x float64) plot.Style {
		switch {
		case x >= q.Q16 && x <= q.Q84 || len(heights) < 3:
			return plot.Ink(color)
		case x >= q.Q025 && x <= q.Q975:
			return c.Fade(color, 0.6)
		}
		return c.Fade(color, 0.35)
	})
	markIntervals(body.Row(chart.Area.H), chart, q, plot.Ink(color))
}

func markIntervals(axis plot.Canvas, chart plot.Chart, q fit.Summary, style plot.Style) {
	for column := range axis.W {
		if x, _ := chart.At(column, 0); x >= q.Q16 && x <= q.Q84 {
			axis.Set(column, 0, '━', style)
		} else if x >= q.Q025 && x <= q.Q975 {
			axis.Set(column, 0, '─', style)
		}
	}
	if column, _, ok := chart.Cell(q.Q50, 0); ok {
		axis.Set(column, 0, '▲', bold)
	}
}

func (m *marginals) histogram(f *Fit, name string, bins int) fit.Histogram {
	draws := f.draws()
	return m.histograms.get(draws, binning{name, bins}, func() fit.Histogram { return draws.Histogram(name, bins) })
}

// withoutDraws explains an empty pane, and reports whether it had to.
func withoutDraws(c plot.Canvas, s *Subject, what string) bool {
	switch f := s.Fit(); {
	case f.Live != nil || f.draws() != nil:
		return false
	case f.Result == nil:
		notice(c, hinted(c.Look, "[f] fits this object, and "+what+" here."))
	case f.Result.Quality == nil:
		notice(c, line{c.Label().Text("No chains were run.")}, line{plot.Plain(Sentence(f.Result.Reason))})
	default:
		notice(c, hinted(c.Look, "The draws of this fit were not kept. [f] makes them again."))
	}
	return true
}
