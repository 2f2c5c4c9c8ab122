package plot

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/NimbleMarkets/ntcharts/canvas/graph"
	"github.com/charmbracelet/lipgloss"

	"unblend/themes"
)

// Band shades the space between two curves over increasing xs. Each cell is tinted by how much of it is covered;
// where there are no tints, the edges are dotted wherever they are a row apart.
func (ch *Chart) Band(xs, low, high []float64, color themes.Color) {
	const least = 2 // of a cell's four rows of dots
	n, edge := min(len(xs), len(low), len(high)), ch.Look.Fade(color, 0.5)
	for column := ch.Area.Min.X; column < ch.Area.Max.X; column++ {
		x, _ := ch.At(image.Pt(column, 0))
		i, _ := slices.BinarySearch(xs[:n], x)
		if i == 0 || i == n {
			continue
		}
		t := (x - xs[i-1]) / (xs[i] - xs[i-1])
		a, b := low[i-1]+t*(low[i]-low[i-1]), high[i-1]+t*(high[i]-high[i-1])
		_, top := ch.dot(x, b)
		_, bottom := ch.dot(x, a)
		top, bottom = min(top, bottom), max(top, bottom)
		if !ch.Look.Shaded() {
			if bottom-top >= 4 {
				ch.Dot(x, a, edge)
				ch.Dot(x, b, edge)
			}
			continue
		}
		for row := range ch.Area.Dy() {
			if covered := math.Round(min(bottom, float64(4*row)+3.5) - max(top, float64(4*row)-0.5)); covered >= least {
				behind := &ch.tints[row*ch.Model.Width()+column]
				*behind = cmp.Or(*behind, ch.Look.Paper).Mix(color, 0.028*covered)
			}
		}
	}
}

// Bars draws bins of equal width over a range of x, rising from the foot of the chart. style is given each column's x.
func (ch *Chart) Bars(over Range, heights []float64, style func(x float64) lipgloss.Style) {
	rows := float64(ch.Area.Dy())
	for foot := image.Pt(ch.Area.Min.X, ch.Area.Max.Y-1); foot.X < ch.Area.Max.X; foot.X++ {
		x, _ := ch.At(foot)
		if bin := (x - over.Low) / over.Width() * float64(len(heights)); bin >= 0 && bin < float64(len(heights)) {
			if height := min((heights[int(bin)]-ch.Y.Low)/ch.Y.Width()*rows, rows); height >= 1.0/16 {
				graph.DrawColumnBottomToTop(&ch.Model.Canvas, foot, height, style(x))
			}
		}
	}
}

// Heat shades the area by level(x, y), which runs from 0 to 1: at two tints a cell, or by texture where there are no tints.
// The heatmap of ntcharts has one tint a cell, and shows nothing without colour.
func (ch *Chart) Heat(color themes.Color, level func(x, y float64) float64) {
	const shades = 12
	look, quarter := ch.Look, ch.Y.Width()/float64(4*ch.Area.Dy())
	tint := func(level float64) themes.Color {
		if !(level > 0) {
			return 0
		}
		return look.Paper.Mix(color, 0.1+0.9*math.Round(min(level, 1)*shades)/shades)
	}
	for row := range ch.Area.Dy() {
		for cell := image.Pt(ch.Area.Min.X, row); cell.X < ch.Area.Max.X; cell.X++ {
			x, y := ch.At(cell)
			upper, lower := level(x, y+quarter), level(x, y-quarter)
			switch mean := (upper + lower) / 2; {
			case !(mean > 0):
			case !look.Shaded() || look.Glyphs == themes.ASCII:
				ch.Set(cell, []rune("░▒▓█")[int(min(mean, 0.99)*4)], look.Ink(color))
			case upper > 0:
				ch.Set(cell, '▀', look.Ink(tint(upper)))
				ch.tints[row*ch.Model.Width()+cell.X] = tint(lower)
			default:
				ch.Set(cell, '▄', look.Ink(tint(lower)))
			}
		}
	}
}
