package peaks

import (
	"cmp"
	"math"
	"slices"
)

// Peak is a maximum of a smoothed curve.
type Peak struct {
	MJD, Flux  float64
	Prominence float64 // height above the higher of its two saddles
	node       int
}

// Thresholds tell a peak from noise.
type Thresholds struct {
	Height, Prominence float64 // as shares of the tallest peak
	Separation, Width  float64 // in days; the width is taken at half the prominence
}

// Peaks returns the maxima that pass the thresholds, in time order. The ends of a curve are never peaks.
func (c Curve) Peaks(t Thresholds) []Peak {
	var all []Peak
	for i := 1; i < len(c.Flux)-1; i++ {
		if f := c.Flux[i]; f > 0 && f > c.Flux[i-1] && f >= c.Flux[i+1] {
			all = append(all, c.peakAt(i))
		}
	}
	slices.SortStableFunc(all, func(a, b Peak) int { return cmp.Compare(b.Flux, a.Flux) })

	var kept []Peak
	for _, p := range all {
		rise, fall := c.crossings(p, p.Flux-p.Prominence/2)
		crowded := slices.ContainsFunc(kept, func(taller Peak) bool { return math.Abs(taller.MJD-p.MJD) < t.Separation })
		if p.Flux >= t.Height*all[0].Flux && p.Prominence >= t.Prominence*all[0].Flux && fall-rise >= t.Width && !crowded {
			kept = append(kept, p)
		}
	}
	slices.SortFunc(kept, func(a, b Peak) int { return a.node - b.node })
	return kept
}

// Width returns the dates on either side of a peak where the curve falls to 80% of it; w80 is their difference.
func (c Curve) Width(p Peak) (rise, fall float64) { return c.crossings(p, 0.8*p.Flux) }

func (c Curve) peakAt(i int) Peak {
	saddle := func(direction int) float64 {
		lowest := c.Flux[i]
		for j := i; j >= 0 && j < len(c.Flux) && c.Flux[j] <= c.Flux[i]; j += direction {
			lowest = min(lowest, c.Flux[j])
		}
		return lowest
	}
	// The vertex of a parabola through three nodes frees the date from the grid.
	before, top, after := c.Flux[i-1], c.Flux[i], c.Flux[i+1]
	offset := (before - after) / (2 * (before - 2*top + after))
	return Peak{MJD: c.MJD[i] + offset*(c.MJD[1]-c.MJD[0]), Flux: top, Prominence: top - max(saddle(-1), saddle(1)), node: i}
}

// crossings finds where the curve first falls to a level on each side of a peak, or else where it ends.
func (c Curve) crossings(p Peak, level float64) (rise, fall float64) {
	cross := func(direction int) float64 {
		i := p.node
		for next := i + direction; next >= 0 && next < len(c.Flux); i, next = next, next+direction {
			if c.Flux[next] < level {
				return c.MJD[i] + (c.MJD[next]-c.MJD[i])*(c.Flux[i]-level)/(c.Flux[i]-c.Flux[next])
			}
		}
		return c.MJD[i]
	}
	return cross(-1), cross(1)
}
