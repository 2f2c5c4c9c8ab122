package study

import (
	"math"
	"slices"
)

// falseAlarmRates are the shares of the unlensed that a cut on the rank may let through.
var falseAlarmRates = []float64{0.001, 0.01, 0.03, 0.1}

// Ranking says how well the rank sets the lensed objects of a stream apart, at one time.
type Ranking struct {
	Days *float64 `json:"days,omitempty"` // after the first image's peak; nil for whole curves

	FalseCandidate Estimate     `json:"false_candidate"` // of the unlensed
	Unranked       Estimate     `json:"unranked"`        // of all
	Kinds          []KindRanked `json:"kinds"`
}

// KindRanked is the completeness for the lensed objects of one kind.
type KindRanked struct {
	Kind      string       `json:"kind"`
	Above     []Outranking `json:"above"`
	Candidate Estimate     `json:"candidate"`
	Cover95   Estimate     `json:"cover95,omitzero"` // of the candidates, those whose magnification's interval holds the truth
}

// Outranking is the share of the lensed that outrank all but some share of the unlensed.
type Outranking struct {
	FalseAlarms float64 `json:"false_alarms"`
	Estimate
}

// rankings is empty unless there are lensed and unlensed objects, and results that weigh lensing.
func rankings(all sample) (found []Ranking) {
	add := func(days *float64, s sample) {
		singles, lenses := s.where(Outcome.single), s.where(func(o Outcome) bool { return !o.single() })
		if len(singles) > 0 && len(lenses) > 0 && s.any(Outcome.weighed) {
			r := Ranking{Days: days, FalseCandidate: singles.share(Outcome.candidate), Unranked: s.share(Outcome.unranked)}
			ranks := slices.Sorted(slices.Values(singles.values(Outcome.rank)))
			lenses.byKind(func(name string, group sample) { r.Kinds = append(r.Kinds, rankKind(name, group, ranks)) })
			found = append(found, r)
		}
	}
	add(nil, all)
	early := map[float64]sample{}
	var days []float64
	for _, o := range all {
		for _, replay := range o.Replays {
			if early[replay.Days] == nil {
				days = append(days, replay.Days)
			}
			early[replay.Days] = append(early[replay.Days], Outcome{Truth: o.Truth, Answer: replay.Answer})
		}
	}
	slices.Sort(days)
	for _, day := range slices.Backward(days) {
		add(&day, early[day])
	}
	return found
}

// rankKind leaves out the rates that are under one object of the unlensed, whose sorted ranks it is given.
func rankKind(name string, lenses sample, ranks []float64) KindRanked {
	k := KindRanked{Kind: name, Above: []Outranking{}, Candidate: lenses.share(Outcome.candidate)}
	for _, rate := range falseAlarmRates {
		if passed := int(rate*float64(len(ranks)) + 1e-9); passed > 0 {
			bar := ranks[len(ranks)-1-passed]
			k.Above = append(k.Above, Outranking{rate, lenses.share(func(o Outcome) bool { return o.rank() > bar })})
		}
	}
	k.Cover95 = lenses.where(func(o Outcome) bool {
		return o.candidate() && o.Truth.Magnification > 0 && o.Answer.Lensing.Magnification != nil
	}).share(func(o Outcome) bool {
		found := o.Answer.Lensing.Magnification
		return found.Q025 <= o.Truth.Magnification && o.Truth.Magnification <= found.Q975
	})
	return k
}

// Reliability compares the probabilities in one range with how many of those objects are lensed. The probabilities
// take the catalog's own share of lenses as their prior, so that it does not matter how over-represented they are.
type Reliability struct {
	Low      float64  `json:"low"`
	High     float64  `json:"high"`
	Expected float64  `json:"expected"` // the mean probability
	Lensed   Estimate `json:"lensed"`
}

func reliability(all sample) (bins []Reliability) {
	all = all.where(Outcome.weighed)
	singles := len(all.where(Outcome.single))
	if singles == 0 || singles == len(all) {
		return nil
	}
	against := float64(singles) / float64(len(all)-singles)
	probability := func(o Outcome) float64 { return 1 / (1 + against*math.Exp(-o.rank())) }
	edges := []float64{0, 0.01, 0.1, 0.3, 0.7, 0.9, 0.99, 1}
	for i, high := range edges[1:] {
		inside := all.where(func(o Outcome) bool { return probability(o) >= edges[i] && (probability(o) < high || high == 1) })
		if len(inside) > 0 {
			bins = append(bins, Reliability{edges[i], high, mean(inside.values(probability)).Value, inside.share(func(o Outcome) bool { return !o.single() })})
		}
	}
	return bins
}
