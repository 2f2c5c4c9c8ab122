package pane

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"unblend/fit"
	"unblend/ui/internal/plot"
)

// Sampling shows the chains at work, and the delays and ratios as they take shape.
type Sampling struct {
	marginals marginals
}

// View puts the chains beside the histograms, or above them in a pane that is narrow and tall.
func (p *Sampling) View(a Area, s *Subject) string {
	if why := withoutDraws(a, s, "the chains run"); why != "" {
		return why
	}
	state := p.marginals.state(s.Fit())
	names, share := leading(state.Draws), a.W*2/5
	if len(names) > 2 {
		share = a.W / 3 // a quad has three columns of histograms
	}
	if a.W < 84 && a.H >= 14 {
		top := a.rows(min(len(state.Chains)+2, a.H/2))
		return Stack(chainsView(top, s, state), p.histograms(a.rows(a.H-top.H), s, names))
	}
	left := a.Sized(max(share, min(a.W/2-4, 36)), a.H)
	return beside(2, chainsView(left, s, state), p.histograms(a.Sized(a.W-left.W-2, a.H), s, names))
}

func (p *Sampling) histograms(a Area, s *Subject, names []string) string {
	const leastRows = 5
	if len(names) > 2 && a.H < 2*leastRows {
		names = []string{names[0], names[2], names[4]} // only the delays
	}
	count := min(len(names), 3)
	column, blocks := a.columns(count, 2), make([]string, count)
	for i := range blocks {
		own := names[i*len(names)/count : (i+1)*len(names)/count]
		for _, name := range own {
			blocks[i] = Stack(blocks[i], p.marginals.view(column.rows(a.H/len(own)), s, s.Fit(), name, plot.Range{}, ""))
		}
	}
	return beside(2, blocks...)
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
func (m *marginals) state(f *Fit) fit.Snapshot {
	if f.Live != nil {
		return *f.Live
	}
	state := fit.Snapshot{Phase: "done", Draws: f.Result.Draws, ESS: m.summary(f, leading(f.draws())[0]).ESS}
	if q := f.Result.Quality; q != nil {
		state.RHat, state.Divergences = q.RHat, q.Divergences
	}
	for _, chain := range state.Draws.Trace("lp") {
		state.Chains = append(state.Chains, fit.ChainState{Phase: "done", Done: len(chain), Total: len(chain)})
	}
	return state
}

const enoughESS = 400 // 100 for each of the usual four chains

func health(a Area, s *Subject, state fit.Snapshot) string {
	if state.RHat == 0 {
		return a.Label.Render(state.Phase)
	}
	gauges := []string{
		a.gauge("R-hat", fmt.Sprintf("%.3f", state.RHat), state.RHat < number(s.Settings, "rhat")),
		a.gauge("ESS", fmt.Sprintf("%.0f", state.ESS), state.ESS >= enoughESS),
		a.gauge("divergent", fmt.Sprint(state.Divergences), state.Divergences == 0),
	}
	if line := strings.Join(gauges, "  "); lipgloss.Width(line) <= a.W {
		return line
	}
	return Stack(fitting(a.W, "  ", gauges[:2]...), gauges[2])
}

// chainsView fills the area with the diagnostics, and each chain's progress beside its trace of the delay.
func chainsView(a Area, s *Subject, state fit.Snapshot) string {
	head := health(a, s, state)
	blocks, body := []string{head}, a.rows(a.H-lipgloss.Height(head))
	traces := state.Draws.Trace(leading(state.Draws)[0])
	row, span := body.rows(max(body.H/max(len(state.Chains), 1), 1)), plot.Extent(traces...)
	for i, chain := range state.Chains {
		if i == body.H-1 && len(state.Chains) > body.H {
			blocks = append(blocks, a.Label.Render(fmt.Sprintf("and %d more", len(state.Chains)-i)))
			break
		}
		if state.Phase == "stopped" {
			chain.Phase = state.Phase
		}
		block := chainProgress(row, i, chain)
		if i < len(traces) {
			block = beside(1, block, trace(row.Sized(row.W-lipgloss.Width(block)-1, row.H), i, chain, traces[i], span))
		}
		blocks = append(blocks, block)
	}
	return a.Fill(Stack(blocks...))
}

func chainProgress(a Area, i int, chain fit.ChainState) string {
	const meterWidth, leastTrace = 8, 12
	digits, color := max(len(fmt.Sprint(chain.Total)), 4), a.SeriesColor(i)
	phase := a.Label
	if chain.Phase == "stopped" {
		phase = a.Ink(a.Warning)
	}
	line := a.Ink(color).Bold(true).Render(fmt.Sprint(i+1)) + phase.Render(fmt.Sprintf(" %-8s %*d", chain.Phase, digits, chain.Done))
	meter := func(width int) string {
		return a.Sized(width, 1).meter(Progress{chain.Done, chain.Total}.Share(), a.Fade(color, 0.55))
	}
	switch width := lipgloss.Width(line); {
	case a.H > 1:
		return a.Sized(width, a.H).Fill(Stack(line, "  "+meter(width-2)))
	case a.W >= width+meterWidth+leastTrace:
		return line + " " + meter(meterWidth)
	}
	return line
}

// trace plots evenly spaced draws of a chain, against the draw's number.
func trace(a Area, i int, chain fit.ChainState, values []float64, span plot.Range) string {
	// The draws may be thinned. Those of a long run get a third of the width from the start.
	length := float64(len(values)) * min(max(float64(chain.Total)/float64(max(chain.Done, 1)), 1), 3)
	chart := a.chart(plot.Axes{X: plot.Range{High: length}, Y: span, HideX: true, HideY: true})
	var xs, ys []float64
	for k := 0; k < len(values); k += max(int(length)/max(2*a.W, 1), 1) {
		xs, ys = append(xs, float64(k)), append(ys, values[k])
	}
	chart.Line(xs, ys, a.Ink(a.SeriesColor(i)))
	return chart.Render()
}
