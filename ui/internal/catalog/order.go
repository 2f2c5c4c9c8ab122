package catalog

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"unblend/fit"
	"unblend/ui/internal/store"
)

// Order is a way to sort the catalog. Ties stay as they were read.
type Order int

// The orders.
const (
	AsRead Order = iota
	ByEvidence
	ByVerdict
	ByDelay
	ByDecision
	ByID
)

// Orders lists them all.
func Orders() []Order { return []Order{AsRead, ByEvidence, ByVerdict, ByDelay, ByDecision, ByID} }

func (o Order) String() string {
	return [...]string{"as read", "by evidence", "by verdict", "by delay", "by decision", "by id"}[o]
}

var (
	verdicts = []fit.Verdict{fit.Lensed, fit.Marginal, fit.NoEvidence, fit.Inconclusive}
	choices  = []store.Choice{store.Accept, store.Unsure, store.Undecided, store.Reject}
)

// rank is lowest for the row that comes first.
func (o Order) rank(row *Row) float64 {
	switch {
	case o == ByEvidence && row.Run != nil && row.Run.Resolved:
		return math.Inf(-1)
	case o == ByEvidence:
		if lnB, ok := row.Evidence.Rank(); ok {
			return -lnB
		}
	case o == ByVerdict && row.Run != nil:
		return float64(slices.Index(verdicts, row.Run.Verdict))
	case o == ByDelay && row.Run != nil && row.Run.Verdict.Flagged():
		return -row.Run.Delay
	case o == ByDecision:
		return float64(slices.Index(choices, row.Choice))
	}
	return math.Inf(1)
}

func (o Order) sort(rows []*Row) []*Row {
	if o == AsRead {
		return rows
	}
	if o == ByID {
		return slices.SortedFunc(slices.Values(rows), func(a, b *Row) int { return strings.Compare(a.ID, b.ID) })
	}
	// The keys lie side by side, where following the rows' pointers would miss the cache on every comparison.
	type key struct {
		rank  float64
		index int
	}
	keys := make([]key, len(rows))
	for i, row := range rows {
		keys[i] = key{o.rank(row), i}
	}
	slices.SortFunc(keys, func(a, b key) int {
		if a.rank == b.rank {
			return a.index - b.index
		}
		return cmp.Compare(a.rank, b.rank)
	})
	sorted := make([]*Row, len(rows))
	for i, k := range keys {
		sorted[i] = rows[k.index]
	}
	return sorted
}
