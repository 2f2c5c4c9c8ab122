package blend

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kernel"
)

// Scan slides a rigid member of a kind along the data, with a free amplitude in each band. The shifted curves are
// divided by the errors once, so that any arrangement of images needs only their inner products. It finds starts.
type Scan struct {
	model          *Model
	redshift, slow float64
	first, step    float64 // the time of the earliest peak, and the days between two
	shifts         int
	lnPrior        float64
	bands          []scanned
}

type scanned struct {
	curves   [][]float64 // by shift
	overlap  []float64   // of each curve with the data
	products []float64   // of two curves, by shift and lag; 0 until needed
}

// Arrangement is a rough solution.
type Arrangement struct {
	Score          float64 // like a log density
	Delays, Ratios []float64

	scan  *Scan
	shift [MostImages]int
	ratio [MostImages]float64 // 0 past the last image
}

// rigidity is the share of the flux by which a real object misses a rigid member.
const rigidity = 0.08

// Scan tries the member at a redshift whose log stretch is so many widths from the mode.
func (m *Model) Scan(z, widths float64) *Scan {
	const perRise, mostShifts = 8, 90
	e, d := m.source, m.data
	member := e.Typical()
	member.Slow += widths * e.Stretch.Width()
	member.Rise = e.Rise.Mode + e.RiseSlope*member.Slow
	days := e.Peak * math.Exp(member.Slow) * (1 + z)
	s := &Scan{model: m, redshift: z, slow: member.Slow, first: d.bright[0] - 2*days, lnPrior: e.Stretch.LnDensity(member.Slow)}
	span := d.bright[1] + days - s.first
	s.step = max(days/perRise, span/mostShifts)
	s.shifts = int(span/s.step) + 1

	// The curve is tabulated at the step of the shifts, from its start to the last point after the earliest peak.
	before := int(3*days/s.step) + 1
	ages := make([]float64, before+max(0, min(int((d.seen[1]-s.first)/s.step), 4*mostShifts))+2)
	for k := range ages {
		ages[k] = e.Age(member, float64(k-before)*s.step/(1+z))
	}
	p := params{lnScale: member.Slow + math.Log1p(z), dilation: math.Log1p(z)}
	table := make([]float64, len(ages))
	for _, b := range d.bands {
		m.spread(b, &p)
		top := m.rigid(b, e.Peak)
		for k, age := range ages {
			table[k] = m.rigid(b, age) / top
		}
		s.bands = append(s.bands, s.slide(b, table, before))
	}
	return s
}

func (m *Model) rigid(b *band, age float64) float64 {
	if age <= 0 {
		return 0
	}
	cell := m.source.AgeCell(age)
	return age * age / (age*age + square(m.source.Onset)) * kernel.Exp1(cell.Of(b.knots)-m.source.Decay*age)
}

func (s *Scan) slide(b *band, table []float64, before int) scanned {
	n, peak := len(b.times), math.Exp(b.lnPeak)
	out, all := scanned{curves: make([][]float64, s.shifts), overlap: make([]float64, s.shifts)}, make([]float64, n*s.shifts)
	for i, t := range b.times {
		var flux, err float64
		if i < len(b.Time) {
			flux, err = b.Flux[i], b.Err[i]
		} else {
			err = b.LimitFlux[i-len(b.Time)] / 2
		}
		weight := 1 / math.Sqrt(err*err+square(rigidity*max(min(flux, peak), peak/4)))
		place := (t-s.first)/s.step + float64(before)
		k, f := int(math.Floor(place)), place-math.Floor(place)
		for shift := max(0, k+2-len(table)); shift <= min(k, s.shifts-1); shift++ {
			v := weight * ((1-f)*table[k-shift] + f*table[k-shift+1])
			all[shift*n+i], out.overlap[shift] = v, out.overlap[shift]+v*flux*weight
		}
	}
	for shift := range out.curves {
		out.curves[shift] = all[shift*n:][:n]
	}
	return out
}

// multiply fills the products of curves up to so many shifts apart.
func (s *Scan) multiply(lags int) {
	for j := range s.bands {
		b := &s.bands[j]
		b.products = slices.Grow(b.products, max(0, (lags+1)*s.shifts-len(b.products)))
		for lag := len(b.products) / s.shifts; lag <= lags; lag++ {
			b.products = b.products[:(lag+1)*s.shifts]
			for i := range s.shifts - lag {
				b.products[lag*s.shifts+i] = floats.Dot(b.curves[i], b.curves[i+lag])
			}
		}
	}
}

// fit gives a band's overlap with an arrangement, and that arrangement's square.
func (s *Scan) fit(b *scanned, a *Arrangement) (overlap, norm float64) {
	for j := 0; j < MostImages && a.ratio[j] > 0; j++ {
		r, i := a.ratio[j], a.shift[j]
		overlap, norm = overlap+r*b.overlap[i], norm+r*r*b.products[i]
		for k, earlier := range a.shift[:j] {
			norm += 2 * r * a.ratio[k] * b.products[(i-earlier)*s.shifts+earlier]
		}
	}
	return max(0, overlap), norm + 1e-300
}

func (s *Scan) score(a *Arrangement) {
	a.Score = s.lnPrior
	for j := range s.bands {
		overlap, norm := s.fit(&s.bands[j], a)
		a.Score += overlap * overlap / norm / 2
	}
}

// excess gives each band's log flux at the peak over the highest that was seen, within reason.
func (s *Scan) excess(a *Arrangement, band int) float64 {
	overlap, norm := s.fit(&s.bands[band], a)
	return max(-1.5, min(kernel.Log1(overlap*floats.Sum(a.ratio[:])/norm+1e-300)-s.model.data.bands[band].lnPeak, 3))
}

// Single is the best place for one image. A peak far above every point counts against it.
func (s *Scan) Single() Arrangement {
	s.multiply(0)
	best := Arrangement{Score: math.Inf(-1), scan: s, ratio: [MostImages]float64{1}}
	for a := best; a.shift[0] < s.shifts; a.shift[0]++ {
		if s.score(&a); a.Score < best.Score {
			continue
		}
		var level float64
		for j, anchor := range s.model.anchors {
			level += anchor.level * s.excess(&a, j)
		}
		if a.Score -= square(max(0, level)); a.Score > best.Score {
			best = a
		}
	}
	return best
}

// lags gives the shifts that the delays may span, and those at which images peak within the data.
func (s *Scan) lags() (least, most, earliest, latest int) {
	at := func(days float64) int { return int(math.Round(days / s.step)) }
	seen, delay := s.model.data.seen, s.model.Priors.Delay
	most = min(max(1, at(delay[1])), s.shifts-1)
	least = min(max(1, at(delay[0])), most)
	s.multiply(most)
	earliest = max(0, min(at(seen[0]-edgeDays-s.first), s.shifts-1-least))
	return least, most, earliest, min(s.shifts-1, max(at(seen[1]+edgeDays-s.first), earliest+least))
}

func (s *Scan) allowed(ratio float64) float64 {
	return max(s.model.Priors.Ratio[0], min(ratio, s.model.Priors.Ratio[1]))
}

// Doubles gives the best two images at each delay, with the later one the fainter and with it the brighter.
func (s *Scan) Doubles() (found []Arrangement) {
	least, most, earliest, latest := s.lags()
	for lag := least; lag <= min(most, latest-earliest); lag++ {
		for _, side := range [2][3]float64{{0.22, 0.45, 0.8}, {1.25, 2.2, 4.5}} {
			best := Arrangement{Score: math.Inf(-1)}
			for _, ratio := range side {
				r := s.allowed(ratio)
				for i := earliest; i+lag <= latest; i++ {
					score := s.lnPrior - square(ratio-1)/(2*ratio)
					for j := range s.bands {
						b := &s.bands[j]
						overlap := max(0, b.overlap[i]+r*b.overlap[i+lag])
						score += overlap * overlap / (2 * (b.products[i] + r*(2*b.products[lag*s.shifts+i]+r*b.products[i+lag]) + 1e-300))
					}
					if score > best.Score {
						best = Arrangement{Score: score, scan: s, shift: [MostImages]int{i, i + lag}, ratio: [MostImages]float64{1, r}}
					}
				}
			}
			if best.scan != nil {
				found = append(found, best.spelled())
			}
		}
	}
	return found
}

// Quads improves so many random arrangements of four images by trial and error.
func (s *Scan) Quads(n int, rng *rand.Rand) (found []Arrangement) {
	const trials = 150
	least, most, earliest, latest := s.lags()
	centre := int((s.model.data.centre - s.first) / s.step)
	judge := func(a *Arrangement) bool {
		if !slices.IsSorted(a.shift[:]) || a.shift[0] < earliest || a.shift[3] > latest || a.shift[1]-a.shift[0] < least || a.shift[3]-a.shift[0] > most {
			return false
		}
		s.score(a)
		for _, ratio := range a.ratio[1:] {
			a.Score -= square(ratio-1) / (2 * ratio)
		}
		return true
	}
	for range n {
		span := least + rng.IntN(min(most, latest-earliest)-least+1)
		start := max(earliest, min(centre-rng.IntN(span+1)-rng.IntN(4), latest-span))
		a := Arrangement{scan: s, ratio: [MostImages]float64{1, s.allowed(1), s.allowed(1), s.allowed(1)}}
		a.shift = [MostImages]int{start, start + least + rng.IntN(span-least+1), start + least + rng.IntN(span-least+1), start + span}
		slices.Sort(a.shift[:])
		judge(&a)
		for range trials {
			next, j := a, rng.IntN(MostImages)
			next.shift[j] += rng.IntN(5) - 2
			if j = rng.IntN(MostImages); j > 0 {
				next.ratio[j] = s.allowed(next.ratio[j] * (0.6 + rng.Float64()) / (0.6 + rng.Float64()))
			}
			if judge(&next) && next.Score > a.Score {
				a = next
			}
		}
		found = append(found, a.spelled())
	}
	return found
}

// spelled fills in the delays and ratios. Images on one shift are set a little apart.
func (a Arrangement) spelled() Arrangement {
	last := 0.0
	for j := 1; j < MostImages && a.ratio[j] > 0; j++ {
		last = max(float64(a.shift[j]-a.shift[0])*a.scan.step, last+a.scan.step/2)
		a.Delays, a.Ratios = append(a.Delays, last), append(a.Ratios, a.ratio[j])
	}
	return a
}

// Distinct returns the best n arrangements that differ from each other, of those within a depth of the best.
func Distinct(all []Arrangement, n int, depth float64) (kept []Arrangement) {
	slices.SortStableFunc(all, func(a, b Arrangement) int { return cmp.Compare(b.Score, a.Score) })
	for _, a := range all {
		if len(kept) == n || a.Score < all[0].Score-depth {
			break
		}
		if !slices.ContainsFunc(kept, a.resembles) {
			kept = append(kept, a)
		}
	}
	return kept
}

func (a Arrangement) resembles(b Arrangement) bool {
	for j, days := range a.Delays {
		if math.Abs(days-b.Delays[j]) > max(1.5*a.scan.step, 0.25*days) || len(a.Delays) == 1 && (a.Ratios[0] > 1) != (b.Ratios[0] > 1) {
			return false
		}
	}
	return true
}

// Start gives the coordinates of an arrangement, which must be of this kind and number of images.
func (m *Model) Start(a Arrangement) []float64 {
	s, inside := a.scan, slices.Clone(a.Delays)
	for j := range inside {
		margin := 0.02 * (m.Priors.Delay[1] - m.Priors.Delay[0])
		inside[j] = max(m.Priors.Delay[0]+margin*float64(j+1), min(inside[j], m.Priors.Delay[1]-margin*float64(len(inside)-j)))
	}
	ratios := slices.Clone(a.Ratios)
	for j, ratio := range ratios {
		margin := math.Pow(m.Priors.Ratio[1]/m.Priors.Ratio[0], 0.05)
		ratios[j] = max(m.Priors.Ratio[0]*margin, min(ratio, m.Priors.Ratio[1]/margin))
	}
	x := m.Guess(0, s.redshift, inside, ratios)
	x[m.at(peak)] += s.first + float64(a.shift[0])*s.step - m.System(x).Peak
	x[m.at(lnScale)] += s.slow - m.source.Stretch.Mode
	x[m.at(rise)] = m.source.Rise.Mode + m.source.RiseSlope*s.slow
	for j, anchor := range m.anchors {
		excess := s.excess(&a, j)
		x[m.at(amplitude)] += anchor.level * excess
		x[m.at(colour)] -= anchor.colour * excess
	}
	return x
}
