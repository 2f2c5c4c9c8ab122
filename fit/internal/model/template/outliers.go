package template

import "math"

// The errors are Gaussian out to outlierCut standard deviations and fall as a power beyond. A point out there
// has its variance inflated until it sits at the cut, and the likelihood pays for the inflation. Each number of
// images finds its own outliers at its best fit and then holds them, which keeps the linear terms Gaussian.

const outlierCut = 2.7

// weigh turns the errors and their inflation into weights.
func (b *band) weigh() {
	b.yy, b.offset = 0, 0
	for i, inflate := range b.inflate {
		b.root[i] = b.unit / (b.Err[i] * math.Sqrt(inflate))
		b.y[i] = b.root[i] * b.Flux[i] / b.unit
		b.yy += square(b.y[i])
		if inflate > 1 {
			b.offset -= (math.Log(inflate) + (square(outlierCut)-1)*math.Log1p((inflate-1)/(1+b.doubt[i]))) / 2
		}
	}
}

// findOutliers sets each point's inflation from how well the other points predict it at x.
// It reports whether any changed enough to move the fit.
func (m *Model) findOutliers(x []float64) (changed bool) {
	if math.IsInf(m.LogDensity(x, nil), 0) {
		return false
	}
	for _, b := range m.bands {
		b.invert()
		for i := range b.design {
			r, leverage := &b.design[i], 0.0
			for k := range b.columns {
				leverage += b.beta * r[k] * dot(r, &b.inverse[k])
			}
			free := max(1-leverage, 1e-9)
			// Both are in units of the point's own variance.
			miss := b.beta * square((b.y[i]-dot(r, &b.mean))/free) * b.inflate[i]
			b.doubt[i] = leverage / free * b.inflate[i]
			inflate := max(1, miss/square(outlierCut)-b.doubt[i])
			changed = changed || math.Abs(math.Log(inflate/b.inflate[i])) > 0.3
			b.inflate[i] = inflate
		}
		b.weigh()
	}
	return changed
}

// adoptOutliers starts from those of another model of the same data.
func (m *Model) adoptOutliers(other *Model) {
	for i, b := range m.bands {
		copy(b.inflate, other.bands[i].inflate)
		copy(b.doubt, other.bands[i].doubt)
		b.weigh()
	}
}

// Outliers marks, by band, the points that count for less than half of what their errors say.
func (m *Model) Outliers() [][]bool {
	marks := make([][]bool, len(m.bands))
	for j, b := range m.bands {
		for _, inflate := range b.inflate {
			marks[j] = append(marks[j], inflate > 2)
		}
	}
	return marks
}
