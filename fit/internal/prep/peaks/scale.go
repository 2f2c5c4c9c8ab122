package peaks

import "unblend/data"

// PaperScale is the paper's smoothing scale, in days.
const PaperScale = 12

// Scale is the paper's, or a finer one for as long as that follows the bands' points better than noise would let it.
func Scale(bands [][]data.Point, iterations int) float64 {
	const charge = 4 // in χ², for each parameter: twice Akaike's, since a wiggle is a false peak
	scale := float64(PaperScale)
	chi2, freedom, points := misfit(bands, scale, iterations)
	for _, finer := range []float64{8, 6, 4} {
		less, more, _ := misfit(bands, finer, iterations)
		if more > points/2 || !(chi2-less > charge*(more-freedom)*max(1, less/(points-more))) {
			break
		}
		scale, chi2, freedom = finer, less, more
	}
	return scale
}

// misfit gives the smoother's χ², about how many parameters it has spent, and the number of points.
func misfit(bands [][]data.Point, scale float64, iterations int) (chi2, freedom, points float64) {
	for _, band := range bands {
		curve := Smooth(band, scale, iterations)
		if len(curve.MJD) == 0 {
			continue
		}
		for i, p := range band {
			position := (p.MJD - curve.MJD[0]) / (curve.MJD[1] - curve.MJD[0])
			node := min(int(position), len(curve.MJD)-2)
			far := position - float64(node)
			miss := (p.Flux - (1-far)*curve.Flux[node] - far*curve.Flux[node+1]) / p.Err
			chi2, points = chi2+miss*miss, points+1
			if i > 0 {
				freedom += min(1, 0.8*(p.MJD-band[i-1].MJD)/scale)
			}
		}
	}
	return chi2, freedom, points
}
