package kernel

import "unblend/fit/internal/kernel/layout"

// Triangle is a lower triangular matrix L, packed for fast products with vectors.
// The vectors must have the Padded length, and end in zeros.
type Triangle struct {
	path *path
	// A panel holds the entries that give eight neighbouring results, without the rows of zeros.
	plain, transposed [][]float64
}

// Padded rounds a length up to whole panels.
func Padded(n int) int { return roundUp(n, layout.Panel) }

// NewTriangle packs the entries of an n×n matrix on and below its diagonal.
func NewTriangle(n int, at func(i, j int) float64) *Triangle {
	pack := func(from, to int, index func(row, lane int) (i, j int)) []float64 {
		out := Aligned((to - from) * layout.Panel)
		for k := range out {
			if i, j := index(from+k/layout.Panel, k%layout.Panel); j <= i && i < n {
				out[k] = at(i, j)
			}
		}
		return out
	}
	t := &Triangle{path: chosen}
	for first := 0; first < n; first += layout.Panel {
		t.plain = append(t.plain, pack(0, first+layout.Panel, func(row, lane int) (int, int) { return first + lane, row }))
		t.transposed = append(t.transposed, pack(first, Padded(n), func(row, lane int) (int, int) { return row, first + lane }))
	}
	return t
}

// Mul writes Lv.
func (t *Triangle) Mul(out, v []float64) {
	for i, rows := range t.plain {
		t.path.combine((*[layout.Panel]float64)(out[i*layout.Panel:]), rows, v[:len(rows)/layout.Panel])
	}
}

// MulTransposed writes Lᵀv.
func (t *Triangle) MulTransposed(out, v []float64) {
	for i, rows := range t.transposed {
		t.path.combine((*[layout.Panel]float64)(out[i*layout.Panel:]), rows, v[i*layout.Panel:][:len(rows)/layout.Panel])
	}
}

// combineGo writes the weighted sum of a panel's rows.
func combineGo(out *[layout.Panel]float64, rows, weights []float64) {
	var s0, s1, s2, s3, s4, s5, s6, s7 float64
	for i, w := range weights {
		r := (*[layout.Panel]float64)(rows[i*layout.Panel:])
		s0, s1, s2, s3 = s0+w*r[0], s1+w*r[1], s2+w*r[2], s3+w*r[3]
		s4, s5, s6, s7 = s4+w*r[4], s5+w*r[5], s6+w*r[6], s7+w*r[7]
	}
	*out = [layout.Panel]float64{s0, s1, s2, s3, s4, s5, s6, s7}
}
