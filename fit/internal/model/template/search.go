package template

import (
	"context"
	"math"
	"slices"

	"unblend/fit/internal/kind"
	"unblend/fit/internal/model/template/blend"
	"unblend/fit/internal/model/template/walk"
)

var (
	trialRedshifts = []float64{0.06, 0.2, 0.4, 0.65, 0.95, 1.35}
	trialStretches = []float64{0, -1.3, 1.3} // in widths of the kind's spread
)

// add begins a hypothesis. It takes its outliers from another of its kind, if one is given.
func (c *comparison) add(k *kind.Kind, free bool, images int, like *hypothesis) *hypothesis {
	priors := c.priors
	if !free {
		// An error that changes neither the width nor the colours needs no coordinate.
		if priors.Redshift = min(c.z, 0.98*blend.MostRedshift); c.err >= photometric {
			priors.RedshiftErr = c.err
		}
	}
	h := &hypothesis{kind: k, free: free, images: images, lnPrior: c.lnPrior(k) + c.lnRegime(free)}
	if like != nil {
		h.model = like.model.With(priors, images)
	} else {
		h.model = blend.New(c.data, k, priors, images)
	}
	c.all = append(c.all, h)
	return h
}

// race takes hypotheses uphill in stages, drops those that fall too far behind the leader or the floor,
// and maps the rest.
func (c *comparison) race(ctx context.Context, field []*hypothesis, floor float64) error {
	field = slices.DeleteFunc(slices.Clone(field), func(h *hypothesis) bool { return len(h.climbers) == 0 })
	for _, patience := range []float64{3, 1.5} {
		for _, h := range field {
			h.advance(c.firstSteps, patience*negligible)
		}
		field = leaders(field, floor, patience*c.depth)
	}
	for i, h := range field {
		if err := ctx.Err(); err != nil {
			return err
		}
		if (i == 0 || h.score() > floor-c.depth) && !math.IsInf(h.climbers[0].Height, 0) {
			h.settle(c.effort)
			floor = max(floor, h.score())
		}
	}
	return ctx.Err()
}

// leaders sorts a field, and keeps its first and those within a depth of it and of the floor.
func leaders(field []*hypothesis, floor, depth float64) []*hypothesis {
	slices.SortStableFunc(field, byScore)
	for i := 1; i < len(field); i++ {
		if !(field[i].score() > max(floor, field[0].score())-depth) {
			return field[:i]
		}
	}
	return field
}

// searchSingles tries one image of every kind, first at the catalog's redshift and then at any.
func (c *comparison) searchSingles(ctx context.Context) error {
	var first, second []*hypothesis
	for _, k := range c.kinds {
		if !explodes(k) {
			w := walk.Fit(c.bands, k, c.z)
			within, _ := c.data.Within.At(math.Log(w.ErrorScale))
			w.LnEvidence += within
			c.all = append(c.all, &hypothesis{kind: k, free: c.z == 0, images: 1, lnPrior: c.lnPrior(k), walk: w})
			continue
		}
		h := c.add(k, c.z == 0, 1, nil)
		redshifts := []float64{h.model.Priors.Redshift}
		if h.free {
			redshifts = []float64{0.15, 0.7}
		}
		var found []blend.Arrangement
		for _, z := range redshifts {
			for _, widths := range trialStretches {
				h.scans = append(h.scans, h.model.Scan(z, widths))
				found = append(found, h.scans[len(h.scans)-1].Single())
			}
		}
		x := h.model.Start(blend.Distinct(found, 1, 0)[0])
		if first = append(first, h); h.free {
			c.startAtRedshifts(h, h.model, x)
		} else {
			h.start(x)
		}
	}
	if err := c.race(ctx, first, math.Inf(-1)); err != nil {
		return err
	}
	top := c.of(1)
	for _, h := range top {
		if h.walk != nil && h.score() > top[0].score()-c.depth {
			h.walk.LnEvidence += lnRestless(c.history, h.kind, c.z)
		}
	}
	if c.z == 0 || c.wild == 0 {
		return nil
	}
	for _, given := range first {
		// Only a kind that is narrow, as the commonest is, can gain much from another redshift.
		if len(top) > 0 && given.kind != c.commonest()[0] && !(given.score() > top[0].score()-c.gainElsewhere()) {
			continue
		}
		h := c.add(given.kind, true, 1, given)
		c.startAtRedshifts(h, given.model, given.best())
		second = append(second, h)
	}
	floor, _ := c.lnEvidence(1)
	return c.race(ctx, second, floor+c.lnRegime(true))
}

// gainElsewhere is how far a kind may lag and still be tried at other redshifts. With no zero point, those only
// check the catalog's.
func (c *comparison) gainElsewhere() float64 {
	if c.absolute {
		return 2 * c.depth
	}
	return c.blendDepth
}

// startAtRedshifts starts climbs where the trial redshifts suit best, with the light of another model's coordinates.
func (c *comparison) startAtRedshifts(h *hypothesis, other *blend.Model, x []float64) {
	starts, heights := make([][]float64, len(trialRedshifts)), make([]float64, len(trialRedshifts))
	for i, z := range trialRedshifts {
		starts[i] = h.model.AtRedshift(other, x, z)
		heights[i] = h.model.LogDensity(starts[i], nil)
	}
	top := slices.Max(heights)
	for i, height := range heights {
		if height == top || height > top-negligible && height > heights[max(0, i-1)] && height >= heights[min(i+1, len(heights)-1)] {
			h.start(starts[i])
		}
	}
}

// commonest lists the kinds that can be lensed, by their prior.
func (c *comparison) commonest() []*kind.Kind {
	kinds := slices.DeleteFunc(slices.Clone(c.kinds), func(k *kind.Kind) bool { return !explodes(k) || k.Name == kind.Other && len(c.kinds) > 1 })
	slices.SortStableFunc(kinds, func(a, b *kind.Kind) int { return int(math.Copysign(1, c.lnShare(b)-c.lnShare(a))) })
	return kinds
}

// blendable picks the kinds to try as several images: those that do well as one and, since a blend may look
// like none of its own kind, the commonest.
func (c *comparison) blendable() (kinds []*kind.Kind) {
	common, singles := c.commonest(), c.of(1)
	for _, h := range singles {
		if slices.Contains(common, h.kind) && !slices.Contains(kinds, h.kind) && len(kinds) < c.blendKinds && h.score() > singles[0].score()-c.blendDepth {
			kinds = append(kinds, h.kind)
		}
	}
	usual := singles[0].kind.Name == common[0].Name && !c.odd
	names := kindNames(common)
	for i, k := range common {
		if !slices.Contains(kinds, k) && (i == 0 || k.Name == common[0].Name && k.Share > common[0].Share/10 || !usual && slices.Index(names, k.Name) <= c.blendKinds) {
			kinds = append(kinds, k)
		}
	}
	return kinds
}

func (c *comparison) find(k *kind.Kind, free bool, images int) *hypothesis {
	if i := slices.IndexFunc(c.all, func(h *hypothesis) bool { return h.kind == k && h.free == free && h.images == images }); i >= 0 {
		return c.all[i]
	}
	return nil
}

// searchDoubles tries two images of the likely kinds, at the catalog's redshift and then at any.
func (c *comparison) searchDoubles(ctx context.Context) error {
	var first, second []*hypothesis
	for _, k := range c.blendable() {
		c.tryMicrolensed(c.find(k, c.z == 0, 1))
		first = append(first, c.startDouble(c.find(k, c.z == 0, 1)))
	}
	floor, _ := c.lnEvidence(1)
	if err := c.race(ctx, first, floor); err != nil || c.z == 0 || c.wild == 0 {
		return err
	}
	several, _ := c.lnEvidence(2)
	floor = max(floor, several)
	for _, given := range first {
		single := c.find(given.kind, true, 1)
		switch {
		case single != nil && single.mapped() && (single.score() > floor-c.measureDepth || c.leadsLensed(single)):
			second = append(second, c.startDouble(single))
		case given.mapped() && given.score() > floor-c.measureDepth:
			second = append(second, c.add(given.kind, true, 2, given))
		default:
			continue
		}
		if h := second[len(second)-1]; given.mapped() {
			c.startAtRedshifts(h, given.model, given.best())
		}
	}
	return c.race(ctx, second, floor+c.lnRegime(true))
}

// tryMicrolensed gives an odd single image the same chance of strong microlensing that startFrom gives a blend.
func (c *comparison) tryMicrolensed(h *hypothesis) {
	if x := h.model.Microlensed(h.best()); c.odd && x != nil && h.mapped() {
		if h.start(x); h.climbers[len(h.climbers)-1].Climb(c.steps).Height > h.climbers[0].Height-2 {
			h.settle(c.effort)
		}
	}
}

// startDouble starts from the best arrangements of rigid images, and from the single image split in two.
func (c *comparison) startDouble(single *hypothesis) *hypothesis {
	h := c.add(single.kind, single.free, 2, single)
	if h.scans = single.scans; single.free {
		// A blend is wider than its images, which one image mistakes for a higher redshift.
		z := single.system().Redshift
		h.scans = []*blend.Scan{h.model.Scan(z, 0), h.model.Scan(0.75*z, -0.7), h.model.Scan(0.4*z, 0)}
	}
	var found []blend.Arrangement
	for _, scan := range h.scans {
		found = append(found, scan.Doubles()...)
	}
	c.startFrom(h, blend.Distinct(found, c.starts, 2*c.depth))
	if single.mapped() {
		low, high := c.priors.Delay[0], c.priors.Delay[1]
		h.start(h.model.Adopt(single.model, single.best(), []float64{low + min(resolution(single.kind, single.system()), (high-low)/2)}, []float64{math.Sqrt(c.priors.Ratio[0]*c.priors.Ratio[1]) / 1.3}))
	}
	return h
}

// startFrom starts a climb at each arrangement. An odd object may be one with strong microlensing, which is a peak
// of its own that a climb from weak microlensing seldom reaches.
func (c *comparison) startFrom(h *hypothesis, found []blend.Arrangement) {
	for i, a := range found {
		starts := [][]float64{h.model.Start(a)}
		if lensed := h.model.Microlensed(starts[0]); c.odd && lensed != nil && i <= c.starts/3 {
			starts = append(starts, lensed)
		}
		for _, x := range starts {
			if h.free {
				x = h.model.BestRedshift(x, trialRedshifts)
			}
			h.start(x)
		}
	}
}

// resolution is the shortest delay that could show in an explosion like this one.
func resolution(k *kind.Kind, s blend.System) float64 {
	const shareOfRise, longestRise = 0.15, 30
	return shareOfRise * min(k.Explosion.Peak*math.Exp(max(0, s.Slow)), longestRise) * (1 + s.Redshift)
}

// searchQuads tries four images of the best doubles' kinds, and of the commonest where two leave much unexplained.
func (c *comparison) searchQuads(ctx context.Context) error {
	doubles := c.of(2)
	if len(doubles) == 0 {
		return nil
	}
	from := doubles[:1:1]
	if common := c.find(c.commonest()[0], c.z == 0, 2); common != nil && common != from[0] && len(common.climbers) > 0 {
		from = append(from, common)
	}
	for _, variant := range doubles {
		if c.everyCount && !slices.Contains(from, variant) && variant.kind.Name == from[0].kind.Name && variant.free == from[0].free &&
			variant.score() > from[0].score()-c.blendDepth && c.lnBayes(2) > -1 && variant.kind.Share > from[0].kind.Share/10 {
			from = append(from, variant)
		}
	}
	var field []*hypothesis
	for _, double := range from {
		starts := c.quadStarts
		if c.count == 0 && c.lnBayes(2) < -1 && oddness(doubles[0]) < 1 && doubles[0].kind == c.commonest()[0] {
			starts /= 4
		}
		field = append(field, c.startQuad(double, starts))
	}
	return c.race(ctx, field, math.Inf(-1))
}

func (c *comparison) startQuad(double *hypothesis, starts int) *hypothesis {
	h, s := c.add(double.kind, double.free, blend.MostImages, double), double.system()
	scans := double.scans
	if double.free {
		scans = []*blend.Scan{h.model.Scan(s.Redshift, 0), h.model.Scan(0.5*s.Redshift, 0)}
	}
	var found []blend.Arrangement
	for _, scan := range scans {
		found = append(found, scan.Quads(starts, c.rng)...)
	}
	c.startFrom(h, blend.Distinct(found, starts, 2*c.depth))
	// The double's own images may each be a close pair, or one of them a triple.
	delay, ratio, near := s.Delays[0], s.Ratios[0], min(resolution(double.kind, s)/2, s.Delays[0]/3)
	h.start(h.model.Adopt(double.model, double.best(), []float64{near, delay, delay + near}, []float64{1, ratio, ratio}))
	if c.everyCount {
		h.start(h.model.Adopt(double.model, double.best(), []float64{near, 2 * near, delay + near}, []float64{1, 1, 3 * ratio}))
		h.start(h.model.Adopt(double.model, double.best(), []float64{delay - near, delay, delay + near}, []float64{ratio / 3, ratio / 3, ratio / 3}))
	}
	return h
}
