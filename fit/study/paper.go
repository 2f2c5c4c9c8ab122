// Package study tests the fits on objects whose truth is known: it repeats the studies of Bag et al. (arXiv:2010.03774),
// scores any catalog against its truth, and calibrates one candidate by simulation.
package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"unblend/data"
	"unblend/data/sim"
)

// Case is one object with a known answer. The fit sees only what Load returns.
type Case struct {
	Study string
	Group string // a part of the study, such as one noise level
	Truth sim.Truth
	Load  func() (*data.Lightcurve, error)
}

// The paper's studies.
const (
	Grid     = "grid"     // §IV A
	Unlensed = "unlensed" // §IV B
	Blind    = "blind"    // §IV C
	Survey   = "survey"   // stands in for the Goldstein sets of §IV D and E
)

// The two parts of Survey.
const (
	applied    = "applied"
	validation = "validation"
)

// design is the recipe of one object of a study.
type design struct {
	group  string
	recipe sim.Recipe
}

// Names lists the paper's studies in its order.
func Names() []string { return []string{Grid, Unlensed, Blind, Survey} }

var designs = map[string]func() []design{Grid: gridDesign, Unlensed: unlensedDesign, Blind: blindDesign, Survey: surveyDesign}

const largestScale = 1000

// Paper simulates one of the paper's studies. A scale of 1 gives the paper's number of objects;
// a smaller one gives a fair sample of those same objects, and a larger one adds more.
func Paper(name string, scale float64, seed uint64) ([]Case, error) {
	if designs[name] == nil {
		return nil, fmt.Errorf("there is no study %q; choose from %s", name, strings.Join(Names(), ", "))
	}
	if !(scale > 0 && scale <= largestScale) {
		return nil, fmt.Errorf("the scale must be above 0 and at most %d", largestScale)
	}
	all := designs[name]()
	order := rand.New(rand.NewPCG(seed, 0)).Perm(len(all))
	chosen := make([]int, int(math.Ceil(scale*float64(len(all)))))
	for i := range chosen {
		chosen[i] = i - i%len(all) + order[i%len(all)]
	}
	slices.Sort(chosen)

	var cases []Case
	for _, n := range chosen {
		d, id := all[n%len(all)], fmt.Sprintf("%s-%03d", name, n+1)
		simulator, err := sim.New(d.recipe, seed)
		if err != nil {
			return nil, err
		}
		_, truth := simulator.Object(id)
		cases = append(cases, Case{Study: name, Group: d.group, Truth: truth, Load: func() (*data.Lightcurve, error) {
			curve, _ := simulator.Object(id)
			return curve, nil
		}})
	}
	return cases, nil
}

// authors is one image as the authors' simulator makes it. The paper gives no redshift or cadence;
// these are from the simulator as published with Denissenya et al. (arXiv:2109.13282).
func authors(noise sim.Range) sim.Recipe {
	r := sim.Default()
	r.Images, r.Redshift, r.Stretch = []int{1}, sim.Fixed(0.4), sim.Fixed(1)
	r.Cadence, r.Baseline, r.Noise = "paper", 7, noise
	return r
}

func noiseGroup(noise float64) string { return fmt.Sprintf("%g%% noise", 100*noise) }

func gridDesign() (all []design) {
	for _, noise := range []float64{0.005, 0.025, 0.05, 0.1} {
		for delay := 0.0; delay <= 30; delay += 2 {
			for _, ratio := range []float64{0.5, 1, 2} {
				r := authors(sim.Fixed(noise))
				if delay > 0 {
					r.Inject([]float64{delay}, []float64{ratio})
				}
				all = append(all, design{noiseGroup(noise), r})
			}
		}
	}
	return all
}

func unlensedDesign() (all []design) {
	for _, noise := range []float64{0.025, 0.05, 0.1} {
		all = append(all, slices.Repeat([]design{{noiseGroup(noise), authors(sim.Fixed(noise))}}, 120)...)
	}
	return all
}

func blindDesign() []design {
	single := authors(sim.Range{Low: 0.025, High: 0.1})
	double := single
	double.Images, double.Delays, double.Ratios = []int{2}, []sim.Range{{Low: 6, High: 30}}, []sim.Range{{Low: 0.5, High: 2}}
	return append(slices.Repeat([]design{{recipe: single}}, 9), slices.Repeat([]design{{recipe: double}}, 91)...)
}

func surveyDesign() []design {
	return append(surveyPart(applied, 33, 2, 0.07), surveyPart(validation, 71, 3, 0.104)...)
}

// surveyPart has the paper's cuts on delay, ratio and number of points, and its mean noise. Delays from 10 to 50 d
// fall off as their inverse square, which puts 58% above 15 d and 17% above 30 d; the paper has 56% and 21%.
// The curves start at the explosion.
func surveyPart(group string, count int, widestRatio, noise float64) (all []design) {
	quantile := func(i int) float64 { return 1 / (1.0/10 - (1.0/10-1.0/50)*float64(i)/float64(count)) }
	for i := range count {
		all = append(all, design{group, sim.Recipe{
			Images: []int{2}, Delays: []sim.Range{{Low: quantile(i), High: quantile(i + 1)}},
			Ratios:   []sim.Range{{Low: 1 / widestRatio, High: widestRatio}},
			Redshift: sim.Range{Low: 0.3, High: 0.6}, Stretch: sim.Fixed(1),
			Cadence: "ztf-nightly", Noise: sim.Range{Low: 0.6 * noise, High: 1.4 * noise},
		}})
	}
	return all
}
