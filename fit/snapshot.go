package fit

import (
	"slices"

	"unblend/fit/internal/report"
)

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

	// Curves are the model's at one recent draw, without uncertainties or residuals; nil before the first draw.
	Curves []BandCurve
}

// Progress is Snapshot's phase and progress alone, for next to no cost.
func (r *Run) Progress() (phase string, progress float64) {
	s := r.outline()
	return s.Phase, s.Progress
}

// Snapshot copies no draws, and takes about a millisecond to summarise them.
func (r *Run) Snapshot() Snapshot {
	s := r.outline()
	if s.Draws != nil { // so the search has set chains and fit, for good
		s.Curves = r.work.chains.Curves(r.plan.prepared, r.work.fit, s.Draws)
	}
	s.Delays, s.Ratios = report.Images(s.Draws, s.Draws.Summary)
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
	chains := r.work.chains
	r.work.mu.Unlock()
	if chains != nil {
		p := chains.Watch(r.draws)
		s = Snapshot{Phase: p.Phase, Progress: p.Share, Chains: p.Chains, Draws: p.Draws, Divergences: p.Divergences}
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

// ChainState is the progress of one chain through its present phase, "warm-up" or "sampling".
//
//	Phase       string
//	Done, Total int
//	Divergences int
type ChainState = report.ChainState

// Draws holds the posterior draws, without warm-up. It is read-only.
//
//	// Names begins with "delay" and "ratio" (then "delay2", "ratio2", "delay3" and "ratio3" for four images),
//	// and ends with "lp", the log density, and "divergent", which is 0 or 1.
//	Names  []string
//	Chains [][][]float64 // [chain][name][draw]; chains differ in length only while sampling
//
// Methods:
//
//	Trace(name string) [][]float64 // returns each chain's draws of one name, or nil if there is no such name
//	Column(name string) []float64 // returns the draws of one name from all chains
//	Summary(name string) Summary // gives quantiles and diagnostics
//	Histogram(name string, bins int) Histogram // bins the draws of one name
//	Density(x, y string, nx, ny int) Density // bins the draws of two names together
type Draws = report.Draws

// Histogram counts draws in equal bins over a range that holds all but the farthest few.
//
//	Range  Range
//	Counts []int // empty when there are no draws
type Histogram = report.Histogram

// Density is a smoothed joint histogram.
//
//	X, Y   Range
//	Cells  [][]float64 // [y][x] from the low corner, with a maximum of 1; empty when there are no draws
//	Levels [2]float64  // the cells at or above these hold 68% and 95% of the draws
type Density = report.Density
