package app

import (
	"slices"
	"testing"

	"unblend/fit"
)

func TestALongRunIsThinnedEvenly(t *testing.T) {
	long := make([]float64, 3*plottedDraws)
	for i := range long {
		long[i] = float64(i)
	}
	trace := thinned(&fit.Draws{Names: []string{"lp"}, Chains: [][][]float64{{long}, {long[:7]}}}).Trace("lp")
	if len(trace[0]) != plottedDraws || !slices.Equal(trace[1], []float64{0, 3, 6}) {
		t.Errorf("%d draws, and %v", len(trace[0]), trace[1])
	}
}
