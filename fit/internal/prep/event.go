package prep

import (
	"cmp"
	"math"
	"slices"
)

const (
	detection   = 3    // signal-to-noise of a night that counts as seen
	brightShare = 0.2  // of a band's peak, above which a night belongs to the event
	companyDays = 15   // a lone detection with no other this close is not believed
	quietDays   = 60   // a longer lull ends the event
	faintBand   = 0.15 // of the brightest band's peak, below which a band does not place the event
)

// Event is where a transient lies among a file's epochs.
type Event struct {
	First, Peak, Last float64   // MJD of the first, the brightest and the last bright night
	Heights           []float64 // the peak flux of each band; 0 where it was not seen
}

type sighting struct {
	Night
	band int
}

// FindEvent picks the run of bright nights that holds the most signal. It reports false if nothing was seen twice.
func FindEvent(bands [][]Night) (Event, bool) {
	seen := sightings(bands)
	if len(seen) == 0 {
		return Event{}, false
	}
	centre := loudest(seen)
	near := slices.DeleteFunc(slices.Clone(seen), func(s sighting) bool { return math.Abs(s.MJD-centre) > quietDays })
	event := Event{Heights: make([]float64, len(bands))}
	top := near[0]
	for _, s := range near {
		event.Heights[s.band] = max(event.Heights[s.band], s.Flux-s.Err)
		if s.Flux-detection*s.Err > top.Flux-detection*top.Err {
			top = s
		}
	}
	event.Peak = top.MJD

	bright := slices.DeleteFunc(seen, func(s sighting) bool {
		return s.Flux < brightShare*event.Heights[s.band] || event.Heights[s.band] < faintBand*event.Heights[top.band]
	})
	first := slices.IndexFunc(bright, func(s sighting) bool { return s.MJD == top.MJD })
	last := first
	for first > 0 && bright[first].MJD-bright[first-1].MJD < quietDays {
		first--
	}
	for last < len(bright)-1 && bright[last+1].MJD-bright[last].MJD < quietDays {
		last++
	}
	// A stray bright night at either end, among faint ones, is a fault and not the event.
	for first < last && bright[first].MJD < top.MJD && contradicted(bright[first], bands[bright[first].band], 1) {
		first++
	}
	for last > first && bright[last].MJD > top.MJD && contradicted(bright[last], bands[bright[last].band], -1) {
		last--
	}
	event.First, event.Last = bright[first].MJD, bright[last].MJD
	return event, true
}

// sightings lists, in time order, the detections that another one supports.
func sightings(bands [][]Night) []sighting {
	var all, supported []sighting
	for band, nights := range bands {
		for _, night := range nights {
			if night.Flux > detection*night.Err {
				all = append(all, sighting{night, band})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b sighting) int { return cmp.Compare(a.MJD, b.MJD) })
	for i, s := range all {
		if i > 0 && s.MJD-all[i-1].MJD < companyDays || i < len(all)-1 && all[i+1].MJD-s.MJD < companyDays {
			supported = append(supported, s)
		}
	}
	return supported
}

// loudest returns the date around which the flux is highest. It ranks a date by the second brightest night
// near it, so that one wild value cannot win.
func loudest(seen []sighting) float64 {
	best, date, from := math.Inf(-1), seen[0].MJD, 0
	for i, s := range seen {
		for s.MJD-seen[from].MJD >= companyDays {
			from++
		}
		for _, other := range seen[from:i] {
			if level := min(s.Flux-detection*s.Err, other.Flux-detection*other.Err); level > best {
				best, date = level, s.MJD
			}
		}
	}
	return date
}

// contradicted reports whether the next two nights towards the peak are both far fainter.
func contradicted(s sighting, nights []Night, direction int) bool {
	i, _ := slices.BinarySearchFunc(nights, s.MJD, func(n Night, mjd float64) int { return cmp.Compare(n.MJD, mjd) })
	for _, j := range []int{i + direction, i + 2*direction} {
		if j < 0 || j >= len(nights) || nights[j].Flux > s.Flux/3 {
			return false
		}
	}
	return true
}
