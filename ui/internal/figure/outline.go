package figure

import (
	"math"
	"slices"
)

// waver is the length along a contour, in cells, below which its bends are the noise of a finite sample.
const waver = 6.0

// outlines are the contours at a level as they are drawn: smooth, and without the specks that a few stray draws make.
func outlines(cells [][]float64, level float64) (loops [][][2]float64) {
	for _, loop := range contours(cells, level) {
		if !isSpeck(loop, cells, level) {
			loops = append(loops, smoothed(loop))
		}
	}
	return loops
}

// isSpeck is true of a small island that barely clears the level, or a small hole. A narrow mode stands well above it.
func isSpeck(loop [][2]float64, cells [][]float64, level float64) bool {
	const smallest = 8 // cells across
	low, high := loop[0], loop[0]
	for _, p := range loop {
		low, high = [2]float64{min(low[0], p[0]), min(low[1], p[1])}, [2]float64{max(high[0], p[0]), max(high[1], p[1])}
	}
	if max(high[0]-low[0], high[1]-low[1]) >= smallest {
		return false
	}
	for j := max(int(low[1]), 0); j <= min(int(high[1]), len(cells)-1); j++ {
		for i := max(int(low[0]), 0); i <= min(int(high[0]), len(cells[j])-1); i++ {
			if cells[j][i] >= min(2*level, 1) {
				return false
			}
		}
	}
	return true
}

// smoothed blurs a loop along its length, and adds back the blur of what that took away, so that the loop does not shrink.
func smoothed(loop [][2]float64) [][2]float64 {
	even, spacing := evenly(loop, 160)
	width := min(waver/spacing, float64(len(even))/16)
	once := blurred(even, width)
	for i, twice := range blurred(once, width) {
		even[i] = [2]float64{2*once[i][0] - twice[0], 2*once[i][1] - twice[1]}
	}
	return even
}

// evenly puts n points at equal steps round a loop.
func evenly(loop [][2]float64, n int) (points [][2]float64, spacing float64) {
	loop = append(slices.Clone(loop), loop[0])
	along := make([]float64, len(loop))
	for i := 1; i < len(loop); i++ {
		along[i] = along[i-1] + max(math.Hypot(loop[i][0]-loop[i-1][0], loop[i][1]-loop[i-1][1]), 1e-9)
	}
	spacing = along[len(along)-1] / float64(n)
	for k, i := 0, 0; k < n; k++ {
		for along[i+1] < float64(k)*spacing {
			i++
		}
		share := (float64(k)*spacing - along[i]) / (along[i+1] - along[i])
		points = append(points, [2]float64{loop[i][0] + share*(loop[i+1][0]-loop[i][0]), loop[i][1] + share*(loop[i+1][1]-loop[i][1])})
	}
	return points, spacing
}

func blurred(loop [][2]float64, width float64) [][2]float64 {
	out, n, reach := make([][2]float64, len(loop)), len(loop), int(3*width)
	for i := range out {
		var x, y, total float64
		for k := -reach; k <= reach; k++ {
			weight, p := math.Exp(-float64(k*k)/(2*width*width)), loop[(i+k+n)%n]
			x, y, total = x+weight*p[0], y+weight*p[1], total+weight
		}
		out[i] = [2]float64{x / total, y / total}
	}
	return out
}
