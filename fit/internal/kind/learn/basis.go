package learn

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/kind"
)

// Beyond these rest-frame Å too few points fall to learn from, so a correction stays as it is at the edge.
const bluestLearned, reddestLearned = 1600.0, 11000.0

// basis holds the smooth functions by which a draft may be corrected: the leading eigenfunctions of a Gaussian
// process of unit variance, as spline coefficients. Each is one function of wavelength times one of age.
type basis struct {
	across, along *mat.Dense // by knot, then function
	pairs         [][2]int
}

func newBasis(e *kind.Explosion, fine float64, size int) *basis {
	rows, columns := len(e.Mean), e.Knots()
	b := &basis{
		// Most of a correction is a change of colour, and the rest is due to lines.
		across: roots(rows, rows, func(i, j int) float64 {
			away := learnedWavelength(i, rows) - learnedWavelength(j, rows)
			return 0.8*matern(away/0.9) + 0.2*matern(away/(0.36*fine))
		}),
		along: roots(columns, columns, func(i, j int) float64 {
			away := learnedPlace(e, i) - learnedPlace(e, j)
			return matern(away/(0.22*fine)) * youth(e, i) * youth(e, j)
		}),
	}
	for i := range rows {
		for j := range columns {
			b.pairs = append(b.pairs, [2]int{i, j})
		}
	}
	spread := func(pair [2]int) float64 {
		return mat.Norm(b.across.ColView(pair[0]), 2) * mat.Norm(b.along.ColView(pair[1]), 2)
	}
	slices.SortStableFunc(b.pairs, func(p, q [2]int) int { return cmp.Compare(spread(q), spread(p)) })
	b.pairs = b.pairs[:size]
	return b
}

// learnedWavelength is the log of a knot's.
func learnedWavelength(i, n int) float64 {
	return math.Log(min(max(kind.WavelengthAt(kind.Centre(i, n)), bluestLearned), reddestLearned))
}

func learnedPlace(e *kind.Explosion, i int) float64 {
	return min(kind.Centre(i, e.Knots()), oldest(e)/(oldest(e)+e.Warp))
}

// youth is how much freer ln flux is at a knot on the early rise, where the flux is small.
func youth(e *kind.Explosion, i int) float64 {
	return 1 + 2.5*square(max(0, 1-e.AgeAt(kind.Centre(i, e.Knots()))/e.Peak))
}

// mix evaluates every column of some spline coefficients, with a cell's weights or its slopes.
func mix(coefficients *mat.Dense, first int, weights [3]float64) []float64 {
	out := make([]float64, coefficients.RawMatrix().Cols)
	for i, w := range weights {
		for j, v := range coefficients.RawRowView(first + i) {
			out[j] += w * v
		}
	}
	return out
}

// at writes every function's value at one place, times a factor.
func (b *basis) at(out []float64, across, along kind.Cell, factor float64) {
	u, v := mix(b.across, across.First, across.Weight), mix(b.along, along.First, along.Weight)
	for p, pair := range b.pairs {
		out[p] = factor * u[pair[0]] * v[pair[1]]
	}
}

// corrected adds a sum of the functions to a surface.
func (b *basis) corrected(s kind.Surface, by []float64) kind.Surface {
	out := make(kind.Surface, len(s))
	for i := range out {
		out[i] = slices.Clone(s[i])
		for j := range out[i] {
			for p, pair := range b.pairs {
				out[i][j] += by[p] * b.across.At(i, pair[0]) * b.along.At(j, pair[1])
			}
		}
	}
	return out
}

func surfaceAt(s kind.Surface, across, along kind.Cell) (sum float64) {
	for i, w := range across.Weight {
		sum += w * along.Of(s[across.First+i])
	}
	return sum
}
