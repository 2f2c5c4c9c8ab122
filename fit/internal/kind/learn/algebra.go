package learn

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

func square(v float64) float64 { return v * v }

func product(factors ...mat.Matrix) *mat.Dense {
	out := mat.DenseCopyOf(factors[0])
	for _, factor := range factors[1:] {
		next := new(mat.Dense)
		next.Mul(out, factor)
		out = next
	}
	return out
}

func identity(n int) *mat.Dense {
	out := mat.NewDense(n, n, nil)
	for i := range n {
		out.Set(i, i, 1)
	}
	return out
}

// addScaled adds factor times m to sum.
func addScaled(sum *mat.Dense, factor float64, m mat.Matrix) {
	sum.Apply(func(i, j int, v float64) float64 { return v + factor*m.At(i, j) }, sum)
}

// upper views a square matrix of its own as the symmetric one of its upper triangle.
func upper(m *mat.Dense) *mat.SymDense {
	return mat.NewSymDense(m.RawMatrix().Rows, m.RawMatrix().Data)
}

// eigen gives a symmetric matrix's eigenvalues, largest first, and its eigenvectors as columns.
// They are NaN for a matrix that is not finite, which the check of the finished kind then finds.
func eigen(m *mat.Dense) ([]float64, *mat.Dense) {
	n := m.RawMatrix().Rows
	var solved mat.EigenSym
	var rising mat.Dense
	values, vectors := make([]float64, n), identity(n)
	if sum := mat.Sum(m); math.IsNaN(sum-sum) || !solved.Factorize(upper(m), true) {
		vectors.Scale(math.NaN(), vectors)
		return values, vectors
	}
	solved.VectorsTo(&rising)
	for i, v := range solved.Values(nil) {
		values[n-1-i] = v
		vectors.SetCol(n-1-i, mat.Col(nil, i, &rising))
	}
	return values, vectors
}

// power raises a positive definite matrix.
func power(m *mat.Dense, exponent float64) *mat.Dense {
	values, vectors := eigen(m)
	for i, v := range values {
		values[i] = math.Pow(max(v, 1e-12), exponent)
	}
	return product(vectors, mat.NewDiagDense(len(values), values), vectors.T())
}

// roots gives the leading eigenvectors of a covariance as columns, each times its spread.
func roots(n, keep int, covariance func(i, j int) float64) *mat.Dense {
	c, out := mat.NewDense(n, n, nil), mat.NewDense(n, keep, nil)
	c.Apply(func(i, j int, _ float64) float64 { return covariance(i, j) }, c)
	values, vectors := eigen(c)
	out.Apply(func(i, j int, _ float64) float64 { return vectors.At(i, j) * math.Sqrt(max(0, values[j])) }, out)
	return out
}

// matern is the correlation, of order 5/2, at a distance in units of its length.
func matern(distance float64) float64 {
	d := math.Sqrt(5) * math.Abs(distance)
	return (1 + d + d*d/3) * math.Exp(-d)
}
