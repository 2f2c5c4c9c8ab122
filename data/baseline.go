package data

import (
	"cmp"
	"math"
	"slices"

	"unblend/data/internal/dialect"
)

// Forced photometry is measured against reference images, each with a small flux offset of its own. The offset is
// the median flux away from the event, much as in the ZTF Bright Transient Survey's pipeline.
const (
	quietBefore   = 100 // days before the peak
	quietAfter    = 300 // days after it
	peakHalfWidth = 7   // days
	enoughQuiet   = 25  // points: with this many before the peak, later ones are not needed
	fewQuiet      = 10  // points: with fewer, only a clear offset is corrected

	medianScatter = 1.253  // the error of a Gaussian sample's median, over that of its mean
	medianPull    = 0.6745 // the median distance of a Gaussian from its centre, in σ
)

// reference is the points of one band that share a reference image.
type reference struct {
	band, name string
	points     []*dialect.Observation // in time order
}

func (b *builder) correctBaselines(names []string) {
	var references []*reference
	for i, band := range b.bands {
		byName := map[string]*reference{}
		for j := range band.rows {
			o := &band.rows[j]
			if o.Reference == "" || o.Limit {
				continue
			}
			if byName[o.Reference] == nil {
				byName[o.Reference] = &reference{band: names[i], name: o.Reference}
				references = append(references, byName[o.Reference])
			}
			byName[o.Reference].points = append(byName[o.Reference].points, o)
		}
	}
	if len(references) == 0 {
		return
	}
	peak, uncorrected := peakTime(references), 0
	for _, r := range references {
		if !b.correct(r, peak) {
			uncorrected += len(r.points)
		}
	}
	if uncorrected > 0 {
		b.note("No baseline correction for %d of the points: their reference image has too few epochs away from the event.", uncorrected)
	}
}

func (b *builder) correct(r *reference, peak float64) bool {
	var flux, sigma []float64
	before := 0
	for _, o := range r.points {
		if o.MJD < peak-quietBefore {
			before++
		} else if o.MJD < peak+quietAfter || before >= enoughQuiet {
			continue
		}
		flux, sigma = append(flux, o.Flux), append(sigma, o.Err)
	}
	n := len(flux)
	if n < 3 {
		return false
	}
	offset, pulls := median(flux), make([]float64, n)
	if n < fewQuiet && math.Abs(offset) < 3*medianScatter*median(sigma)/math.Sqrt(float64(n)) {
		return false
	}
	for i := range pulls {
		pulls[i] = math.Abs(flux[i]-offset) / sigma[i]
	}
	scale := 1.0
	if n >= enoughQuiet {
		scale = max(1, median(pulls)/medianPull)
	}
	for _, o := range r.points {
		o.Flux, o.Err = o.Flux-offset, o.Err*scale
	}
	b.note("Band %s, %.60s: baseline %+.3g removed, errors times %.2f (%d quiet epochs).", r.band, r.name, offset, scale, n)
	return true
}

// peakTime is the middle of the fortnight with the most significant flux. Medians keep outliers from winning.
func peakTime(references []*reference) float64 {
	var all []Point
	for _, r := range references {
		level := 0.0
		if r.points[len(r.points)-1].MJD-r.points[0].MJD > quietBefore+quietAfter {
			flux := make([]float64, len(r.points))
			for i, o := range r.points {
				flux[i] = o.Flux
			}
			level = median(flux)
		}
		for _, o := range r.points {
			all = append(all, Point{o.MJD, o.Flux - level, o.Err})
		}
	}
	slices.SortStableFunc(all, func(x, y Point) int { return cmp.Compare(x.MJD, y.MJD) })
	peak, best := all[len(all)/2].MJD, math.Inf(-1)
	for from, to, i, last := 0, 0, 0, math.Inf(-1); i < len(all); i++ {
		if all[i].MJD <= last+1 {
			continue
		}
		for last = all[i].MJD; all[from].MJD < last-peakHalfWidth; {
			from++
		}
		for to < len(all) && all[to].MJD <= last+peakHalfWidth {
			to++
		}
		signal := []float64{0} // which halves the weight of a lone point
		for _, p := range all[from:to] {
			signal = append(signal, p.Flux/p.Err)
		}
		if score := median(signal) * math.Sqrt(float64(min(to-from, 9))); score > best {
			peak, best = last, score
		}
	}
	return peak
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
