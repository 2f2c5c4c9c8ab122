package batch

import (
	"context"
	"iter"

	"unblend/data"
)

// Listing is a catalog's table of contents. The points stay on disk until each object's turn.
type Listing struct {
	Entries    []data.Entry // those of the shard
	Objects    int          // in all shards
	Unreadable []error
}

// List reads through a scan, and tells seen how many objects it has passed.
func List(ctx context.Context, scan iter.Seq2[data.Entry, error], shard Shard, seen func(objects int)) (Listing, error) {
	return guarded(ctx, func() (Listing, error) {
		var list Listing
		for entry, err := range scan {
			if err != nil {
				list.Unreadable = append(list.Unreadable, err)
				continue
			}
			list.Objects++
			seen(list.Objects)
			if shard.Holds(entry.ID) {
				list.Entries = append(list.Entries, entry)
			}
		}
		return list, ctx.Err()
	})
}

// Load reads an object's points, and gives up when ctx is done.
func Load(ctx context.Context, entry data.Entry) (*data.Lightcurve, error) {
	return guarded(ctx, entry.Load)
}
