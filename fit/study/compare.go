package study

import (
	"math"
	"slices"
)

// Figure names a kind of result that the paper reports.
type Figure string

// The figures. All but Accuracy are shares.
const (
	FalsePositives Figure = "false_positives"
	Completeness   Figure = "completeness"
	Accuracy       Figure = "accuracy"
	Cover68        Figure = "cover68"
	OffByTwoDays   Figure = "off_by_2d"
)

// Comparison sets one of our figures beside the paper's.
type Comparison struct {
	Figure Figure   `json:"figure"`
	Cut    float64  `json:"cut"`            // days
	Part   string   `json:"part,omitempty"` // set where the figure rests on only some of the objects
	Ours   Estimate `json:"ours"`
	Paper  Estimate `json:"paper"`  // Of is 0 where the paper gives no count; for Accuracy it is a limit on |A|
	Sigmas float64  `json:"sigmas"` // ours less the paper's, over the counting error of the two together
}

// compare takes the paper's figures from its §IV B, D and F.
func compare(all sample) []Comparison {
	singles := all.where(func(o Outcome) bool { return o.single() && slices.Contains(Names(), o.Study) })
	at := func(days float64) Cut { return cutAt(days, singles, all.in(Survey)) }
	atNoise := func(part string, paper Estimate, groups ...string) Comparison {
		c := shares(FalsePositives, looseCut, all.in(Unlensed, groups...).share(passes(looseCut)), paper)
		c.Part = part
		return c
	}
	farOff := all.in(Survey, applied).where(Outcome.measured).share(func(o Outcome) bool { return math.Abs(o.miss()) > 2 })
	outliers := shares(OffByTwoDays, looseCut, farOff, proportion(2, 33))
	outliers.Part = applied

	return slices.DeleteFunc([]Comparison{
		shares(FalsePositives, looseCut, at(looseCut).FalsePositives, proportion(19, 381)),
		atNoise("2.5% noise", proportion(0, 120), noiseGroup(0.025)),
		atNoise("5-10% noise", proportion(19, 240), noiseGroup(0.05), noiseGroup(0.1)),
		shares(FalsePositives, strictCut, at(strictCut).FalsePositives, proportion(0, 381)),
		shares(Completeness, looseCut, at(looseCut).Completeness, proportion(97, 104)),
		shares(Completeness, 14, at(14).Completeness, Estimate{Value: 0.97}),
		shares(Completeness, 17, at(17).Completeness, Estimate{Value: 1}),
		accuracy(at(strictCut)),
		accuracy(at(15)),
		shares(Cover68, looseCut, at(looseCut).Cover68, proportion(47, 97)),
		shares(Cover68, 15, at(15).Cover68, proportion(32, 54)),
		outliers,
	}, func(c Comparison) bool { return c.Ours.Of == 0 })
}

// shares applies the two-proportion z-test. Where the paper gives no count, its sample is taken to be as large as ours.
func shares(figure Figure, cut float64, ours, paper Estimate) Comparison {
	c := Comparison{Figure: figure, Cut: cut, Ours: ours, Paper: paper}
	n, m := float64(ours.Of), float64(paper.Of)
	if m == 0 {
		m = n
	}
	if pooled := (n*ours.Value + m*paper.Value) / (n + m); pooled > 0 && pooled < 1 {
		c.Sigmas = (ours.Value - paper.Value) / math.Sqrt(pooled*(1-pooled)*(1/n+1/m))
	}
	return c
}

// accuracy says how far |A| exceeds the paper's 0.5%, for which it gives no error.
func accuracy(cut Cut) Comparison {
	c := Comparison{Figure: Accuracy, Cut: cut.Days, Ours: cut.Accuracy, Paper: Estimate{Value: 0.005}}
	if c.Ours.Error > 0 {
		c.Sigmas = max(0, math.Abs(c.Ours.Value)-c.Paper.Value) / c.Ours.Error
	}
	return c
}
