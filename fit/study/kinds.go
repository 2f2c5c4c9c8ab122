package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"unblend/fit/internal/kind"
)

// The two groups that every table by kind begins with.
const (
	typeIa = "Ia"
	notIa  = "not Ia"
)

// class is the kind that a true type counts as. A subtype follows a dash, as in "Ia-91T".
func (o Outcome) class() string {
	full := strings.TrimPrefix(o.Truth.Type, "SN ")
	if _, known := o.Answer.Kinds[full]; known {
		return full
	}
	main, _, _ := strings.Cut(full, "-")
	switch {
	case full == "SLSN-II":
		return "IIn"
	case main == "Iax":
		return typeIa
	case main == "IIP":
		return "II"
	case slices.Contains([]string{"IIb", "Ib", "Ic", "Ib/c"}, main):
		return "Ibc"
	case main == "" || slices.Contains(kindNames(), main):
		return main
	}
	return kind.Other
}

// byKind calls visit with the Type Ia, all the others together, and each of those kinds, where there are any.
// Objects that have no type make one group, EveryKind.
func (s sample) byKind(visit func(name string, group sample)) {
	groups := map[string]sample{}
	for _, o := range s {
		name := cmp.Or(o.class(), EveryKind)
		if groups[name] = append(groups[name], o); name != typeIa && name != EveryKind {
			groups[notIa] = append(groups[notIa], o)
		}
	}
	names := append([]string{EveryKind, typeIa, notIa}, kindNames()...)
	for _, o := range s {
		names = append(names, o.class())
	}
	for _, name := range names {
		if len(groups[name]) > 0 {
			visit(name, groups[name])
			delete(groups, name)
		}
	}
}

// KindScores measures the fits of the unlensed objects of one kind.
type KindScores struct {
	Kind           string   `json:"kind"`
	FalseFlagged   Estimate `json:"false_flagged"`
	FalseLensed    Estimate `json:"false_lensed"`
	FalseCandidate Estimate `json:"false_candidate,omitzero"`
	Inconclusive   Estimate `json:"inconclusive,omitzero"` // of the well-sampled
	Right          Estimate `json:"right,omitzero"`        // of the well-sampled, those whose likeliest kind is this
}

// scoreKinds also gives the mean of Right over the known kinds that have ten well-sampled objects.
func scoreKinds(all sample) (scores []KindScores, right Estimate) {
	const fewest = 10
	weighed, named := all.any(Outcome.weighed), all.any(func(o Outcome) bool { return len(o.Answer.Kinds) > 0 })
	var rights []float64
	all.where(func(o Outcome) bool { return o.single() && o.Truth.Type != "" }).byKind(func(name string, group sample) {
		good := group.where(func(o Outcome) bool { return o.Truth.WellSampled })
		s := KindScores{Kind: name, FalseFlagged: group.share(Outcome.flagged), FalseLensed: group.share(Outcome.lensed), Inconclusive: good.share(Outcome.inconclusive)}
		if weighed {
			s.FalseCandidate = group.share(Outcome.candidate)
		}
		if named {
			s.Right = good.share(func(o Outcome) bool { return o.Answer.likeliest() == o.class() })
		}
		if s.Right.Of >= fewest && name != notIa && name != kind.Other {
			rights, right.Of, right.Error = append(rights, s.Right.Value), right.Of+s.Right.Of, math.Hypot(right.Error, s.Right.Error)
		}
		scores = append(scores, s)
	})
	if len(rights) > 0 {
		right.Value, right.Error = stat.Mean(rights, nil), right.Error/float64(len(rights))
	}
	return scores, right
}
