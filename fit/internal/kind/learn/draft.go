package learn

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"unblend/fit/internal/kind"
)

func even(mode, width float64) kind.Spread {
	return kind.Spread{Mode: mode, Below: width, Above: width}
}

// draft turns an outline into splines, with modes of the ultraviolet, the cooling, the tail and the early rise.
func (o outline) draft() *kind.Explosion {
	e := &kind.Explosion{
		Peak: o.peak, Onset: o.onset, Warp: o.warp, Decay: o.decay,
		Stretch: even(0, 0.36*o.loose), Rise: even(0, 0.3*o.loose), Deviation: even(0, 0.65),
		Colour: kind.Spread{Mode: -0.02, Below: 0.03 + 0.05*o.loose, Above: 0.09 + 0.06*o.loose},
	}
	surface := func(f func(age, wavelength float64) float64) kind.Surface {
		return fitSurface(o.wavelengths, o.ages, func(across, along float64) float64 { return f(e.AgeAt(along), kind.WavelengthAt(across)) })
	}
	e.Mean = surface(func(age, wavelength float64) float64 {
		age = min(age, oldest(e))
		return o.lnFlux(age, wavelength)
	})
	e.Slow = surface(func(_, _ float64) float64 { return 0 })
	ultraviolet := func(wavelength float64) float64 { return min(square(4800/wavelength)-1, 5) }
	for _, mode := range []func(age, wavelength float64) float64{
		func(_, wavelength float64) float64 { return (0.1 + 0.12*o.loose) * max(0, ultraviolet(wavelength)-0.3) },
		func(age, wavelength float64) float64 {
			return 0.4 * o.loose * fading(e, age) * math.Tanh(ultraviolet(wavelength)+0.4)
		},
		func(age, _ float64) float64 { return 0.6 * o.loose * fading(e, age) },
		func(age, _ float64) float64 { return 0.6 * o.loose * square(max(0, 1-age/o.peak)) },
	}[:o.modes] {
		e.Modes = append(e.Modes, surface(mode))
	}
	newWaves(e, o.loose).reduce(e, nil)
	for i := range o.wavelengths {
		wavelength := kind.WavelengthAt(kind.Centre(i, o.wavelengths))
		far := min(2.5*max(0, math.Log(4300/wavelength))+max(0, math.Log(wavelength/6800)), 2)
		e.LnSize = append(e.LnSize, math.Log(0.018+0.025*o.loose)+0.6*far)
		e.LnScatter = append(e.LnScatter, math.Log(0.025+0.03*o.loose)+far)
	}
	return e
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
