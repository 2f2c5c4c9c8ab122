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
