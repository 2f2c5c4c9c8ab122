package template

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"unblend/fit/internal/infer"
)

// Fit is the posterior for one number of images, mapped by a search and then by importance sampling.
type Fit struct {
	Model *Model
	*infer.Posterior
}

const (
	firstSteps = 6  // for every start
	moreSteps  = 40 // for those that keep up
	hopeless   = 9  // the depth below the highest peak, in log density, at which another does not matter
)

var trialRedshifts = []float64{0.06, 0.25, 0.5, 0.9}

// searchSingle finds the peaks of the posterior for one image.
func searchSingle(bands []Band, priors Priors) *Fit {
	m := newModel(bands, priors, 1)
	redshifts := []float64{priors.Redshift}
	if priors.Redshift == 0 {
		redshifts = trialRedshifts
	}
	var climbers []*infer.Climber
	for _, z := range redshifts {
		var starts [][]float64
		for _, time := range []float64{-45, -28, -16, -8, -3, 2, 9} {
			starts = append(starts, m.start(nil, nil, time*(1+z), math.Log1p(z), 0.3))
		}
		for _, x := range m.highest(starts, max(1, 3/len(redshifts))) { // the best few, or the best at each redshift
			climbers = append(climbers, infer.NewClimber(m, x))
		}
	}
	return m.settle(climbers, 3)
}

// searchDouble finds the peaks for two images. It tries every part of the range of delays, from both sides of a ratio of 1.
func searchDouble(single *Fit) *Fit {
	m := single.Model.with(single.Model.priors, 2)
	var climbers []*infer.Climber
	for _, hold := range m.delayCells() {
		delay := m.priors.Delay[0] + sigmoid(hold.At)*(m.priors.Delay[1]-m.priors.Delay[0])
		for _, side := range [][]float64{{0.3, 0.42}, {0.58, 0.7}} {
			var starts [][]float64
			for _, part := range side {
				ratio := m.priors.Ratio[0] * math.Exp(part*m.ratioSpan())
				starts = append(starts, m.startsNear(single, []float64{delay}, []float64{ratio})...)
			}
			climbers = append(climbers, infer.NewClimber(m, m.highest(starts, 1)[0], hold))
		}
	}
	return m.settle(climbers, 8)
}

// searchQuad finds the peaks for four images, from many random arrangements.
func searchQuad(double *Fit, seed uint64) *Fit {
	const arrangements, climbs = 150, 24
	m, rng := double.Model.with(double.Model.priors, maxImages), rand.New(rand.NewPCG(seed, 0))
	low, span := m.priors.Delay[0], m.priors.Delay[1]-m.priors.Delay[0]
	var starts [][]float64
	for range arrangements {
		last := span * rng.Float64()
		delays := []float64{low + last*rng.Float64(), low + last*rng.Float64(), low + last}
		slices.Sort(delays)
		ratios := make([]float64, len(delays))
		for j := range ratios {
			ratios[j] = m.priors.Ratio[0] * math.Exp(sigmoid(0.4*rng.NormFloat64())*m.ratioSpan())
		}
		starts = append(starts, m.highest(m.startsNear(double, delays, ratios), 1)[0])
	}
	var climbers []*infer.Climber
	for _, x := range m.highest(starts, climbs) {
		climbers = append(climbers, infer.NewClimber(m, x).Climb(firstSteps))
	}
	return m.settle(climbers, 12)
}

// delayCells divides the range of the delay into cells that grow from 3 d to about a third of the delay.
func (m *Model) delayCells() []infer.Restraint {
	low, span := m.priors.Delay[0], m.priors.Delay[1]-m.priors.Delay[0]
	var cells []infer.Restraint
	for from := 0.0; from < span; {
		to := from + max(3, min(0.35*(low+from), 10), span/20)
		if to > span-(to-from)/2 {
			to = span
		}
		u := (from + to) / 2 / span
		cells = append(cells, infer.Restraint{At: logit(u), Slack: 0.6 * (to - from) / (span * u * (1 - u))})
		from = to
	}
	return cells
}

// start gives the coordinates of a supernova of the usual stretch.
func (m *Model) start(delays, ratios []float64, time, dilation, noise float64) []float64 {
	l, x := &m.layout, make([]float64, m.layout.dim)
	m.place(x, delays, ratios)
	if l.dilation >= 0 {
		x[l.dilation] = logit(dilation / maxDilation)
	}
	var p params
	m.decode(x, &p)
	x[l.time], x[l.width], x[l.rise], x[l.noise] = time, p.dilation-p.lnScale+stretchMean, riseMean, noise
	return x
}

// startsNear gives starts with these delays and ratios that cover the light which a simpler fit has found.
// That fit may have taken in every image, or only the first or the last.
func (m *Model) startsNear(simpler *Fit, delays, ratios []float64) [][]float64 {
	var was, now params
	simpler.Model.decode(simpler.Best, &was)
	time := simpler.Best[simpler.Model.layout.time]
	noise := was.noise + max(0, was.rough)/2 // large deviations could stand in for an image, so large errors start instead
	x := m.start(delays, ratios, time, was.dilation, noise)
	m.decode(x, &now)
	starts := [][]float64{x}
	if now.mean > 6 || delays[len(delays)-1]-now.mean > 6 {
		brightest := now.delay[slices.Index(now.share[:], slices.Max(now.share[:]))]
		starts = append(starts, m.start(delays, ratios, time+now.mean-brightest, was.dilation, noise))
	}
	if m.layout.dilation >= 0 {
		spare := simpler.Best[simpler.Model.layout.width] - x[m.layout.width]
		starts = append(starts, m.start(delays, ratios, time, max(0.03, was.dilation+min(spare, 0)), noise))
	}
	return starts
}

// highest returns the n starts with the highest density.
func (m *Model) highest(starts [][]float64, n int) [][]float64 {
	if len(starts) <= n {
		return starts
	}
	draws := make([]infer.Draw, len(starts))
	for i, x := range starts {
		draws[i] = infer.Draw{X: x, Weight: m.LogDensity(x, nil)}
	}
	slices.SortStableFunc(draws, func(a, b infer.Draw) int { return cmp.Compare(b.Weight, a.Weight) })
	for i := range n {
		starts[i] = draws[i].X
	}
	return starts[:n]
}

// settle finishes the most promising climbs, fixes the outliers at the best of them, and maps the peaks that matter.
func (m *Model) settle(climbers []*infer.Climber, most int) *Fit {
	climbers = infer.Race(climbers, firstSteps, most)
	climbers = infer.Race(climbers, moreSteps, most)
	best := climbers[0].Released()
	for round := 0; round < 5; round++ {
		changed := m.findOutliers(best.Climb(moreSteps).X)
		if best.Resume(); !changed {
			break
		}
	}
	top := climbers[0].Height
	climbers = slices.DeleteFunc(climbers, func(c *infer.Climber) bool { return c.Height < top-2*hopeless })
	for _, c := range climbers {
		c.Resume()
	}
	climbers = infer.Race(climbers, moreSteps, most)
	if climbers[0].Height > best.Height {
		best = infer.NewClimber(m, climbers[0].X)
	}
	return &Fit{m, infer.Laplace(best.Climb(moreSteps), climbers...)}
}
