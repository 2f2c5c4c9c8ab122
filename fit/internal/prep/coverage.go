package prep

import (
	"cmp"
	"fmt"
	"slices"

	"unblend/data"
)

const (
	riseShare    = 0.7 // of the peak: the curve must be seen below this on the way up
	declineShare = 0.5 // and below this on the way down
	longestGap   = 20  // days without a point, while the event is bright
)

// NoRise is the Gap of an event that was bright when first seen.
const NoRise = "the rise was not observed"

type sample struct{ mjd, level float64 }

// profile merges the bands that saw the event into one curve with a peak near 1, leaving out uninformative points.
func profile(bands [][]data.Point, heights []float64) []sample {
	var all []sample
	for j, points := range bands {
		for _, p := range points {
			if p.Err < heights[j]/4 && heights[j] >= faintBand*slices.Max(heights) {
				all = append(all, sample{p.MJD, p.Flux / heights[j]})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b sample) int { return cmp.Compare(a.mjd, b.mjd) })
	return all
}

// Onset estimates when the event began, by running the first bright points back at a Type Ia's rate of rise,
// and keeping after the last dark point.
func Onset(bands [][]data.Point, event Event) float64 {
	const riseDays = 16 // from onset to maximum, were the rise a straight line
	onset, n := 0.0, 0
	for _, s := range profile(bands, event.Heights) {
		if s.mjd >= event.First && (n == 0 || n < 4 && s.mjd < event.First+4) {
			onset += s.mjd - 2 - riseDays*min(max(s.level, 0), 1)
			n++
		}
	}
	if n == 0 {
		return event.First - riseDays/2
	}
	return onset / float64(n)
}

// Gap says what part of the event went unobserved, or returns "" if it was covered. A missing stretch can hide an
// image or mimic one. slowness is how many times longer than a Type Ia the event should last.
func Gap(bands [][]data.Point, event Event, slowness float64) string {
	samples := profile(bands, event.Heights)
	rise := slices.IndexFunc(samples, func(s sample) bool { return s.mjd >= event.First })
	faintSince := func(mjd float64) bool {
		return slices.ContainsFunc(samples, func(s sample) bool { return s.mjd < event.Peak && s.mjd > mjd && s.level < riseShare })
	}
	switch {
	case rise < 0:
		return "the event is too faint for its errors"
	case !faintSince(event.First - slowness*longestGap):
		return NoRise
	case !faintSince(event.First - slowness*longestGap/2):
		return "the rise fell in a gap"
	case !slices.ContainsFunc(samples, func(s sample) bool { return s.mjd > event.Peak && s.level < declineShare }):
		return "the decline was not observed"
	}
	for i := rise + 1; i < len(samples); i++ {
		if before := samples[i-1]; before.level > declineShare && samples[i].mjd-before.mjd > slowness*longestGap {
			return fmt.Sprintf("there is a gap of %.0f d near the peak", samples[i].mjd-before.mjd)
		}
	}
	return ""
}
