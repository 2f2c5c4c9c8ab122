package studycmd

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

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
	each := (min(width-1, across*chartWidest) - chartGap*(across-1)) / across
	for row := range slices.Chunk(charts, across) {
		var blocks []string
		for _, c := range row {
			blocks = append(blocks, lipgloss.NewStyle().MarginRight(chartGap).Render(c.view(look, each)))
		}
		text := lipgloss.JoinHorizontal(lipgloss.Top, blocks...)
		if console.New(w).Width == 0 {
			text = ansi.Strip(text)
		}
		fmt.Fprintln(w)
		for line := range strings.Lines(text) {
			fmt.Fprintln(w, strings.TrimRight(line, " \n"))
		}
	}
	return nil
}

func (c chart) view(look *plot.Look, width int) string {
	heading, legend := look.Bold.Render(c.title), ""
	if c.unit != "" {
		heading += look.Label.Render(" (" + c.unit + ")")
	}
	area := plot.NewChart(look, width, chartRows-1, plot.Axes{X: plot.Range{Low: c.x[0], High: c.x[1]}, Y: plot.Range{Low: c.y[0], High: c.y[1]}, XLabel: c.xLabel, Gutter: 3})
	for _, s := range c.series {
		if key := s.draw(area); s.label != "" && key != "" {
			legend += " " + key + look.Label.Render(" "+s.label)
		}
	}
	if room := width - lipgloss.Width(heading); lipgloss.Width(legend) <= room {
		heading += lipgloss.PlaceHorizontal(room, lipgloss.Right, legend)
	}
	return lipgloss.JoinVertical(lipgloss.Left, ansi.Truncate(heading, width, ""), area.Render())
}

// draw draws a series, and returns its symbol if it needs one in a legend.
func (s series) draw(area *plot.Chart) (key string) {
	look := area.Look
	color, marker := look.Accent, look.Glyphs.Marker(0)
	switch s.role {
	case guide:
		area.Dotted(s.x, s.y, look.Label)
	case bars:
		area.Bars(area.X, s.y, func(float64) lipgloss.Style { return look.Ink(color) })
	case aside, points:
		if s.role == aside {
			color = look.Warning
		}
		ink := look.Ink(color)
		for i := range s.x {
			area.Dot(s.x[i], s.y[i], ink)
		}
		if look.Colored() {
			key = ink.Render(string(marker))
		}
	case measured, published:
		if s.role == published {
			color, marker = look.Lensed, look.Glyphs.Marker(1)
		}
		for i := range s.x {
			area.ErrorBar(s.x[i], s.low[i], s.high[i], look.Fade(color, 0.6))
			area.Mark(s.x[i], s.y[i], marker, look.Ink(color))
		}
		key = look.Ink(color).Render(string(marker))
	case curve:
		area.Line(s.x, s.y, look.Ink(color))
	}
	return key
}
