package prep

import "math"

const (
	leastBaseline = 8  // nights
	baselineGap   = 25 // days before the first bright night, by which a supernova has not begun
)

// Baseline measures a band's level before the event, which is not zero when the reference image was faulty or held
// some of the transient's light. It returns 0 unless the offset is clear.
func Baseline(nights []Night, event Event) float64 {
	n := 0
	for n < len(nights) && nights[n].MJD < event.First-baselineGap {
		n++
	}
	if n < leastBaseline {
		return 0
	}
	quiet := nights[:n]
	level := medianOf(quiet, func(night Night) float64 { return night.Flux })
	scatter := max(
		madToSigma*medianOf(quiet, func(night Night) float64 { return math.Abs(night.Flux - level) }),
		medianOf(quiet, func(night Night) float64 { return night.Err }))
	if math.Abs(level) < 4*scatter/math.Sqrt(float64(n)) {
		return 0
	}
	return level
}
