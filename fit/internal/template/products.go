package template

// The two matrix products that take most of the time. They work on four columns at once, to keep sums in registers.

// gram fills the lower triangle of g with ΦᵀΦ, and h with Φᵀy, over the first columns.
func gram(design []row, y []float64, columns int, g *[maxColumns]row, h *row) {
	y = y[:len(design)]
	for j := 0; j < columns; j += 4 {
		var h0, h1, h2, h3 float64
		for n := range design {
			v, w := (*[4]float64)(design[n][j&12:]), y[n]
			h0, h1, h2, h3 = h0+w*v[0], h1+w*v[1], h2+w*v[2], h3+w*v[3]
		}
		h[j], h[j+1], h[j+2], h[j+3] = h0, h1, h2, h3
		for i := j; i < columns; i += 2 {
			var a0, a1, a2, a3, b0, b1, b2, b3 float64
			for n := range design {
				r := &design[n]
				v, a, b := (*[4]float64)(r[j&12:]), r[i&14], r[i&14+1]
				a0, a1, a2, a3 = a0+a*v[0], a1+a*v[1], a2+a*v[2], a3+a*v[3]
				b0, b1, b2, b3 = b0+b*v[0], b1+b*v[1], b2+b*v[2], b3+b*v[3]
			}
			*(*[4]float64)(g[i][j:]) = [4]float64{a0, a1, a2, a3}
			*(*[4]float64)(g[i+1][j:]) = [4]float64{b0, b1, b2, b3}
		}
	}
}

// transform sets out to ΦM + yvᵀ, over the first columns.
func transform(out, design []row, y []float64, columns int, m *[maxColumns]row, v *row) {
	for n := range design {
		for j := 0; j < columns; j += 4 {
			s0, s1, s2, s3 := y[n]*v[j&12], y[n]*v[j&12+1], y[n]*v[j&12+2], y[n]*v[j&12+3]
			for k, w := range design[n][:columns] {
				c := (*[4]float64)(m[k][j&12:])
				s0, s1, s2, s3 = s0+w*c[0], s1+w*c[1], s2+w*c[2], s3+w*c[3]
			}
			o := (*[4]float64)(out[n][j&12:])
			o[0], o[1], o[2], o[3] = s0, s1, s2, s3
		}
	}
}
