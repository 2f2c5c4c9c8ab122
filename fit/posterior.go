package fit

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"unblend/fit/internal/infer"
	"unblend/fit/internal/infer/hmc"
)

const (
	mostDraws       = 100_000 // per chain
	mostRounds      = 4       // a fit may take this many times the draws asked for, to converge
	leastShare      = 0.01    // of a mode worth reporting
	weighingDraws   = 250     // per chain
	convergingShare = 0.05    // of a mode whose chains must agree
)

// Each use of chance has a stream of its own, so that one cannot shift another.
const (
	startStream = iota + 1
	weighStream
	mixStream
	curveStream
	guessStream
	evidenceStream
)

// posterior is the chains of every mode. Each mode is sampled alone, and the draws are then mixed by the modes'
// masses; how many chains would have fallen into a mode says nothing of its mass.
type posterior struct {
	names          []string
	parts          []part
	chains, warmup int
	seed           uint64
	gate           float64
}

type part struct {
	mode    infer.Mode
	sampler *hmc.Sampler
	minor   bool
}

func newPosterior(found []infer.Mode, s Settings, jobs int) *posterior {
	p := &posterior{names: found[0].Target.Names(), chains: s.count("chains"), warmup: s.count("warmup"), seed: s.seed(), gate: s.number("rhat")}
	rng := rand.New(rand.NewPCG(p.seed, startStream))
	for m, mode := range found {
		target := mode.Target
		if len(found) > 1 {
			target = infer.WithCoordinates(target)
		}
		config := hmc.Config{Warmup: p.warmup, Jobs: jobs, Seed: rng.Uint64(), Starts: mode.Starts(p.chains, rng), Covariance: mode.Covariance}
		p.parts = append(p.parts, part{mode, hmc.New(target, config), m > 0})
	}
	return p
}

// firstDraws is how many draws a chain takes before the modes are weighed.
func (p part) firstDraws(draws int) int {
	if p.minor {
		return min(draws, weighingDraws)
	}
	return draws
}

// reach brings every chain to at least so many draws.
func (p part) reach(ctx context.Context, draws int) error {
	longest := 0
	for _, chain := range p.sampler.Snapshot() {
		longest = max(longest, len(chain.LogDensity))
	}
	return p.sampler.Sample(ctx, draws-longest)
}

// sample draws until the chains agree or the bound is met, and fills in the result's draws and diagnostics.
// It reads only as many draws as it asks for, so a run that was stopped or extended ends as a fresh one would.
func (p *posterior) sample(ctx context.Context, draws int, result *Result) error {
	for _, part := range p.parts {
		if err := part.reach(ctx, part.firstDraws(draws)); err != nil {
			return err
		}
	}
	shares := p.weigh(min(draws, weighingDraws))
	for round := 1; ; round++ {
		n := round * draws
		own := make([]*Draws, len(p.parts))
		choices, needs := p.choose(shares, n)
		for m, part := range p.parts {
			need := max(needs[m], part.firstDraws(n), part.firstDraws(draws)*round*int(min(1, shares[m]/convergingShare)))
			if err := part.reach(ctx, need); err != nil {
				return err
			}
			own[m] = p.columns(part, need)
		}
		result.Draws = mix(own, choices)
		p.diagnose(own, shares, result)
		if result.Converged || round == mostRounds || n+draws > mostDraws {
			return nil
		}
	}
}

// columns returns up to n of each chain's draws.
func (p *posterior) columns(part part, n int) *Draws {
	d := &Draws{Names: slices.Concat(p.names, []string{"lp", "divergent"})}
	for _, chain := range part.sampler.Snapshot() {
		n := min(n, len(chain.LogDensity))
		columns := make([][]float64, 0, len(d.Names))
		for k := range p.names {
			var column []float64
			if n > 0 {
				column = chain.Values[k][:n:n]
			}
			columns = append(columns, column)
		}
		divergent := make([]float64, n)
		for i := range divergent {
			if chain.Divergent[i] {
				divergent[i] = 1
			}
		}
		d.Chains = append(d.Chains, append(columns, chain.LogDensity[:n:n], divergent))
	}
	return d
}

// weigh gives the modes' shares from their first n draws, or from the search's estimates if that fails.
func (p *posterior) weigh(n int) []float64 {
	if len(p.parts) == 1 {
		return []float64{1}
	}
	rng := rand.New(rand.NewPCG(p.seed, weighStream))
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
func (p *posterior) choose(shares []float64, n int) (choices [][]int, needs []int) {
	rng := rand.New(rand.NewPCG(p.seed, mixStream))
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

func mix(own []*Draws, choices [][]int) *Draws {
	if len(own) == 1 {
		return own[0]
	}
	mixed := &Draws{Names: own[0].Names}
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

func (p *posterior) diagnose(own []*Draws, shares []float64, result *Result) {
	quality := &Quality{Chains: p.chains}
	result.Quality, result.Parameters, result.Modes = quality, nil, nil
	stuck := false
	for _, name := range p.names {
		summary := result.Draws.Summary(name)
		// Mixing hides a disagreement within one mode, so each must pass alone.
		for m := 0; m < len(own) && len(own) > 1; m++ {
			if shares[m] >= convergingShare {
				summary.RHat = max(summary.RHat, own[m].Summary(name).RHat)
			}
		}
		stuck = stuck || name == p.names[0] && summary.RHat == 0
		quality.RHat = max(quality.RHat, summary.RHat)
		result.Parameters = append(result.Parameters, Parameter{name, summary})
	}
	result.Converged = quality.RHat < p.gate && !stuck
	result.Delays, result.Ratios = imageSummaries(result.Draws, result.Parameter)
	for _, divergent := range result.Draws.Column("divergent") {
		quality.Draws++
		quality.Divergences += int(divergent)
	}

	for m, part := range p.parts {
		for _, chain := range part.sampler.Snapshot() {
			quality.Gradients += chain.Gradients
		}
		if shares[m] < leastShare || len(result.Delays) == 0 {
			continue
		}
		mode := Mode{Share: math.Round(1000*shares[m]) / 1000}
		delays, ratios := result.Delays, result.Ratios
		if len(own) > 1 {
			delays, ratios = imageSummaries(own[m], own[m].Summary)
		}
		for i := range delays {
			mode.Delays, mode.Ratios = append(mode.Delays, delays[i].Q50), append(mode.Ratios, ratios[i].Q50)
		}
		result.Modes = append(result.Modes, mode)
	}
	slices.SortStableFunc(result.Modes, func(a, b Mode) int { return cmp.Compare(b.Share, a.Share) })
}
