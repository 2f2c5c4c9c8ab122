package studycmd

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"unblend/ui/internal/console"
	"unblend/ui/internal/plot"
	"unblend/ui/internal/term"
)

const (
	chartRows   = 13
	chartLeast  = 38 // columns
	chartWidest = 60
	chartGap    = 3
)

func printCharts(w io.Writer, charts []chart) error {
	file, _ := w.(*os.File)
	look, width, err := term.Output(file)
	if err != nil {
		return err
	}
	across := max(1, min(3, (width+chartGap)/(chartLeast+chartGap)))
	if across == 3 && len(charts) == 4 {
		across = 2
	}
	for row := range slices.Chunk(charts, across) {
		canvas := plot.New(min(width-1, across*chartWidest), chartRows, look)
		for i, area := range canvas.Columns(across, chartGap)[:len(row)] {
			row[i].print(area)
		}
		text := canvas.String()
		if console.New(w).Width == 0 {
			text = canvas.Plain()
		}
		fmt.Fprintf(w, "\n%s\n", strings.TrimRight(text, "\n"))
	}
	return nil
}

func (c chart) print(canvas plot.Canvas) {
	heading, rest := canvas.CutTop(1)
	used := heading.Write(0, 0, plot.Style{Attr: plot.Bold}.Text(c.title))
	if c.unit != "" {
		used = heading.Write(used, 0, canvas.Label().Text(" ("+c.unit+")"))
	}
	area := plot.NewChart(rest, plot.Axes{X: plot.Range{Low: c.x[0], High: c.x[1]}, Y: plot.Range{Low: c.y[0], High: c.y[1]}, XLabel: c.xLabel, Gutter: 3})
	var legend []plot.Span
	for _, s := range c.series {
		if key := s.print(area); s.label != "" && key.Text != "" {
			legend = append(legend, plot.Plain(" "), key, canvas.Label().Text(" "+s.label))
		}
	}
	if used+canvas.Measure(legend...) <= heading.W {
		heading.WriteRight(heading.W, 0, legend...)
	}
}

// print draws a series, and returns its symbol if it needs one in a legend.
func (s series) print(area plot.Chart) (key plot.Span) {
	look := area.Area.Look
	ink, marker := plot.Ink(look.SeriesColor(0)), look.Glyphs.Marker(0)
	switch s.role {
	case guide:
		area.Dotted(s.x, s.y, look.Label())
	case bars:
		area.Bars(area.X, s.y, func(float64) plot.Style { return ink })
	case aside, points:
		if s.role == aside {
			ink = plot.Ink(look.SeriesColor(2))
		}
		for i := range s.x {
			area.Dot(s.x[i], s.y[i], ink)
		}
		if look.Colored() {
			key = ink.Text(string(marker))
		}
	case measured, published:
		if s.role == published {
			ink, marker = plot.Ink(look.SeriesColor(1)), look.Glyphs.Marker(1)
		}
		for i := range s.x {
			area.ErrorBar(s.x[i], s.low[i], s.high[i], look.Fade(ink.FG, 0.6))
			area.Mark(s.x[i], s.y[i], marker, ink)
		}
		key = ink.Text(string(marker))
	case curve:
		area.Line(s.x, s.y, ink)
	}
	return key
}
