package prep

import (
	"cmp"
	"slices"

	"unblend/fit/internal/prep/peaks"
)

// FindPeaks smooths every band, and runs the paper's procedure on the two guide bands.
// The scale is the user's, or else the one that the model has put in Smoothing, or else the one that suits the data.
func (p *Plan) FindPeaks() peaks.Ranges {
	s := p.Settings
	thresholds := peaks.Thresholds{
		Height: s.Number("peak.height"), Prominence: s.Number("peak.prominence"),
		Separation: s.Number("peak.separation"), Width: s.Number("peak.width"),
	}
	if p.Smoothing = cmp.Or(s.Number("smoothing"), p.Smoothing); p.Smoothing == 0 {
		p.Smoothing = peaks.Scale(p.allPoints(), s.Count("smoothing.iterations"))
	}
	found := make([]peaks.Band, len(p.Bands))
	for j := range p.Bands {
		band := &p.Bands[j]
		curve := peaks.Smooth(band.Points, p.Smoothing, s.Count("smoothing.iterations"))
		tops := curve.Peaks(thresholds)
		band.SmoothMJD, band.Smooth = curve.MJD, curve.Flux
		for _, peak := range tops {
			band.Peaks = append(band.Peaks, Peak{peak.MJD, peak.Flux})
		}
		if len(tops) > 0 {
			band.Width.Low, band.Width.High = curve.Width(slices.MaxFunc(tops, func(a, b peaks.Peak) int { return cmp.Compare(a.Flux, b.Flux) }))
		}
		found[j] = peaks.Band{Name: band.Name, Peaks: tops, Width: band.Width.High - band.Width.Low}
	}
	var guides []peaks.Band
	for _, j := range p.guideBands() {
		guides = append(guides, found[j])
	}
	ranges := peaks.Derive(guides)
	p.Shape = ranges.Shape
	return ranges
}

// guideBands picks g and r, or else the two best-sampled bands.
func (p *Plan) guideBands() []int {
	var order []int
	for j, band := range p.Bands {
		if band.Used {
			order = append(order, j)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return len(p.Bands[b].Points) - len(p.Bands[a].Points) })
	find := func(name string, low, high float64) int {
		return slices.IndexFunc(order, func(j int) bool {
			return p.Bands[j].Name == name || p.Bands[j].Wavelength > low && p.Bands[j].Wavelength < high
		})
	}
	if g, r := find("g", 4500, 5200), find("r", 5900, 6700); g >= 0 && r >= 0 && g != r {
		return []int{order[g], order[r]}
	}
	return order[:min(2, len(order))]
}
