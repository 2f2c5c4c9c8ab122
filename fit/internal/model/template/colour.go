package template

import "math"

// colour is one band's part in the prior on the amplitudes. Their logs follow the template's, apart from
// the distance, dust that dims as 1/λ, and a scatter. This is what ties down an unknown redshift.
type colour struct {
	dust   float64 // the dimming in this band, relative to V
	excess float64 // ln amplitude less the template's
	weight float64 // the inverse variance of excess

	excessSlope, weightSlope float64 // in ln(1+z)
	byExcess, byWeight       float64 // the slopes of the log prior
}

// colourTails is the degrees of freedom of the prior, which has heavy tails: microlensing can be strongly chromatic.
const colourTails = 3.0

func (c *colour) observe(b *band, p *params) {
	sheets := *b.shape
	lnPeak, scatter := sheets[0].lnPeak, sheets[0].colourScatter
	var lnPeakSlope, scatterSlope float64
	if len(sheets) > 1 {
		lnPeak, scatter = 0, 0
		for j, w := range p.blend.weight {
			s, slope := &sheets[p.blend.first+j], p.blend.slope[j]
			lnPeak, lnPeakSlope = lnPeak+w*s.lnPeak, lnPeakSlope+slope*s.lnPeak
			scatter, scatterSlope = scatter+w*s.colourScatter, scatterSlope+slope*s.colourScatter
		}
	}
	c.excess, c.excessSlope = math.Log(math.Sqrt(b.level)*b.unit)-lnPeak, -lnPeakSlope
	c.weight = 1 / (scatter*scatter + b.noise)
	c.weightSlope = -2 * scatter * scatterSlope * c.weight * c.weight
}

// pull adds the prior's slope in ln(1+z) to slope, and returns its slope in the band's ln level.
func (c *colour) pull(slope *params) float64 {
	slope.dilation += c.byExcess*c.excessSlope + c.byWeight*c.weightSlope
	return c.byExcess / 2
}

// colourPrior returns the log of a Student's t density, with distance and dust integrated out, up to a constant.
func colourPrior(colours []colour) float64 {
	var total, dust, excess float64
	product := 1.0
	for _, c := range colours {
		total, dust, excess, product = total+c.weight, dust+c.weight*c.dust, excess+c.weight*c.excess, product*c.weight
	}
	dust, excess = dust/total, excess/total
	leverage, cross, misfit := 1/square(dustSpread), 0.0, 0.0
	for _, c := range colours {
		leverage += c.weight * square(c.dust-dust)
		cross += c.weight * (c.dust - dust) * (c.excess - excess)
		misfit += c.weight * square(c.excess-excess)
	}
	misfit -= cross * cross / leverage
	power := (colourTails + float64(len(colours)-1)) / 2
	byMisfit := -power / (colourTails + misfit)
	for i := range colours {
		c := &colours[i]
		residual := c.excess - excess - cross/leverage*(c.dust-dust)
		c.byExcess = byMisfit * 2 * c.weight * residual
		c.byWeight = byMisfit*residual*residual + (1/c.weight-1/total-square(c.dust-dust)/leverage)/2
	}
	return math.Log(product/(total*leverage*square(dustSpread)))/2 - power*math.Log1p(misfit/colourTails)
}
