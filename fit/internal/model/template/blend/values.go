package blend

import (
	"math"
	"slices"
	"strconv"

	"unblend/fit/internal/kind"
)

var slotNames = map[int]string{
	peak: "peak", lnScale: "stretch", rise: "rise", dilation: "redshift", amplitude: "ln_amplitude", colour: "colour",
	rough: "deviation", noise: "error_scale", tint: "colour_scatter", lensing: "microlensing",
	delay: "delay", delay + 1: "delay2", delay + 2: "delay3", lnRatio: "ratio", lnRatio + 1: "ratio2", lnRatio + 2: "ratio3",
}

// named gives the parameter behind the k-th value. Values pair each delay with its ratio.
func (m *Model) named(k int) int {
	if k < 2*(m.Images-1) {
		return [...]int{delay, lnRatio}[k%2] + k/2
	}
	return m.slots[k]
}

// Names lists what Values gives.
func (m *Model) Names() []string {
	names := make([]string, m.Dim())
	for k := range names {
		if names[k] = slotNames[m.named(k)]; names[k] == "" {
			names[k] = "shape" + strconv.Itoa(m.named(k)-mode+1)
		}
	}
	return names
}

// Values writes the physical parameters at x, in the order of Names.
func (m *Model) Values(x, out []float64) {
	var s state
	m.decode(x, &s, false)
	for k := range m.slots {
		i := m.named(k)
		switch v := s.p[i]; {
		case i == lnScale:
			out[k] = math.Exp(v - s.p[dilation])
		case i == rise:
			out[k] = math.Exp(-v)
		case i == dilation:
			out[k] = math.Expm1(v)
		case i == lensing:
			out[k] = m.Priors.Microlensing * math.Exp(v)
		case i >= lnRatio:
			out[k] = math.Exp(v)
		default:
			out[k] = v
		}
	}
}

// parse undoes Values.
func (m *Model) parse(values []float64) (p params) {
	p[dilation] = math.Log1p(m.Priors.Redshift)
	for k := range m.slots {
		switch i, v := m.named(k), values[k]; {
		case i == rise:
			p[i] = -math.Log(v)
		case i == dilation:
			p[i] = math.Log1p(v)
		case i == lensing:
			p[i] = math.Log(v / m.Priors.Microlensing)
		case i == lnScale, i >= lnRatio:
			p[i] = math.Log(v)
		default:
			p[i] = v
		}
	}
	p[lnScale] += p[dilation]
	return p
}

// System is a point of the posterior in physical terms.
type System struct {
	kind.Member
	Redshift       float64
	Peak           float64                 // the time of the first image's maximum
	LnFlux         float64                 // of the first image then, in rest-frame g, clear of the Milky Way's dust
	Delays, Ratios [MostImages - 1]float64 // of the later images

	Deviation, ErrorScale, Microlensing float64
	LnLevelPrior                        float64 // the density that the model gave LnFlux
}

// System decodes coordinates.
func (m *Model) System(x []float64) System {
	var s state
	m.decode(x, &s, false)
	p := &s.p
	sys := System{
		Member: p.member(), Redshift: math.Expm1(p[dilation]), Peak: p[peak],
		Deviation: math.Exp(p[rough]), ErrorScale: math.Exp(p[noise]), Microlensing: m.Priors.Microlensing * math.Exp(p[lensing]),
		LnLevelPrior: normal(x[m.at(amplitude)], LevelSpread),
	}
	factors := sys.Factors()
	sys.LnFlux = p[amplitude] + combine(&m.table.AtPeak, &factors)
	for j := range m.Images - 1 {
		sys.Delays[j], sys.Ratios[j] = p[delay+j], math.Exp(p[lnRatio+j])
	}
	return sys
}

// at is the place of a parameter's coordinate, or −1.
func (m *Model) at(param int) int { return slices.Index(m.slots, param) }

// Guess gives the coordinates of a typical member that follows the data's level and colour. The images' mean peak
// lies some days from the centre of the data. z counts only where the model fits the redshift.
func (m *Model) Guess(days, z float64, delays, ratios []float64) []float64 {
	const looseDeviation, looseNoise = 0.5, 0.3 // so that a poor start does not look like a cliff
	x, typical := make([]float64, m.Dim()), m.source.Typical()
	m.Place(x, delays, ratios)
	if i := m.at(dilation); i >= 0 {
		x[i] = logit(math.Log1p(z) / mostDilation)
	}
	var s state
	m.decode(x, &s, false)
	x[m.at(peak)], x[m.at(lnScale)], x[m.at(rise)] = days, typical.Slow+s.p[dilation]-s.p[lnScale], typical.Rise
	x[m.at(amplitude)] = m.source.Decay*m.source.Peak + math.Log1p(square(m.source.Onset/m.source.Peak))
	x[m.at(rough)], x[m.at(noise)], x[m.at(tint)] = m.source.Deviation.Mode+looseDeviation, looseNoise, looseDeviation
	return x
}

// Adopt gives the coordinates that cover the same light as another model's do. Both must be of one kind.
func (m *Model) Adopt(other *Model, from, delays, ratios []float64) []float64 {
	x := make([]float64, m.Dim())
	for k, i := range m.slots {
		if j := other.at(i); j >= 0 {
			x[k] = from[j]
		} else if i == dilation {
			x[k] = logit(math.Log1p(other.Priors.Redshift) / mostDilation)
		}
	}
	m.Place(x, delays, ratios)
	return x
}

// Place sets the coordinates of the delays and ratios, moving any that is outside its range to just inside.
func (m *Model) Place(x, delays, ratios []float64) {
	low, high := m.Priors.Delay[0], m.Priors.Delay[1]
	for j, days := range delays {
		x[j] = logit((days - low) / (high - low))
		x[len(delays)+j] = logit(math.Log(ratios[j]/m.Priors.Ratio[0]) / math.Log(m.Priors.Ratio[1]/m.Priors.Ratio[0]))
		if !m.Priors.Labelled {
			low += sigmoid(x[j]) * (high - low)
		}
	}
}

// Shift moves the images later by some days, and widens the curve by the log of a factor.
func (m *Model) Shift(x []float64, days, lnWider float64) []float64 {
	x = slices.Clone(x)
	x[m.at(peak)] += days
	x[m.at(lnScale)] += lnWider
	return x
}

// Offset is the days from the centre of the data to the images' mean peak.
func (m *Model) Offset(x []float64) float64 { return x[m.at(peak)] }

// LnImagePrior is the density that the model gives the first later image, per ln delay and ln ratio.
func (m *Model) LnImagePrior(delay, ratio float64) float64 {
	span := math.Log(m.Priors.Ratio[1] / m.Priors.Ratio[0])
	density := math.Log(delay / (m.Priors.Delay[1] - m.Priors.Delay[0]) / span)
	if u := math.Log(ratio/m.Priors.Ratio[0]) / span; !m.Priors.FlatRatio {
		density += lnTaper + (ratioTaper-1)*math.Log(u*(1-u))
	}
	return density
}

// AtRedshift gives coordinates that cover the same light as another model's, with the same images, at a redshift.
func (m *Model) AtRedshift(other *Model, from []float64, z float64) []float64 {
	x := m.Adopt(other, from, nil, nil)
	x[m.at(dilation)] = logit(math.Log1p(z) / mostDilation)
	return x
}

// BestRedshift moves coordinates to the redshift that suits them best, of their own and some others.
func (m *Model) BestRedshift(x, redshifts []float64) []float64 {
	best, top := x, m.LogDensity(x, nil)
	for _, z := range redshifts {
		moved := m.AtRedshift(m, x, z)
		if height := m.LogDensity(moved, nil); height > top {
			best, top = moved, height
		}
	}
	return best
}

// ImagePrior is the log density that the model gives the coordinates of the delays and the ratios.
func (m *Model) ImagePrior(x []float64) float64 {
	var s state
	for k, i := range m.slots {
		s.p[i] = x[k]
	}
	return m.decodeImages(&s, false)
}

// Brighten raises the level at x by the log of a factor.
func (m *Model) Brighten(x []float64, ln float64) { x[m.at(amplitude)] += ln }

// Rescaled gives the coordinates of another model with the same images, but at this one's usual microlensing.
func (m *Model) Rescaled(other *Model, from []float64) []float64 {
	x := m.Adopt(other, from, nil, nil)
	x[m.at(lensing)] = 0
	return x
}

// Microlensed gives coordinates at which strong microlensing takes the place of large deviations, or nil if the
// model allows none.
func (m *Model) Microlensed(x []float64) []float64 {
	const strong = 0.4
	if m.Priors.Microlensing == 0 {
		return nil
	}
	x = slices.Clone(x)
	x[m.at(lensing)], x[m.at(rough)], x[m.at(tint)] = math.Log(strong/m.Priors.Microlensing), m.source.Deviation.Mode, max(x[m.at(tint)], 2)
	return x
}

// Roughened gives the coordinates of a typical member with the same light, and deviations so many widths from the usual.
func (m *Model) Roughened(x []float64, widths float64) []float64 {
	x = slices.Clone(x)
	for k := range m.source.Modes {
		x[m.at(mode+k)] = 0
	}
	x[m.at(rough)] = m.source.Deviation.Mode + widths*m.source.Deviation.Width()
	return x
}
