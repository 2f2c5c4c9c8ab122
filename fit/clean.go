package fit

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"unblend/data"
	"unblend/fit/internal/prep"
)

const (
	leastBandPoints = 4
	daysBefore      = 20  // of baseline kept before time zero
	daysAfter       = 25  // kept after the last bright night
	leastDays       = 70  // from time zero to the end of the window
	mostDays        = 200 // likewise, for a transient as quick as a Type Ia
)

// selectPoints applies the user's choice of bands, masks and window.
func (p *Plan) selectPoints() {
	chosen := splitNames(p.Settings.Get("bands"))
	window, windowed := p.Settings.span("window")
	var names []string
	for _, source := range p.Curve.Bands {
		band := PlanBand{Name: source.Name, Filter: source.Filter, Wavelength: source.Wavelength}
		band.Used = len(chosen) == 0 || slices.Contains(chosen, source.Name)
		for _, point := range source.Points {
			switch {
			case !band.Used:
				band.leaveOut("band not chosen", point)
			case p.Settings.Masked(band.Name, point.MJD):
				band.leaveOut("masked", point)
			case windowed && (point.MJD < window.Low || point.MJD > window.High):
				band.leaveOut("outside the window", point)
			default:
				band.Points = append(band.Points, point)
			}
		}
		p.Bands, names = append(p.Bands, band), append(names, band.Name)
	}
	for _, name := range chosen {
		if !slices.Contains(names, name) {
			p.note("There is no band %s; the bands are %s.", name, strings.Join(names, ", "))
		}
	}
	p.Window = window
	if !windowed {
		p.Window = p.dates()
	}
}

// dates spans the points in the bands to fit.
func (p *Plan) dates() Range {
	span := Range{math.Inf(1), math.Inf(-1)}
	for _, band := range p.used() {
		if n := len(band.Points); n > 0 {
			span = Range{min(span.Low, band.Points[0].MJD), max(span.High, band.Points[n-1].MJD)}
		}
	}
	if span.Low > span.High {
		return Range{}
	}
	return span
}

func (b *PlanBand) leaveOut(reason string, points ...data.Point) {
	for _, point := range points {
		b.LeftOut = append(b.LeftOut, LeftOut{point, reason})
	}
}

func (p *Plan) keepAsGiven() {
	p.TimeZero = p.dates().Low
	p.note("As published: the points are fitted as given, and time zero is the first epoch.")
}

// clean bins by night, finds the event, and cuts the window around it.
func (p *Plan) clean() {
	nights := p.binByNight()
	event, found := prep.FindEvent(nights)
	if found {
		event = p.removeBaselines(nights, event)
	}
	p.keep(nights, Range{math.Inf(-1), math.Inf(1)})
	if !found {
		p.TimeZero = p.Window.Low
		p.Problem = "no event stands out of the noise; check the bands and the window, or wait for more data"
		return
	}

	p.TimeZero = prep.Onset(p.allPoints(), event)
	if _, windowed := p.Settings.span("window"); !windowed {
		slower := p.slowness()
		end := min(max(event.Last+daysAfter, p.TimeZero+leastDays*slower), max(p.TimeZero+mostDays*slower, event.Peak+leastDays))
		p.Window = Range{math.Floor(p.TimeZero - daysBefore*slower), math.Ceil(end)}
		p.keep(nights, p.Window)
	}
	p.gap = prep.Gap(p.allPoints(), event, p.slowness())
	p.note("The event peaks near MJD %.0f. Time zero is MJD %.1f, and the window runs from %.0f to %.0f.", event.Peak, p.TimeZero, p.Window.Low, p.Window.High)
	p.addFloor()
}

func (p *Plan) binByNight() [][]prep.Night {
	nights := make([][]prep.Night, len(p.Bands))
	merged := 0
	for j := range p.Bands {
		band := &p.Bands[j]
		binned, strays := prep.Bin(band.Points)
		merged += len(band.Points) - len(strays) - len(binned)
		band.leaveOut("far from the rest of its night", strays...)
		kept, spikes := prep.Despike(binned)
		for _, spike := range spikes {
			band.leaveOut("far from the nights beside it", spike.Exposures...)
		}
		nights[j] = kept
	}
	if merged > 0 {
		p.note("Exposures of one night and band are averaged.")
	}
	return nights
}

// removeBaselines returns the event as it looks without them.
func (p *Plan) removeBaselines(nights [][]prep.Night, event prep.Event) prep.Event {
	for j, band := range nights {
		level := prep.Baseline(band, event)
		if math.Abs(level) < 0.005*event.Heights[j] || level == 0 {
			continue
		}
		for i := range band {
			band[i].Flux -= level
		}
		p.note("Band %s sits at %.3g before the event, and that is taken off.", p.Bands[j].Name, level)
	}
	if again, found := prep.FindEvent(nights); found {
		return again
	}
	return event
}

// keep makes the nights inside a window the points to fit.
func (p *Plan) keep(nights [][]prep.Night, window Range) {
	for j := range p.Bands {
		band := &p.Bands[j]
		band.Points = nil
		for _, night := range nights[j] {
			if night.MJD < window.Low || night.MJD > window.High {
				band.leaveOut("outside the window", night.Exposures...)
			} else {
				band.Points = append(band.Points, night.Point)
			}
		}
	}
}

func (p *Plan) allPoints() [][]data.Point {
	points := make([][]data.Point, len(p.Bands))
	for j, band := range p.Bands {
		points[j] = band.Points
	}
	return points
}

func (p *Plan) addFloor() {
	floor := p.Settings.number("floor")
	if floor == 0 {
		return
	}
	for _, band := range p.Bands {
		for i, point := range band.Points {
			band.Points[i].Err = math.Hypot(point.Err, floor*point.Flux)
		}
	}
	p.note("%.3g%% of the flux is added to each error in quadrature.", 100*floor)
}

// dropThinBands sets aside bands that cannot hold a curve of their own.
func (p *Plan) dropThinBands() {
	for j := range p.Bands {
		band := &p.Bands[j]
		if !band.Used {
			continue
		}
		why := cmp.Or(p.beyondTemplate(*band), p.unfit(band.Points))
		if why == "" {
			continue
		}
		if len(band.Points) > 0 {
			p.note("Band %s is not fitted: %s.", band.Name, why)
		}
		out := map[float64]bool{}
		for _, point := range band.LeftOut {
			out[point.MJD] = true
		}
		for _, point := range p.Curve.Bands[j].Points {
			if !out[point.MJD] {
				band.leaveOut(why, point)
			}
		}
		band.Used, band.Points = false, nil
	}
}

func (p *Plan) unfit(points []data.Point) string {
	signal := 2.0
	if p.Settings.asPublished() {
		signal = 0
	}
	switch {
	case len(points) < leastBandPoints || points[len(points)-1].MJD <= p.TimeZero:
		return "too few points in the band"
	case !slices.ContainsFunc(points, func(point data.Point) bool { return point.Flux > signal*point.Err }):
		return "no detection in the band"
	}
	return ""
}
