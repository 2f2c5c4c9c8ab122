package kernel

func (p *path) sweep(m *Matrix, n int, pivots *Row) {
	switch p {
	case avx512:
		sweepAVX512(&m[0][0], &identity[0][0], &pivots[0], n)
	case avx2:
		sweepAVX2(&m[0][0], &identity[0][0], &pivots[0], n)
	default:
		sweepGo(m, n, pivots)
	}
}

func (p *path) addRows(out *Row, weights []float64, rows []Row) {
	if len(weights) == 0 {
		return
	}
	switch p {
	case avx512:
		addRowsAVX512(&out[0], &weights[0], &rows[0][0], len(weights))
	case avx2:
		addRowsAVX2(&out[0], &weights[0], &rows[0][0], len(weights))
	default:
		addRowsGo(out, weights, rows)
	}
}

func (p *path) addScaled(out *Matrix, factor float64, m *Matrix, n int) {
	switch p {
	case avx512:
		addScaledAVX512(&out[0][0], &factor, &m[0][0], n)
	case avx2:
		addScaledAVX2(&out[0][0], &factor, &m[0][0], n)
	default:
		addScaledGo(out, factor, m, n)
	}
}

func (p *path) sandwich(m *Matrix, scales *Row, n int) {
	switch p {
	case avx512:
		sandwichAVX512(&m[0][0], &scales[0], n)
	case avx2:
		sandwichAVX2(&m[0][0], &scales[0], n)
	default:
		sandwichGo(m, scales, n)
	}
}

//go:noescape
func addRowsAVX2(out, weights, rows *float64, n int)

//go:noescape
func addRowsAVX512(out, weights, rows *float64, n int)

//go:noescape
func addScaledAVX2(out, factor, m *float64, n int)

//go:noescape
func addScaledAVX512(out, factor, m *float64, n int)

//go:noescape
func sandwichAVX2(m, scales *float64, n int)

//go:noescape
func sandwichAVX512(m, scales *float64, n int)

//go:noescape
func sweepAVX2(m, unit, pivots *float64, n int)

//go:noescape
func sweepAVX512(m, unit, pivots *float64, n int)
