package studycmd

import (
	"fmt"

	"unblend/data"
	"unblend/fit/study"
)

func (p printer) kinds(r *study.Report) {
	if len(r.Kinds) < 2 && len(r.Rankings) == 0 {
		return
	}
	var rows [][]string
	for _, k := range r.Kinds {
		rows = append(rows, []string{data.Printable(k.Kind), counts(k.FalseFlagged), counts(k.FalseLensed), counts(k.FalseCandidate), counts(k.Inconclusive), counts(k.Right)})
	}
	p.section("The unlensed, by kind", []string{"", "flagged", "lensed", "candidate", "no verdict", "kind right"}, rows,
		"The last two are of the well-sampled objects.")
}

func (p printer) rankings(rankings []study.Ranking) {
	percent := func(e study.Estimate) string { return fmt.Sprintf("%3.0f%%", 100*e.Value) }
	for _, r := range rankings {
		header := []string{"", "lensed", "candidate"}
		for _, above := range r.Kinds[0].Above {
			header = append(header, fmt.Sprintf("at %g%%", 100*above.FalseAlarms))
		}
		var rows [][]string
		for _, k := range r.Kinds {
			row := []string{data.Printable(k.Kind), fmt.Sprint(k.Candidate.Of), percent(k.Candidate)}
			for _, above := range k.Above {
				row = append(row, percent(above.Estimate))
			}
			rows = append(rows, append(row, counts(k.Cover95)))
		}
		note := fmt.Sprintf("Unlensed candidates: %s. Objects with no rank: %s.", counts(r.FalseCandidate), counts(r.Unranked))
		if r.Days == nil && len(r.Kinds[0].Above) > 2 {
			note += "\nAt 1%: the share that outranks 99% of the unlensed."
		}
		p.section("Lenses found, "+moment(r), append(header, "magnification in 95%"), rows, note)
	}
}

func moment(r study.Ranking) string {
	switch {
	case r.Days == nil:
		return "from whole curves"
	case *r.Days < 0:
		return fmt.Sprintf("%g d before the peak", -*r.Days)
	case *r.Days == 0:
		return "at the peak"
	}
	return fmt.Sprintf("%g d after the peak", *r.Days)
}

func (p printer) reliability(bins []study.Reliability) {
	var rows [][]string
	for _, b := range bins {
		rows = append(rows, []string{fmt.Sprintf("%g to %g%%", 100*b.Low, 100*b.High), fmt.Sprintf("%5.1f%%", 100*b.Expected), p.share(b.Lensed), p.Dim(counts(b.Lensed))})
	}
	p.section("Are the probabilities calibrated?", []string{"probability", "mean", "truly lensed", ""}, rows,
		"The prior is this catalog's share of lenses. The columns should agree.")
}

// completenessChart is of the first kind, which is Type Ia where the truth has any.
func completenessChart(rankings []study.Ranking) chart {
	if len(rankings) == 0 || len(rankings[0].Kinds[0].Above) < 2 {
		return chart{}
	}
	k, found := rankings[0].Kinds[0], series{role: measured}
	for _, above := range k.Above {
		found.addPercent(100*above.FalseAlarms, study.Completeness, above.Estimate)
	}
	return chart{"Lenses found: " + data.Printable(k.Kind), "false alarms (%)", "per cent", "%", [2]float64{0, 1.05 * found.x[len(found.x)-1]}, [2]float64{0, 100}, []series{found}}
}

func reliabilityChart(bins []study.Reliability) chart {
	if len(bins) == 0 {
		return chart{}
	}
	lensed := series{role: measured}
	for _, b := range bins {
		lensed.addPercent(100*b.Expected, study.Completeness, b.Lensed)
	}
	return chart{"Truly lensed", "probability (%)", "per cent", "%", [2]float64{0, 100}, [2]float64{0, 100}, []series{guideLine(0, 0, 100, 100), lensed}}
}
