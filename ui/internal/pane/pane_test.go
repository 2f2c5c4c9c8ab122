package pane

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"unblend/data"
	"unblend/fit"
	"unblend/themes"
	"unblend/ui/internal/plot"
	"unblend/ui/internal/store"
)

func TestAnUnflaggedDelayIsNeverShownAsAMeasurement(t *testing.T) {
	finished, live := madeUp(), madeUp()
	r := finished.Fit().Result
	live.Settings, live.Fit().Live = fit.Settings{"cut.marginal": "30"}, &fit.Snapshot{Draws: r.Draws, Delays: r.Delays, Ratios: r.Ratios}
	r.Verdict, r.Delays, r.Ratios, finished.Fit().Previous = fit.NoEvidence, nil, nil, r
	for label, s := range map[string]*Subject{"not a measurement": finished, "under the cut": live} {
		for _, tab := range []Tab{SamplingTab, PosteriorTab} {
			a := area(120, 16, themes.Braille)
			if text := plain(Stack(Verdict(a.rows(4), s), (&Tabs{Current: tab}).View(a, s, &Lightcurve{}, true))); strings.Contains(text, "±") || !strings.Contains(text, label) {
				t.Errorf("want %q and no error bar:\n%s", label, text)
			}
		}
	}
}

func TestEveryModeIsListedWithItsShare(t *testing.T) {
	s, c := madeUp(), area(100, 16, themes.Braille)
	s.Fit().Result.Modes = []fit.Mode{{Delays: []float64{24}, Ratios: []float64{0.8}, Share: 0.7}, {Delays: []float64{35}, Ratios: []float64{2}, Share: 0.3}}
	if text := plain(new(Posterior).View(c, s)); !strings.Contains(text, "A  70% near 24 d") || !strings.Contains(text, "B  30% near 35 d") {
		t.Error(text)
	}
}

func TestAStepBackUndoesAStep(t *testing.T) {
	for _, field := range fit.Fields() {
		s := madeUp()
		before := s.Value(field.Key)
		if field.Default == "" {
			continue
		}
		for _, by := range []int{1, -1} {
			value, _ := s.Nudged(field, by, false)
			var err error
			if s.Settings, err = s.Settings.With(field.Key, value); err != nil || by == 1 && value == before {
				t.Errorf("from %s to %s: %v", before, value, err)
			}
		}
		if after := s.Value(field.Key); after != before {
			t.Errorf("%s went from %s to %s", field.Key, before, after)
		}
	}
}

func TestEditor(t *testing.T) {
	e := NewEditor("old", true)
	for _, key := range []tea.KeyMsg{
		{Type: tea.KeyRunes, Runes: []rune("one\x1btwo three"), Paste: true}, {Type: tea.KeyCtrlW}, {Type: tea.KeyBackspace},
		{Type: tea.KeyHome}, {Type: tea.KeyBackspace}, {Type: tea.KeyDelete}, {Type: tea.KeyRunes, Runes: []rune("μ")},
	} {
		e.Press(key)
	}
	if e.Text() != "μne two" {
		t.Errorf("got %q", e.Text())
	}
}

func TestAWarningHidesNeitherAnotherNorANote(t *testing.T) {
	s, c := madeUp(), area(100, 5, themes.Braille)
	r := s.Fit().Result
	r.Warnings, s.Object.Notes = append(r.Warnings, fit.Warning{Text: "few points"}), []store.Note{{Who: "ada", Text: "ask Keck"}}
	if text := plain(Verdict(c, s)); strings.Count(text, "presses on") != 1 || !strings.Contains(text, "Few points") || !strings.Contains(text, "ask Keck") {
		t.Error(text)
	}
}

func TestALongChainsCountStandsClearOfItsPhase(t *testing.T) {
	for _, rows := range []int{1, 2} {
		c := area(40, rows, themes.Braille)
		if text := plain(chainProgress(c, 0, fit.ChainState{Phase: "sampling", Done: 100_000, Total: 100_000})); !strings.Contains(text, "sampling ") || !strings.Contains(text, " 100000") {
			t.Error(text)
		}
	}
}

func TestANarrowLightcurveStillSaysThatItIsSimulated(t *testing.T) {
	s, c := madeUp(), area(22, 12, themes.Braille)
	s.Curve.Simulated = true
	if text := plain(new(Lightcurve).View(c, s, Emphasis{}, false)); !strings.Contains(text, " sim. ") {
		t.Error(text)
	}
}

func TestOneNoisyPointSetsNeitherTheScaleNorTheCursor(t *testing.T) {
	s := madeUp()
	s.Plan.Bands[0].Points[3].Flux, s.Plan.Bands[0].Points[3].Err = 9000, 13000
	if span := fluxTrack(s, s.bands(area(1, 1, themes.ASCII).Look)[0], modelLayer, window(s), false).span; span.High > 400 {
		t.Errorf("the fluxes span %v", span)
	}
	if at := new(Data).Cursor(s, &Lightcurve{}); at.Flux > 400 {
		t.Errorf("the cursor starts on %v", at)
	}
}

func TestZoomingOutShowsAnEventBeyondTheWindow(t *testing.T) {
	s := madeUp()
	s.Plan.Window, s.Plan.Bands[0].LeftOut = fit.Range{Low: 58300, High: 58370}, []fit.LeftOut{{Point: data.Point{MJD: 58500, Flux: 900, Err: 20}}}
	if span := fluxTrack(s, s.bands(area(1, 1, themes.ASCII).Look)[0], modelLayer, plot.Range{Low: 58200, High: 58600}, false).span; !span.Holds(900) {
		t.Errorf("the fluxes span %v", span)
	}
}

func TestABandWithNothingInViewGetsNoPanel(t *testing.T) {
	s, view := madeUp(), &Lightcurve{Flipped: true}
	s.Curve.Bands = append(s.Curve.Bands, data.Band{Name: "K", Points: []data.Point{{MJD: 59000, Flux: 1, Err: 1}}})
	s.Plan.Bands = append(s.Plan.Bands, fit.PlanBand{Name: "K"})
	if view.View(area(80, 20, themes.Braille), s, Emphasis{}, false); len(view.placed) != 2 {
		t.Errorf("%d panels", len(view.placed))
	}
}

func TestAParagraphWrapsAndSaysWhenItIsCut(t *testing.T) {
	a := area(10, 3, themes.Braille)
	got := plain(Stack(a.paragraphs(a.Bold.Render("the chains ") + a.Plain.Render("agree extraordinarily well"))...))
	if want := "the chains\nagree\nextraordi…\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNoCoordinateReadsSixty(t *testing.T) {
	if got, want := sexagesimal(data.Position{RA: 359.9999999, Dec: -0.99999999}), "00:00:00.00 -01:00:00.0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWrappedTextKeepsItsWidthAndItsNumbersWhole(t *testing.T) {
	const sentence = "One Type Ia supernova explains it (ln B -1.9 for two images) at z = 0.41 on 2026-03-01"
	for width := 12; width < len(sentence); width++ {
		lines := area(width, 9, themes.Braille).wrap(sentence)
		if text := strings.Join(lines, "\n"); lipgloss.Width(text) > width || !strings.Contains(text, "-1.9") || !strings.Contains(text, "z = 0.41") {
			t.Fatalf("at %d columns:\n%s", width, text)
		}
	}
}
