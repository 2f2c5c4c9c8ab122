package kernel

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"
)

// wholeRows holds small whole numbers, whose products and sums are exact in any order.
func wholeRows(r *rand.Rand, n, columns int) []Row {
	rows := make([]Row, n)
	for i := range rows {
		for j := range columns {
			rows[i][j] = float64(r.IntN(19) - 9)
		}
	}
	return rows
}

func TestRowProducts(t *testing.T) {
	const side = len(Row{})
	eachPath(t, func(t *testing.T, on *path) {
		rapid.Check(t, func(t *rapid.T) {
			n, columns := rapid.IntRange(0, side).Draw(t, "points"), rapid.IntRange(1, side).Draw(t, "columns")
			r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
			design, y := wholeRows(r, n, columns), wholeRows(r, 1, n)[0]
			m, v := wholeRows(r, side, columns), wholeRows(r, 1, columns)[0]
			out := wholeRows(r, n, side)
			on.transformRows(out, design, y[:n], columns, (*[side]Row)(m), &v)
			for i := range columns {
				for k, row := range design {
					out[k][i] -= y[k] * v[i]
					for j := range columns {
						out[k][i] -= row[j] * m[j][i]
					}
					if out[k][i] != 0 {
						t.Fatalf("row %d, column %d is off by %g", k, i, out[k][i])
					}
				}
			}
		})
	})
}
