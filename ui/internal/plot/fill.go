package plot

import (
	"math"
	"slices"

	"github.com/NimbleMarkets/ntcharts/canvas/runes"

	"unblend/themes"
)

// Band fills the space between two curves over increasing xs with dots. Draw it before the lines that cross it.
func (ch Chart) Band(xs, low, high []float64, style Style) {
	n := min(len(xs), len(low), len(high))
	for dx := 0.0; dx < float64(2*ch.Area.W); dx++ {
		x := ch.X.Low + ch.X.Width()*dx/float64(2*ch.Area.W-1)
		i, _ := slices.BinarySearch(xs[:n], x)
		if i == 0 || i == n {
			continue
		}
		t := (x - xs[i-1]) / (xs[i] - xs[i-1])
		_, top := ch.dot(x, high[i-1]+t*(high[i]-high[i-1]))
		_, bottom := ch.dot(x, low[i-1]+t*(low[i]-low[i-1]))
		for dy := max(math.Round(top), 0); dy <= min(math.Round(bottom), float64(4*ch.Area.H)); dy++ {
			ch.setDot(dx, dy, style)
		}
	}
}

// Bars draws bins of equal width over a range of x, rising from the foot of the chart. style is given each column's x.
func (ch Chart) Bars(over Range, heights []float64, style func(x float64) Style) {
	for column := range ch.Area.W {
		x, _ := ch.At(column, 0)
		bin := (x - over.Low) / over.Width() * float64(len(heights))
		if !(bin >= 0 && bin < float64(len(heights))) {
			continue
		}
		rows := (heights[int(bin)] - ch.Y.Low) / ch.Y.Width() * float64(ch.Area.H)
		for row := 0; row < ch.Area.H && rows-float64(row) >= 1.0/16; row++ {
			ch.Area.Set(column, ch.Area.H-1-row, runes.LowerBlockElementFromFloat64(min(rows-float64(row), 1)), style(x))
		}
	}
}

// Heat shades the area by level(x, y), which runs from 0 to 1: at two tints a cell, or by texture where there are no tints.
func (ch Chart) Heat(color themes.Color, level func(x, y float64) float64) {
	area := ch.Area
	quarter := ch.Y.Width() / float64(4*area.H)
	tint := func(level float64) themes.Color {
		if !(level > 0) {
			return 0
		}
		return area.Paper.Mix(color, 0.1+0.9*min(level, 1))
	}
	for row := range area.H {
		for column := range area.W {
			x, y := ch.At(column, row)
			upper, lower := level(x, y+quarter), level(x, y-quarter)
			switch mean := (upper + lower) / 2; {
			case !(mean > 0):
			case !area.Shaded() || area.Glyphs == themes.ASCII:
				area.Set(column, row, []rune("░▒▓█")[int(min(mean, 0.99)*4)], Ink(color))
			case upper > 0:
				area.Set(column, row, '▀', Style{FG: tint(upper), BG: tint(lower)})
			default:
				area.Set(column, row, '▄', Ink(tint(lower)))
			}
		}
	}
}

// Meter fills the first row of the canvas with a progress bar.
func (c Canvas) Meter(share float64, style Style) {
	for x := range c.W {
		if float64(x)+0.5 <= share*float64(c.W) {
			c.Set(x, 0, '━', style)
		} else {
			c.Set(x, 0, '─', c.Rule())
		}
	}
}
