package kind

import (
	"math"
	"math/rand/v2"
)

// The knots in wavelength are even in its log, and the splines are flat beyond these rest-frame Å.
const (
	Bluest  = 1000.0
	Reddest = 25000.0
	G       = 4800.0 // where absolute magnitudes are measured
)

var lnBluest, lnSpan = math.Log(Bluest), math.Log(Reddest / Bluest)

// Cell is a place on a uniform quadratic B-spline: the weights of three coefficients from First on, and their slopes.
type Cell struct {
	First         int
	Weight, Slope [3]float64
}

// CellAt finds a place from 0 to 1 among n coefficients. pace is the slope of the place in the variable of interest.
func CellAt(place, pace float64, n int) Cell {
	if !(place > 0) {
		place, pace = 0, 0
	} else if place > 1 {
		place, pace = 1, 0
	}
	cells := float64(n - 2)
	first := min(int(place*cells), n-3)
	f := place*cells - float64(first)
	pace *= cells
	return Cell{first, [3]float64{(1 - f) * (1 - f) / 2, 0.5 + f*(1-f), f * f / 2}, [3]float64{(f - 1) * pace, (1 - 2*f) * pace, f * pace}}
}

// Of evaluates a spline there.
func (c *Cell) Of(coefficients []float64) float64 {
	v := coefficients[c.First:][:3]
	return c.Weight[0]*v[0] + c.Weight[1]*v[1] + c.Weight[2]*v[2]
}

// SlopeOf differentiates a spline there.
func (c *Cell) SlopeOf(coefficients []float64) float64 {
	v := coefficients[c.First:][:3]
	return c.Slope[0]*v[0] + c.Slope[1]*v[1] + c.Slope[2]*v[2]
}

// Centre is the place that coefficient i of n weighs most on. The first and the last lie just outside 0 to 1.
func Centre(i, n int) float64 { return (float64(i) - 0.5) / float64(n-2) }

// WavelengthAt turns a place on the wavelength axis into Å.
func WavelengthAt(place float64) float64 { return math.Exp(lnBluest + place*lnSpan) }

// Knots counts the coefficients in age.
func (e *Explosion) Knots() int { return len(e.Mean[0]) }

// AgeAt turns a place on the age axis into days.
func (e *Explosion) AgeAt(place float64) float64 {
	place = min(max(place, 0), 0.97)
	return e.Warp * place / (1 - place)
}

// AgeCell has its slopes in days.
func (e *Explosion) AgeCell(age float64) Cell {
	inverse := 1 / (age + e.Warp)
	return CellAt(age*inverse, e.Warp*inverse*inverse, e.Knots())
}

// WavelengthCell has its slopes in the log of the wavelength.
func (e *Explosion) WavelengthCell(lnWavelength float64) Cell {
	return CellAt((lnWavelength-lnBluest)/lnSpan, 1/lnSpan, len(e.Mean))
}

// Terms is Mean, Slow and the modes at one knot, or the factors that multiply them.
type Terms = [2 + MostModes]float64

// Table is an explosion laid out for the inner loops.
type Table struct {
	Terms   [][]Terms        // by wavelength, then age
	Waves   [][Waves]float64 // by age
	Drift   []float64        // the course of microlensing by age, which levels off at 1 in the tail
	Dimming []float64        // by wavelength, less that in g
	AtPeak  Terms            // ln flux in g at the age Peak
}

// Table is built on first use, after which the explosion must not change.
func (e *Explosion) Table() *Table {
	e.once.Do(func() { e.table = e.tabulate() })
	return e.table
}

func (e *Explosion) tabulate() *Table {
	t := &Table{Terms: make([][]Terms, len(e.Mean)), Waves: make([][Waves]float64, e.Knots()), Drift: make([]float64, e.Knots())}
	surfaces := append([]Surface{e.Mean, e.Slow}, e.Modes...)
	for i := range t.Terms {
		t.Terms[i] = make([]Terms, e.Knots())
		for s, surface := range surfaces {
			for k, v := range surface[i] {
				t.Terms[i][k][s] = v
			}
		}
		t.Dimming = append(t.Dimming, Dimming(WavelengthAt(Centre(i, len(t.Terms))))-Dimming(G))
	}
	for k := range t.Waves {
		for j, wave := range e.Waves {
			t.Waves[k][j] = wave[k]
		}
		// The photosphere crosses the stars' caustics as it grows, which is mostly over by a few rise times.
		t.Drift[k] = math.Tanh((e.AgeAt(Centre(k, e.Knots()))/e.Peak - 0.65) / 1.4)
	}
	t.AtPeak = e.termsAt(t, e.Peak, G)
	return t
}

func (e *Explosion) termsAt(t *Table, age, wavelength float64) (sum Terms) {
	across, along := e.WavelengthCell(math.Log(wavelength)), e.AgeCell(age)
	for i, u := range across.Weight {
		for k, v := range along.Weight {
			for s, term := range &t.Terms[across.First+i][along.First+k] {
				sum[s] += u * v * term
			}
		}
	}
	sum[0] += math.Log(age*age/(age*age+e.Onset*e.Onset)) - e.Decay*age
	return sum
}

// Member is one explosion of a kind, but for its deviations.
type Member struct {
	Slow   float64 // ln stretch
	Rise   float64 // ln of the extra speed before the peak
	Colour float64
	Modes  [MostModes]float64
}

// Factors gives what multiplies each of the Terms.
func (m Member) Factors() Terms {
	return Terms{1, m.Slow, m.Modes[0], m.Modes[1], m.Modes[2], m.Modes[3]}
}

// Typical is the member at the mode of every spread.
func (e *Explosion) Typical() Member {
	return Member{Slow: e.Stretch.Mode, Rise: e.Rise.Mode + e.RiseSlope*e.Stretch.Mode, Colour: e.Colour.Mode}
}

// Draw picks a member at random.
func (e *Explosion) Draw(rng *rand.Rand) Member {
	m := Member{Slow: e.Stretch.Draw(rng), Colour: e.Colour.Draw(rng)}
	m.Rise = e.Rise.Draw(rng) + e.RiseSlope*m.Slow
	for k := range e.Modes {
		m.Modes[k] = rng.NormFloat64()
	}
	return m
}

// Bend is the span of days over which the speed of the rise gives way to that of the decline.
func (e *Explosion) Bend() float64 { return e.Peak / 4 }

// Age is the template's age for a member at some rest-frame days from its peak. It is negative before the explosion.
func (e *Explosion) Age(m Member, days float64) float64 {
	phase := days * math.Exp(-m.Slow)
	return e.Peak + phase + math.Expm1(m.Rise)*(phase-math.Hypot(phase, e.Bend()))/2
}

// Flux is a member's f_ν at an age and a rest-frame wavelength, over that in g at the age Peak.
func (e *Explosion) Flux(m Member, age, wavelength float64) float64 {
	if !(age > 0) {
		return 0
	}
	t, across := e.Table(), e.WavelengthCell(math.Log(wavelength))
	ln, terms := -m.Colour*across.Of(t.Dimming), e.termsAt(t, age, wavelength)
	for s, factor := range m.Factors() {
		ln += factor * (terms[s] - t.AtPeak[s])
	}
	return math.Exp(ln)
}

// For is the spread of absolute magnitude among explosions like this member.
func (l Luminosity) For(m Member) Spread {
	s := l.Spread
	s.Mode += l.Stretch*m.Slow + l.Colour*m.Colour
	for k, slope := range l.Modes {
		s.Mode += slope * m.Modes[k]
	}
	return s
}
