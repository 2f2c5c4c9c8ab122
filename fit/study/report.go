package study

import "slices"

// Report is everything that some outcomes show. Its JSON form holds no NaN or infinity.
type Report struct {
	Paper   []Comparison `json:"paper,omitempty"`
	Overall Scores       `json:"overall"`
	Parts   []Scores     `json:"parts,omitempty"` // each study, then its groups

	// Cuts and Pulls rest on all the singles, and on the doubles of the study that Doubles names, or on all if it is empty.
	Doubles string `json:"doubles,omitempty"`
	Cuts    []Cut  `json:"cuts"`
	Pulls   *Pulls `json:"pulls,omitempty"`

	// These need a truth with types, or results that weigh lensing.
	Kinds       []KindScores  `json:"kinds,omitempty"`
	KindRight   Estimate      `json:"kind_right,omitzero"`
	Rankings    []Ranking     `json:"rankings,omitempty"` // of whole curves, then of ever earlier replays
	Reliability []Reliability `json:"reliability,omitempty"`

	Outcomes []Outcome `json:"objects"`
}

// Score makes the report. As in the paper, accuracy and completeness come from the survey-like study if it was run.
func Score(outcomes []Outcome) *Report {
	all := sample(outcomes)
	r := &Report{Paper: compare(all), Overall: score("", "", all), Outcomes: outcomes}
	for _, study := range Names() {
		r.Parts = append(r.Parts, scoreParts(study, all.in(study))...)
	}
	singles, doubles := all.where(Outcome.single), all.where(Outcome.double)
	if survey := all.in(Survey); len(survey) > 0 {
		r.Doubles, doubles = Survey, survey
	}
	for days := looseCut; days <= lastCut; days++ {
		r.Cuts = append(r.Cuts, cutAt(float64(days), singles, doubles))
	}
	r.Pulls = pullsOf(doubles)
	r.Kinds, r.KindRight = scoreKinds(all)
	// Only a stream's lenses are as bright, and as common at each delay, as the ranking expects.
	if all.any(func(o Outcome) bool { return o.Truth.Magnification > 0 }) {
		r.Rankings, r.Reliability = rankings(all), reliability(all)
	}
	return r
}

func scoreParts(study string, all sample) []Scores {
	if len(all) == 0 {
		return nil
	}
	parts := []Scores{score(study, "", all)}
	for _, o := range all {
		if !slices.ContainsFunc(parts, func(s Scores) bool { return s.Group == o.Group }) {
			parts = append(parts, score(study, o.Group, all.in(study, o.Group)))
		}
	}
	return parts
}
