package kernel

import "unblend/fit/internal/kernel/layout"

// Matrix is a square of up to 16 rows. The entries not in use must hold zeros.
type Matrix = [layout.Square]Row

var identity = func() (m Matrix) {
	for i := range m {
		m[i][i] = 1
	}
	return m
}()

// Invert replaces the leading n×n part of a positive definite matrix by its inverse, and returns the log of its
// determinant, which is NaN if it was not positive definite.
func Invert(m *Matrix, n int) float64 { return chosen.invert(m, n) }

func (p *path) invert(m *Matrix, n int) float64 {
	var pivots Row
	p.sweep(m, n, &pivots)
	product := 1.0
	for _, pivot := range pivots[:n] {
		if !(pivot > 0) {
			return Log1(-1)
		}
		product *= pivot
	}
	return Log1(product)
}

func sweepGo(m *Matrix, n int, pivots *Row) {
	for k := range n {
		pivots[k] = m[k][k]
		own, inverse := m[k][:n], 1/m[k][k]
		own[k] = 1
		for j := range own {
			own[j] *= inverse
		}
		for i := range n {
			if i == k {
				continue
			}
			row, factor := m[i][:n], m[i][k]
			row[k] = 0
			for j, v := range own {
				row[j] -= factor * v
			}
		}
	}
}

// AddCross adds AᵀB to out, for the first rows columns of A. The rest of A's columns must hold zeros.
func AddCross(out *Matrix, a, b []Row, rows int) { chosen.addCross(out, a, b[:len(a)], rows) }

func (p *path) addCross(out *Matrix, a, b []Row, rows int) {
	if p.lanes == 1 || len(a) == 0 {
		for n := range a {
			for i, factor := range a[n][:rows] {
				for j, v := range &b[n] {
					out[i][j] += factor * v
				}
			}
		}
		return
	}
	for j := 0; j < layout.Square; j += 2 * p.lanes {
		for i := 0; i < rows; i += layout.TileRows {
			p.addTile(&out[i][j], &a[0][i], 1, layout.Square, &b[0][j], len(a))
		}
	}
}

// AddRows adds to out the sum of some rows, each times its weight.
func AddRows(out *Row, weights []float64, rows []Row) {
	chosen.addRows(out, weights, rows[:len(weights)])
}

func addRowsGo(out *Row, weights []float64, rows []Row) {
	for n, w := range weights {
		for k, v := range &rows[n] {
			out[k] += w * v
		}
	}
}

// AddScaled adds the first n rows of a matrix, times a factor, to out. The two may be the same.
func AddScaled(out *Matrix, factor float64, m *Matrix, n int) { chosen.addScaled(out, factor, m, n) }

func addScaledGo(out *Matrix, factor float64, m *Matrix, n int) {
	for i := range n {
		for k, v := range &m[i] {
			out[i][k] += factor * v
		}
	}
}

// Sandwich multiplies each entry of the first n rows by the scales of its row and its column.
func Sandwich(m *Matrix, scales *Row, n int) { chosen.sandwich(m, scales, n) }

func sandwichGo(m *Matrix, scales *Row, n int) {
	for i, scale := range scales[:n] {
		for k, other := range scales {
			m[i][k] *= scale * other
		}
	}
}

// Residuals sets out to y − Φa.
func Residuals(out, y []float64, design []Row, a *Row) {
	for i := range design {
		r := &design[i]
		out[i] = y[i] - (r[0]*a[0] + r[1]*a[1] + r[2]*a[2] + r[3]*a[3]) - (r[4]*a[4] + r[5]*a[5] + r[6]*a[6] + r[7]*a[7]) -
			(r[8]*a[8] + r[9]*a[9] + r[10]*a[10] + r[11]*a[11]) - (r[12]*a[12] + r[13]*a[13] + r[14]*a[14] + r[15]*a[15])
	}
}
