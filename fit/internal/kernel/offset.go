package kernel

// SetGamma moves the argument of the series, for a model in which it follows a parameter.
func (b *Band) SetGamma(gamma float64) { b.basis.Gamma, b.pass.gamma = gamma, gamma }

// GammaSlope is to γ what Backward is to the Shape; dG must be symmetric. It needs no pass over the points,
// because Tₖ' = 2k(Tₖ₋₁ + Tₖ₋₃ + …), with T₀ counted half, lies within the series.
func GammaSlope(g, h, dG, dh []float64) float64 {
	n := len(h)
	along := func(values, adjoints []float64) (sum float64) {
		tail, before := values[0]/2, 0.0
		for k := 1; k < n; k++ {
			sum += 2 * float64(k) * tail * adjoints[k]
			tail, before = before+values[k], tail
		}
		return sum
	}
	slope := along(h, dh)
	for i := range n {
		slope += 2 * along(g[i*n:][:n], dG[i*n:][:n])
	}
	return slope
}
