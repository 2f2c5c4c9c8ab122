package prep

import "slices"

// TakeBrightest makes an event of the most significant night and the detections near it, where FindEvent found none
// because no two were close together. It clears the Problem, or reports false if nothing was detected at all.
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
				event.First, event.Last, detections = min(event.First, night.MJD), max(event.Last, night.MJD), detections+1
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
