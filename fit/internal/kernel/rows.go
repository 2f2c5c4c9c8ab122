package kernel

import "unblend/fit/internal/kernel/layout"

// Row is one row of a design matrix with up to 16 columns. Those not in use must hold zeros.
type Row = [layout.Square]float64

// Gram sets the lower triangle of g to ΦᵀΦ, and h to Φᵀy, over the first columns. It may write the rest of both too.
func Gram(design []Row, y []float64, columns int, g *[layout.Square]Row, h *Row) {
	chosen.gramRows(design, y[:len(design)], columns, g, h)
}

// Transform sets out to ΦM + yvᵀ, over the first columns. The rest of M and v must hold zeros.
func Transform(out, design []Row, y []float64, columns int, m *[layout.Square]Row, v *Row) {
	chosen.transformRows(out[:len(design)], design, y[:len(design)], columns, m, v)
}

func (p *path) gramRows(design []Row, y []float64, columns int, g *[layout.Square]Row, h *Row) {
	if p.lanes == 1 || len(design) == 0 {
		gramRowsGo(design, y, columns, g, h)
		return
	}
	const tile = layout.TileRows
	clear(g[:roundUp(columns, tile)])
	var same [tile]Row
	for j := 0; j < columns; j += 2 * p.lanes {
		for i := j; i < columns; i += tile {
			p.addTile(&g[i][j], &design[0][i], 1, layout.Square, &design[0][j], len(design))
		}
		p.addTile(&same[0][j], &y[0], 0, 1, &design[0][j], len(design))
	}
	*h = same[0]
}

func (p *path) transformRows(out, design []Row, y []float64, columns int, m *[layout.Square]Row, v *Row) {
	n := 0
	for ; p.lanes > 1 && n < len(design) && len(design) >= layout.TileRows; n += layout.TileRows {
		n = min(n, len(design)-layout.TileRows) // the last tile overlaps the one before
		clear(out[n : n+layout.TileRows])
		for j := 0; j < columns; j += 2 * p.lanes {
			p.addTile(&out[n][j], &y[n], 1, 0, &v[j], 1)
			p.addTile(&out[n][j], &design[n][0], layout.Square, 1, &m[0][j], columns)
		}
	}
	transformRowsGo(out[n:], design[n:], y[n:], columns, m, v)
}

// The masks on indices change nothing, and spare the bounds checks.
func gramRowsGo(design []Row, y []float64, columns int, g *[layout.Square]Row, h *Row) {
	y = y[:len(design)]
	for j := 0; j < columns; j += 4 {
		var h0, h1, h2, h3 float64
		for n := range design {
			v, w := (*[4]float64)(design[n][j&12:]), y[n]
			h0, h1, h2, h3 = h0+w*v[0], h1+w*v[1], h2+w*v[2], h3+w*v[3]
		}
		h[j], h[j+1], h[j+2], h[j+3] = h0, h1, h2, h3
		for i := j; i < columns; i += 2 {
			var a0, a1, a2, a3, b0, b1, b2, b3 float64
			for n := range design {
				r := &design[n]
				v, a, b := (*[4]float64)(r[j&12:]), r[i&14], r[i&14+1]
				a0, a1, a2, a3 = a0+a*v[0], a1+a*v[1], a2+a*v[2], a3+a*v[3]
				b0, b1, b2, b3 = b0+b*v[0], b1+b*v[1], b2+b*v[2], b3+b*v[3]
			}
			*(*[4]float64)(g[i][j:]) = [4]float64{a0, a1, a2, a3}
			*(*[4]float64)(g[i+1][j:]) = [4]float64{b0, b1, b2, b3}
		}
	}
}

func transformRowsGo(out, design []Row, y []float64, columns int, m *[layout.Square]Row, v *Row) {
	for n := range design {
		for j := 0; j < columns; j += 4 {
			s0, s1, s2, s3 := y[n]*v[j&12], y[n]*v[j&12+1], y[n]*v[j&12+2], y[n]*v[j&12+3]
			for k, w := range design[n][:columns] {
				c := (*[4]float64)(m[k][j&12:])
				s0, s1, s2, s3 = s0+w*c[0], s1+w*c[1], s2+w*c[2], s3+w*c[3]
			}
			o := (*[4]float64)(out[n][j&12:])
			o[0], o[1], o[2], o[3] = s0, s1, s2, s3
		}
	}
}
