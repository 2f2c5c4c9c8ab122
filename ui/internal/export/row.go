package export

import (
	"context"
	"iter"

	"unblend/data"
	"unblend/fit"
	"unblend/ui/internal/batch"
	"unblend/ui/internal/store"
)

// Selection is what to export.
type Selection struct {
	Store   *store.Store
	Entries []data.Entry // one row each; when nil, every object in the store, whose data then goes unchecked
	Flags   fit.Settings // from the command line
	Keep    func(store.Object, *store.Summary) bool
	Jobs    int
	Seen    func(done, total int) // progress; may be nil
}

// Row is one object as it is exported.
type Row struct {
	store.Object
	Run    *store.Summary // the run that the row reports; nil, like Result, when there is none or it cannot be read
	Result *fit.Result
	Curve  *data.Lightcurve // nil without the catalog
	Stale  string
}

// Each reads the selected objects on several cores, and yields in order what work makes of each.
func Each[T any](ctx context.Context, sel Selection, work func(context.Context, Row) T) iter.Seq[T] {
	entries := sel.Entries
	if ids := sel.Store.IDs(); entries == nil { // IDs also has the results listed
		for _, id := range ids {
			entries = append(entries, data.Entry{ID: id})
		}
	}
	one := func(ctx context.Context, i int) *T {
		row, kept := sel.row(ctx, entries[i])
		if !kept {
			return nil
		}
		return new(work(ctx, row))
	}
	return func(yield func(T) bool) {
		done := 0
		for value := range batch.Ordered(ctx, len(entries), max(1, sel.Jobs), one) {
			if done++; sel.Seen != nil {
				sel.Seen(done, len(entries))
			}
			if ctx.Err() != nil || value != nil && !yield(*value) {
				return
			}
		}
	}
}

func (sel Selection) row(ctx context.Context, entry data.Entry) (row Row, kept bool) {
	settings := sel.Store.Settings(entry.ID, sel.Flags)
	row.Object = sel.Store.Object(entry.ID)
	run := row.Reported(store.Kind(settings["model"]))
	if sel.Flags["model"] != "" {
		run = row.Best(store.ModelOf(settings))
	}
	if sel.Keep != nil && !sel.Keep(row.Object, run) {
		return row, false
	}
	if run != nil {
		row.Result, _ = sel.Store.Result(entry.ID, run.Kind) // the store reports a file that it cannot read
	}
	if row.Result == nil {
		return row, true
	}
	row.Run = run
	if sel.Entries != nil {
		var err error
		if row.Curve, err = batch.Load(ctx, entry); err != nil {
			row.Stale = "the lightcurve cannot be read: " + err.Error()
			return row, true
		}
	}
	row.Stale = run.Stale(row.Curve, settings)
	return row, true
}

// Full is the row's result with its draws and curves. Where those were not kept and the record still holds,
// it makes them again. A stale result gains a warning that says so.
func (r Row) Full(ctx context.Context, s *store.Store) (*fit.Result, error) {
	full, err := s.Full(r.ID, r.Run.Kind)
	if err != nil {
		return nil, err
	}
	sampled := full.Quality != nil && full.Quality.Draws > 0
	if full.Draws == nil && sampled && r.Curve != nil && full.Record.Stale(r.Curve, full.Record.Settings) == "" {
		if full, err = fit.Fit(ctx, r.Curve, full.Record.Settings, 1); err != nil {
			return nil, err
		}
	}
	if r.Stale != "" {
		full.Warnings = append([]fit.Warning{{Text: "this result is stale (" + r.Stale + ")"}}, full.Warnings...)
	}
	return full, nil
}
