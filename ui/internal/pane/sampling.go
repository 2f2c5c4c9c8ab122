package pane

import (
	"fmt"
	"slices"

	"unblend/fit"
	"unblend/ui/internal/plot"
)

// Sampling shows the chains at work, and the delays and ratios as they take shape.
type Sampling struct {
	marginals marginals
}

// Draw puts the chains beside the histograms, or above them in a narrow pane.
func (p *Sampling) Draw(c plot.Canvas, s *Subject) {
	if withoutDraws(c, s, "the chains run") {
		return
	}
	f := s.Fit()
	state := p.state(f)
	names, share, gap := leading(state.Draws), c.W*2/5, 3
	if len(names) > 2 {
		share, gap = c.W/3, 2 // a quad has three columns of histograms
	}
	left, right := c.CutLeft(max(share, 36), gap)
	if c.W < 84 && c.H >= 14 {
		left, right = c.CutTop(min(len(state.Chains)+1, c.H/2))
		_, right = right.CutTop(1)
	}
	head, chains := left.CutTop(1)
	health(head, s, state)
	if chains.H > len(state.Chains) && chains.H%max(len(state.Chains), 1) > 0 {
		_, chains = chains.CutTop(1)
	}
	drawChains(chains, state)

	for i, column := range right.Columns(max(len(names)/2, 2), gap) {
		if len(names) > 2 {
			top, bottom := column.CutTop(column.H / 2)
			p.marginals.draw(top, s, f, names[2*i], plot.Range{}, "")
			p.marginals.draw(bottom, s, f, names[2*i+1], plot.Range{}, "")
		} else {
			p.marginals.draw(column, s, f, names[i], plot.Range{}, "")
		}
	}
}

// leading names the delay and ratio of each later image, or with one image its first two parameters.
func leading(draws *fit.Draws) []string {
	switch {
	case draws == nil:
		return []string{"delay", "ratio"}
	case draws.Trace("ratio3") != nil:
		return draws.Names[:6]
	}
	return draws.Names[:2]
}

// state describes a finished run as if it were live.
func (p *Sampling) state(f *Fit) fit.Snapshot {
	if f.Live != nil {
		return *f.Live
	}
	state := fit.Snapshot{Phase: "done", Draws: f.Result.Draws, ESS: p.marginals.summary(f, leading(f.draws())[0]).ESS}
	if q := f.Result.Quality; q != nil {
		state.RHat, state.Divergences = q.RHat, q.Divergences
	}
	for _, chain := range state.Draws.Trace("lp") {
		state.Chains = append(state.Chains, fit.ChainState{Phase: "done", Done: len(chain), Total: len(chain)})
	}
	return state
}

func health(c plot.Canvas, s *Subject, state fit.Snapshot) {
	if state.RHat == 0 {
		c.Write(0, 0, c.Label().Text(state.Phase))
		return
	}
	const enoughESS = 400 // 100 for each of the usual four chains
	gauges := slices.Concat(
		gauge(c.Look, "R-hat", fmt.Sprintf("%.3f", state.RHat), state.RHat < number(s.Settings, "rhat")),
		gauge(c.Look, "ESS", fmt.Sprintf("%.0f", state.ESS), state.ESS >= enoughESS),
		gauge(c.Look, "divergent", fmt.Sprint(state.Divergences), state.Divergences == 0),
	)
	c.Write(0, 0, gauges[:len(gauges)-1]...)
}

// drawChains shows the progress of each chain, and its trace of the delay beside that.
func drawChains(c plot.Canvas, state fit.Snapshot) {
	if len(state.Chains) == 0 {
		return
	}
	const phaseWidth = len("1 sampling ")
	digits := max(len(fmt.Sprint(state.Chains[0].Total)), 4)
	traces := state.Draws.Trace(leading(state.Draws)[0])
	rows, span := max(c.H/len(state.Chains), 1), plot.Extent(traces...)
	for i, chain := range state.Chains {
		if i == c.H-1 && len(state.Chains) > c.H {
			c.Write(0, i, c.Label().Text(fmt.Sprintf("and %d more", len(state.Chains)-i)))
			return
		}
		block, style := c.Sub(0, i*rows, c.W, rows), plot.Ink(c.SeriesColor(i))
		head, body := block.CutLeft(phaseWidth+digits, 1)
		count := head.Row(0)
		meter := head.Sub(2, 1, head.W-2, 1)
		if rows == 1 {
			head, body = block.CutLeft(min(max(c.W*2/5, 24), c.W), 1)
			count, meter = head, head.Sub(phaseWidth, 0, head.W-phaseWidth-digits-1, 1)
		}
		count.Write(0, 0, style.With(plot.Bold).Text(fmt.Sprint(i+1)), c.Label().Text(" "+chain.Phase))
		count.WriteRight(count.W, 0, c.Label().Text(fmt.Sprint(chain.Done)))
		meter.Meter(Progress{chain.Done, chain.Total}.Share(), c.Fade(style.FG, 0.55))
		if i < len(traces) {
			length := float64(len(traces[i])) * max(float64(chain.Total)/float64(max(chain.Done, 1)), 1) // the draws may be thinned
			trace(plot.NewChart(body, plot.Axes{X: plot.Range{High: length}, Y: span, HideX: true, HideY: true}), traces[i], style)
		}
	}
}

// trace plots evenly spaced draws of a chain, against the draw's number.
func trace(chart plot.Chart, values []float64, style plot.Style) {
	step := max(int(chart.X.Width())/max(2*chart.Area.W, 1), 1)
	var xs, ys []float64
	for i := 0; i < len(values); i += step {
		xs, ys = append(xs, float64(i)), append(ys, values[i])
	}
	chart.Line(xs, ys, style)
}
