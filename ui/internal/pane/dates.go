package pane

import "unblend/ui/internal/plot"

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
	usual := p.usual(s)
	all := allDates(s).Include(usual.Low, usual.High)
	width = min(width, all.Width())
	low := max(min(middle-width/2, all.High-width), all.Low)
	p.zoomed = plot.Range{Low: low, High: low + width}
}

func (p *Lightcurve) dates(s *Subject) plot.Range {
	if p.zoomed != (plot.Range{}) {
		return p.zoomed
	}
	return p.usual(s)
}

// usual is the window of the fit, and of its forecast where that is drawn.
func (p *Lightcurve) usual(s *Subject) plot.Range {
	if dates, shown := s.ahead(p.Ahead); shown {
		return window(s).Include(dates.High)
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
