package pane

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"unblend/data"
	"unblend/fit"
	"unblend/ui/internal/console"
	"unblend/ui/internal/plot"
)

// Epoch is one measurement as it was read.
type Epoch struct {
	Band string
	data.Point
}

func compareEpochs(a, b Epoch) int {
	return cmp.Or(cmp.Compare(a.MJD, b.MJD), strings.Compare(a.Band, b.Band))
}

// epochs lists the measurements of the bands in view, in time order.
func epochs(s *Subject, view *Lightcurve) (all []Epoch) {
	for _, b := range s.Curve.Bands {
		for i := 0; i < len(b.Points) && !view.Hidden(b.Name); i++ {
			all = append(all, Epoch{b.Name, b.Points[i]})
		}
	}
	slices.SortFunc(all, compareEpochs)
	return slices.CompactFunc(all, func(a, b Epoch) bool { return compareEpochs(a, b) == 0 })
}

// Data says what was read, dropped and clipped, and reads off one point.
type Data struct {
	Scroll
	curve  *data.Lightcurve // that the cursor is on
	cursor *Epoch
}

// Cursor is the point being read, or nil if there is none. It starts on the one in the window that is most surely bright.
func (p *Data) Cursor(s *Subject, view *Lightcurve) *Epoch {
	if p.curve == s.Curve && p.cursor != nil && !view.Hidden(p.cursor.Band) {
		return p.cursor
	}
	p.curve, p.cursor = s.Curve, nil
	least := func(e Epoch) float64 { return e.Flux - 3*e.Err }
	for dates, all := window(s), epochs(s, view); len(all) > 0; all = all[1:] {
		if p.cursor == nil || dates.Holds(all[0].MJD) && (!dates.Holds(p.cursor.MJD) || least(all[0]) > least(*p.cursor)) {
			p.cursor = &all[0]
		}
	}
	return p.cursor
}

// Point puts the cursor on a measurement.
func (p *Data) Point(s *Subject, view *Lightcurve, at Epoch) {
	p.curve, p.cursor = s.Curve, &at
	view.reveal(s, at.MJD)
}

// Step moves the cursor through time.
func (p *Data) Step(s *Subject, view *Lightcurve, by int) {
	if cursor := p.Cursor(s, view); cursor != nil {
		all := epochs(s, view)
		i, _ := slices.BinarySearchFunc(all, *cursor, compareEpochs)
		p.Point(s, view, all[max(min(i+by, len(all)-1), 0)])
	}
}

// Draw puts the reading above the report.
func (p *Data) Draw(c plot.Canvas, s *Subject, view *Lightcurve) {
	head, body := c.CutTop(1)
	bands := s.bands(c.Look)
	if e := p.Cursor(s, view); e != nil {
		head.Write(0, 0, reading(c.Look, s, bands[slices.IndexFunc(bands, func(b band) bool { return b.Name == e.Band })], *e)...)
		head.Highlight()
	}
	columns := body.Sub(0, 0, body.W-2, body.H).Columns(2, 3)
	read, fitted := newText(columns[0]), newText(columns[1])
	reportRead(read, s, bands)
	reportFitted(fitted, s, bands)
	p.draw(body, columns, read, fitted)
}

func reading(look *plot.Look, s *Subject, b band, e Epoch) line {
	spans := line{plot.Plain(" "), b.label(), look.Label().Text("  MJD "), plot.Plain(fmt.Sprintf("%.3f", e.MJD)),
		look.Label().Text("  flux "), plot.Plain(fmt.Sprintf("%.*f ± %.*f", decimals(e.Err), e.Flux, decimals(e.Err), e.Err))}
	if e.Flux > e.Err {
		spans = append(spans, look.Label().Text(fmt.Sprintf("  %.2f mag", data.ZeroPoint-2.5*math.Log10(e.Flux))))
	}
	if i := slices.IndexFunc(b.LeftOut, func(p fit.LeftOut) bool { return p.MJD == e.MJD }); i >= 0 {
		return append(spans, plot.Ink(look.Warning).Text("  "+b.LeftOut[i].Reason))
	}
	const sameNight = 0.5
	if slices.ContainsFunc(s.Fit().clipped(b.Name), func(r fit.Residual) bool { return math.Abs(r.MJD-e.MJD) < sameNight }) {
		return append(spans, plot.Ink(look.Warning).Text("  clipped: far from the model"))
	}
	return append(spans, plot.Ink(look.Good).Text("  used"))
}

func bandItem(t *text, bands []band, b band, spans ...plot.Span) {
	width := 0
	for _, other := range bands {
		width = max(width, len(other.Name)+4)
	}
	t.item(t.pad(b.label(), width), spans...)
}

func reportRead(t *text, s *Subject, bands []band) {
	t.heading("Read")
	for _, b := range bands {
		facts := []string{console.Plural(len(b.source.Points), "point")}
		if n := len(b.source.Limits); n > 0 {
			facts = append(facts, console.Plural(n, "limit"))
		}
		if b.Wavelength > 0 {
			passband := fmt.Sprintf("%.0f Å", b.Wavelength)
			if b.Filter != "" && b.Filter != b.Name {
				passband = b.Filter + " " + passband
			}
			facts = append(facts, passband)
		}
		bandItem(t, bands, b, plot.Plain(strings.Join(facts, ", ")))
	}
	for _, drop := range s.Curve.Dropped {
		t.add(plot.Ink(t.Warning).Text(console.Plural(drop.Rows, "row")+" dropped: "), plot.Plain(drop.Reason))
	}
	if len(s.Curve.Dropped) == 0 {
		t.add(t.Label().Text("No row was dropped."))
	}
	for _, note := range s.Curve.Notes {
		t.add(t.Label().Text(note))
	}
	t.add(t.Label().Text(fmt.Sprintf("From %s, as %s. A flux of 1 is %g mag.", s.Curve.Source, s.Curve.Format, data.ZeroPoint)))
}

func reportFitted(t *text, s *Subject, bands []band) {
	t.heading("Fitted")
	for _, b := range bands {
		reasons := map[string]int{}
		for _, point := range b.LeftOut {
			reasons[point.Reason]++
		}
		spans, lead := line{plot.Plain(console.Plural(len(b.Points), "point"))}, "; left out "
		count := func(n int) plot.Span { return plot.Ink(t.Warning).Text(Count(n)) }
		for _, reason := range slices.Sorted(maps.Keys(reasons)) {
			spans, lead = append(spans, plot.Plain(lead), count(reasons[reason]), plot.Plain(" ("+reason+")")), ", "
		}
		if n := len(s.Fit().clipped(b.Name)); n > 0 {
			spans = append(spans, plot.Plain("; "), count(n), plot.Plain(" clipped by the fit"))
		}
		bandItem(t, bands, b, spans...)
	}
	for _, note := range s.Plan.Notes {
		t.add(t.Label().Text(note))
	}
}
