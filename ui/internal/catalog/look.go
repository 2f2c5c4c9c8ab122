package catalog

import (
	"slices"

	"unblend/data"
	"unblend/ui/internal/store"
)

// Look is what a row keeps of its lightcurve.
type Look struct {
	hash     string
	seen     store.Seen
	outdated []*store.Summary // the results that rest on other points, or on other facts
}

// LookAt holds a lightcurve against its object's results. It may be called from any goroutine.
func LookAt(curve *data.Lightcurve, object store.Object) Look {
	look := Look{hash: curve.Hash(), seen: store.See(curve)}
	for _, run := range object.Runs {
		if record := run.Record; record.Stale(curve, record.Settings) != record.Stale(nil, record.Settings) {
			look.outdated = append(look.outdated, run)
		}
	}
	return look
}

// Saw notes what an object's lightcurve holds now.
func (l *List) Saw(row *Row, look Look) {
	l.unfiltered = l.unfiltered || l.filter.NeedsCurves && (look.hash != row.Hash || len(look.outdated) > 0)
	row.Hash, row.Seen, row.outdated = look.hash, look.seen, look.outdated
}

// Outdated reports whether the lightcurve is known to differ from the one that a result was made from.
func (r *Row) Outdated(run *store.Summary) bool {
	return run != nil && r.Hash != "" && (r.Hash != run.Record.Data || slices.Contains(r.outdated, run))
}

// Renew takes a new listing of the catalog. Every lightcurve counts as unread again, and new objects go at the end.
func (l *List) Renew(entries []data.Entry) {
	var fresh []data.Entry
	for _, entry := range entries {
		if row := l.byID[entry.ID]; row != nil {
			row.Entry, row.Hash, row.Unreadable = entry, "", false
		} else {
			fresh = append(fresh, entry)
		}
	}
	l.Add(fresh)
}
