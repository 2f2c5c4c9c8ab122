package store

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"unblend/data"
	"unblend/fit"
)

// Kind is a sort of result. An object keeps its latest and its previous result of each kind.
type Kind string

// The kinds: a full fit with either model, and a screening.
const (
	Freeform Kind = "freeform"
	Template Kind = "template"
	Screen   Kind = "screen"
)

var kinds = []Kind{Freeform, Template, Screen}

// KindOf is the kind of a result.
func KindOf(r *fit.Result) Kind {
	switch {
	case r.Screened:
		return Screen
	case Kind(r.Model) == Template:
		return Template
	}
	return Freeform
}

// Summary is enough of a result to list, sort and filter a catalog by.
type Summary struct {
	Kind     Kind        `json:"kind"`
	Verdict  fit.Verdict `json:"verdict"`
	Images   int         `json:"images,omitempty"`
	Delay    float64     `json:"delay,omitempty"`     // of the second image; 0 unless the verdict is flagged
	DelayErr float64     `json:"delay_err,omitempty"` // half of the 68% interval
	Ratio    float64     `json:"ratio,omitempty"`
	Strength float64     `json:"strength"`
	Record   fit.Record  `json:"record"`
	Who      string      `json:"who"`
	When     time.Time   `json:"when"`

	file, draws string      // within the workspace
	result      *fit.Result // in their place when nothing is saved
}

// Summarise makes the summary of a result, without Who and When.
func Summarise(r *fit.Result) *Summary {
	sum := &Summary{Kind: KindOf(r), Verdict: r.Verdict, Images: r.Images, Strength: finite(r.Strength()), Record: r.Record}
	if len(r.Delays) > 0 {
		sum.Delay, sum.DelayErr = r.Delays[0].Q50, (r.Delays[0].Q84-r.Delays[0].Q16)/2
	}
	if len(r.Ratios) > 0 {
		sum.Ratio = r.Ratios[0].Q50
	}
	return sum
}

// finite gives the nearest number that JSON can hold, and ranks NaN last.
func finite(x float64) float64 {
	if math.IsNaN(x) {
		return -math.MaxFloat64
	}
	return max(-math.MaxFloat64, min(x, math.MaxFloat64))
}

// indexLine is one line of the index journal. A result is saved once its line is.
type indexLine struct {
	ID string `json:"id"`
	*Summary
	File  string `json:"file"`
	Draws string `json:"draws,omitempty"`
}

// Focus has the store pass over the results of all other objects, so that one task's share of a survey does not pay for
// the whole. It must come before any other call.
func (s *Store) Focus(entries []data.Entry) {
	s.focus = make(map[string]bool, len(entries))
	for _, entry := range entries {
		s.focus[storedID(entry.ID)] = true
	}
}

// outOfFocus reads the id from the start of a line, without parsing the rest.
func (s *Store) outOfFocus(line []byte) bool {
	rest, starts := bytes.CutPrefix(line, []byte(`{"id":"`))
	id, _, ends := bytes.Cut(rest, []byte(`"`))
	return s.focus != nil && starts && ends && !bytes.ContainsRune(id, '\\') && !s.focus[string(id)]
}

func (s *Store) takeSummary(text []byte) error {
	if s.outOfFocus(text) {
		return nil
	}
	line := indexLine{Summary: &Summary{}}
	if err := json.Unmarshal(text, &line); err != nil {
		return err
	}
	if !resultPath(line.File, ".json") || line.Draws != "" && !resultPath(line.Draws, ".npz") {
		return errors.New("it names no file under results/")
	}
	if !slices.Contains(kinds, line.Kind) {
		return fmt.Errorf("%q is not a kind of result", line.Kind)
	}
	line.file, line.draws = line.File, line.Draws
	s.mu.Lock()
	defer s.mu.Unlock()
	line.Record.Settings = s.intern(line.Record.Settings)
	s.stateOf(line.ID).place(line.Summary)
	s.changed[line.ID] = true
	return nil
}

// resultPath keeps a line of the index from making us read or remove anything but a result.
func resultPath(path, extension string) bool {
	return strings.HasPrefix(path, "results/") && strings.HasSuffix(path, extension) && filepath.Clean(path) == path
}

// intern shares one map among the many results that were fitted alike. The caller holds mu.
func (s *Store) intern(settings fit.Settings) fit.Settings {
	if len(settings) == 0 {
		return nil
	}
	var key strings.Builder
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		key.WriteString(name + "\x00" + settings[name] + "\x00")
	}
	if known, ok := s.interned[key.String()]; ok {
		return known
	}
	s.interned[key.String()] = settings
	return settings
}

func (st *state) slots(kind Kind) (latest, previous **Summary) {
	switch kind {
	case Template:
		return &st.Template, &st.previous[1]
	case Screen:
		return &st.Screen, &st.previous[2]
	}
	return &st.Freeform, &st.previous[0]
}

// place keeps the two newest runs with different records, in whatever order they arrive, and returns any that drops out.
// A fit that two tasks both made so counts once.
func (st *state) place(run *Summary) (dropped *Summary) {
	latest, previous := st.slots(run.Kind)
	if newer(run, *latest) {
		run, *latest = *latest, run
	}
	if run != nil && !sameRecord(run.Record, (*latest).Record) && newer(run, *previous) {
		run, *previous = *previous, run
	}
	return run
}

func newer(a, b *Summary) bool {
	return b == nil || cmp.Or(a.When.Compare(b.When), cmp.Compare(a.file, b.file)) > 0
}

func sameRecord(a, b fit.Record) bool {
	return a.Data == b.Data && a.Seed == b.Seed && a.Version == b.Version && maps.Equal(a.Settings, b.Settings)
}
