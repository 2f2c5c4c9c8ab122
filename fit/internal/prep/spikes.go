package prep

import "math"

const (
	spikeReach  = 8   // days within which neighbours can vouch for a night
	spikeShare  = 0.3 // of the brighter neighbour: more than a supernova bends in that time
	spikeSigmas = 6   // standard deviations
)

// Despike sets aside nights that stand far above or below both of their close neighbours. It catches only gross
// faults, such as cosmic rays and failed subtractions, which would mislead the search for the event and its peaks.
func Despike(nights []Night) (kept, spikes []Night) {
	for i, night := range nights {
		if len(kept) > 0 && i < len(nights)-1 && isSpike(kept[len(kept)-1], night, nights[i+1]) &&
			(i+2 >= len(nights) || !worseSpike(kept[len(kept)-1], night, nights[i+1], nights[i+2])) {
			spikes = append(spikes, night)
		} else {
			kept = append(kept, night)
		}
	}
	return kept, spikes
}

// overshoot is how far a night lies outside the range of its neighbours.
func overshoot(before, night, after Night) float64 {
	return max(0, night.Flux-max(before.Flux, after.Flux), min(before.Flux, after.Flux)-night.Flux)
}

func isSpike(before, night, after Night) bool {
	if night.MJD-before.MJD > spikeReach || after.MJD-night.MJD > spikeReach {
		return false
	}
	noise := math.Hypot(night.Err, max(before.Err, after.Err))
	return overshoot(before, night, after) > max(spikeSigmas*noise, spikeShare*max(before.Flux, after.Flux))
}

// worseSpike spares a good night that only looks odd because the next one is.
func worseSpike(before, night, next, after Night) bool {
	return math.Abs(next.Flux-(before.Flux+after.Flux)/2) > math.Abs(night.Flux-(before.Flux+after.Flux)/2) && isSpike(night, next, after)
}
