package prep

import "slices"

// TakeBrightest makes an event of the most significant night and the detections near it, where FindEvent found none
// because no two were close together. It clears the Problem, or reports false with under two detections.
func (p *Plan) TakeBrightest() bool {
	var top Night
	for _, nights := range p.nights {
		for _, night := range nights {
			if night.Flux > detection*night.Err && (top.Err == 0 || night.Flux/night.Err > top.Flux/top.Err) {
				top = night
			}
		}
	}
	event, detections := Event{First: top.MJD, Peak: top.MJD, Last: top.MJD, Heights: make([]float64, len(p.nights))}, 0
	for band, nights := range p.nights {
		for _, night := range nights {
			if night.Flux > detection*night.Err && max(night.MJD-top.MJD, top.MJD-night.MJD) < 2*quietDays {
				event.First, event.Last, detections = min(event.First, night.MJD), max(event.Last, night.MJD), detections+len(night.Exposures)
				event.Heights[band] = max(event.Heights[band], night.Flux-night.Err)
			}
		}
	}
	if detections < 2 || slices.Max(event.Heights) == 0 {
		return false
	}
	p.Event, p.TimeZero, p.Problem = event, Onset(p.allPoints(), event), ""
	return true
}

// History gives the nights of the fitted bands that lie before the window, or so many days or more after it.
// It has none where the user set the window.
func (p *Plan) History(after float64) (bands []Band) {
	for j, nights := range p.nights {
		b := Band{Name: p.Bands[j].Name, Wavelength: p.Bands[j].Wavelength}
		for _, night := range nights {
			if night.MJD < p.Window.Low || night.MJD > p.Window.High+after {
				b.Time, b.Flux, b.Err = append(b.Time, night.MJD-p.TimeZero), append(b.Flux, night.Flux), append(b.Err, night.Err)
			}
		}
		if p.Bands[j].Used && len(b.Time) > 0 {
			bands = append(bands, b)
		}
	}
	return bands
}
