package store

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"unblend/fit"
)

func TestEditsAreThereTheNextDay(t *testing.T) {
	dir := t.TempDir()
	s := openAs(t, dir, "first")
	must(t, s.Set("sn", map[string]string{"prior.delay": " 10.0:30", "smoothing": "8"}))
	must(t, s.Set("sn", map[string]string{"smoothing": ""}))
	must(t, s.ToggleMask("sn", "g", 58000.5))
	must(t, s.Decide("sn", Accept))
	must(t, s.SetNote("sn", "two peaks\nin \"r\""))

	got := openAs(t, dir, "second").Object("sn")
	if !reflect.DeepEqual(got, s.Object("sn")) {
		t.Errorf("reopened: %+v\nbefore: %+v", got, s.Object("sn"))
	}
	if len(got.Settings) != 2 || got.Settings["prior.delay"] != "10:30" || !got.Settings.Masked("g", 58000.5) {
		t.Errorf("settings: %v", got.Settings)
	}
	if d := got.Decision; d.Choice != Accept || d.Who != "first" || d.When.IsZero() || got.NoteBy("first") != "two peaks\nin \"r\"" {
		t.Errorf("decision %+v, notes %+v", d, got.Notes)
	}
}

func TestImpossibleEditsChangeNothing(t *testing.T) {
	dir := t.TempDir()
	s := openAs(t, dir, "first")
	for _, err := range []error{
		s.Set("sn", map[string]string{"smoothing": "8", "prior.delay": "30:10"}),
		s.Set("sn", map[string]string{"colour": "red"}),
		s.Decide("sn", "maybe"),
	} {
		if err == nil {
			t.Error("an impossible edit was accepted")
		}
	}
	if files := filesIn(t, dir, ""); len(files) > 0 || len(s.IDs()) > 0 {
		t.Errorf("files %v, objects %v", files, s.IDs())
	}
}

func TestTwoPeopleEditOneObjectUnawareOfEachOther(t *testing.T) {
	dir := t.TempDir()
	first, second := openAs(t, dir, "first"), openAs(t, dir, "second")
	must(t, first.Set("sn", map[string]string{"prior.delay": "10:30"}))
	must(t, second.Set("sn", map[string]string{"prior.ratio": "0.5:2"}))
	must(t, first.ToggleMask("sn", "g", 1))
	must(t, second.ToggleMask("sn", "g", 1))
	must(t, second.ToggleMask("sn", "r", 2))
	must(t, first.SetNote("sn", "real"))
	must(t, second.SetNote("sn", "an AGN"))
	must(t, first.Decide("sn", Accept))
	must(t, second.Decide("sn", Reject))

	if changed := first.Refresh(); !slices.Equal(changed, []string{"sn"}) || len(first.Refresh()) > 0 {
		t.Errorf("changed = %v, want sn and then nothing", changed)
	}
	second.Refresh()
	got := first.Object("sn")
	if !reflect.DeepEqual(got, second.Object("sn")) {
		t.Errorf("they see different things:\n%+v\n%+v", got, second.Object("sn"))
	}
	want := fit.Settings{"prior.delay": "10:30", "prior.ratio": "0.5:2"}.ToggleMask("g", 1).ToggleMask("r", 2)
	if !maps.Equal(got.Settings, want) || got.NoteBy("first") != "real" || got.NoteBy("second") != "an AGN" {
		t.Errorf("an edit was lost: %+v", got)
	}
	if len(got.Decisions) != 2 || got.Decisions[0].Choice != Accept || got.Decision.Who != "second" {
		t.Errorf("decisions: %+v", got.Decisions)
	}
}

func TestUndoRestoresWhatWasThereAndSparesOthers(t *testing.T) {
	dir := t.TempDir()
	first, second := openAs(t, dir, "first"), openAs(t, dir, "second")
	must(t, first.Decide("sn", Unsure))
	original := first.Object("sn").Decision
	must(t, first.Decide("sn", Reject))
	must(t, first.Set("sn", map[string]string{"smoothing": "8", "chains": "2"}))
	must(t, first.Reset("sn"))
	must(t, second.Set("sn", map[string]string{"smoothing": "9"}))

	for _, want := range []string{"the change of chains, smoothing", "the change of chains, smoothing", "the decision"} {
		if id, what, err := first.Undo(); id != "sn" || what != want || err != nil {
			t.Fatalf("Undo = %q, %q, %v; want %q", id, what, err, want)
		}
	}
	got := openAs(t, dir, "third").Object("sn")
	if got.Decision != original || !maps.Equal(got.Settings, fit.Settings{"smoothing": "9"}) {
		t.Errorf("after undoing: %+v", got)
	}
	_, _, err := first.Undo()
	must(t, err)
	if _, _, err := first.Undo(); !errors.Is(err, ErrNothingToUndo) || first.Object("sn").Decision.Choice != Undecided {
		t.Errorf("undoing past the start: %v, %+v", err, first.Object("sn"))
	}
}

func TestAnEditWinsOverOneItSawFromAFastClock(t *testing.T) {
	s, reject := Memory(), Reject
	s.stateOf("sn").add(edit{ID: "sn", Who: "other", When: time.Now().Add(time.Hour), Decision: &reject})
	must(t, s.Decide("sn", Accept))
	if got := s.Object("sn").Decision.Choice; got != Accept {
		t.Errorf("decision = %q", got)
	}
}

func TestEditsAddUpAlikeInAnyOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := Memory()
		for range rapid.IntRange(1, 25).Draw(t, "edits") {
			s.who = rapid.SampledFrom([]string{"first", "second"}).Draw(t, "who")
			n := rapid.IntRange(1, 3).Draw(t, "value")
			switch rapid.IntRange(0, 5).Draw(t, "action") {
			case 0:
				_ = s.Set("sn", map[string]string{"chains": fmt.Sprint(n)})
			case 1:
				_ = s.ToggleMask("sn", "g", float64(n))
			case 2:
				_ = s.Decide("sn", []Choice{Accept, Reject, Undecided}[n-1])
			case 3:
				_ = s.SetNote("sn", fmt.Sprint(n))
			case 4:
				_ = s.Reset("sn")
			default:
				_, _, _ = s.Undo()
			}
		}
		want, shuffled := s.stateOf("sn"), &state{}
		for _, e := range rapid.Permutation(want.edits).Draw(t, "order") {
			shuffled.add(e)
		}
		if fmt.Sprint(shuffled.Object) != fmt.Sprint(want.Object) {
			t.Fatalf("got %+v, want %+v", shuffled.Object, want.Object)
		}
	})
}

func TestSavingGoesOnAfterTheWorkspaceIsDeleted(t *testing.T) {
	dir := t.TempDir()
	s := openAs(t, dir, "first")
	must(t, s.Decide("a", Accept))
	must(t, os.RemoveAll(dir))
	must(t, s.Decide("b", Reject))
	if got := openAs(t, dir, "first").Object("b").Decision.Choice; got != Reject || !IsWorkspace(dir) {
		t.Errorf("a confirmed decision went to a deleted file: %q", got)
	}
}

func TestManyGoroutinesShareAStore(t *testing.T) {
	dir := t.TempDir()
	stores := []*Store{openAs(t, dir, "first"), openAs(t, dir, "second")}
	var group sync.WaitGroup
	for worker := range 6 {
		group.Go(func() {
			s := stores[worker%2]
			for i := range 5 {
				id := fmt.Sprint("sn", i)
				_, loadErr := s.Full(id, Freeform)
				if err := errors.Join(loadErr, s.SaveResult(resultOf(id, uint64(worker), 10)), s.ToggleMask(id, "g", float64(worker))); err != nil {
					t.Error(err)
				}
				s.Refresh()
			}
		})
	}
	group.Wait()
	stores[0].Refresh()
	stores[1].Refresh()
	for _, id := range stores[0].IDs() {
		a, b := stores[0].Object(id), stores[1].Object(id)
		if !reflect.DeepEqual(a, b) {
			t.Errorf("%s: the stores disagree:\n%+v\n%+v", id, a, b)
		}
		for worker := range 6 {
			if !a.Settings.Masked("g", float64(worker)) {
				t.Errorf("%s: the mask of worker %d is lost", id, worker)
			}
		}
	}
	wantNoProblems(t, stores[0])
}
