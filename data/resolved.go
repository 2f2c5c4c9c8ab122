package data

import (
	"iter"
	"slices"
	"strings"
)

// imageSet writes the images of a cell such as "B + A" in one way: "A+B". It is "" for the whole blend.
func imageSet(cell string) string {
	if slices.Contains([]string{"blend", "blended", "unresolved", "all", "total", "sum"}, strings.ToLower(cell)) {
		return ""
	}
	var labels []string
	for label := range strings.SplitSeq(Printable(cell), "+") {
		if label = strings.TrimSpace(label); label != "" {
			labels = append(labels, label)
		}
	}
	slices.Sort(labels)
	return strings.Join(slices.Compact(labels), "+")
}

// joined makes one object of those that share a name. Any later file could hold more of the first, so all are listed at the end.
func joined(objects iter.Seq2[object, error]) iter.Seq2[object, error] {
	return func(yield func(object, error) bool) {
		var all []object
		places := map[string]int{}
		for o, err := range objects {
			switch i, seen := places[o.name]; {
			case err != nil:
				if !yield(o, err) {
					return
				}
			case seen:
				all[i].parts = append(all[i].parts, o.parts...)
			default:
				places[o.name], all = len(all), append(all, o)
			}
		}
		for _, o := range all {
			if !yield(o, nil) {
				return
			}
		}
	}
}
