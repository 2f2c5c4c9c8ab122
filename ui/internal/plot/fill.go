package plot

import (
	"cmp"
	"math"
	"slices"

	"github.com/NimbleMarkets/ntcharts/canvas/runes"

	"unblend/themes"
)

// Band shades the space between two curves over increasing xs. Each cell is tinted by how much of it is covered;
// where there are no tints, the edges are dotted wherever they are a row apart.
func (ch Chart) Band(xs, low, high []float64, color themes.Color) {
	ch.tint(xs, low, high, color, 3)
}

// Under tints the space between a curve and zero, where there are tints.
func (ch Chart) Under(xs, ys []float64, color themes.Color) {
	if ch.Area.Shaded() {
		ch.tint(xs, make([]float64, len(ys)), ys, color, 1)
	}
}

// tint passes over cells with fewer than least of their four rows of dots covered.
func (ch Chart) tint(xs, low, high []float64, color themes.Color, least float64) {
	area, n := ch.Area, min(len(xs), len(low), len(high))
	for column := range area.W {
		x, _ := ch.At(column, 0)
		i, _ := slices.BinarySearch(xs[:n], x)
		if i == 0 || i == n {
			continue
		}
		t := (x - xs[i-1]) / (xs[i] - xs[i-1])
		_, top := ch.dot(x, high[i-1]+t*(high[i]-high[i-1]))
		_, bottom := ch.dot(x, low[i-1]+t*(low[i]-low[i-1]))
		if !area.Shaded() {
			if bottom-top >= 4 {
				ch.setDot(float64(2*column), top, area.Fade(color, 0.5))
				ch.setDot(float64(2*column), bottom, area.Fade(color, 0.5))
			}
			continue
		}
		for row := range area.H {
			covered := math.Round(min(bottom, float64(4*row)+3.5) - max(top, float64(4*row)-0.5))
			if style := &area.at(column, row).style; covered >= least {
				style.BG = cmp.Or(style.BG, area.Paper).Mix(color, 0.035*covered)
			}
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
			block, ink := runes.LowerBlockElementFromFloat64(min(rows-float64(row), 1)), style(x)
			if block == runes.FullBlock && ch.Area.Shaded() && ch.Area.Glyphs != themes.ASCII {
				ink.BG = ink.FG // many fonts leave a gap between blocks
			}
			ch.Area.Set(column, ch.Area.H-1-row, block, ink)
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
