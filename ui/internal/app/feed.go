package app

import (
	"iter"
	"time"

	"unblend/data"
)

const (
	largestBatch  = 4096
	refreshPeriod = 2 * time.Second
)

// feed fills the list from the catalog, and keeps it in step with what others save in the workspace.
type feed struct {
	*session
	scan      iter.Seq2[data.Entry, error]
	period    time.Duration // between looks at the workspace
	reading   bool
	refreshed bool // the stored results have been listed
}

type scanned struct {
	entry data.Entry
	err   error
}

func (f *feed) start() {
	f.reading = true
	found := make(chan scanned, largestBatch)
	f.spawn(func() func() {
		defer close(found)
		for entry, err := range f.scan {
			select {
			case found <- scanned{entry, err}:
			case <-f.ctx.Done():
				return nil
			}
		}
		return nil
	})
	f.collect(found)
	f.spawn(func() func() { return f.take(f.store.Refresh(), f.store.Problems()) })
}

// collect takes what the scan finds in a moment, so that the first screen need not wait for the rest.
func (f *feed) collect(found <-chan scanned) {
	f.spawn(func() func() {
		var entries []data.Entry
		var problems []error
		var moment <-chan time.Time
		open := true
		for waiting := true; waiting && open && len(entries) < largestBatch; {
			var item scanned
			select {
			case item, open = <-found:
				if item.err != nil {
					problems = append(problems, item.err)
				} else if open {
					entries = append(entries, item.entry)
				}
				if moment == nil {
					moment = time.After(40 * time.Millisecond)
				}
			case <-moment:
				waiting = false
			}
		}
		return func() {
			f.list.Add(entries)
			f.report(problems...)
			if f.reading = open; open {
				f.collect(found)
			}
		}
	})
}

// take applies changes a batch at a time, so that keys get their turn, and then watches for more.
func (f *feed) take(ids []string, problems []error) func() {
	return func() {
		batch := min(len(ids), largestBatch)
		f.update(ids[:batch]...)
		f.report(problems...)
		if batch < len(ids) {
			f.spawn(func() func() { return f.take(ids[batch:], problems) })
			return
		}
		f.refreshed = true
		f.spawn(func() func() { return f.watch(len(problems)) })
	}
}

// watch polls, because NFS does not announce changes. It wakes the screen only when there is one.
func (f *feed) watch(knownProblems int) func() {
	for {
		select {
		case <-f.ctx.Done():
			return nil
		case <-time.After(f.period):
		}
		if ids, problems := f.store.Refresh(), f.store.Problems(); len(ids) > 0 || len(problems) != knownProblems {
			return f.take(ids, problems)
		}
	}
}
