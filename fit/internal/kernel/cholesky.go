package kernel

import "math"

// Cholesky factors the n×n row-major matrix a as L Lᵀ, in place. It reads and writes only
// the lower triangle, and reports whether a was positive definite.
func Cholesky(a []float64, n int) bool {
	for j := range n {
		pivot := a[j*n:][:j]
		d := a[j*n+j] - dot(pivot, pivot)
		if !(d > 0) {
			return false
		}
		a[j*n+j] = math.Sqrt(d)
		inverse := 1 / a[j*n+j]
		for i := j + 1; i < n; i++ {
			a[i*n+j] = (a[i*n+j] - dot(pivot, a[i*n:])) * inverse
		}
	}
	return true
}

// LogDet is the log determinant of L Lᵀ.
func LogDet(l []float64, n int) float64 {
	sum, product := 0.0, 1.0
	for i := range n {
		if product *= l[i*n+i]; product > 1e100 || product < 1e-100 {
			sum, product = sum+Log1(product), 1
		}
	}
	return 2 * (sum + Log1(product))
}

// Inverse writes all of (L Lᵀ)⁻¹ to out, which must not be l.
func Inverse(l, out []float64, n int) {
	// Row i of out first takes column i of L⁻¹, from the diagonal on.
	for i := range n {
		inverse := 1 / l[i*n+i]
		out[i*n+i] = inverse
		for j := range i {
			out[j*n+i] = -inverse * dot(l[i*n+j:i*n+i], out[j*n+j:])
		}
	}
	for i := range n {
		for j := i; j < n; j++ {
			v := dot(out[j*n+j:j*n+n], out[i*n+j:])
			out[i*n+j], out[j*n+i] = v, v
		}
	}
}

func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

// InvertDense writes the inverse of the positive definite n×n matrix a into out, and returns the log of a's determinant.
// It overwrites a. If a is not positive definite it reports false and leaves out alone.
func InvertDense(out, a []float64, n int) (lnDet float64, ok bool) {
	if n <= len(Row{}) {
		var m Matrix
		for i := range n {
			copy(m[i][:n], a[i*n:])
		}
		if lnDet = Invert(&m, n); !math.IsNaN(lnDet - lnDet) {
			for i := range n {
				copy(out[i*n:][:n], m[i][:n])
			}
			return lnDet, true
		}
	}
	if !Cholesky(a, n) {
		return 0, false
	}
	Inverse(a, out, n)
	return LogDet(a, n), true
}
