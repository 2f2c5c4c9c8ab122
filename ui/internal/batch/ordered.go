// Package batch works through a catalog without a screen: on every core, in catalog order, in bounded memory.
package batch

import (
	"context"
	"fmt"
	"iter"
	"sync"
)

// backlog is how many finished items a worker may leave waiting behind a slow one.
// It keeps the other cores busy meanwhile, and bounds the memory that this costs.
const backlog = 512

// Ordered calls work for 0 to n-1 on jobs goroutines, and yields the results in that order.
// Once ctx is done it starts nothing more, and still yields whatever it had started.
func Ordered[T any](ctx context.Context, n, jobs int, work func(ctx context.Context, i int) T) iter.Seq[T] {
	type task struct {
		index  int
		result chan T
	}
	jobs = min(jobs, n)
	return func(yield func(T) bool) {
		var running sync.WaitGroup
		defer running.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()

		tasks, started := make(chan task), make(chan task, backlog*jobs)
		for range jobs {
			running.Go(func() {
				for t := range tasks {
					t.result <- work(ctx, t.index)
				}
			})
		}
		running.Go(func() {
			defer close(started)
			defer close(tasks)
			for i := 0; i < n && ctx.Err() == nil; i++ {
				t := task{i, make(chan T, 1)}
				select {
				case started <- t:
					tasks <- t
				case <-ctx.Done():
				}
			}
		})
		for t := range started {
			if !yield(<-t.result) {
				return
			}
		}
	}
}

// guarded returns f's result, or gives up on f as soon as ctx is done. A panic becomes an error.
// So neither a bug nor a read that never returns can hold up the other objects, or Ctrl-C.
func guarded[T any](ctx context.Context, f func() (T, error)) (T, error) {
	type answer struct {
		value T
		err   error
	}
	done := make(chan answer, 1)
	go func() {
		var a answer
		defer func() {
			if p := recover(); p != nil {
				a.err = fmt.Errorf("internal error: %v", p)
			}
			done <- a
		}()
		a.value, a.err = f()
	}()
	select {
	case a := <-done:
		return a.value, a.err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}
