package kernel

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestCholeskyAgreesWithGonum(t *testing.T) {
	for n := 2; n <= MaxTerms; n++ {
		p := randomProblem(uint64(n), 60, n, 2)
		a, h, _ := p.run(p.band(chosen))
		for i := range n {
			a[i*n+i]++
		}
		var reference mat.Cholesky
		l := slices.Clone(a)
		if !Cholesky(l, n) || !reference.Factorize(mat.NewSymDense(n, a)) {
			t.Fatalf("size %d: not factored", n)
		}
		var inverse mat.Dense
		var solution mat.VecDense
		if err := inverse.Inverse(&reference); err != nil {
			t.Fatal(err)
		}
		solution.MulVec(&inverse, mat.NewVecDense(n, h))

		SolveLower(l, h)
		SolveUpper(l, h)
		Inverse(l, a, n)
		if !floats.EqualApprox(h, solution.RawVector().Data, 1e-9) || !mat.EqualApprox(mat.NewDense(n, n, a), &inverse, 1e-9) ||
			!near(LogDet(l, n), reference.LogDet(), 1e-12) {
			t.Errorf("size %d: solution %v, inverse %v, log determinant %g", n, h, a, LogDet(l, n))
		}
	}
}

func TestCholeskyRefusesIndefinite(t *testing.T) {
	if Cholesky([]float64{1, 2, 2, 1}, 2) {
		t.Error("factored")
	}
}
