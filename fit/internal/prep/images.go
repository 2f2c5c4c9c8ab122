package prep

import (
	"math"
	"slices"

	"unblend/fit/internal/setting"
)

// FindImages takes the place of FindEvent and Cut where bands hold different images, which may be years apart.
// The event then runs from the first bright night of any of them to the last, and every resolved night is kept.
func (p *Plan) FindImages() {
	const leastMargin = 40 // days of the blend kept on either side
	p.nights = p.binByNight()
	everything := setting.Range{Low: math.Inf(-1), High: math.Inf(1)}
	p.keep(p.nights, everything)
	all, window := p.Dates(), setting.Range{Low: math.Inf(1), High: math.Inf(-1)}
	p.Event = Event{First: math.Inf(1), Last: math.Inf(-1), Heights: make([]float64, len(p.Bands))}
	bright := func(first, last float64) {
		p.Event.First, p.Event.Last = min(p.Event.First, first), max(p.Event.Last, last)
	}
	blend := make([][]Night, len(p.Bands))
	for j, nights := range p.nights {
		if len(p.Curve.Bands[j].Images) == 0 {
			blend[j] = nights
			continue
		}
		for _, night := range nights {
			window = setting.Range{Low: min(window.Low, night.MJD), High: max(window.High, night.MJD)}
			if night.Flux > detection*night.Err {
				bright(night.MJD, night.MJD)
			}
		}
	}
	if event, found := FindEvent(blend); found {
		bright(event.First, event.Last)
		p.Event.Heights, p.Event.Peak = event.Heights, event.Peak
		p.removeBaselines(blend, p.Event)
	} else if slices.ContainsFunc(blend, func(nights []Night) bool { return len(nights) > 0 }) || p.Event.First > p.Event.Last {
		bright(all.Low, all.High)
	}
	margin := max(leastMargin, p.Event.Last-p.Event.First)
	window = setting.Range{Low: min(window.Low, p.Event.First-margin), High: max(window.High, p.Event.Last+margin)}
	if _, chosen := p.Settings.Range("window"); !chosen {
		p.Window = setting.Range{Low: math.Floor(max(window.Low, all.Low)), High: math.Ceil(min(window.High, all.High))}
		p.keep(p.nights, p.Window)
	} else {
		p.keep(p.nights, everything)
	}
	p.TimeZero = math.Floor(p.Event.First)
	p.Note("Time zero is MJD %.0f, and the window runs from %.0f to %.0f.", p.TimeZero, p.Window.Low, p.Window.High)
}
