package kernel

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestCholeskyAgreesWithGonum(t *testing.T) {
	for n := 2; n <= MaxTerms; n++ {
		p := randomProblem(uint64(n), 60, n, 2)
		a, _, _ := p.run(p.band(chosen))
		for i := range n {
			a[i*n+i]++
		}
		var reference mat.Cholesky
		l := slices.Clone(a)
		if !Cholesky(l, n) || !reference.Factorize(mat.NewSymDense(n, a)) {
			t.Fatalf("size %d: not factored", n)
		}
		var inverse mat.Dense
		if err := inverse.Inverse(&reference); err != nil {
			t.Fatal(err)
		}
		Inverse(l, a, n)
		if !mat.EqualApprox(mat.NewDense(n, n, a), &inverse, 1e-9) ||
			!near(LogDet(l, n), reference.LogDet(), 1e-12) {
			t.Errorf("size %d: inverse %v, log determinant %g", n, a, LogDet(l, n))
		}
	}
}

func TestCholeskyRefusesIndefinite(t *testing.T) {
	if Cholesky([]float64{1, 2, 2, 1}, 2) {
		t.Error("factored")
	}
}
