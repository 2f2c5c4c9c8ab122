package kernel

import "unblend/fit/internal/kernel/layout"

// Row is one row of a design matrix with up to 16 columns. Those not in use must hold zeros.
type Row = [layout.Square]float64

// Transform sets out to ΦM + yvᵀ, over the first columns. The rest of M and v must hold zeros.
func Transform(out, design []Row, y []float64, columns int, m *[layout.Square]Row, v *Row) {
	chosen.transformRows(out[:len(design)], design, y[:len(design)], columns, m, v)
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
