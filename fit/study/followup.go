package study

import (
	"fmt"
	"math"
	"strconv"

	"unblend/data"
	"unblend/data/sim"
)

const (
	followUpStudy   = "follow-up"
	followUpObjects = 100
)

var followUpEpochs = []int{0, 1, 3}

// FollowUp simulates Rubin-like doubles, each with no, one and three resolved epochs. Half are Type Ia and half
// core-collapse, and each departs from its template in a way of its own. A scale of 1 gives 100 of them.
func FollowUp(scale float64, seed uint64) ([]Case, error) {
	if !(scale > 0 && scale <= largestScale) {
		return nil, fmt.Errorf("the scale must be above 0 and at most %d", largestScale)
	}
	coreCollapse, err := Selection{Names: []string{"II", "IIn", "Ibc"}}.Population()
	if err != nil {
		return nil, err
	}
	var cases []Case
	for n := range int(math.Ceil(scale * followUpObjects)) {
		for _, epochs := range followUpEpochs {
			r := sim.Default()
			r.Images, r.Cadence, r.Redshift, r.Baseline, r.FollowUp = []int{2}, "lsst", sim.Range{Low: 0.4, High: 0.9}, 20, epochs
			if r.Variety, r.Microlensing, r.Dust = 0.15, 0.1, 0.05; n%2 == 1 {
				r.Kinds = coreCollapse
			}
			simulator, err := sim.New(r, seed)
			if err != nil {
				return nil, err
			}
			id := fmt.Sprintf("%s-%03d", followUpStudy, n+1)
			_, truth := simulator.Object(id)
			cases = append(cases, Case{Study: followUpStudy, Group: strconv.Itoa(epochs), Truth: truth, Load: func() (*data.Lightcurve, error) {
				curve, _ := simulator.Object(id)
				return curve, nil
			}})
		}
	}
	return cases, nil
}

// FollowUpScore is how well the delays are known with so many resolved epochs.
type FollowUpScore struct {
	Epochs   int      `json:"epochs"`
	Error    Estimate `json:"median_error"` // in days, of the sampler's median delay whatever the verdict; 0 stands in where there is none
	Measured Estimate `json:"measured"`     // the share whose verdict gives a delay

	// These are of the measured ones.
	MeasuredError Estimate `json:"measured_median_error"`
	Held68        Estimate `json:"held_68"`
	Held95        Estimate `json:"held_95"`
}

// ScoreFollowUp takes the outcomes of FollowUp's cases.
func ScoreFollowUp(outcomes []Outcome) (scores []FollowUpScore) {
	for _, epochs := range followUpEpochs {
		all := sample(outcomes).in(followUpStudy, strconv.Itoa(epochs))
		measured := all.where(func(o Outcome) bool { return len(o.Answer.Delays) == 1 })
		miss := func(o Outcome) float64 { return math.Abs(o.Answer.Sampled - o.Truth.Delays[0]) }
		scores = append(scores, FollowUpScore{
			Epochs: epochs, Error: median(all.values(miss)), Measured: proportion(len(measured), len(all)),
			MeasuredError: median(measured.values(miss)), Held68: measured.share(Outcome.within68), Held95: measured.share(Outcome.within95),
		})
	}
	return scores
}
