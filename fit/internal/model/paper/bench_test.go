package paper

import (
	"fmt"
	"testing"
)

func BenchmarkGradient(b *testing.B) {
	for _, size := range [][2]int{{200, 2}, {200, 3}, {200, 6}, {2000, 3}, {20000, 3}} {
		b.Run(fmt.Sprintf("points=%d/bands=%d", size[0], size[1]), func(b *testing.B) {
			m := New(double(size[0], size[1], 5), published, 2)
			x, grad := m.Guesses([]float64{20}, []float64{0.8})[0], make([]float64, m.Dim())
			for b.Loop() {
				m.LogDensity(x, grad)
			}
		})
	}
}
