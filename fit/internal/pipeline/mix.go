package pipeline

import (
	"math/rand/v2"

	"unblend/fit/internal/infer"
	"unblend/fit/internal/model"
	"unblend/fit/internal/report"
)

// weigh gives the modes' shares from their first n draws, or from the search's estimates if that fails.
func (p *Chains) weigh(n int) []float64 {
	if len(p.parts) == 1 {
		return []float64{1}
	}
	rng := rand.New(rand.NewPCG(p.seed, model.WeighStream))
	estimated, measured := make([]float64, len(p.parts)), make([]float64, len(p.parts))
	sound := true
	for m, part := range p.parts {
		var positions [][]float64
		var lnDensity []float64
		chains := part.sampler.Snapshot()
		for i := range n {
			for _, chain := range chains {
				positions, lnDensity = append(positions, row(chain.Values[len(p.names):], i)), append(lnDensity, chain.LogDensity[i])
			}
		}
		lnMass, ok := infer.Bridge(part.mode.Target.Clone(), positions, lnDensity, rng)
		estimated[m], measured[m], sound = part.mode.LnMass, lnMass, sound && ok
	}
	if !sound {
		return infer.Shares(estimated)
	}
	return infer.Shares(measured)
}

func row(columns [][]float64, i int) []float64 {
	values := make([]float64, len(columns))
	for k, column := range columns {
		values[k] = column[i]
	}
	return values
}

// choose picks a mode for each of n draws of each chain, and counts the most that one chain needs of each mode.
func (p *Chains) choose(shares []float64, n int) (choices [][]int, needs []int) {
	rng := rand.New(rand.NewPCG(p.seed, model.MixStream))
	needs = make([]int, len(shares))
	for range p.chains {
		chain, counts := make([]int, n), make([]int, len(shares))
		for i := range chain {
			m := 0
			for u := rng.Float64(); m < len(shares)-1 && u >= shares[m]; m++ {
				u -= shares[m]
			}
			chain[i] = m
			counts[m]++
			needs[m] = max(needs[m], counts[m])
		}
		choices = append(choices, chain)
	}
	return choices, needs
}

func mix(own []*report.Draws, choices [][]int) *report.Draws {
	if len(own) == 1 {
		return own[0]
	}
	mixed := &report.Draws{Names: own[0].Names}
	for c, chain := range choices {
		columns, taken := make([][]float64, len(mixed.Names)), make([]int, len(own))
		for _, m := range chain {
			for k := range columns {
				columns[k] = append(columns[k], own[m].Chains[c][k][taken[m]])
			}
			taken[m]++
		}
		mixed.Chains = append(mixed.Chains, columns)
	}
	return mixed
}
