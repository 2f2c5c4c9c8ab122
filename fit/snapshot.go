package fit

import "slices"

// Snapshot is a run at one moment.
type Snapshot struct {
	Phase       string  // "searching", "warm-up", "sampling", "done" or "stopped"
	Progress    float64 // from 0 to 1; it falls back when convergence asks for more draws
	Chains      []ChainState
	Draws       *Draws // of the heaviest mode until the run is done; nil before the first draw
	Delays      []Summary
	Ratios      []Summary // these two are the posterior so far, not a measurement
	RHat        float64   // the worst of the delays and ratios, and of all parameters once done; 0 until known
	ESS         float64   // likewise the least
	Divergences int
}

// ChainState is the progress of one chain through its present phase, "warm-up" or "sampling".
type ChainState struct {
	Phase       string
	Done, Total int
	Divergences int
}

// Progress is Snapshot's phase and progress alone, for next to no cost.
func (r *Run) Progress() (phase string, progress float64) {
	s := r.outline()
	return s.Phase, s.Progress
}

// Snapshot copies no draws, and takes about a millisecond to summarise them.
func (r *Run) Snapshot() Snapshot {
	s := r.outline()
	s.Delays, s.Ratios = imageSummaries(s.Draws, s.Draws.Summary)
	for i, summary := range slices.Concat(s.Delays, s.Ratios) {
		s.RHat = max(s.RHat, summary.RHat)
		if i == 0 || summary.ESS < s.ESS {
			s.ESS = summary.ESS
		}
	}
	if result := r.finished(); result != nil && result.Quality != nil {
		s.RHat, s.Divergences = result.Quality.RHat, result.Quality.Divergences
	}
	return s
}

func (r *Run) outline() Snapshot {
	s := Snapshot{Phase: "searching"}
	r.work.mu.Lock()
	posterior := r.work.posterior
	r.work.mu.Unlock()
	if posterior != nil {
		posterior.watch(&s, r.draws)
	}
	select {
	case <-r.done:
		s.Phase = "stopped"
		if r.result != nil {
			s.Phase, s.Progress, s.Draws = "done", 1, r.result.Draws
		}
	default:
	}
	return s
}

func (p *posterior) watch(s *Snapshot, draws int) {
	s.Phase = "sampling"
	var done, due float64
	for m, part := range p.parts {
		for _, chain := range part.sampler.Snapshot() {
			state := ChainState{Phase: "sampling", Done: chain.Done, Total: chain.Total, Divergences: chain.Divergences}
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
	s.Progress = min(done/due, 0.99)
	if live := p.columns(p.parts[0], mostDraws); slices.ContainsFunc(live.Trace("lp"), func(lp []float64) bool { return len(lp) > 0 }) {
		s.Draws = live
	}
}

var imageSuffixes = []string{"", "2", "3"}

// imageSummaries gives the delay and ratio of each later image that the draws hold.
func imageSummaries(d *Draws, summarise func(name string) Summary) (delays, ratios []Summary) {
	for _, suffix := range imageSuffixes {
		if d.Trace("delay"+suffix) != nil {
			delays, ratios = append(delays, summarise("delay"+suffix)), append(ratios, summarise("ratio"+suffix))
		}
	}
	return delays, ratios
}
