package study

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"unblend/data/sim"
	"unblend/fit"
)

// Outcome sets what a fit said beside the truth.
type Outcome struct {
	Study  string    `json:"study"`
	Group  string    `json:"group,omitempty"`
	Truth  sim.Truth `json:"truth"`
	Answer Answer    `json:"fit"`

	Replays []Replay `json:"replays,omitempty"`
}

// Replay is the screening of an object as it stood some days after its first image's peak.
type Replay struct {
	Days   float64 `json:"days"`
	Answer Answer  `json:"fit"`
}

// Answer is as much of a fit's result as scoring needs.
type Answer struct {
	Verdict fit.Verdict   `json:"verdict"`
	Reason  string        `json:"reason"`
	Images  int           `json:"images"`
	Delays  []fit.Summary `json:"delays,omitempty"`

	// Sampled is the sampler's median delay whatever the verdict, as in the paper's plots. It is no measurement.
	Sampled float64 `json:"sampled_delay,omitempty"`

	Kinds   map[string]float64 `json:"kinds,omitempty"`
	Lensing *fit.Lensing       `json:"lensing,omitempty"`
	Rank    *float64           `json:"rank,omitempty"` // Lensing's ln B, or else the greatest of the evidence
}

// AnswerOf keeps what scoring needs.
func AnswerOf(result *fit.Result) Answer {
	a := Answer{
		Verdict: result.Verdict, Reason: result.Reason, Images: result.Images, Delays: result.Delays,
		Sampled: result.Parameter("delay").Q50, Kinds: result.Kinds, Lensing: result.Lensing,
	}
	for _, evidence := range result.Evidence {
		if a.Rank == nil || evidence.LnB > *a.Rank {
			a.Rank = &evidence.LnB
		}
	}
	if a.Lensing != nil {
		a.Rank = &a.Lensing.LnB
	}
	return a
}

func (a Answer) likeliest() (name string) {
	for _, other := range slices.Sorted(maps.Keys(a.Kinds)) {
		if a.Kinds[other] > a.Kinds[name] {
			name = other
		}
	}
	return name
}

// Unanswered stands for an object that has no result, which counts as inconclusive.
func Unanswered(reason string) Answer { return Answer{Verdict: fit.Inconclusive, Reason: reason} }

func (o Outcome) single() bool       { return o.Truth.Images == 1 }
func (o Outcome) double() bool       { return o.Truth.Images == 2 }
func (o Outcome) flagged() bool      { return o.Answer.Verdict.Flagged() }
func (o Outcome) lensed() bool       { return o.Answer.Verdict == fit.Lensed }
func (o Outcome) inconclusive() bool { return o.Answer.Verdict == fit.Inconclusive }

func (o Outcome) weighed() bool   { return o.Answer.Lensing != nil }
func (o Outcome) candidate() bool { return o.weighed() && o.Answer.Lensing.Candidate }
func (o Outcome) unranked() bool  { return o.Answer.Rank == nil }

func (o Outcome) rank() float64 {
	if o.unranked() {
		return math.Inf(-1)
	}
	return *o.Answer.Rank
}

// misled reports a verdict of lensed with a delay whose 95% interval is far from the gap between any two images.
func (o Outcome) misled() bool {
	const slack = 3 // days
	arrivals := append([]float64{0}, o.Truth.Delays...)
	return o.lensed() && slices.ContainsFunc(o.Answer.Delays, func(d fit.Summary) bool {
		for _, first := range arrivals {
			for _, later := range arrivals {
				if gap := later - first; gap > 0 && d.Q025-slack <= gap && gap <= d.Q975+slack {
					return false
				}
			}
		}
		return true
	})
}

// counted reports whether the fit found the true number of images.
func (o Outcome) counted() bool {
	if o.flagged() {
		return o.Answer.Images == o.Truth.Images && len(o.Answer.Delays) == len(o.Truth.Delays)
	}
	return o.single() && o.Answer.Verdict == fit.NoEvidence
}

// measured reports whether this is a double with a delay to set against the truth.
func (o Outcome) measured() bool { return o.double() && o.counted() && o.Truth.Delays[0] > 0 }

// passes is the paper's rule of acceptance, with the cut in days.
func passes(cut float64) func(Outcome) bool {
	return func(o Outcome) bool {
		delays := o.Answer.Delays
		return o.flagged() && len(delays) > 0 && delays[len(delays)-1].Q50 >= cut
	}
}

func delayedBy(days float64) func(Outcome) bool {
	return func(o Outcome) bool { return o.double() && o.Truth.Delays[0] >= days }
}

// The methods below need a measured outcome.

func (o Outcome) miss() float64         { return o.Answer.Delays[0].Q50 - o.Truth.Delays[0] }
func (o Outcome) relativeMiss() float64 { return o.miss() / o.Truth.Delays[0] }

func (o Outcome) within68() bool {
	return o.Answer.Delays[0].Q16 <= o.Truth.Delays[0] && o.Truth.Delays[0] <= o.Answer.Delays[0].Q84
}

func (o Outcome) within95() bool {
	return o.Answer.Delays[0].Q025 <= o.Truth.Delays[0] && o.Truth.Delays[0] <= o.Answer.Delays[0].Q975
}

// pull is how far the fit lies above the truth, in standard deviations. It goes by the posterior's own quantiles,
// so a skewed posterior that is right still gives a unit normal.
func (o Outcome) pull() float64 {
	const farthest = 100
	d, truth := o.Answer.Delays[0], o.Truth.Delays[0]
	values := [...]float64{d.Q025, d.Q16, d.Q50, d.Q84, d.Q975}
	levels := [...]float64{0.025, 0.16, 0.5, 0.84, 0.975}
	i := 0
	for i < len(values)-2 && truth > values[i+1] {
		i++
	}
	low, high := distuv.UnitNormal.Quantile(levels[i]), distuv.UnitNormal.Quantile(levels[i+1])
	score := low + (high-low)*(truth-values[i])/max(values[i+1]-values[i], 1e-9)
	return -max(-farthest, min(farthest, score))
}
