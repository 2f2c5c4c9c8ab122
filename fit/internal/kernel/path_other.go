//go:build !amd64

package kernel

import "unblend/fit/internal/kernel/layout"

func available() []*path { return []*path{portable} }

func (*path) expVectors(_, _ []float64) int { return 0 }
func (*path) logVectors(_, _ []float64) int { return 0 }

func (*path) combine(out *[layout.Panel]float64, rows, weights []float64) {
	combineGo(out, rows, weights)
}

func (*path) addTile(_, _ *float64, _, _ int, _ *float64, _ int) { panic("kernel: no vector path") }

func (p *path) sweep(m *Matrix, n int, pivots *Row) { sweepGo(m, n, pivots) }

func (p *path) addRows(out *Row, weights []float64, rows []Row) { addRowsGo(out, weights, rows) }

func (p *path) addScaled(out *Matrix, factor float64, m *Matrix, n int) {
	addScaledGo(out, factor, m, n)
}

func (p *path) sandwich(m *Matrix, scales *Row, n int) { sandwichGo(m, scales, n) }

func (*path) addSplines(rows []Row, spots []Spot, table []Piece, scales *Row) {
	addSplinesGo(rows, spots, table, scales)
}

func (*path) dotSplines(rows []Row, spots []Spot, table []Piece, scales, sums *Row) {
	dotSplinesGo(rows, spots, table, scales, sums)
}

func (*path) read(c *Clock, out []Ages, times []float64) { readGo(c, out, times) }
