package template

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"unblend/fit/internal/kind"
	"unblend/fit/internal/model/template/blend"
	"unblend/fit/internal/report"
	"unblend/fit/internal/verdict"
)

func (f *fit) Judge(result *report.Outcome, _ []float64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	result.Images = f.shown.images
	_, singleErr := f.lnEvidence(1)
	for _, images := range []int{2, blend.MostImages} {
		if _, err := f.lnEvidence(images); len(f.of(images)) > 0 && (f.count == 0 || f.count == images) {
			result.Evidence = append(result.Evidence, report.NewEvidence(images, f.lnBayes(images), math.Hypot(err, singleErr)))
		}
	}
	result.Kinds, result.Lensing = f.probabilities(f.shown.images, nil), f.lensing(f.plan.Settings)
	if result.Converged {
		result.RuledOut = f.excluded
	}
	f.addUsualRange(result)
	c := &verdict.Case{Outcome: result, Settings: f.plan.Settings, Misfit: f.misfit(), Caveat: f.caveat(result), Kind: f.shown.kind.Title}
	if f.shown.images == 1 {
		if c.Kind = f.single.kind.Title; f.single.peaks() > 1 {
			c.Kind += " with a second peak of its own"
		}
	}
	if f.wanders() {
		result.Converged = true // the chains are those of an explosion, on which nothing rests
	}
	f.checkBeliefs(c)
	if verdict.Template.Decide(c); result.Verdict == report.Lensed && !result.Lensing.Candidate {
		result.Lensing.Candidate = true
		result.Lensing.Reason = f.explain(result.Lensing, f.shown, f.single)
	}
}

// probabilities gives those of the kinds, for so many images. An offset is added to each log weight.
func (c *comparison) probabilities(images int, offset func(*kind.Kind) float64) map[string]float64 {
	lnWeight := func(h *hypothesis) (ln float64) {
		switch {
		case h.images != images:
			return math.Inf(-1)
		case images == 1:
			ln = c.lnWeight(h)
		default:
			ln = h.score()
		}
		if offset != nil {
			ln += offset(h.kind)
		}
		return ln
	}
	total, _ := c.total(lnWeight)
	shares := map[string]float64{}
	for _, h := range c.of(images) {
		shares[h.kind.Name] += report.Finite(math.Exp(lnWeight(h) - total))
	}
	for name, share := range shares {
		if shares[name] = report.Round(share, 3); shares[name] == 0 {
			delete(shares, name)
		}
	}
	return shares
}

// odd is the oddness from which a blend may only be a way to bend its kind.
const odd = 3

// misfit says why no verdict on shape can be trusted, or returns "".
func (f *fit) misfit() string {
	const mostErrorScale, mostOddness, leastPoints = 4, 5, 8
	if f.wanders() {
		return ""
	}
	points := 0
	for _, places := range f.places {
		points += len(places)
	}
	s := f.shown.system()
	first, last := f.data.Seen()
	weak := f.count == 0 && f.lnBayes(f.shown.images) < f.plan.Settings.Number("evidence.lensed")
	switch rise := f.shown.kind.Explosion.Peak * math.Exp(s.Slow) * (1 + s.Redshift); {
	case s.ErrorScale > mostErrorScale:
		return fmt.Sprintf("no kind describes it: the points scatter by %.1f times their errors; check the errors, the bands and the window", s.ErrorScale)
	case oddness(f.shown) > mostOddness || oddness(f.shown) > odd && f.count == 1:
		return "no kind describes it: its shape is far from them all; check the redshift and the bands, or try the freeform model"
	case f.shown.images > 1 && f.plan.Gap != "" && weak:
		return f.plan.Gap + ", so an image could be hidden or mimicked; more data or another band may settle it"
	case f.shown.images > 1 && weak && slices.Max(s.Delays[:]) < resolution(f.shown.kind, s):
		return "images this close together only bend the shape, so an unusual single image would do as well"
	case points < leastPoints:
		return fmt.Sprintf("%d points are too few to show a second image; wait for more data", points)
	case f.shown.images == 1 && last < s.Peak+rise/4:
		return "it has not yet faded, so a second image could still come; wait for more data"
	case f.shown.images == 1 && first > s.Peak+rise:
		return "only its decline was observed, so an image could be hidden"
	}
	return ""
}

// caveat names what else could have made these images, or returns "".
func (f *fit) caveat(result *report.Outcome) string {
	const lnClose, strongMicrolensing, rivalShare = 1.5, 0.5, 0.15
	const oftenBumpy, lnOtherBumps = 0.05, 2.5 // real second peaks take more forms than the one that is fitted
	if f.shown.images == 1 {
		return ""
	}
	s, other := f.shown.system(), 2+blend.MostImages-f.shown.images
	switch {
	case f.count == 0 && math.Abs(f.lnBayes(2)-f.lnBayes(blend.MostImages)-lnQuadOdds) < lnClose && f.differs(result, f.of(other)[0]):
		return fmt.Sprintf("%s images with other delays fit about as well, so the count and the delays are in doubt", map[int]string{2: "two", 4: "four"}[other])
	case f.shown.kind.Bumps > oftenBumpy && !f.certain && f.lnBayes(f.shown.images) < f.plan.Settings.Number("evidence.lensed")+lnOtherBumps:
		return fmt.Sprintf("%s often has a second peak of its own", article(f.shown.kind))
	case s.Microlensing > strongMicrolensing:
		return "only with microlensing so strong that another kind of transient could be the cause"
	case oddness(f.shown) > odd:
		return "each is unusual for its kind, and an unusual single image could be the cause"
	}
	total, _ := f.lnEvidence(f.shown.images)
	for _, h := range f.of(f.shown.images)[1:] {
		if h.score()-total > math.Log(rivalShare) && f.differs(result, h) {
			return fmt.Sprintf("as %s the delay would be %.0f d", article(h.kind), slices.Max(new(h.system().Delays)[:]))
		}
	}
	return ""
}

// differs reports whether a hypothesis puts much of its light at a time that the reported delays do not allow.
func (f *fit) differs(result *report.Outcome, h *hypothesis) bool {
	const slack, much = 3, 0.15
	s, total := h.system(), 1.0
	if h.images < f.shown.images {
		return true
	}
	for _, ratio := range s.Ratios {
		total += ratio
	}
	for j := range h.images {
		days, share := s.Peak-f.shown.system().Peak, 1/total
		if j > 0 {
			days, share = days+s.Delays[j-1], s.Ratios[j-1]/total
		}
		near := func(d report.Summary) bool { return days > d.Q025-slack && days < d.Q975+slack }
		if share > much && math.Abs(days) > slack && !slices.ContainsFunc(result.Delays, near) {
			return true
		}
	}
	return false
}

// unconstrained screens the object as if the user had said nothing of its kind or redshift. It is nil if they have not.
func (f *fit) unconstrained(ctx context.Context) (*comparison, error) {
	all, err := library(f.plan)
	if err != nil || len(all) == len(f.kinds) && (f.z == 0 || f.wild > 0) {
		return nil, err
	}
	c, err := newComparison(f.plan, &quick)
	if err != nil {
		return nil, err
	}
	if c.kinds, c.absolute = all, false; c.wild == 0 {
		c.wild = wildSpectrum
	}
	if c.run(ctx) != nil {
		return nil, ctx.Err()
	}
	return c, nil
}

// checkBeliefs warns where the data dispute the kind or the redshift.
func (f *fit) checkBeliefs(c *verdict.Case) {
	const disputed = 0.01
	warn := func(key, value, format string, args ...any) {
		c.Warnings = append(c.Warnings, report.Warning{Text: fmt.Sprintf(format, args...), Key: key, Value: value})
	}
	free, claimed, whose := f.comparison, f.typed, "the catalog's type, "+f.plan.Curve.Type
	if f.open != nil {
		free = f.open
		if len(f.kinds) < len(free.kinds) {
			claimed, whose = f.kinds, "the kind that you set"
		}
	}
	shares := free.probabilities(free.images(), func(k *kind.Kind) float64 { return math.Log(k.Share) - free.lnShare(k) })
	var share float64
	for _, name := range kindNames(claimed) {
		share += shares[name]
	}
	if len(claimed) > 0 && len(shares) > 0 && share < disputed {
		top := slices.MaxFunc(slices.Sorted(maps.Keys(shares)), func(a, b string) int { return int(math.Copysign(1, shares[a]-shares[b])) })
		warn("kind", "any", "the data dispute %s: they suit %s far better", whose, article(kind.Named(free.kinds, top)[0]))
	}

	// The warning is for a redshift that the shape disputes. One that only the brightness does is told in the odds.
	if top := free.of(free.images())[0]; f.z > 0 && top.free && free.lnDispute(top) > 0 {
		text := fmt.Sprintf("the colours and width suit a redshift near %.2f, not %.3g", top.system().Redshift, f.z)
		if f.wild > 0 {
			warn("", "", "%s, which may be the lens's, so the redshift was fitted; set it to insist on one", text)
		} else if warn("redshift", "unknown", "%s; the one you set was used", text); f.shown.images > free.images() {
			c.Caveat = "only if the redshift is right"
		}
	}
}

// lnDispute is the log of the odds, over a margin, that the source is not at the catalog's redshift.
func (c *comparison) lnDispute(top *hypothesis) float64 {
	const margin = 1
	given, _ := c.total(func(h *hypothesis) float64 {
		if h.free || h.images != top.images {
			return math.Inf(-1)
		}
		return h.score()
	})
	return top.score() - given - margin
}
