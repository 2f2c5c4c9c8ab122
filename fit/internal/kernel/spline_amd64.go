package kernel

func (p *path) addSplines(rows []Row, spots []Spot, table []Piece, scales *Row) {
	switch p {
	case avx512:
		addSplinesAVX512(&rows[0], &spots[0], &table[0], scales, len(rows))
	case avx2:
		addSplinesAVX2(&rows[0], &spots[0], &table[0], scales, len(rows))
	default:
		addSplinesGo(rows, spots, table, scales)
	}
}

func (p *path) dotSplines(rows []Row, spots []Spot, table []Piece, scales, sums *Row) {
	switch p {
	case avx512:
		dotSplinesAVX512(&rows[0], &spots[0], &table[0], scales, sums, len(rows))
	case avx2:
		dotSplinesAVX2(&rows[0], &spots[0], &table[0], scales, sums, len(rows))
	default:
		dotSplinesGo(rows, spots, table, scales, sums)
	}
}

//go:noescape
func addSplinesAVX2(rows *Row, spots *Spot, table *Piece, scales *Row, n int)

//go:noescape
func addSplinesAVX512(rows *Row, spots *Spot, table *Piece, scales *Row, n int)

//go:noescape
func dotSplinesAVX2(rows *Row, spots *Spot, table *Piece, scales, sums *Row, n int)

//go:noescape
func dotSplinesAVX512(rows *Row, spots *Spot, table *Piece, scales, sums *Row, n int)

func (p *path) read(c *Clock, out []Ages, times []float64) {
	switch p {
	case avx512:
		readAVX512(c, &out[0], &times[0], len(out))
	case avx2:
		readAVX2(c, &out[0], &times[0], len(out))
	default:
		readGo(c, out, times)
	}
}

//go:noescape
func readAVX2(c *Clock, out *Ages, times *float64, n int)

//go:noescape
func readAVX512(c *Clock, out *Ages, times *float64, n int)
