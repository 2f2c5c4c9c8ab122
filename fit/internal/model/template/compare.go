package template

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// Options says how much to do.
type Options struct {
	Images int  // the number of images, where it is known
	Quick  bool // for screening: fewer draws, and four images only where two will not do
	Seed   uint64
}

// Comparison holds a fit for each number of images that was tried, the fewest first. The first has one image.
type Comparison []*Fit

// Compare finds the evidence for 1, 2 and 4 images, or for 1 and the number that is known.
func Compare(ctx context.Context, bands []Band, priors Priors, opts Options) (Comparison, error) {
	if opts.Quick {
		bands = slices.Clone(bands)
		for i, b := range bands {
			bands[i] = thin(b)
		}
	}
	c := Comparison{searchSingle(bands, priors)}
	if opts.Images != 1 && ctx.Err() == nil {
		c = append(c, searchDouble(c[0]))
	}
	if len(c) > 1 && ctx.Err() == nil && opts.wantsQuad(c[0], c[1]) {
		c = append(c, searchQuad(c[1], opts.Seed))
	}
	if opts.Images == maxImages && len(c) == 3 {
		c = Comparison{c[0], c[2]}
	}
	top := c.Best(0).score()
	for _, f := range c {
		const outOfRace = 6 // an evidence this far below the best decides nothing, so a rough one will do
		if err := f.measure(ctx, opts.Seed, opts.Quick || opts.Images == 0 && f.score() < top-outOfRace); err != nil {
			return nil, err
		}
	}
	return c, ctx.Err()
}

func (o Options) wantsQuad(single, double *Fit) bool {
	if o.Images != 0 || !o.Quick {
		return o.Images != 2
	}
	return double.LnEvidence > single.LnEvidence && double.Strain() != Unstrained
}

// measure integrates with draws in proportion to the number of images, and goes on while the error is large.
func (f *Fit) measure(ctx context.Context, seed uint64, quick bool) error {
	n, retries, tolerance := 250*f.Model.images, 3, 0.2
	if quick {
		n, retries, tolerance = 90*f.Model.images, 1, 0.35
	}
	rng := rand.New(rand.NewPCG(seed, uint64(f.Model.images)))
	err := f.Integrate(ctx, rng, n, 2*n)
	for ; err == nil && f.Error > tolerance && retries > 0; retries-- {
		err = f.Integrate(ctx, rng, 2*n)
	}
	return err
}

// LnBayes is the log Bayes factor of a fit against one image, with its numerical error.
func (c Comparison) LnBayes(f *Fit) (lnB, err float64) {
	if f == c[0] {
		return 0, 0
	}
	return f.LnEvidence - c[0].LnEvidence, math.Hypot(f.Error, c[0].Error)
}

// The log Bayes factors by which four images must beat two. Doubles are the commoner lens, and a quad's spare images
// soak up whatever the template gets wrong, above all where even four images leave the supernova looking odd.
const (
	quadMargin, oddQuadMargin     = 1.5, 6.0
	oddDeviation, oddMicrolensing = 2.0, 0.2
)

// Best picks the number of images: one, unless more have a log Bayes factor of at least least.
func (c Comparison) Best(least float64) *Fit {
	best, top := c[0], least
	for _, f := range c[1:] {
		if score := f.score() - c[0].score(); score >= top {
			best, top = f, score
		}
	}
	return best
}

func (f *Fit) score() float64 {
	switch {
	case f.Model.images < maxImages:
		return f.LnEvidence
	case f.Value("deviation") > oddDeviation || f.Value("microlensing") > oddMicrolensing:
		return f.LnEvidence - oddQuadMargin
	}
	return f.LnEvidence - quadMargin
}

// Value gives a parameter at the best fit, by its name in Names, or 0 if the model has no such parameter.
func (f *Fit) Value(name string) float64 {
	values := f.Values()
	for i, n := range f.Model.Names() {
		if n == name {
			return values[i]
		}
	}
	return 0
}

// Values gives the parameters at the best fit.
func (f *Fit) Values() []float64 {
	values := make([]float64, f.Model.Dim())
	f.Model.Values(f.Best, values)
	return values
}
