// Package sky draws transients of every kind for the simulator: alone, or as a survey finds them, with their lenses.
package sky

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"unblend/data/sim"
	"unblend/fit/internal/kind"
)

// Mixture is a sim.Population.
type Mixture struct {
	Kinds   []*kind.Kind
	Weights []float64
}

// ByShare mixes kinds as a shallow survey finds them.
func ByShare(kinds []*kind.Kind) Mixture {
	m := Mixture{Kinds: kinds}
	for _, k := range kinds {
		m.Weights = append(m.Weights, k.Share)
	}
	return m
}

// ByName gives each name a weight, which the kinds of that name divide by their shares.
func ByName(kinds []*kind.Kind, weights map[string]float64) Mixture {
	m := ByShare(kinds)
	for i, k := range kinds {
		m.Weights[i] *= weights[k.Name] / floats.Sum(ByShare(kind.Named(kinds, k.Name)).Weights)
	}
	return m
}

// Transient draws a kind, and then a member.
func (m Mixture) Transient(rng *rand.Rand) sim.Transient {
	left, i := rng.Float64()*floats.Sum(m.Weights), 0
	for ; i < len(m.Kinds)-1 && left >= m.Weights[i]; i++ {
		left -= m.Weights[i]
	}
	return transient(m.Kinds[i], drawMember(m.Kinds[i], rng), rng)
}

// Typical is a sim.Population of one explosion's most ordinary member, which has no deviations.
type Typical struct{ *kind.Kind }

// Transient is always the same.
func (t Typical) Transient(*rand.Rand) sim.Transient {
	return smooth(t.Kind, t.Explosion.Typical())
}

func drawMember(k *kind.Kind, rng *rand.Rand) kind.Member {
	if k.Explosion == nil {
		return kind.Member{}
	}
	return k.Explosion.Draw(rng)
}

func transient(k *kind.Kind, m kind.Member, rng *rand.Rand) sim.Transient {
	e := k.Explosion
	if e == nil {
		return wanderer(k, rng)
	}
	var common [kind.Waves]float64
	for j := range common {
		common[j] = e.Shared[j] * rng.NormFloat64()
	}
	deviation, seed := e.Deviation.Draw(rng), rng.Uint64()
	t := smooth(k, m)
	plain := t.Curve
	t.Curve = func(wavelength float64) func(float64) float64 {
		// A band's own deviations are the same whoever looks through it.
		own, cell := rand.New(rand.NewPCG(seed, math.Float64bits(wavelength))), e.WavelengthCell(math.Log(wavelength))
		offset, size, course := math.Exp(cell.Of(e.LnScatter))*own.NormFloat64(), math.Exp(deviation+cell.Of(e.LnSize)), make([]float64, e.Knots())
		for j, wave := range e.Waves {
			floats.AddScaled(course, size*(common[j]+own.NormFloat64()), wave)
		}
		flux := plain(wavelength)
		return func(days float64) float64 {
			cell := e.AgeCell(max(0, e.Age(m, days)))
			return flux(days) * positive(offset+cell.Of(course))
		}
	}
	return t
}

// smooth is an explosion without its deviations.
func smooth(k *kind.Kind, m kind.Member) sim.Transient {
	e := k.Explosion
	curve := func(wavelength float64) func(float64) float64 {
		return func(days float64) float64 { return e.Flux(m, e.Age(m, days), wavelength) }
	}
	return sim.Transient{Type: k.Name, Stretch: math.Exp(m.Slow), Rise: e.Peak * math.Exp(m.Slow-m.Rise), Curve: curve}
}

// positive is 1 + x while x is small, and never reaches 0.
func positive(x float64) float64 { return x + math.Hypot(1, x) }
