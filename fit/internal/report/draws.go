package report

import (
	"math"
	"slices"

	"unblend/fit/internal/infer/diag"
	"unblend/fit/internal/setting"
)

// Draws holds the posterior draws, without warm-up. It is read-only.
type Draws struct {
	// Names begins with "delay" and "ratio" (then "delay2", "ratio2", "delay3" and "ratio3" for four images),
	// and ends with "lp", the log density, and "divergent", which is 0 or 1.
	Names  []string
	Chains [][][]float64 // [chain][name][draw]; chains differ in length only while sampling
}

// Trace returns each chain's draws of one name, or nil if there is no such name.
func (d *Draws) Trace(name string) [][]float64 {
	if d == nil || !slices.Contains(d.Names, name) {
		return nil
	}
	column := slices.Index(d.Names, name)
	trace := make([][]float64, len(d.Chains))
	for c, chain := range d.Chains {
		if column < len(chain) {
			trace[c] = chain[column]
		}
	}
	return trace
}

// Column returns the draws of one name from all chains.
func (d *Draws) Column(name string) []float64 { return slices.Concat(d.Trace(name)...) }

// Summary gives quantiles and diagnostics. What cannot be worked out yet is 0.
func (d *Draws) Summary(name string) Summary {
	trace := slices.DeleteFunc(d.Trace(name), func(chain []float64) bool { return len(chain) == 0 })
	if len(trace) == 0 {
		return Summary{}
	}
	shortest := len(slices.MinFunc(trace, func(a, b []float64) int { return len(a) - len(b) }))
	for c := range trace {
		trace[c] = trace[c][:shortest]
	}
	s := diag.Summarise(trace)
	q := func(p float64) float64 { return Finite(s.Quantile(p)) }
	return Summary{
		Q025: q(0.025), Q16: q(0.16), Q50: q(0.5), Q84: q(0.84), Q975: q(0.975),
		ESS: math.Round(Finite(s.BulkESS)), TailESS: math.Round(Finite(s.TailESS)), RHat: Finite(s.RHat),
	}
}

// Quantiles summarises draws that no chain made. It sorts them.
func Quantiles(values []float64) Summary {
	slices.Sort(values)
	q := func(p float64) float64 { return Finite(diag.Quantile(values, p)) }
	return Summary{Q025: q(0.025), Q16: q(0.16), Q50: q(0.5), Q84: q(0.84), Q975: q(0.975)}
}

// Histogram counts draws in equal bins over a range that holds all but the farthest few.
type Histogram struct {
	Range  setting.Range
	Counts []int // empty when there are no draws
}

// Histogram bins the draws of one name.
func (d *Draws) Histogram(name string, bins int) Histogram {
	values := d.Column(name)
	if len(values) == 0 || bins < 1 {
		return Histogram{}
	}
	h := Histogram{Range: bulk(values), Counts: make([]int, bins)}
	for _, v := range values {
		if i, ok := bin(h.Range, v, bins); ok {
			h.Counts[i]++
		}
	}
	return h
}

// Density is a smoothed joint histogram.
type Density struct {
	X, Y   setting.Range
	Cells  [][]float64 // [y][x] from the low corner, with a maximum of 1; empty when there are no draws
	Levels [2]float64  // the cells at or above these hold 68% and 95% of the draws
}

// Density bins the draws of two names together.
func (d *Draws) Density(x, y string, nx, ny int) Density {
	xs, ys := d.Column(x), d.Column(y)
	if len(xs) == 0 || len(xs) != len(ys) || nx < 1 || ny < 1 {
		return Density{}
	}
	density := Density{X: bulk(xs), Y: bulk(ys), Cells: make([][]float64, ny)}
	cells := make([]float64, nx*ny)
	for k := range xs {
		i, okX := bin(density.X, xs[k], nx)
		j, okY := bin(density.Y, ys[k], ny)
		if okX && okY {
			cells[j*nx+i]++
		}
	}
	for j := range ny {
		density.Cells[j] = cells[j*nx : (j+1)*nx]
		blur(cells[j*nx:], nx, 1)
	}
	for i := range nx {
		blur(cells[i:], ny, nx)
	}
	if top := slices.Max(cells); top > 0 {
		for i := range cells {
			cells[i] /= top
		}
	}
	density.Levels = [2]float64{levelHolding(cells, 0.68), levelHolding(cells, 0.95)}
	return density
}

// blur smooths n strided cells by about 1/28 of their range, whatever n is.
func blur(cells []float64, n, stride int) {
	for range int(math.Round(2 * math.Pow(float64(n)/28, 2))) {
		before := cells[0]
		for i := range n {
			here := cells[i*stride]
			cells[i*stride] = (before + 2*here + cells[min(i+1, n-1)*stride]) / 4
			before = here
		}
	}
}

func levelHolding(cells []float64, share float64) float64 {
	var total, held float64
	for _, v := range cells {
		total += v
	}
	for _, v := range slices.Backward(slices.Sorted(slices.Values(cells))) {
		if held += v; held >= share*total {
			return v
		}
	}
	return 0
}

// bulk spans the values but for a few stragglers, which would squeeze the rest into one bin.
func bulk(values []float64) setting.Range {
	sorted := slices.Sorted(slices.Values(values))
	low, high := diag.Quantile(sorted, 0.005), diag.Quantile(sorted, 0.995)
	pad := 0.15 * (high - low)
	r := setting.Range{Low: max(sorted[0], low-pad), High: min(sorted[len(sorted)-1], high+pad)}
	if r.High <= r.Low {
		return setting.Range{Low: r.Low - 0.5, High: r.Low + 0.5}
	}
	return r
}

func bin(r setting.Range, v float64, bins int) (int, bool) {
	return min(int((v-r.Low)/(r.High-r.Low)*float64(bins)), bins-1), v >= r.Low && v <= r.High
}
