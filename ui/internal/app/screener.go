package app

import (
	"fmt"

	"unblend/fit"
	"unblend/ui/internal/batch"
	"unblend/ui/internal/catalog"
	"unblend/ui/internal/pane"
	"unblend/ui/internal/store"
)

// unaskedScreenings is a minute or two of one core. A login node should not give more to work that nobody asked for.
const unaskedScreenings = 2000

// screener weighs every object with the template in the background, those near the cursor first.
type screener struct {
	*session
	workers, running int
	paused           bool
	allowance        int // objects until it pauses itself; negative for no end
	next             int // in the list as read; those before it have been taken
	done             int // taken, or found not to need it
	taken            map[*catalog.Row]bool
	refreshing       string // the settings that the selected object was last screened again for
}

func newScreener(s *session, workers int, paused bool) screener {
	return screener{session: s, workers: workers, paused: paused, allowance: unaskedScreenings, taken: map[*catalog.Row]bool{}}
}

func (s *screener) toggle() {
	s.paused, s.allowance = !s.paused, -1
	s.say(map[bool]string{true: "Screening paused.", false: "Screening the whole catalog."}[s.paused])
}

// status is empty when there is nothing left to screen.
func (s *screener) status() string {
	total := len(s.list.All())
	switch {
	case s.paused && s.allowance == 0 && s.done < total:
		return "screening paused, B resumes"
	case s.paused || s.done >= total:
		return ""
	}
	return "screening " + pane.Count(min(s.done, total)) + "/" + pane.Count(total)
}

func (s *screener) advance(subject *pane.Subject, page int) {
	for !s.paused && s.running < s.workers {
		row := s.pick(subject, page)
		if row == nil {
			return
		}
		s.screen(row)
		if s.allowance--; s.allowance == 0 {
			s.paused = true
		}
	}
}

func (s *screener) pick(subject *pane.Subject, page int) *catalog.Row {
	shown, cursor := s.list.Shown(), s.list.Cursor()
	if row := s.list.Selected(); row != nil && subject != nil && subject.ID == row.ID && subject.Curve != nil && subject.Fits[store.Screen].Stale != "" {
		if state := fmt.Sprint(row.ID, subject.Settings); state != s.refreshing {
			s.refreshing = state
			return row
		}
	}
	for _, row := range shown[cursor:min(cursor+page, len(shown))] {
		if s.wants(row) {
			return row
		}
	}
	for all := s.list.All(); s.next < len(all); {
		row := all[s.next]
		if s.next++; s.wants(row) {
			return row
		} else if !s.taken[row] {
			s.done++
		}
	}
	return nil
}

func (s *screener) wants(row *catalog.Row) bool {
	e := row.Evidence
	return (e == nil || e.Kind != store.Screen && e.Kind == store.Freeform || e.Kind == store.Screen && e.Record.Version != fit.Version()) && !s.taken[row]
}

func (s *screener) screen(row *catalog.Row) {
	if s.wants(row) {
		s.done++
	}
	s.taken[row] = true
	s.running++
	settings := s.settingsFor(row.ID, store.Screen)
	s.spawn(func() func() {
		curve, err := batch.Load(s.ctx, row.Entry)
		if err != nil {
			return func() {
				s.running, row.Unreadable = s.running-1, true
				s.report(err)
			}
		}
		var saveErr error
		result, err := fit.Screen(s.ctx, curve, settings)
		if err == nil {
			saveErr = s.save(curve, result, false)
		}
		return func() {
			s.running--
			switch {
			case err != nil:
				s.report(fmt.Errorf("%s: %w", row.ID, err))
			case s.fail(saveErr):
				s.paused, s.allowance = true, 0
			default:
				s.list.Saw(row, result.Record.Data, store.See(curve))
				s.update(row.ID)
			}
		}
	})
}
