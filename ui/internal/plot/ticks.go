package plot

import (
	"math"
	"strconv"
)

// Range is the extent of an axis.
type Range struct{ Low, High float64 }

// Extent is the range of the finite values. With none it is empty, and grows by Include.
func Extent(series ...[]float64) Range {
	r := Range{math.Inf(1), math.Inf(-1)}
	for _, values := range series {
		r = r.Include(values...)
	}
	return r
}

// Include widens the range to hold the finite values.
func (r Range) Include(values ...float64) Range {
	for _, v := range values {
		if finite(v) {
			r = Range{min(r.Low, v), max(r.High, v)}
		}
	}
	return r
}

// Width is High − Low.
func (r Range) Width() float64 { return r.High - r.Low }

// Holds reports whether v is in the range.
func (r Range) Holds(v float64) bool { return v >= r.Low && v <= r.High }

// Pad adds a share of the width at each end.
func (r Range) Pad(share float64) Range {
	r = r.drawable()
	return Range{r.Low - share*r.Width(), r.High + share*r.Width()}
}

// drawable gives an empty, infinite or point-like range some width.
func (r Range) drawable() Range {
	switch size := max(math.Abs(r.Low), math.Abs(r.High)); {
	case !(size < 1e300) || r.Width() < 0:
		return Range{0, 1}
	case size < 1e-200:
		return Range{-1, 1}
	case r.Width() < 1e-10*size:
		return Range{r.Low - 0.001*size, r.High + 0.001*size}
	}
	return r
}

func finite(v float64) bool { return v-v == 0 }

type tick struct {
	value float64
	label string
}

// ticks returns multiples of 1, 2 or 5 times a power of ten, at most so many intervals apart.
func ticks(r Range, intervals int) []tick {
	rough := r.Width() / float64(max(intervals, 1))
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	switch lead := rough / step; {
	case lead > 5:
		step *= 10
	case lead > 2:
		step *= 5
	case lead > 1:
		step *= 2
	}
	return multiples(r, step, intervals)
}

func multiples(r Range, step float64, intervals int) (out []tick) {
	power := math.Floor(math.Log10(step) + 1e-3)
	if math.Abs(step/math.Pow(10, power)-2.5) < 0.1 {
		power-- // it has a second digit
	}
	for i := math.Ceil(r.Low/step - 1e-9); i*step <= r.High+1e-9*step && len(out) <= intervals+1; i++ {
		out = append(out, tick{i * step, tickLabel(i*step, int(power))})
	}
	return out
}

// evenTicks widens a range as little as it can so that round ticks fall on the centres of evenly spaced rows.
func evenTicks(r Range, rows int) (best Range, marks []tick) {
	best, least := r, 1.4*r.Width()
	decade := math.Pow(10, math.Floor(math.Log10(r.Width()))-1)
	for _, multiple := range [...]float64{1, 2, 2.5, 5, 10, 20, 25, 50} {
		step := multiple * decade
		if step > r.Width()/2 {
			break
		}
		for apart := math.Floor(step / r.Width() * float64(rows)); apart >= 2 && apart <= 5; apart-- {
			dot := step / apart / 4
			low := (4*math.Floor((r.Low/dot+1.5)/4) - 1.5) * dot
			wider := Range{low, low + dot*float64(4*rows-1)}
			if wider.High >= r.High && wider.Width() < least {
				best, marks = wider, multiples(wider, step, rows)
				least = 0.92 * wider.Width() // fewer ticks must save real room
			}
		}
	}
	return best, marks
}

func tickLabel(value float64, power int) string {
	if value == 0 {
		return "0"
	}
	switch size := math.Abs(value); {
	case size >= 1e9 || size < 1e-4:
		return strconv.FormatFloat(value, 'g', int(math.Floor(math.Log10(size)))-power+1, 64)
	case power >= 4 && size >= 1e6:
		return tickLabel(value/1e6, power-6) + "M"
	case power >= 4:
		return tickLabel(value/1e3, power-3) + "k"
	}
	return strconv.FormatFloat(value, 'f', max(-power, 0), 64)
}
