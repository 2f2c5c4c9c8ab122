package batch

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestOrderedYieldsEveryItemInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pauses := rapid.SliceOf(rapid.IntRange(0, 20)).Draw(t, "pauses")
		work := func(_ context.Context, i int) int {
			for range pauses[i] {
				runtime.Gosched()
			}
			return pauses[i]
		}
		got := slices.Collect(Ordered(context.Background(), len(pauses), rapid.IntRange(1, 9).Draw(t, "jobs"), work))
		if !slices.Equal(got, pauses) {
			t.Fatalf("got %v", got)
		}
	})
}

func TestOrderedUsesEveryWorkerAndNoMore(t *testing.T) {
	const jobs = 5
	var together sync.WaitGroup
	var busy atomic.Int32
	together.Add(jobs)
	work := func(_ context.Context, i int) int32 {
		defer busy.Add(-1)
		n := busy.Add(1)
		if i < jobs {
			together.Done()
			together.Wait()
		}
		return n
	}
	if most := slices.Max(slices.Collect(Ordered(t.Context(), 100, jobs, work))); most != jobs {
		t.Errorf("%d workers ran at once, want %d", most, jobs)
	}
}

func TestWorkGoesOnBehindASlowItemButOnlySoFar(t *testing.T) {
	const jobs, limit = 2, 2 * backlog
	var started atomic.Int32
	full := make(chan struct{})
	work := func(_ context.Context, i int) int32 {
		if started.Add(1) == limit {
			close(full)
		}
		if i == 0 {
			<-full
			time.Sleep(20 * time.Millisecond) // a chance to overrun
		}
		return started.Load()
	}
	for seen := range Ordered(t.Context(), 10*limit, jobs, work) {
		if seen > limit+1 {
			t.Errorf("%d items were started behind the first, want at most %d", seen, limit+1)
		}
		break
	}
}

func TestOrderedYieldsWhatItStartedBeforeAnInterrupt(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var started atomic.Int32
	got := slices.Collect(Ordered(ctx, 1_000_000, 3, func(_ context.Context, i int) int {
		if started.Add(1) == 10 {
			cancel()
		}
		return i
	}))
	if len(got) != int(started.Load()) || len(got) == 1_000_000 {
		t.Errorf("started %d items and yielded %d", started.Load(), len(got))
	}
}

func TestWaitingForACoreIsNotTimed(t *testing.T) {
	const limit = time.Minute
	cores := make(chan struct{}, 1)
	cores <- struct{}{}
	freed := make(chan time.Time, 1)
	time.AfterFunc(10*time.Millisecond, func() {
		freed <- time.Now()
		<-cores
	})
	deadline, err := onCore(t.Context(), cores, limit, func(ctx context.Context) (time.Time, error) {
		deadline, _ := ctx.Deadline()
		return deadline, nil
	})
	if err != nil || deadline.Before((<-freed).Add(limit)) || len(cores) != 0 {
		t.Errorf("the clock ran before the core was free, or the core was kept (%v)", err)
	}
}

func TestLimitedOutlivesAPanicAndAHang(t *testing.T) {
	_, err := limited(t.Context(), 0, func(context.Context) (int, error) { panic("index out of range") })
	if err == nil || !strings.Contains(err.Error(), "index out of range") {
		t.Errorf("a panic gave %v", err)
	}
	never := make(chan int)
	defer close(never)
	_, err = limited(t.Context(), time.Millisecond, func(context.Context) (int, error) { return <-never, nil })
	if !errors.Is(err, errTooSlow) {
		t.Errorf("a hang gave %v", err)
	}
}
