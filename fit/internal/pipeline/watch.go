package pipeline

import (
	"slices"

	"unblend/fit/internal/report"
	"unblend/fit/internal/setting"
)

// Progress is the chains at one moment.
type Progress struct {
	Phase       string // "warm-up" or "sampling"
	Share       float64
	Chains      []report.ChainState
	Draws       *report.Draws
	Divergences int
}

// Watch is safe at any time. draws is the number that Sample was asked for.
func (p *Chains) Watch(draws int) (s Progress) {
	s.Phase = "sampling"
	var done, due float64
	for m, part := range p.parts {
		for _, chain := range part.sampler.Snapshot() {
			state := report.ChainState{Phase: "sampling", Done: chain.Done, Total: chain.Total, Divergences: chain.Divergences}
			if chain.Warming {
				state.Phase = "warm-up"
				due += float64(p.warmup + part.firstDraws(draws))
			} else {
				done, due = done+float64(p.warmup), due+float64(p.warmup+max(chain.Total, part.firstDraws(draws)))
			}
			done += float64(chain.Done)
			if m > 0 {
				continue
			}
			s.Chains, s.Divergences = append(s.Chains, state), s.Divergences+chain.Divergences
			if chain.Warming {
				s.Phase = state.Phase
			}
		}
	}
	s.Share = min(done/due, 0.99)
	if live := p.columns(p.parts[0], setting.MostDraws); slices.ContainsFunc(live.Trace("lp"), func(lp []float64) bool { return len(lp) > 0 }) {
		s.Draws = live
	}
	return s
}
