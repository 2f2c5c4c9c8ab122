package store

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"unblend/fit"
)

// edit is one line of the edits journal. It holds only what changed, so that two people's changes to one object both stand.
type edit struct {
	ID   string    `json:"id"`
	Who  string    `json:"who"`
	When time.Time `json:"when"`

	Set      map[string]string `json:"set,omitempty"` // "" removes a key
	Mask     *maskedPoint      `json:"mask,omitempty"`
	Decision *Choice           `json:"decision,omitempty"`
	On       *Basis            `json:"on,omitempty"` // of the decision
	Note     *string           `json:"note,omitempty"`
	Undo     time.Time         `json:"undo,omitzero"` // the When of this person's edit that no longer counts
}

type maskedPoint struct {
	Band   string  `json:"band"`
	MJD    float64 `json:"mjd"`
	Masked bool    `json:"masked"`
}

func (e edit) check() error {
	if e.When.IsZero() {
		return errors.New("no date")
	}
	if e.Decision != nil && !slices.Contains([]Choice{Undecided, Accept, Reject, Unsure}, *e.Decision) {
		return fmt.Errorf("%q is not a decision", *e.Decision)
	}
	return nil
}

func (s *Store) takeEdit(line []byte) error {
	var e edit
	if err := json.Unmarshal(line, &e); err != nil {
		return err
	}
	if err := e.check(); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stateOf(e.ID).add(e)
	s.changed[e.ID] = true
	return nil
}

// add gives the same state in whatever order the edits arrive.
func (st *state) add(e edit) {
	at, _ := slices.BinarySearchFunc(st.edits, e, func(a, b edit) int {
		return cmp.Or(a.When.Compare(b.When), cmp.Compare(a.Who, b.Who))
	})
	st.edits = slices.Insert(st.edits, at, e)
	if at == len(st.edits)-1 && e.Undo.IsZero() {
		st.apply(e)
		return
	}
	st.replay()
}

func (st *state) replay() {
	type signature struct {
		who  string
		when int64
	}
	undone := map[signature]bool{}
	for _, e := range st.edits {
		if !e.Undo.IsZero() {
			undone[signature{e.Who, e.Undo.UnixNano()}] = true
		}
	}
	st.Settings, st.Decision, st.Decisions, st.Notes = nil, Decision{}, nil, nil
	for _, e := range st.edits {
		if !undone[signature{e.Who, e.When.UnixNano()}] {
			st.apply(e)
		}
	}
}

// apply makes new maps and slices, because callers hold the old ones.
func (o *Object) apply(e edit) {
	if e.Set != nil {
		settings := fit.Settings{}
		maps.Copy(settings, o.Settings)
		maps.Copy(settings, e.Set)
		maps.DeleteFunc(settings, func(_, value string) bool { return value == "" })
		o.Settings = settings
	}
	if p := e.Mask; p != nil && o.Settings.Masked(p.Band, p.MJD) != p.Masked {
		o.Settings = o.Settings.ToggleMask(p.Band, p.MJD)
	}
	if e.Decision != nil {
		o.Decisions = slices.DeleteFunc(slices.Clone(o.Decisions), func(d Decision) bool { return d.Who == e.Who })
		if *e.Decision != Undecided {
			o.Decisions = append(o.Decisions, Decision{*e.Decision, e.Who, e.When, e.On})
		}
		o.Decision = Decision{}
		if n := len(o.Decisions); n > 0 {
			o.Decision = o.Decisions[n-1]
		}
	}
	if e.Note != nil {
		o.Notes = slices.DeleteFunc(slices.Clone(o.Notes), func(n Note) bool { return n.Who == e.Who })
		if *e.Note != "" {
			o.Notes = append(o.Notes, Note{*e.Note, e.Who, e.When})
		}
	}
}
