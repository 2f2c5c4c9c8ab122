package study

import (
	"context"
	"sync"
	"sync/atomic"

	"unblend/data"
	"unblend/fit"
)

// Options says how to fit the cases of a study.
type Options struct {
	Settings fit.Settings
	Jobs     int
	Journal  *Journal // if not nil, holds the fits made so far

	// Done, if not nil, is called once for each case, from any goroutine. Fitted is false for an answer from the journal.
	// Fault is why an object could not be read or fitted; it is scored as inconclusive.
	Done func(fitted bool, fault error)
}

// Run fits every case, and returns the outcomes in the same order. The error is the context's or the journal's.
func Run(ctx context.Context, cases []Case, opts Options) ([]Outcome, error) {
	outcomes := make([]Outcome, len(cases))
	err := each(ctx, len(cases), opts.Jobs, func(ctx context.Context, i int) (err error) {
		c := cases[i]
		outcomes[i] = Outcome{Study: c.Study, Group: c.Group, Truth: c.Truth}
		outcomes[i].Answer, err = opts.answer(ctx, c.Load)
		return err
	})
	if err != nil {
		return nil, err
	}
	return outcomes, nil
}

func (opts Options) answer(ctx context.Context, load func() (*data.Lightcurve, error)) (Answer, error) {
	curve, fault := load()
	if fault != nil {
		opts.done(false, fault)
		return Unanswered(fault.Error()), nil
	}
	key := journalKey(curve, opts.Settings)
	if answer, held := opts.Journal.find(key); held {
		opts.done(false, nil)
		return answer, nil
	}
	result, fault := fit.Fit(ctx, curve, opts.Settings, 1)
	if ctx.Err() != nil {
		return Answer{}, ctx.Err()
	}
	defer opts.done(true, fault)
	if fault != nil {
		return Unanswered(fault.Error()), nil
	}
	answer := AnswerOf(result)
	return answer, opts.Journal.add(key, answer)
}

func (opts Options) done(fitted bool, fault error) {
	if opts.Done != nil {
		opts.Done(fitted, fault)
	}
}

// each does n tasks on some goroutines, and stops at the first error.
func each(ctx context.Context, n, jobs int, task func(ctx context.Context, i int) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range max(1, min(jobs, n)) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				if err := task(ctx, i); err != nil {
					stop(err)
				}
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}
