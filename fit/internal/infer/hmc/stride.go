package hmc

import "math"

// stride is a transition of plain HMC. Where the metric fits, an orbit takes about 2π, so a trajectory of nearly
// half of that ends on the far side of the peak. It needs no doubling, and wastes no step.
// It hardly changes the distance from the peak, so it must alternate with jumps.
func (t *tree) stride(step float64) (m move, ok bool) {
	const shortest, longest = 2.3, 3.3
	return t.travel(step, func() int {
		steps := max(1, min(int(math.Round((shortest+(longest-shortest)*t.random.Float64())/step)), 2<<shortDepth, len(t.ring)-1))
		var end subtree
		for from := range steps {
			if end, ok = t.leaf(from, 1); !ok {
				return 0
			}
		}
		if t.random.Float64() < end.weight {
			return steps
		}
		return 0
	})
}
