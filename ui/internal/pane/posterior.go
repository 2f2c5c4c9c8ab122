package pane

import (
	"fmt"
	"slices"
	"strings"

	"unblend/fit"
	"unblend/ui/internal/plot"
)

// Posterior shows the joint density of delay and ratio, the modes, and any one parameter closely.
type Posterior struct {
	cursor    int
	scroll    Scroll
	marginals marginals
	densities memo[grid, fit.Density]
}

type grid struct{ image, nx, ny int }

func parameters(s *Subject) []string {
	if draws := s.Fit().draws(); draws != nil {
		return slices.DeleteFunc(slices.Clone(draws.Names), func(name string) bool { return name == "divergent" })
	}
	return nil
}

// Move chooses another parameter, going round the ends: the log density is one step up from the delay.
func (p *Posterior) Move(s *Subject, by int) {
	if n := len(parameters(s)); n > 0 {
		p.cursor = ((min(p.cursor, n-1)+by)%n + n) % n
	}
}

// Draw shows the list of parameters, the chosen one, and the joint density.
func (p *Posterior) Draw(c plot.Canvas, s *Subject) {
	if withoutDraws(c, s, "its posterior appears") {
		return
	}
	f, names := s.Fit(), parameters(s)
	if len(names) == 0 {
		notice(c, line{c.Label().Text("There are no draws yet.")})
		return
	}
	cursor := min(p.cursor, len(names)-1)
	name := names[cursor]
	list, rest := c.CutLeft(min(max(c.W*2/9+1, 21), c.W/3, 26), 2)
	p.list(list, s, names, cursor)

	parts := rest.Columns(2, 3)
	histogram, traces := parts[0].CutTop((c.H + 2) / 2)
	p.marginals.draw(histogram, s, f, name, plot.Range{}, "")
	p.traces(traces, f, name)
	image, _, _ := imageParameter(name)
	p.joint(modes(parts[1], f), s, image)
}

func (p *Posterior) list(c plot.Canvas, s *Subject, names []string, cursor int) {
	f := s.Fit()
	p.scroll.follow(cursor, len(names), c)
	for y := 0; y < c.H && p.scroll.top+y < len(names); y++ {
		row, name := c.Sub(0, y, c.W-1, 1), names[p.scroll.top+y]
		text, _ := symbol(name, f.draws())
		end := row.Write(1, 0, plot.Plain(text))
		if f.Live == nil && p.marginals.unmeasured(s, f, name) == "" {
			q := p.marginals.summary(f, name)
			if median := fmt.Sprintf("%.*f ", decimals(q.Q84-q.Q50), q.Q50); end+len(median) < row.W {
				row.WriteRight(row.W, 0, c.Label().Text(median))
			}
		}
		if p.scroll.top+y == cursor {
			row.Highlight()
		}
	}
}

func (p *Posterior) traces(c plot.Canvas, f *Fit, name string) {
	head, body := c.CutTop(1)
	q, chains := p.marginals.summary(f, name), f.draws().Trace(name)
	end := head.Write(0, 0, c.Label().Text(fmt.Sprintf("R-hat %.3f  ESS %.0f", q.RHat, q.ESS)))
	if tail := fmt.Sprintf(", tail %.0f", q.TailESS); end+len(tail) <= head.W {
		head.Write(end, 0, c.Label().Text(tail))
	}
	longest := 0
	for _, chain := range chains {
		longest = max(longest, len(chain))
	}
	chart := plot.NewChart(body, plot.Axes{X: plot.Range{High: float64(longest)}, Y: plot.Extent(chains...), HideX: true})
	// A cell has one colour, so the chains take turns to lie on top.
	step := max(longest/max(4*chart.Area.W, 1), 1)
	for i := 0; i < longest; i += step {
		for k := range chains {
			if chain := (k + i*chart.Area.W/longest) % len(chains); i < len(chains[chain]) {
				chart.Dot(float64(i), chains[chain][i], plot.Ink(c.SeriesColor(chain)))
			}
		}
	}
}

// modes lists separate solutions at the foot of c, and returns the room that is left.
func modes(c plot.Canvas, f *Fit) plot.Canvas {
	if f.Live != nil || len(f.Result.Modes) < 2 {
		return c
	}
	rest, foot := c.CutTop(c.H - min(len(f.Result.Modes), c.H/2))
	for i, mode := range f.Result.Modes {
		foot.Write(0, i, modeLine(c.Look, i, mode)...)
	}
	return rest
}

func modeLine(look *plot.Look, i int, mode fit.Mode) line {
	join := func(format string, values []float64) string {
		return strings.Trim(strings.ReplaceAll(fmt.Sprintf(format, values), " ", ", "), "[]")
	}
	return line{bold.Text(string('A' + rune(i))), plot.Plain(fmt.Sprintf(" %3.0f%%", 100*mode.Share)),
		look.Label().Text(" near " + join("%.0f", mode.Delays) + " d, μ " + join("%.1f", mode.Ratios))}
}

func (p *Posterior) joint(c plot.Canvas, s *Subject, image int) {
	f := s.Fit()
	delay, ratio := imageNames(image)
	head, body := c.CutTop(1)
	size := grid{image, max(body.W-5, 1), max(2*(body.H-2), 1)}
	d := p.densities.get(f.draws(), size, func() fit.Density { return f.draws().Density(delay, ratio, size.nx, size.ny) })
	if len(d.Cells) == 0 {
		notice(c, hinted(c.Look, "One image has no delay. [6] says what is ruled out."))
		return
	}
	x, _ := symbol(delay, f.draws())
	y, _ := symbol(ratio, f.draws())
	head.Write(0, 0, bold.Text(y+" against "+x), c.Label().Text("  68%, 95%"))
	chart := plot.NewChart(body, plot.Axes{X: plot.Range(d.X), Y: plot.Range(d.Y), XLabel: "d", Gutter: 4})
	bin := func(v float64, r fit.Range, n int) int {
		return max(min(int((v-r.Low)/(r.High-r.Low)*float64(n)), n-1), 0)
	}
	chart.Heat(p.marginals.color(c.Look, s, f, delay), func(x, y float64) float64 {
		switch density := d.Cells[bin(y, d.Y, size.ny)][bin(x, d.X, size.nx)]; {
		case density >= d.Levels[0]:
			return 0.5 + 0.5*density
		case density >= d.Levels[1]:
			return 0.22
		}
		return 0
	})
	if f.Live == nil && len(f.Result.Modes) > 1 {
		for i, mode := range f.Result.Modes {
			if image < min(len(mode.Delays), len(mode.Ratios)) {
				chart.Mark(mode.Delays[image], mode.Ratios[image], 'A'+rune(i), bold)
			}
		}
	}
}
