package fit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"unblend/data"
	"unblend/fit/internal/kernel"
)

// Run is a fit going on in the background. Its methods are safe for concurrent use.
type Run struct {
	plan  *Plan
	jobs  int
	draws int // per chain, before any that convergence asks for
	stop  context.CancelFunc
	done  chan struct{}
	work  *work

	result *Result // these two are set before done is closed
	err    error
}

// work is what a run builds up, and an extension of it takes over.
type work struct {
	turn   sync.Mutex // held by the run that is using method and the samplers
	method method

	mu        sync.Mutex // guards the rest, for Snapshot
	posterior *posterior // nil until the search is over
}

// Fit prepares and fits a lightcurve on at most jobs cores. An object that cannot be fitted gets an inconclusive
// result; the error is the context's, or a fault in the program.
func Fit(ctx context.Context, curve *data.Lightcurve, s Settings, jobs int) (result *Result, err error) {
	defer catch(&err)
	return Start(ctx, Prepare(curve, s), jobs).Wait()
}

// Start begins to fit a plan on at most jobs cores, and returns at once.
func Start(ctx context.Context, plan *Plan, jobs int) *Run {
	r := &Run{plan: plan, jobs: max(jobs, 1), draws: plan.Settings.count("draws"), work: &work{}}
	return r.start(ctx)
}

// Extend carries on from where this run is, which it stops. If the run had finished, the chains grow by as many
// draws as the settings ask for; otherwise they complete the draws already due.
func (r *Run) Extend(ctx context.Context) *Run {
	next := &Run{plan: r.plan, jobs: r.jobs, draws: r.draws, work: r.work}
	if result := r.finished(); result != nil && result.Quality != nil {
		longer := result.Quality.Draws/result.Quality.Chains + r.plan.Settings.count("draws")
		next.draws = max(r.draws, min(longer, mostDraws))
	}
	r.Stop()
	return next.start(ctx)
}

func (r *Run) start(ctx context.Context) *Run {
	ctx, r.stop = context.WithCancel(ctx)
	r.done = make(chan struct{})
	go func() {
		defer close(r.done)
		defer r.stop()
		defer catch(&r.err)
		r.work.turn.Lock()
		defer r.work.turn.Unlock()
		r.result, r.err = r.run(ctx)
	}()
	return r
}

// catch turns a panic into an error, since one odd object must not end a batch or leave a terminal raw.
func catch(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("internal error in the fit: %v", fault)
	}
}

// Stop cancels the run without waiting. The draws so far stay in its snapshots.
func (r *Run) Stop() { r.stop() }

// Done is closed when the run has finished, failed or stopped.
func (r *Run) Done() <-chan struct{} { return r.done }

// Wait blocks until the run is done.
func (r *Run) Wait() (*Result, error) {
	<-r.done
	return r.result, r.err
}

func (r *Run) finished() *Result {
	select {
	case <-r.done:
		return r.result
	default:
		return nil
	}
}

func (r *Run) run(ctx context.Context) (*Result, error) {
	if err := kernel.Check(); err != nil {
		return nil, err
	}
	result := r.plan.blankResult()
	if asked := r.plan.Settings.count("draws"); r.draws != asked {
		result.Record.Settings = Merge(r.plan.Settings, Settings{"draws": strconv.Itoa(r.draws)})
		result.Record.ExtendedFrom = asked
	}
	var reason unfittable
	if err := r.search(ctx); errors.As(err, &reason) {
		result.Reason = string(reason)
		return result, nil
	} else if err != nil {
		return nil, err
	}

	if err := r.work.posterior.sample(ctx, r.draws, result); err != nil {
		return nil, err
	}
	describeFit(r.plan, r.work.method, result)
	warnOfBounds(r.plan, result)
	r.work.method.judge(result)
	doubtImpostor(r.plan, r.work.method, bestDraw(result), result)
	result.settle()
	return result, nil
}

func (r *Run) search(ctx context.Context) error {
	if r.work.posterior != nil {
		return nil
	}
	if r.plan.Problem != "" {
		return unfittable(r.plan.Problem)
	}
	r.work.method = newMethod(r.plan)
	found, err := r.work.method.search(ctx)
	if err != nil {
		return err
	}
	if len(found) == 0 {
		return unfittable("the model cannot describe these points anywhere within the priors; check the window and the priors")
	}
	posterior := newPosterior(found, r.plan.Settings, r.jobs)
	r.work.mu.Lock()
	defer r.work.mu.Unlock()
	r.work.posterior = posterior
	return nil
}

// blankResult is an inconclusive result that records where it came from.
func (p *Plan) blankResult() *Result {
	return &Result{
		ID: p.Curve.ID, Model: p.Settings.Get("model"), Verdict: Inconclusive,
		Delays: []Summary{}, Ratios: []Summary{}, Priors: p.Priors,
		Record: Record{Data: p.Curve.Hash(), Settings: p.Settings, Seed: p.Settings.seed(), Version: Version(), Kernel: kernel.Path()},
	}
}

// settle keeps a result from showing as a measurement what its verdict does not claim.
func (r *Result) settle() {
	if !r.Verdict.Flagged() {
		r.Delays, r.Ratios = []Summary{}, []Summary{}
	}
	switch r.Verdict {
	case Inconclusive:
		r.Images = 0
	case NoEvidence:
		r.Images = 1
		// An image that is not there sinks to the faintest allowed, and that is nothing to mend.
		if !slices.ContainsFunc(r.Priors, func(p Prior) bool { return p.Key == "prior.ratio" && p.Changed }) {
			r.Warnings = slices.DeleteFunc(r.Warnings, func(w Warning) bool { return w.Key == "prior.ratio" })
		}
	}
}
