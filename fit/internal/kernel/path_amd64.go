package kernel

import (
	"golang.org/x/sys/cpu"

	"unblend/fit/internal/kernel/layout"
)

//go:generate go run ./gen -out avx2_amd64.s
//go:generate go run ./gen -out avx512_amd64.s -avx512

var (
	avx2   = &path{"avx2", 4, addImageAVX2, gramAVX2, adjoinAVX2, sumImageAVX2}
	avx512 = &path{"avx512", 8, addImageAVX512, gramAVX512, adjoinAVX512, sumImageAVX512}
)

func available() []*path {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA:
		return []*path{portable}
	case !x.HasAVX512F || !x.HasAVX512DQ || !x.HasAVX512VL:
		return []*path{avx2, portable}
	}
	return []*path{avx512, avx2, portable}
}

// These switch on the path because a call through a function value would move the caller's arrays to the heap.

func (p *path) expVectors(out, x []float64) int {
	switch p {
	case avx512:
		return expAVX512(out, x)
	case avx2:
		return expAVX2(out, x)
	}
	return 0
}

func (p *path) logVectors(out, x []float64) int {
	switch p {
	case avx512:
		return logAVX512(out, x)
	case avx2:
		return logAVX2(out, x)
	}
	return 0
}

func (p *path) combine(out *[layout.Panel]float64, rows, weights []float64) {
	switch p {
	case avx512:
		combineAVX512(out, &rows[0], &weights[0], len(weights))
	case avx2:
		combineAVX2(out, &rows[0], &weights[0], len(weights))
	default:
		combineGo(out, rows, weights)
	}
}

// addTile adds to four Rows, two vectors wide, the product of a and depth Rows of b. The entries of a lie
// down apart from one row to the next, and across apart along a row. Only vector paths have it.
func (p *path) addTile(out, a *float64, down, across int, b *float64, depth int) {
	if p == avx512 {
		addTileAVX512(out, a, down, across, b, depth)
	} else {
		addTileAVX2(out, a, down, across, b, depth)
	}
}

func addImageAVX2(p *pass)
func gramAVX2(p *pass, matrix *matrix)
func adjoinAVX2(p *pass, matrix *matrix)
func sumImageAVX2(p *pass)

//go:noescape
func expAVX2(out, x []float64) int

//go:noescape
func logAVX2(out, x []float64) int

//go:noescape
func addTileAVX2(out, a *float64, down, across int, b *float64, depth int)

//go:noescape
func combineAVX2(out *[layout.Panel]float64, rows, weights *float64, n int)

func addImageAVX512(p *pass)
func gramAVX512(p *pass, matrix *matrix)
func adjoinAVX512(p *pass, matrix *matrix)
func sumImageAVX512(p *pass)

//go:noescape
func expAVX512(out, x []float64) int

//go:noescape
func logAVX512(out, x []float64) int

//go:noescape
func addTileAVX512(out, a *float64, down, across int, b *float64, depth int)

//go:noescape
func combineAVX512(out *[layout.Panel]float64, rows, weights *float64, n int)
