package learn

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/kind"
)

// waveFunctions is the number of smooth functions of age among which a kind's few waves are sought.
const waveFunctions = 14

// waves holds the covariances of the deviations: of those that a band has to itself, and of those that all share.
type waves struct {
	functions   *mat.Dense // by knot
	own, shared *mat.Dense
	usual       float64 // the prior's ratio of the second to the first
}

func newWaves(e *kind.Explosion, loose float64) *waves {
	w := &waves{own: identity(waveFunctions), shared: identity(waveFunctions), usual: square(0.6 + loose)}
	w.shared.Scale(w.usual, w.shared)
	size := func(i int) float64 { return youth(e, i) + fading(e, e.AgeAt(kind.Centre(i, e.Knots()))) }
	w.functions = roots(e.Knots(), waveFunctions, func(i, j int) float64 {
		return size(i) * size(j) * matern((learnedPlace(e, i)-learnedPlace(e, j))/0.14)
	})
	return w
}

// fading runs from 0 at the peak to 1 in the tail.
func fading(e *kind.Explosion, age float64) float64 { return math.Tanh(max(0, age/e.Peak-1) / 3) }

// score is the evidence of some objects about one covariance K of columns Z: ln L has the slope (seen − expected)/2.
type score struct{ seen, expected *mat.Dense }

func newScore() score {
	return score{mat.NewDense(waveFunctions, waveFunctions, nil), mat.NewDense(waveFunctions, waveFunctions, nil)}
}

func (s score) add(other score) {
	s.seen.Add(s.seen, other.seen)
	s.expected.Add(s.expected, other.expected)
}

// bandScore is the slope of ln L in the log of a band's size or scatter, and Fisher's information on it.
type bandScore struct {
	across             kind.Cell
	slope, information float64
}

// scores is what one object says of the deviations.
type scores struct {
	own, shared   score
	size, scatter []bandScore
}

func (lin *linear) scores() *scores {
	covariance := product(lin.loadings, lin.loadings.T())
	covariance.Add(covariance, lin.rest)
	var root mat.Cholesky
	var inverse mat.SymDense
	if !root.Factorize(upper(covariance)) {
		return nil
	}
	_ = root.InverseTo(&inverse) // it only warns of the condition number
	precision := mat.DenseCopyOf(&inverse)
	pull := product(precision, lin.miss)
	scoreOf := func(columns mat.Matrix, low, high int) score {
		along := product(columns.T(), pull.Slice(low, high, 0, 1))
		return score{product(along, along.T()), product(columns.T(), precision.Slice(low, high, low, high), columns)}
	}
	n := len(lin.rows)
	s := &scores{own: newScore(), shared: scoreOf(lin.waves, 0, n)}
	fitted := product(lin.wavy, pull)
	for _, band := range lin.bands {
		low, high := band[0], band[1]
		s.own.add(scoreOf(lin.waves.Slice(low, high, 0, waveFunctions), low, high))
		offset := scoreOf(mat.NewDense(high-low, 1, lin.offsets[low:high]), low, high)
		s.scatter = append(s.scatter, bandScore{lin.across[low], offset.seen.At(0, 0) - offset.expected.At(0, 0), 2 * square(offset.expected.At(0, 0))})
		share := product(precision.Slice(low, high, 0, n), lin.wavy.Slice(0, n, low, high))
		seen := product(pull.Slice(low, high, 0, 1).T(), fitted.Slice(low, high, 0, 1)).At(0, 0)
		s.size = append(s.size, bandScore{lin.across[low], seen - mat.Trace(share), 2 * math.Abs(mat.Trace(product(share, share)))})
	}
	return s
}

// step is the minorise-maximise update of Zhou et al. (2019, J. Comput. Graph. Stat. 28, 350), with a prior that
// counts for a few objects of covariance usual·I.
func (s score) step(k *mat.Dense, usual float64) *mat.Dense {
	const priorObjects = 4
	expected, seen := mat.DenseCopyOf(s.expected), product(k, s.seen, k)
	addScaled(expected, priorObjects, power(k, -1))
	addScaled(seen, priorObjects*usual, identity(waveFunctions))
	root, inverseRoot := power(expected, 0.5), power(expected, -0.5)
	return product(inverseRoot, power(product(root, seen, root), 0.5), inverseRoot)
}

// learn updates the covariances, and gives e the waves, sizes and scatters that follow.
func (w *waves) learn(all []*scores, draft, was, e *kind.Explosion) {
	own, shared := newScore(), newScore()
	var size, scatter []bandScore
	for _, s := range all {
		own.add(s.own)
		shared.add(s.shared)
		size, scatter = append(size, s.size...), append(scatter, s.scatter...)
	}
	w.own, w.shared = own.step(w.own, 1), shared.step(w.shared, w.usual)
	e.LnSize, e.LnScatter = smoothStep(draft.LnSize, was.LnSize, size, 0.5), smoothStep(draft.LnScatter, was.LnScatter, scatter, 0.8)
	own.expected.Scale(1/float64(len(all)), own.expected)
	w.reduce(e, own.expected)
}

// reduce keeps the directions that matter most to a typical object, whose information is given or nil, and
// turns them so that both covariances are diagonal.
func (w *waves) reduce(e *kind.Explosion, information *mat.Dense) {
	// Ages that no object saw count too.
	metric := product(w.functions.T(), w.functions)
	if metric.Scale(1/mat.Trace(metric), metric); information != nil {
		addScaled(metric, 3/mat.Trace(information), information)
	}
	total := mat.DenseCopyOf(w.own)
	total.Add(total, w.shared)
	root, inverseRoot := power(total, 0.5), power(total, -0.5)
	_, axes := eigen(product(root, metric, root))
	kept := axes.Slice(0, waveFunctions, 0, kind.Waves)
	owned, turn := eigen(product(kept.T(), inverseRoot, w.own, inverseRoot, kept))
	shapes := product(w.functions, root, kept, turn)
	for j, share := range owned {
		wave := mat.NewVecDense(e.Knots(), nil)
		wave.ScaleVec(math.Sqrt(share), shapes.ColView(j))
		e.Waves[j], e.Shared[j] = wave.RawVector().Data, math.Sqrt(1/share-1)
	}
}

// smoothStep is part of a Newton step for a spline in wavelength, which a Gaussian process holds near the draft's.
func smoothStep(draft, was []float64, scores []bandScore, part float64) []float64 {
	const spread, length, longest = 0.5, 0.3, 0.5
	n := len(draft)
	information, slope := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for _, s := range scores {
		for i, u := range s.across.Weight {
			slope.RawVector().Data[s.across.First+i] += u * s.slope
			for j, v := range s.across.Weight {
				information.RawRowView(s.across.First + i)[s.across.First+j] += u * v * s.information
			}
		}
	}
	away := mat.NewVecDense(n, nil)
	away.SubVec(mat.NewVecDense(n, was), mat.NewVecDense(n, draft))
	target := product(information, away)
	target.Add(target, slope)
	root := roots(n, n, func(i, j int) float64 {
		return square(spread) * matern((learnedWavelength(i, n)-learnedWavelength(j, n))/length)
	})
	precision := product(root.T(), information, root)
	addScaled(precision, 1, identity(n))
	best, out := product(root, power(precision, -1), root.T(), target), make([]float64, n)
	for i := range out {
		out[i] = was[i] + longest*math.Tanh(part*(best.At(i, 0)-away.AtVec(i))/longest)
	}
	return out
}
