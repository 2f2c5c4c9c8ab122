package pane

import (
	"fmt"
	"image"
	"slices"
	"strconv"

	"unblend/data"
	"unblend/ui/internal/plot"
)

// layer is what the lightcurve shows over its points once there is a fit.
type layer int

const (
	modelLayer  layer = iota // the model, its uncertainty and each image
	singleLayer              // the model against the best single image
	smoothLayer              // the smoothed curves, their peaks and w80
	layers
)

// Lightcurve plots the photometry.
type Lightcurve struct {
	Split  bool // a panel for each band
	layer  layer
	hidden map[string]bool // by band name, for every object
	zoomed plot.Range      // zero for the window of the fit

	charts  []plot.Chart
	legends map[string]image.Rectangle
}

// Emphasis is what another pane wants to see on the lightcurve.
type Emphasis struct {
	Smooth bool
	Cursor *Epoch
}

// NextLayer goes round the layers.
func (p *Lightcurve) NextLayer() { p.layer = (p.layer + 1) % layers }

// Hidden reports whether a band is left out of the plot.
func (p *Lightcurve) Hidden(band string) bool { return p.hidden[band] }

// ToggleBand hides a band, or shows it again.
func (p *Lightcurve) ToggleBand(band string) {
	if p.hidden == nil {
		p.hidden = map[string]bool{}
	}
	p.hidden[band] = !p.hidden[band]
}

// Solo shows each band alone in turn, and then all of them.
func (p *Lightcurve) Solo(s *Subject) {
	var shown []int
	for i, b := range s.Curve.Bands {
		if !p.hidden[b.Name] {
			shown = append(shown, i)
		}
	}
	next := 0
	if len(shown) == 1 {
		next = shown[0] + 1
	}
	p.hidden = map[string]bool{}
	for i, b := range s.Curve.Bands {
		p.hidden[b.Name] = i != next && next < len(s.Curve.Bands)
	}
}

// Unzoom goes back to the window of the fit, and reports whether that is a change.
func (p *Lightcurve) Unzoom() bool {
	was := p.zoomed
	p.zoomed = plot.Range{}
	return was != p.zoomed
}

// Zoom scales the dates in view about their middle.
func (p *Lightcurve) Zoom(s *Subject, factor float64) {
	view := p.dates(s)
	p.show(s, (view.Low+view.High)/2, max(view.Width()*factor, 0.5))
}

// Pan moves by a share of the dates in view.
func (p *Lightcurve) Pan(s *Subject, share float64) {
	view := p.dates(s)
	p.show(s, (view.Low+view.High)/2+share*view.Width(), view.Width())
}

// reveal pans, if need be, to bring a date into view.
func (p *Lightcurve) reveal(s *Subject, mjd float64) {
	if view := p.dates(s); !view.Holds(mjd) {
		p.show(s, mjd, view.Width())
	}
}

// show keeps the view within the data.
func (p *Lightcurve) show(s *Subject, middle, width float64) {
	usual := window(s)
	all := allDates(s).Include(usual.Low, usual.High)
	width = min(width, all.Width())
	low := max(min(middle-width/2, all.High-width), all.Low)
	p.zoomed = plot.Range{Low: low, High: low + width}
}

func (p *Lightcurve) dates(s *Subject) plot.Range {
	if p.zoomed != (plot.Range{}) {
		return p.zoomed
	}
	return window(s)
}

func allDates(s *Subject) plot.Range {
	all := plot.Extent()
	for _, b := range s.Curve.Bands {
		if n := len(b.Points); n > 0 {
			all = all.Include(b.Points[0].MJD, b.Points[n-1].MJD)
		}
		if n := len(b.Limits); n > 0 {
			all = all.Include(b.Limits[0].MJD, b.Limits[n-1].MJD)
		}
	}
	return all.Pad(0.02)
}

// window spans the fitted points, or failing that everything.
func window(s *Subject) plot.Range {
	fitted := plot.Extent()
	for _, b := range s.Plan.Bands {
		if n := len(b.Points); n > 0 {
			fitted = fitted.Include(b.Points[0].MJD, b.Points[n-1].MJD)
		}
	}
	if fitted.Width() > 0 {
		return fitted.Include(max(s.Plan.TimeZero-5, s.Plan.Window.Low)).Pad(0.02)
	}
	return allDates(s)
}

// BandAt is the band whose legend lies at a point of the screen.
func (p *Lightcurve) BandAt(at image.Point) (string, bool) {
	for name, bounds := range p.legends {
		if at.In(bounds) {
			return name, true
		}
	}
	return "", false
}

// EpochAt is the measurement plotted nearest to a point of the screen, if one is close.
func (p *Lightcurve) EpochAt(s *Subject, at image.Point) (nearest Epoch, ok bool) {
	least := 10
	for _, chart := range p.charts {
		for _, e := range epochs(s, p) {
			x, y, inside := chart.Cell(e.MJD, e.Flux)
			gap := chart.Area.Bounds().Min.Add(image.Pt(x, y)).Sub(at)
			if distance := gap.X*gap.X + 4*gap.Y*gap.Y; inside && distance < least {
				nearest, ok, least = e, true, distance
			}
		}
	}
	return nearest, ok
}

// Draw plots the subject, or says why it cannot.
func (p *Lightcurve) Draw(c plot.Canvas, s *Subject, emphasis Emphasis, focused bool) {
	p.charts, p.legends = nil, map[string]image.Rectangle{}
	inside, end := frame(c, focused, s.ID)
	switch {
	case s.Err != nil:
		notice(inside, line{plot.Ink(c.Bad).With(plot.Bold).Text("This object cannot be read")}, line{plot.Plain(s.Err.Error())})
		return
	case s.Curve == nil:
		notice(inside, line{c.Label().Text("Reading…")})
		return
	case len(s.Curve.Bands) == 0:
		notice(inside, hinted(c.Look, "This object has no observations. [5] says what was read."))
		return
	}
	bands := s.bands(c.Look)
	p.title(c.Sub(end, 0, c.W-end-1, 1), s, bands)
	bands = slices.DeleteFunc(bands, func(b band) bool { return p.hidden[b.Name] })
	if len(bands) == 0 {
		notice(inside, hinted(c.Look, "Every band is hidden. [b] chooses the bands."))
		return
	}

	view := curveView{Subject: s, layer: p.layer, dates: p.dates(s), cursor: emphasis.Cursor}
	if f := s.Fit(); emphasis.Smooth || f.Result == nil || len(f.Result.Curves) == 0 || f.Stale != "" {
		view.layer = smoothLayer
	}
	view.legend(c.Sub(1, c.H-1, c.W-2, 1), bands, p.Split)
	area := inside.Sub(0, 0, inside.W-1, inside.H)
	if p.Split {
		bands = inView(bands, view.dates)
	}
	if p.Split && area.H-2 >= 2*len(bands) {
		for ; len(bands) > 1; bands = bands[1:] {
			var strip plot.Canvas
			strip, area = area.CutTop((area.H - 2) / len(bands))
			p.charts = append(p.charts, view.draw(strip, bands[:1], false))
		}
	}
	p.charts = append(p.charts, view.draw(area, bands, true))
}

// inView leaves out the bands that would get an empty panel, unless all would.
func inView(bands []band, dates plot.Range) []band {
	seen := slices.DeleteFunc(slices.Clone(bands), func(b band) bool {
		return !slices.ContainsFunc(b.source.Points, func(p data.Point) bool { return dates.Holds(p.MJD) }) && !b.limitsIn(dates)
	})
	if len(seen) == 0 {
		return bands
	}
	return seen
}

// title fits the bands in first, and then as many facts as there is room for.
func (p *Lightcurve) title(c plot.Canvas, s *Subject, bands []band) {
	right := c.W
	for _, b := range slices.Backward(bands) {
		label := b.label()
		if p.hidden[b.Name] {
			label = c.Rule().Text("· " + b.Name)
		}
		if label.Text = " " + label.Text + " "; c.Measure(label) > right {
			break
		}
		left := c.WriteRight(right, 0, label)
		p.legends[b.Name], right = c.Sub(left, 0, right-left, 1).Bounds(), left
	}
	var facts line
	if s.Curve.Simulated {
		word := "simulated"
		if len(word)+3 > right {
			word = "sim."
		}
		facts = append(facts, plot.Ink(c.Warning).Text(word))
	}
	facts = append(facts, plot.Plain(s.Plan.Shape))
	if z := s.Settings.Get("redshift"); z != "" {
		facts = append(facts, plot.Ink(c.Accent).Text("z "+z))
	} else if s.Curve.Redshift > 0 {
		facts = append(facts, c.Label().Text(fmt.Sprintf("z %.3g", s.Curve.Redshift)))
	}
	kind := s.Curve.Type
	if _, err := strconv.Atoi(kind); err == nil {
		kind = "type " + kind // a survey's code
	}
	x := 0
	for _, fact := range append(facts, c.Label().Text(kind)) {
		if fact.Text != "" && x+c.Measure(fact)+3 <= right {
			x = c.Write(x+1, 0, fact.Style.Text(" "+fact.Text+" "))
		}
	}
}
