package kernel

import (
	"fmt"
	"testing"

	"unblend/fit/internal/kernel/layout"
)

func BenchmarkBand(b *testing.B) {
	for _, on := range available() {
		for _, size := range [][2]int{{72, 5}, {72, 9}, {1000, 5}} {
			b.Run(fmt.Sprintf("%s/points=%d/terms=%d", on.name, size[0], size[1]), func(b *testing.B) {
				p := randomProblem(1, size[0], size[1], 2)
				band := p.band(on)
				g, h, grad := p.run(band)
				for b.Loop() {
					band.Forward(&p.shape, g, h)
					band.Backward(p.dG, p.dh, &grad)
				}
			})
		}
	}
}

func BenchmarkRows(b *testing.B) {
	for _, on := range available() {
		b.Run(on.name, func(b *testing.B) {
			var g, m [len(Row{})]Row
			var h Row
			design, out, y := make([]Row, 72), make([]Row, 72), make([]float64, 72)
			for b.Loop() {
				on.addCross(&g, design, design, len(h))
				on.transformRows(out, design, y, len(h), &m, &h)
			}
		})
	}
}

// BenchmarkPeak runs a loop of nothing but multiply-adds, to show what the processor can do.
func BenchmarkPeak(b *testing.B) {
	for _, on := range available() {
		if on == portable {
			continue
		}
		b.Run(on.name, func(b *testing.B) {
			const depth = 200
			out, rows := Aligned(layout.TileRows*layout.Square), Aligned(depth*layout.Square)
			for b.Loop() {
				on.addTile(&out[0], &rows[0], 1, layout.Square, &rows[0], depth)
			}
			b.ReportMetric(float64(b.N*depth*layout.TileRows*2*on.lanes)/float64(b.Elapsed().Nanoseconds()), "multiply-adds/ns")
		})
	}
}
