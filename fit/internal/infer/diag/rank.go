package diag

import (
	"math"
	"slices"
	"sort"
	"sync/atomic"
)

// draw is a value and its place in the split chains, laid end to end.
type draw struct {
	value float64
	place int
}

// ranking holds chains cut in halves. The middle draw of an odd chain is in sorted alone.
type ranking struct {
	sorted []float64
	order  []draw // empty where no diagnostic is defined
	length int    // of a half
}

func rank(chains [][]float64) ranking {
	n := shortest(chains)
	r := ranking{length: n / 2, sorted: make([]float64, 0, n*len(chains))}
	all, usable := make([]draw, 0, n*len(chains)), r.length >= 2
	for c, chain := range chains {
		for i, v := range chain[:n] {
			place := 2*c*r.length + i
			if n%2 == 1 && i == r.length {
				place = -1
			} else if i > r.length {
				place -= n % 2
			}
			all = append(all, draw{v, place})
			usable = usable && math.Abs(v) <= math.MaxFloat64
		}
	}
	all = sortDraws(all)
	for _, d := range all {
		r.sorted = append(r.sorted, d.value)
	}
	if usable && r.sorted[0] < r.sorted[len(all)-1] {
		r.order = slices.DeleteFunc(all, func(d draw) bool { return d.place < 0 })
	}
	return r
}

// sortDraws is a radix sort on the bits of the values: several times faster here than comparing.
func sortDraws(from []draw) []draw {
	key := func(d draw) uint64 {
		bits := math.Float64bits(d.value)
		return bits ^ (uint64(int64(bits)>>63) | 1<<63)
	}
	to := make([]draw, len(from))
	for shift := 0; shift < 64; shift += 8 {
		var next [256]int
		for _, d := range from {
			next[byte(key(d)>>shift)]++
		}
		total := 0
		for i, count := range next {
			next[i], total = total, total+count
		}
		for _, d := range from {
			digit := byte(key(d) >> shift)
			to[next[digit]] = d
			next[digit]++
		}
		from, to = to, from
	}
	return from
}

// folded orders the draws by their distance from the median, merging outward from it.
func (r ranking) folded() []draw {
	median := Quantile(r.sorted, 0.5)
	up := sort.Search(len(r.order), func(i int) bool { return r.order[i].value >= median })
	down := up - 1
	out := make([]draw, len(r.order))
	for i := range out {
		if down < 0 || up < len(r.order) && r.order[up].value-median < median-r.order[down].value {
			out[i] = draw{r.order[up].value - median, r.order[up].place}
			up++
		} else {
			out[i] = draw{median - r.order[down].value, r.order[down].place}
			down--
		}
	}
	return out
}

// scores replaces each draw by the normal quantile of its rank. Ties share their mean rank.
func (r ranking) scores(order []draw) [][]float64 {
	if len(order) == 0 {
		return nil
	}
	out, table := make([]float64, len(order)), normalScores(len(order))
	for first := 0; first < len(order); {
		last := first
		for last+1 < len(order) && order[last+1].value == order[first].value {
			last++
		}
		score := table[first]
		if last > first {
			score = normalScore(float64(first+last)/2, len(order))
		}
		for ; first <= last; first++ {
			out[order[first].place] = score
		}
	}
	return slices.Collect(slices.Chunk(out, r.length))
}

// below marks with 1 the draws up to a quantile.
func (r ranking) below(p float64) [][]float64 {
	if len(r.order) == 0 {
		return nil
	}
	out, limit := make([]float64, len(r.order)), Quantile(r.sorted, p)
	for _, d := range r.order {
		if d.value > limit {
			break
		}
		out[d.place] = 1
	}
	return slices.Collect(slices.Chunk(out, r.length))
}

// lastScores serves the next call too: every parameter of a fit has the same number of draws.
var lastScores atomic.Pointer[[]float64]

func normalScores(n int) []float64 {
	if table := lastScores.Load(); table != nil && len(*table) == n {
		return *table
	}
	table := make([]float64, n)
	for i := range table {
		table[i] = normalScore(float64(i), n)
	}
	lastScores.Store(&table)
	return table
}

// normalScore uses Blom's offset, with ranks from zero.
func normalScore(rank float64, n int) float64 {
	return math.Sqrt2 * math.Erfinv(2*(rank+0.625)/(float64(n)+0.25)-1)
}
