package study

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"unblend/data/sim"
	"unblend/fit/internal/kind"
	"unblend/fit/internal/sky"
)

// EveryKind stands for all the names in a Selection.
const EveryKind = "all"

// Selection picks kinds of transient to simulate.
type Selection struct {
	Names []string // none is EveryKind
	Files []string // of the user's own kinds, which join the built-in ones
}

// KindNames lists the built-in kinds.
func KindNames() []string { return slices.Clone(kindNames()) }

var kindNames = sync.OnceValue(func() []string { return namesOf(kind.Builtin()) })

func namesOf(kinds []*kind.Kind) (names []string) {
	for _, k := range kinds {
		if !slices.Contains(names, k.Name) {
			names = append(names, k.Name)
		}
	}
	return names
}

func (s Selection) kinds() ([]*kind.Kind, error) {
	library, err := kind.Library(s.Files)
	if err != nil {
		return nil, err
	}
	every, named := len(s.Names) == 0, []*kind.Kind(nil)
	for _, name := range s.Names {
		name = strings.TrimSpace(name)
		if named = append(named, kind.Named(library, name)...); strings.EqualFold(name, EveryKind) {
			every = true
		} else if len(kind.Named(library, name)) == 0 {
			return nil, fmt.Errorf("there is no kind %q: choose from %s, or %s", name, strings.Join(namesOf(library), ", "), EveryKind)
		}
	}
	return slices.DeleteFunc(library, func(k *kind.Kind) bool { return !every && !slices.Contains(named, k) }), nil
}

// Population draws each of the kinds equally often.
func (s Selection) Population() (sim.Population, error) {
	kinds, err := s.kinds()
	weights := map[string]float64{}
	for _, k := range kinds {
		weights[k.Name] = 1
	}
	return sky.ByName(kinds, weights), err
}

// Stream draws the kinds as a survey finds them, with lenses boost times as common as they are.
func (s Selection) Stream(boost float64) (sim.Sky, error) {
	const mostBoost = 1e9
	if !(boost >= 0 && boost <= mostBoost) {
		return nil, fmt.Errorf("the boost must lie between 0 and %g", mostBoost)
	}
	kinds, err := s.kinds()
	if err != nil {
		return nil, err
	}
	return sky.NewStream(kinds, boost), nil
}
