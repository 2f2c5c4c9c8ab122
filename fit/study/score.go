package study

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// The paper's cuts on the fitted delay, in days.
const (
	looseCut  = 10
	strictCut = 12
	lastCut   = 20
)

// Scores measures the fits of some objects. "Flagged" is the verdict lensed or marginal,
// and "long" is a true delay of 10 d or more.
type Scores struct {
	Study   string `json:"study,omitempty"`
	Group   string `json:"group,omitempty"`
	Objects int    `json:"objects"`

	Inconclusive   Estimate `json:"inconclusive,omitzero"`  // of the well-sampled singles and doubles
	FalseFlagged   Estimate `json:"false_flagged,omitzero"` // of the singles
	FalseLensed    Estimate `json:"false_lensed,omitzero"`
	FalseCandidate Estimate `json:"false_candidate,omitzero"` // where the results weigh lensing
	Found          Estimate `json:"found,omitzero"`           // flagged, of the long doubles
	FoundLensed    Estimate `json:"found_lensed,omitzero"`
	FoundShort     Estimate `json:"found_short,omitzero"` // flagged, of the other doubles

	WrongDelay Estimate `json:"wrong_delay,omitzero"` // of all the lensed, those called so with a delay over 3 d from any true one

	// These are over the long doubles that were fitted as doubles.
	Error   Estimate `json:"error,omitzero"` // median absolute, in days
	RMS     Estimate `json:"rms,omitzero"`
	Bias    Estimate `json:"bias,omitzero"` // mean fractional error
	Cover68 Estimate `json:"cover68,omitzero"`
	Cover95 Estimate `json:"cover95,omitzero"`

	// These are given where there are quads.
	ImagesRight Estimate `json:"images_right,omitzero"`
	QuadError   Estimate `json:"quad_error,omitzero"` // median absolute, in days, over the quads fitted as quads
}

func score(study, group string, all sample) Scores {
	singles, long := all.where(Outcome.single), all.where(delayedBy(looseCut))
	short := all.where(func(o Outcome) bool { return o.double() && o.Truth.Delays[0] < looseCut })
	fittable := all.where(func(o Outcome) bool { return o.Truth.WellSampled && o.Truth.Images <= 2 })
	measured := long.where(Outcome.measured)
	s := Scores{
		Study: study, Group: group, Objects: len(all),
		Inconclusive: fittable.share(Outcome.inconclusive),
		FalseFlagged: singles.share(Outcome.flagged), FalseLensed: singles.share(Outcome.lensed),
		Found: long.share(Outcome.flagged), FoundLensed: long.share(Outcome.lensed), FoundShort: short.share(Outcome.flagged),
		WrongDelay: all.where(func(o Outcome) bool { return !o.single() }).share(Outcome.misled),
		Error:      median(measured.values(func(o Outcome) float64 { return math.Abs(o.miss()) })),
		RMS:        rootMeanSquare(measured.values(Outcome.miss)),
		Bias:       mean(measured.values(Outcome.relativeMiss)),
		Cover68:    measured.share(Outcome.within68), Cover95: measured.share(Outcome.within95),
	}
	if all.any(Outcome.weighed) {
		s.FalseCandidate = singles.share(Outcome.candidate)
	}
	if quads := all.where(func(o Outcome) bool { return o.Truth.Images > 2 }); len(quads) > 0 {
		var misses []float64
		for _, o := range quads.where(Outcome.counted) {
			for i, delay := range o.Truth.Delays {
				misses = append(misses, math.Abs(o.Answer.Delays[i].Q50-delay))
			}
		}
		s.ImagesRight, s.QuadError = all.share(Outcome.counted), median(misses)
	}
	return s
}

// Cut is what follows from accepting only the fitted delays of at least some days (the paper's §IV F).
type Cut struct {
	Days           float64  `json:"days"`
	FalsePositives Estimate `json:"false_positives,omitzero"` // singles accepted
	Completeness   Estimate `json:"completeness,omitzero"`    // flagged, of the doubles whose true delay is that long
	Accuracy       Estimate `json:"accuracy,omitzero"`        // A of equation 5, over the doubles accepted
	Cover68        Estimate `json:"cover68,omitzero"`
}

func cutAt(days float64, singles, doubles sample) Cut {
	accepted := doubles.where(Outcome.measured).where(passes(days))
	return Cut{
		Days:           days,
		FalsePositives: singles.share(passes(days)),
		Completeness:   doubles.where(delayedBy(days)).share(Outcome.flagged),
		Accuracy:       mean(accepted.values(Outcome.relativeMiss)),
		Cover68:        accepted.share(Outcome.within68),
	}
}

// Pulls is the distribution of (fitted − true delay) in standard deviations. Honest intervals give a unit normal.
type Pulls struct {
	Median Estimate  `json:"median"`
	Width  Estimate  `json:"width"` // half of the central 68%, which one wild fit cannot move
	Bins   []PullBin `json:"bins"`

	// Cumulative is the share of the truths below each of some evenly spaced quantiles of their posteriors, from 0 to 1.
	Cumulative []float64 `json:"cumulative"`
}

// PullBin is one bar of the histogram. The outer two hold everything beyond them.
type PullBin struct {
	Centre   float64 `json:"centre"`
	Count    int     `json:"count"`
	Expected float64 `json:"expected"`
}

func pullsOf(doubles sample) *Pulls {
	const reach, width, quantiles = 4, 0.5, 50
	pulls := doubles.where(Outcome.measured).values(Outcome.pull)
	if len(pulls) < 2 {
		return nil
	}
	n, normal := float64(len(pulls)), distuv.UnitNormal
	p := &Pulls{Median: median(pulls), Width: halfWidth(pulls), Cumulative: make([]float64, quantiles+1)}
	for low := -float64(reach); low < reach; low += width {
		p.Bins = append(p.Bins, PullBin{Centre: low + width/2, Expected: n * (normal.CDF(low+width) - normal.CDF(low))})
	}
	for _, pull := range pulls {
		p.Bins[max(0, min(len(p.Bins)-1, int((pull+reach)/width)))].Count++
		for i := max(1, int(math.Ceil(quantiles*normal.CDF(-pull)))); i <= quantiles; i++ {
			p.Cumulative[i]++
		}
	}
	for i := range p.Cumulative {
		p.Cumulative[i] /= n
	}
	return p
}
