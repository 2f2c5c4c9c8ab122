package hmc

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
)

// turnLength is how many iterations a chain runs before it gives way to the next.
const turnLength = 20

// rotate calls step on each chain until it returns false. The chains take turns on the
// workers, so a live view sees them all advance even on one core.
func (s *Sampler) rotate(ctx context.Context, stop *atomic.Bool, step func(*chain) bool) error {
	queue := make(chan *chain, len(s.chains))
	for _, c := range s.chains {
		queue <- c
	}
	var workers sync.WaitGroup
	for range min(max(s.config.Jobs, 1), len(s.chains)) {
		workers.Go(func() { work(ctx, stop, queue, step) })
	}
	workers.Wait()
	for _, c := range s.chains {
		if c.failure != nil {
			s.failure = c.failure
			return s.failure
		}
	}
	return ctx.Err()
}

// work returns on an empty queue: every unfinished chain then has a worker of its own.
func work(ctx context.Context, stop *atomic.Bool, queue chan *chain, step func(*chain) bool) {
	for ctx.Err() == nil && !stop.Load() {
		select {
		case c := <-queue:
			if c.takeTurn(step) {
				queue <- c
			} else if c.failure != nil {
				stop.Store(true)
			}
		default:
			return
		}
	}
}

func (c *chain) takeTurn(step func(*chain) bool) (more bool) {
	defer catch(&c.failure)
	for range turnLength {
		if !step(c) {
			return false
		}
	}
	return true
}

// catch is deferred, to turn a panic into an error.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the sampler panicked: %v", cause)
	}
}
