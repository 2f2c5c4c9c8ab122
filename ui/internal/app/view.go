package app

import (
	"image"

	"unblend/ui/internal/catalog"
	"unblend/ui/internal/pane"
	"unblend/ui/internal/plot"
)

const (
	leastWidth, leastHeight = 60, 18
	roomyWidth, roomyHeight = 118, 30 // from here up, every pane is in view at once
	verdictRows             = 4
)

type focus int

const (
	onCatalog focus = iota
	onCurve
	onTabs
	focuses
)

// layout says which pane has the keys, and where each was last drawn.
type layout struct {
	focus  focus
	zoomed bool
	bounds [focuses]image.Rectangle
}

// areas holds a canvas for each pane. One that is not shown is empty.
type areas struct{ catalog, curve, verdict, tabs plot.Canvas }

// split lays out the panes. needsCurve says that the current tab works on the lightcurve.
func (l *layout) split(c plot.Canvas, list *catalog.List, roomy, needsCurve bool) (a areas) {
	alone := l.zoomed || !roomy
	switch {
	case l.focus == onCatalog && l.zoomed:
		a.catalog, a.verdict = c.CutTop(c.H - verdictRows)
	case l.focus == onTabs && !roomy && !l.zoomed && needsCurve:
		a.curve, c = c.CutTop(c.H / 2)
		a.verdict, a.tabs = c.CutTop(1)
	case alone:
		c, a.verdict = c.CutTop(c.H - verdictRows)
		switch l.focus {
		case onCatalog:
			a.catalog, a.curve = c.CutLeft(pane.CatalogWidth(list, min(c.W*2/5+1, 44)), 0)
		case onCurve:
			a.curve = c
		default:
			a.tabs = c
		}
	default:
		a.catalog, c = c.CutLeft(pane.CatalogWidth(list, min(c.W*8/25, 56)), 0)
		a.curve, c = c.CutTop(c.H - verdictRows - min(max(c.H*7/20, 11), 18))
		a.verdict, a.tabs = c.CutTop(verdictRows)
	}
	l.bounds = [focuses]image.Rectangle{a.catalog.Bounds(), a.curve.Bounds(), a.tabs.Bounds()}
	return a
}

// Draw paints the whole screen.
func (m *model) Draw(c plot.Canvas) {
	if c.W < leastWidth || c.H < leastHeight {
		pane.TooSmall(c, leastWidth, leastHeight)
		return
	}
	pane.Header(c.Row(0), m.summary())
	needsCurve := m.tabs.Current == pane.PriorsTab || m.tabs.Current == pane.DataTab
	a := m.layout.split(c.Sub(0, 1, c.W, c.H-2), m.list, c.W >= roomyWidth && c.H >= roomyHeight, needsCurve)
	if a.catalog.W > 0 {
		m.catalogPane.Draw(a.catalog, m.list, m.fits.rowState, m.layout.focus == onCatalog)
	}
	if subject := m.selection.subject; subject != nil {
		m.drawSubject(a, subject)
	} else {
		rest := a.curve.Bounds().Union(a.tabs.Bounds())
		m.drawEmpty(c.Sub(rest.Min.X, rest.Min.Y, rest.Dx(), rest.Dy()))
	}
	m.drawFooter(c.Row(c.H - 1))
	if m.overlay != nil {
		m.overlay.draw(c)
	}
}

func (m *model) drawFooter(c plot.Canvas) {
	message, hints := m.message, m.hints()
	if m.waitSeen = len(m.held) > 0 && m.selection.slow(); m.waitSeen && !message.Failed {
		message, hints = pane.Message{Text: "Your keys wait until this object has been read."}, []pane.Hint{{Keys: "esc", Does: "drops them"}}
	}
	pane.Footer(c, message, hints)
	m.failureSeen = true
}

func (m *model) drawSubject(a areas, subject *pane.Subject) {
	var emphasis pane.Emphasis
	if subject.Curve != nil && m.layout.focus == onTabs {
		emphasis.Smooth = m.tabs.Current == pane.PriorsTab && m.tabs.Priors.Field(subject).Group == "Peaks"
		if m.tabs.Current == pane.DataTab {
			emphasis.Cursor = m.tabs.Data.Cursor(subject, &m.curve)
		}
	}
	if m.selection.slow() && m.feed.reading {
		pane.Empty(a.curve, "Reading…", "", "A table is listed to its end first, since any row may belong to this object.")
	} else if a.curve.W > 0 {
		m.curve.Draw(a.curve, subject, emphasis, m.layout.focus == onCurve)
	}
	pane.Verdict(a.verdict, subject)
	if a.tabs.W > 0 {
		m.tabs.Draw(a.tabs, subject, &m.curve, m.layout.focus == onTabs)
	}
}

func (m *model) drawEmpty(c plot.Canvas) {
	switch {
	case m.feed.reading || m.selection.row != nil:
		pane.Empty(c, "Reading…", "", "")
	case len(m.list.All()) > 0:
		pane.Empty(c, "Nothing matches the filter", "", "[/] changes it, and [esc] clears it.")
	case len(m.problems) > 0:
		pane.Empty(c, "No lightcurve could be read", m.problems[0], "[!] lists every problem, and [q] quits.")
	default:
		pane.Empty(c, "There are no lightcurves here", "", "[q] quits.")
	}
}

func (m *model) summary() pane.Summary {
	s := pane.Summary{
		Title: m.title, Workspace: m.store.Dir(), Problems: len(m.problems),
		Vetted: pane.Progress{Done: m.list.Vetted(), Total: len(m.list.All())},
	}
	add := func(shown bool, text string) {
		if shown {
			s.Activity = append(s.Activity, text)
		}
	}
	add(m.feed.reading, "reading")
	add(m.exporting > 0, "exporting")
	add(len(m.fits.queued) > 0, pane.Count(len(m.fits.queued))+" queued")
	add(len(m.fits.running) > 0, pane.Count(len(m.fits.running))+" fitting")
	add(m.fits.calibration != nil, "calibrating")
	add(m.screener.status() != "", m.screener.status())
	add(m.fits.auto, "auto-fit")
	add(m.lowBandwidth, "low bandwidth")
	return s
}
