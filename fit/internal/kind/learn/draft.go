package learn

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"

	"unblend/data/sed"
	"unblend/fit/internal/kind"
)

var hsiaoCurves sync.Map

func hsiaoCurve(band sed.Band) *sed.Curve {
	curve, ok := hsiaoCurves.Load(band)
	if !ok {
		curve, _ = hsiaoCurves.LoadOrStore(band, sed.Lightcurve(band, 0))
	}
	return curve.(*sed.Curve)
}

func even(mode, width float64) kind.Spread {
	return kind.Spread{Mode: mode, Below: width, Above: width}
}

// draft turns an outline into a kind.
func (o outline) draft() *kind.Kind {
	e := &kind.Explosion{
		Peak: o.peak, Onset: o.onset, Warp: o.warp, Decay: o.decay,
		Stretch: even(0, 0.36*o.loose), Rise: even(0, 0.3*o.loose), Deviation: even(0, 0.45),
		Colour: kind.Spread{Mode: -0.02, Below: 0.03 + 0.05*o.loose, Above: 0.09 + 0.06*o.loose},
	}
	surface := func(f func(age, wavelength float64) float64) kind.Surface {
		return fitSurface(o.wavelengths, o.ages, func(across, along float64) float64 { return f(e.AgeAt(along), kind.WavelengthAt(across)) })
	}
	e.Mean = surface(func(age, wavelength float64) float64 {
		age = min(age, 5*o.warp)
		if _, isTable := map[string]bool{"Ia": true}[o.name]; isTable {
			age = max(age, 3)
			return o.lnFlux(age, wavelength) + o.decay*age + math.Log1p(square(o.onset/age))
		}
		return o.lnFlux(age, wavelength)
	})
	e.Slow = surface(func(_, _ float64) float64 { return 0 })
	ultraviolet := func(wavelength float64) float64 { return min(square(4800/wavelength)-1, 5) }
	after := func(age float64) float64 { return math.Tanh(max(0, age/o.peak-1) / 3) }
	for _, mode := range []func(age, wavelength float64) float64{
		func(_, wavelength float64) float64 { return (0.1 + 0.12*o.loose) * max(0, ultraviolet(wavelength)-0.3) },
		func(age, wavelength float64) float64 {
			return 0.4 * o.loose * after(age) * math.Tanh(ultraviolet(wavelength)+0.4)
		},
		func(age, _ float64) float64 { return 0.6 * o.loose * after(age) },
		func(age, _ float64) float64 { return 0.6 * o.loose * square(max(0, 1-age/o.peak)) },
	}[:o.modes] {
		e.Modes = append(e.Modes, surface(mode))
	}
	place := func(i int) float64 { return kind.Centre(i, o.ages) }
	waves := roots(o.ages, kind.Waves, func(i, j int) float64 {
		size := func(i int) float64 {
			return 1 + 2.5*square(max(0, 1-e.AgeAt(place(i))/o.peak)) + after(e.AgeAt(place(i)))
		}
		return size(i) * size(j) * math.Exp(-square((place(i)-place(j))/0.11)/2)
	})
	for j := range e.Waves {
		e.Waves[j], e.Shared[j] = mat.Col(nil, j, waves), 0.6+o.loose
	}
	for i := range o.wavelengths {
		wavelength := kind.WavelengthAt(kind.Centre(i, o.wavelengths))
		far := min(2.5*max(0, math.Log(4300/wavelength))+max(0, math.Log(wavelength/6800)), 2)
		e.LnSize = append(e.LnSize, math.Log(0.018+0.025*o.loose)+0.6*far)
		e.LnScatter = append(e.LnScatter, math.Log(0.025+0.03*o.loose)+far)
	}
	k := &kind.Kind{Name: o.name, Title: o.title, Types: o.types, Share: o.share, Evolution: o.evolution, Explosion: e,
		Luminosity: kind.Luminosity{Spread: even(o.magnitude, o.scatter), Colour: 2}}
	if o.name == "Ia" {
		k.Luminosity.Stretch, k.Luminosity.Colour = -1.3, 3.3
	}
	return k
}

// fitSurface is the spline nearest to a function of the places on the two axes.
func fitSurface(rows, columns int, f func(across, along float64) float64) kind.Surface {
	const dense = 3
	values := mat.NewDense(dense*rows, dense*columns, nil)
	values.Apply(func(i, j int, _ float64) float64 {
		return f(float64(i)/float64(dense*rows-1), float64(j)/float64(dense*columns-1))
	}, values)
	solve := func(n int, values mat.Matrix) *mat.Dense {
		design, solution := mat.NewDense(dense*n, n, nil), new(mat.Dense)
		for i := range dense * n {
			cell := kind.CellAt(float64(i)/float64(dense*n-1), 0, n)
			copy(design.RawRowView(i)[cell.First:], cell.Weight[:])
		}
		_ = solution.Solve(design, values) // a spline's design has full rank
		return solution
	}
	coefficients, s := solve(rows, solve(columns, values.T()).T()), make(kind.Surface, rows)
	for i := range s {
		s[i] = mat.Row(nil, i, coefficients)
	}
	return s
}

// roots gives the leading eigenvectors of a covariance as columns, each times its spread.
func roots(n, keep int, covariance func(i, j int) float64) *mat.Dense {
	c := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			c.SetSym(i, j, covariance(i, j))
		}
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	out := mat.NewDense(n, keep, nil)
	if !eigen.Factorize(c, true) {
		return out
	}
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	out.Apply(func(i, j int, _ float64) float64 { return vectors.At(i, n-1-j) * math.Sqrt(max(0, values[n-1-j])) }, out)
	return out
}
