package template

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kind"
	"unblend/fit/internal/model"
	"unblend/fit/internal/model/template/blend"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/setting"
)

// effort is how hard a comparison looks. Depths are in log evidence below the leader.
type effort struct {
	thinning      float64 // the span within which points merge, as a share of the event's length
	firstSteps    int     // of every climb
	steps         int     // of those that keep up
	outlierRounds int
	depth         float64 // to which hypotheses are mapped
	blendDepth    float64 // to which the kinds of single images are tried as blends too
	blendKinds    int     // and how many of them
	starts        int     // for each double
	quadStarts    int
	measureDepth  float64 // to which they get importance sampling
	draws         int     // for each image, in its first round
	retries       int
	tolerance     float64 // on a log evidence
	everyCount    bool    // four images are tried even where two are not wanted
}

var (
	quick = effort{
		thinning: 0.09, firstSteps: 4, steps: 12, outlierRounds: 2, depth: 12, blendDepth: 6, blendKinds: 2, starts: 3, quadStarts: 4,
		measureDepth: 2, draws: 50, retries: 1, tolerance: 0.3,
	}
	thorough = effort{
		thinning: 0.07, firstSteps: 5, steps: 30, outlierRounds: 4, depth: 16, blendDepth: 12, blendKinds: 3, starts: 6, quadStarts: 12,
		measureDepth: 4, draws: 120, retries: 3, tolerance: 0.12, everyCount: true,
	}
)

// comparison holds every hypothesis that was tried on one object.
type comparison struct {
	belief
	*effort
	priors      blend.Priors
	count       int     // of images, where the user knows it
	least, firm float64 // the cuts on ln B
	certain     bool    // no impostor is allowed for

	bands   []prep.Band
	history []prep.Band // the nights far from the event
	lnHints map[*kind.Kind]float64
	places  [][]int // of each of the plan's points among those of bands
	data    *blend.Data
	rng     *rand.Rand

	all []*hypothesis
	odd bool // no single image fits with ease
}

func newComparison(p *prep.Plan, e *effort) (*comparison, error) {
	const faintest, imageColour = 0.01, 0.25 // the ratio's prior is in the logarithm, so it cannot reach 0
	b, err := newBelief(p)
	if err != nil {
		return nil, model.Unfittable(err.Error())
	}
	s := p.Settings
	c := &comparison{belief: b, effort: e, count: s.Images(), certain: s.Get("impostor") == "ignore", least: s.Number("evidence.marginal"), firm: s.Number("evidence.lensed"), rng: rand.New(rand.NewPCG(s.Seed(), model.EvidenceStream))}
	_, flat := s.Range("prior.ratio")
	ratio := p.Prior("prior.ratio")
	c.priors = blend.Priors{
		Microlensing: s.Number("microlensing"), ImageColour: imageColour, Uncalibrated: !b.absolute, FlatRatio: flat,
		Delay: setting.Pair(p.Prior("prior.delay")), Ratio: [2]float64{max(ratio.Low, min(faintest, ratio.High/2)), ratio.High},
	}
	if c.priors.Known, err = known(p); err != nil {
		return nil, model.Unfittable(err.Error())
	}
	series := p.Series()
	days, within := e.thinning*max(30, min(length(series), 150)), blend.Scatter{}
	for _, band := range series {
		thinned, places, chi2 := thin(band, days)
		c.bands, c.places = append(c.bands, thinned), append(c.places, places)
		within.Chi2, within.Count = within.Chi2+chi2, within.Count+float64(len(places)-len(thinned.Time))
	}
	if allUnnamed(c.bands) {
		c.absolute = false
	}
	const faded, month = 300, 10 // days after the window; thin merges faint points over three times the span
	for _, band := range p.History(faded) {
		thinned, _, _ := thin(band, month)
		c.history = append(c.history, thinned)
	}
	c.data = blend.NewData(c.bands, c.ebv)
	c.data.Within = within
	c.hintAtKinds()
	return c, nil
}

// hintAtKinds lets the peak's absolute magnitude raise the prior of the kinds that it suits, for one image and several
// alike. Otherwise a superluminous supernova would have to beat a pair of Type Ia that it outshines, at odds of 1 to 100.
// Half of the prior stays as it was, so that a magnified object keeps its own kind.
func (c *comparison) hintAtKinds() {
	const roughness = 0.5 // magnitudes
	if !c.absolute || c.z == 0 {
		return
	}
	magnitude, suits := absolute(math.Log(c.highest()), c.z), make([]float64, len(c.kinds))
	var total float64
	for i, k := range c.kinds {
		suits[i] = math.Exp(k.Luminosity.Blurred(math.Hypot(roughness, 2*c.err/c.z)).LnDensity(magnitude))
		total += suits[i] * math.Exp(c.lnShare(k))
	}
	c.lnHints = map[*kind.Kind]float64{}
	for i, k := range c.kinds {
		c.lnHints[k] = math.Log((1 + suits[i]/(total+1e-300)) / 2)
	}
}

// highest is the greatest flux that was surely seen.
func (c *comparison) highest() (top float64) {
	for _, b := range c.bands {
		for i, flux := range b.Flux {
			top = max(top, flux-b.Err[i], b.Err[i]/10)
		}
	}
	return top
}

// lnPrior is that of a kind, in the verdict on shape.
func (c *comparison) lnPrior(k *kind.Kind) float64 { return c.lnShare(k) + c.lnHints[k] }

// run searches, and then measures what the result depends on.
func (c *comparison) run(ctx context.Context) error {
	if err := c.searchSingles(ctx); err != nil {
		return err
	}
	if !slices.ContainsFunc(c.of(1), func(h *hypothesis) bool { return h.model != nil && !math.IsInf(h.score(), 0) }) {
		return model.Unfittable("no kind can be fitted to these points; check the errors and the window")
	}
	c.odd = c.of(1)[0].walk == nil && oddness(c.of(1)[0]) > 1.5
	if c.count != 1 {
		if err := c.searchDoubles(ctx); err != nil {
			return err
		}
	}
	if c.count == blend.MostImages || c.count == 0 && c.wantsQuads() {
		if err := c.searchQuads(ctx); err != nil {
			return err
		}
	}
	if c.count != 1 && !c.certain {
		if err := c.searchBumps(ctx); err != nil {
			return err
		}
	}
	return c.measureLeaders(ctx)
}

// wantsQuads spares a screening the four images where two fit no better than one, or are ordinary ones of the commonest kind.
func (c *comparison) wantsQuads() bool {
	doubles := c.of(2)
	return len(doubles) > 0 && (c.everyCount || c.lnBayes(2) > 0 && (oddness(doubles[0]) > 1 || doubles[0].kind.Name != c.commonest()[0].Name))
}

// of lists the mapped hypotheses with so many images, the likeliest first.
func (c *comparison) of(images int) []*hypothesis {
	found := slices.DeleteFunc(slices.Clone(c.all), func(h *hypothesis) bool { return h.images != images || !h.mapped() })
	slices.SortStableFunc(found, byScore)
	return found
}

// lnEvidence sums over the kinds and the redshifts. It also gives the numerical error.
func (c *comparison) lnEvidence(images int) (ln, err float64) {
	// The counting error sees only the draws that were made. Over seeds, the rare heavy ones add about half as much again.
	const laplaceError, unseen = 0.6, 1.5
	found := c.of(images)
	if len(found) == 0 {
		return math.Inf(-1), 0
	}
	scores := make([]float64, len(found))
	for i, h := range found {
		scores[i] = h.score()
	}
	ln = floats.LogSumExp(scores)
	for i, h := range found {
		own := laplaceError
		if h.posterior != nil && h.posterior.Draws != nil {
			own = unseen * h.posterior.Error
		}
		err = math.Hypot(err, own*math.Exp(scores[i]-ln))
	}
	return ln, err
}

// lnBayes is the log Bayes factor of so many images against one.
func (c *comparison) lnBayes(images int) float64 {
	several, _ := c.lnEvidence(images)
	one, _ := c.lnEvidence(1)
	return several - one
}

// lnQuadOdds is the log of the prior odds of four images against two. Doubles are the commoner lens.
const lnQuadOdds = -1.5

// images picks the number: one, unless more have a log Bayes factor of at least the marginal cut. Weak evidence of
// copies does not count where everything known still speaks against a lens.
func (c *comparison) images() int {
	two, four := c.lnBayes(2), c.lnBayes(blend.MostImages)+lnQuadOdds
	switch {
	case c.count > 0 && len(c.of(c.count)) > 0:
		return c.count
	case max(two, four) < c.least, max(two, four) < c.firm && c.absolute && c.lnLensing() < 0:
		return 1
	case four > two:
		return blend.MostImages
	}
	return 2
}

// measureLeaders replaces Laplace's evidence by a sampled one, wherever the difference could change the result.
func (c *comparison) measureLeaders(ctx context.Context) error {
	const decisive = 12 // a log Bayes factor so far from the cuts needs no second digit
	two, four := c.lnBayes(2), c.lnBayes(blend.MostImages)+lnQuadOdds
	open := c.everyCount || math.Abs(max(two, four)-c.least) < 1
	for _, images := range []int{1, 2, blend.MostImages} {
		found := c.of(images)
		if len(found) == 0 || !open {
			continue
		}
		behind := max(0, two, four) - map[int]float64{2: two, blend.MostImages: four}[images]
		for i, h := range found {
			if i > 0 && (h.score() < found[0].score()-c.measureDepth || behind > decisive/2) || behind > decisive && images != c.images() {
				break
			}
			retries := c.retries
			if behind > decisive/4 || h.score() < found[0].score()-1 {
				retries = min(retries, 1)
			}
			if c.everyCount && retries > 1 {
				h.explore(c.effort)
			}
			if err := h.measure(ctx, c.draws*h.peaks(), retries, c.tolerance, c.rng); err != nil {
				return err
			}
		}
	}
	if err := c.measureOdds(ctx); err != nil || !c.everyCount {
		return err
	}
	return c.chosen().measure(ctx, c.draws*c.images(), 1, 2*c.tolerance, c.rng)
}

// chosen is the explosion to report and to sample. Among single images, brightness has a say.
func (c *comparison) chosen() *hypothesis {
	if images := c.images(); images > 1 {
		return c.of(images)[0]
	}
	return c.likeliestSingle(true)
}

func (c *comparison) likeliestSingle(explosion bool) (best *hypothesis) {
	for _, h := range c.of(1) {
		if (h.plain() || !explosion) && (best == nil || c.lnWeight(h) > c.lnWeight(best)) {
			best = h
		}
	}
	return best
}

// oddness is the most widths by which a fit has had to stretch its deviations or its errors.
func oddness(h *hypothesis) float64 {
	s, usual := h.system(), h.kind.Explosion.Deviation
	return max((math.Log(s.Deviation)-usual.Mode)/usual.Above, math.Log(s.ErrorScale)/blend.Noise.Above, math.Log(s.Microlensing/0.1+1e-9)+1)
}
