package fit

import (
	"math"
	"slices"
)

const (
	freeformModel = "freeform"
	templateModel = "template"
)

// Field describes one setting, for forms, flags and files.
type Field struct {
	Key     string
	Group   string
	Label   string
	Help    string
	Default string   // empty where the value is derived from the data
	Choices []string // set where only these values are allowed

	check parser
	when  func(Settings) bool
}

// Applies reports whether the setting has any effect beside these others.
func (f Field) Applies(s Settings) bool { return f.when == nil || f.when(s) }

// Fields lists every setting, in the order to show them.
func Fields() []Field { return slices.Clone(fields) }

func (f Field) parse(text string) (string, error) {
	if f.Choices != nil {
		return oneOf(f.Choices)(text)
	}
	return f.check(text)
}

func fieldByKey(key string) (Field, bool) {
	i := slices.IndexFunc(fields, func(f Field) bool { return f.Key == key })
	if i < 0 {
		return Field{}, false
	}
	return fields[i], true
}

// These read the map itself, because Get reads the table that holds them.
func forTemplate(s Settings) bool  { return s["model"] == templateModel }
func forFreeform(s Settings) bool  { return !forTemplate(s) }
func forPublished(s Settings) bool { return s["as-published"] == "true" }
func forCleaned(s Settings) bool   { return !forPublished(s) }
func forDefault(s Settings) bool   { return forFreeform(s) && forCleaned(s) }

var fields = []Field{
	{Key: "prior.delay", Group: "Priors", Label: "delay", check: rangeWithin(0, 1000),
		Help: "days from the first image to a later one"},
	{Key: "prior.ratio", Group: "Priors", Label: "ratio", check: rangeWithin(0, 100),
		Help: "flux of a later image over that of the first"},
	{Key: "prior.t1", Group: "Priors", Label: "onset t1", check: rangeWithin(-1000, 1000), when: forFreeform,
		Help: "days from time zero to the start of the first image"},
	{Key: "prior.b", Group: "Priors", Label: "time scale b", check: rangeWithin(0, 8), when: forFreeform,
		Help: "log of the days from onset to the log-normal's median; raise it for a slower transient"},
	{Key: "prior.sigma", Group: "Priors", Label: "width sigma", check: rangeWithin(0.05, 3), when: forFreeform,
		Help: "width of the log-normal, in log time"},
	{Key: "prior.c0", Group: "Priors", Label: "height C0", check: rangeWithin(0.001, 100), when: forPublished,
		Help: "peak of the first image, in halves of the band's largest flux"},
	{Key: "prior.c", Group: "Priors", Label: "shape C1-C4", check: rangeWithin(-100, 100), when: forPublished,
		Help: "range of each Chebyshev coefficient"},
	{Key: "flexibility", Group: "Priors", Label: "flexibility", Default: "1", check: numberWithin(0.1, 10), when: forDefault,
		Help: "how far the shape may depart from a log-normal; 1 suits a Type Ia"},

	{Key: "model", Group: "Model", Label: "model", Default: freeformModel, Choices: []string{freeformModel, templateModel},
		Help: "freeform assumes only a smooth shape; template assumes a Type Ia"},
	{Key: "images", Group: "Model", Label: "images", Default: "auto", Choices: []string{"auto", "1", "2", "4"},
		Help: "number of images, where imaging has shown it"},
	{Key: "redshift", Group: "Model", Label: "redshift", check: parseRedshift, when: forCleaned,
		Help: "redshift of the supernova, in place of the catalog's, or \"unknown\""},
	{Key: "microlensing", Group: "Model", Label: "microlensing", Default: "0.02", check: numberWithin(0, 1), when: forTemplate,
		Help: "typical slow change in an image's magnification, as a share of it; the data can raise it, and 0 allows none"},
	{Key: "as-published", Group: "Model", Label: "as published", Default: "false", Choices: []string{"false", "true"},
		Help: "the paper's likelihood, priors and rule, with no cleaning, window or floor"},

	{Key: "smoothing", Group: "Peaks", Label: "smoothing", Default: "12", check: numberWithin(1, 200),
		Help: "scale of the smoothing kernel, in days"},
	{Key: "smoothing.iterations", Group: "Peaks", Label: "iterations", Default: "10", check: wholeWithin(1, 100),
		Help: "passes of the smoother; fewer make peaks look wider"},
	{Key: "peak.height", Group: "Peaks", Label: "least height", Default: "0.25", check: numberWithin(0, 1),
		Help: "least height of a peak, as a share of the tallest"},
	{Key: "peak.prominence", Group: "Peaks", Label: "least prominence", Default: "0.03", check: numberWithin(0, 1),
		Help: "least rise of a peak above its saddle, as a share of the tallest"},
	{Key: "peak.separation", Group: "Peaks", Label: "least separation", Default: "10", check: numberWithin(0, 500),
		Help: "least days between two peaks"},
	{Key: "peak.width", Group: "Peaks", Label: "least width", Default: "5", check: numberWithin(0, 500),
		Help: "least width of a peak at half its prominence, in days"},

	{Key: "window", Group: "Data", Label: "window", check: rangeWithin(-1e7, 1e7),
		Help: "dates to fit, in MJD"},
	{Key: "bands", Group: "Data", Label: "bands", check: nameList,
		Help: "bands to fit, as in g,r"},
	{Key: "floor", Group: "Data", Label: "error floor", Default: "0.02", check: numberWithin(0, 1), when: forCleaned,
		Help: "share of the flux added in quadrature to each error"},
	{Key: "clip", Group: "Data", Label: "clip at", Default: "4", check: numberWithin(2, 1000), when: forDefault,
		Help: "standard deviations from the fit beyond which a point is an outlier"},
	{Key: "mask", Group: "Data", Label: "masked points", check: parseMask,
		Help: "points to leave out, as BAND@MJD,BAND@MJD"},

	{Key: "chains", Group: "Sampler", Label: "chains", Default: "4", check: wholeWithin(1, 64),
		Help: "number of chains"},
	{Key: "warmup", Group: "Sampler", Label: "warm-up", Default: "200", check: wholeWithin(20, 100_000),
		Help: "iterations of tuning per chain, which are not kept"},
	{Key: "draws", Group: "Sampler", Label: "draws", Default: "500", check: wholeWithin(10, mostDraws),
		Help: "draws kept per chain; more are taken if the chains disagree"},
	{Key: "seed", Group: "Sampler", Label: "seed", Default: "1", check: wholeWithin(0, math.MaxUint64),
		Help: "the same seed gives the same draws"},
	{Key: "rhat", Group: "Sampler", Label: "R-hat gate", Default: "1.05", check: numberWithin(1.001, 2),
		Help: "a fit has converged when every R-hat is below this"},

	{Key: "cut.marginal", Group: "Verdict", Label: "marginal from", Default: "10", check: numberWithin(0, 1000), when: forFreeform,
		Help: "least delay, in days, that is reported at all"},
	{Key: "cut.lensed", Group: "Verdict", Label: "lensed from", Default: "12", check: numberWithin(0, 1000), when: forFreeform,
		Help: "least delay, in days, that is called lensed"},
	{Key: "evidence.marginal", Group: "Verdict", Label: "marginal from", Default: "0.7", check: numberWithin(0, 1000), when: forTemplate,
		Help: "least log Bayes factor against one image at which more are reported"},
	{Key: "evidence.lensed", Group: "Verdict", Label: "lensed from", Default: "5", check: numberWithin(0, 1000), when: forTemplate,
		Help: "least log Bayes factor against one image that is called lensed"},
	{Key: "cut.ratio", Group: "Verdict", Label: "faintest image", Default: "0.25", check: numberWithin(0, 1), when: forDefault,
		Help: "a later image fainter than this cannot be told from a Type Ia's second bump"},
	{Key: "impostor", Group: "Verdict", Label: "other transients", Default: "check", Choices: []string{"check", "ignore"}, when: forCleaned,
		Help: "whether several images must also beat one transient of another kind; ignore that where a spectrum gives the kind"},
}

func parseRedshift(text string) (string, error) {
	if unknown, err := oneOf([]string{"unknown"})(text); err == nil {
		return unknown, nil
	}
	return numberWithin(0.0001, 3)(text)
}
