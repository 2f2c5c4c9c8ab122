package catalog

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"unblend/fit"
	"unblend/ui/internal/store"
)

// Filter picks objects by words. Every word must hold, but of several verdicts, or several decisions, any one will do.
// The zero Filter picks everything.
type Filter struct {
	Text   string
	groups [][]test
}

type test func(*Row) bool

var (
	decisionWords = map[string]store.Choice{"unvetted": store.Undecided, "accepted": store.Accept, "rejected": store.Reject, "unsure": store.Unsure}
	stateWords    = map[string]test{
		"marked":   func(r *Row) bool { return r.Marked },
		"noted":    func(r *Row) bool { return r.Note != "" },
		"unfitted": func(r *Row) bool { return r.Run == nil || r.Run.Kind == store.Screen },
	}
)

// ParseFilter reads decisions, verdicts, states and delay ranges (LOW:HIGH, >LOW, <HIGH). Any other word, or one in quotes,
// is text to find in the id or the notes. "!" before a word turns it round.
func ParseFilter(text string) (Filter, error) {
	filter := Filter{Text: strings.TrimSpace(text)}
	alternatives := map[string][]test{}
	for word := range strings.FieldsSeq(strings.ToLower(text)) {
		word, negated := strings.CutPrefix(word, "!")
		holds, group, err := parseWord(word)
		switch {
		case err != nil:
			return Filter{}, err
		case word == "":
		case negated:
			filter.groups = append(filter.groups, []test{func(r *Row) bool { return !holds(r) }})
		case group == "":
			filter.groups = append(filter.groups, []test{holds})
		default:
			alternatives[group] = append(alternatives[group], holds)
		}
	}
	for _, tests := range alternatives {
		filter.groups = append(filter.groups, tests)
	}
	return filter, nil
}

func parseWord(word string) (holds test, group string, err error) {
	if choice, ok := decisionWords[word]; ok {
		return func(r *Row) bool { return r.Choice == choice }, "decision", nil
	}
	if verdict := fit.Verdict(word); slices.Contains(verdicts, verdict) {
		return func(r *Row) bool { return r.Run != nil && r.Run.Verdict == verdict }, "verdict", nil
	}
	if holds, ok := stateWords[word]; ok {
		return holds, "", nil
	}
	if low, high, ok := parseDelays(word); ok {
		if low > high {
			return nil, "", fmt.Errorf("the delay range %s runs backwards", word)
		}
		return func(r *Row) bool {
			return r.Run != nil && r.Run.Verdict.Flagged() && r.Run.Delay >= low && r.Run.Delay <= high
		}, "delay", nil
	}
	word = strings.Trim(word, `"'`)
	return func(r *Row) bool { return strings.Contains(r.text, word) }, "", nil
}

func parseDelays(word string) (low, high float64, ok bool) {
	word = strings.TrimPrefix(strings.TrimPrefix(word, "delay"), "=")
	if rest, found := strings.CutPrefix(word, ">"); found {
		word = rest + ":"
	} else if rest, found := strings.CutPrefix(word, "<"); found {
		word = ":" + rest
	}
	lowText, highText, ok := strings.Cut(word, ":")
	bound := func(text string, open float64) float64 {
		if text == "" {
			return open
		}
		value, err := strconv.ParseFloat(text, 64)
		ok = ok && err == nil
		return value
	}
	low, high = bound(lowText, 0), bound(highText, math.Inf(1))
	return low, high, ok
}

// Toggle is the filter with one word added, or taken out.
func (f Filter) Toggle(word string) Filter {
	words := strings.Fields(f.Text)
	if i := slices.Index(words, word); i >= 0 {
		words = slices.Delete(words, i, i+1)
	} else {
		words = append(words, word)
	}
	toggled, _ := ParseFilter(strings.Join(words, " ")) // the other words have been read once already
	return toggled
}

func (f Filter) matches(row *Row) bool {
	for _, group := range f.groups {
		if !slices.ContainsFunc(group, func(holds test) bool { return holds(row) }) {
			return false
		}
	}
	return true
}
