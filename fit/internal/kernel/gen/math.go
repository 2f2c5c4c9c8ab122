package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"unblend/fit/internal/kernel/layout"
)

// polynomial sums the even and odd powers apart, which halves the chain of dependent steps.
func (m *machine) polynomial(x vector, degree int, coefficient func(power int) float64) vector {
	square := m.mul(x, x)
	var halves [2]vector
	for power := degree; power >= 0; power-- {
		c := m.constant(coefficient(power))
		if half := &halves[power%2]; *half == nil {
			*half = m.load(c)
		} else {
			build.VFMADD213PD(c, square, *half)
		}
	}
	accumulate(halves[0], halves[1], x)
	return halves[0]
}

// exp needs |x| < ExpLimit. With x = n ln 2 + r, it adds n to the exponent of a series in r.
func (m *machine) exp(x vector) vector {
	rounded := m.mulAdd(x, m.constant(math.Log2E), m.constant(layout.RoundBias))
	n := m.sub(rounded, m.constant(layout.RoundBias))
	r := m.mulAdd(n, m.constant(-layout.Ln2High), x)
	accumulate(r, n, m.constant(layout.Ln2High-math.Ln2))
	series := m.polynomial(r, 12, func(power int) float64 { return 1 / math.Gamma(float64(power+1)) })
	return m.apply(build.VPADDQ, series, m.apply(build.VPSLLQ, rounded, operand.U8(52)))
}

// log needs a positive, normal x. With x = 2ⁿf and f between √½ and √2, it sums the series of ln f = 2 artanh((f-1)/(f+1)).
func (m *machine) log(x vector) vector {
	rootHalf := math.Float64bits(math.Sqrt2 / 2)
	shifted := m.apply(build.VPADDQ, x, m.bits(math.Float64bits(1)-rootHalf))
	f := m.apply(build.VPADDQ, m.apply(build.VANDPD, shifted, m.bits(1<<52-1)), m.bits(rootHalf))
	s := m.apply(build.VDIVPD, m.sub(f, m.constant(1)), m.add(f, m.constant(1)))
	series := m.polynomial(m.mul(s, s), 9, func(power int) float64 { return 2 / float64(2*power+1) })

	// An integer in the low bits of 2⁵² reads as 2⁵² plus that integer.
	exponent := m.apply(build.VORPD, m.apply(build.VPSRLQ, shifted, operand.U8(52)), m.constant(0x1p52))
	sum := m.mul(m.sub(exponent, m.constant(0x1p52+1023)), m.constant(math.Ln2))
	accumulate(sum, s, series)
	return sum
}

// mapSlice applies f to whole vectors of a slice until one holds a value
// outside the open range. It returns how many values are done.
func (m *machine) mapSlice(name string, low, high float64, f func(vector) vector) {
	m.routine(name, func() {
		out, in := build.Load(build.Param("out").Base(), build.GP64()), build.Load(build.Param("x").Base(), build.GP64())
		end, done := build.Load(build.Param("x").Len(), build.GP64()), build.GP64()
		top, finished := m.label("loop"), m.label("finished")
		build.ANDQ(operand.I8(-m.lanes), end)
		build.XORQ(done, done)
		mark(top)
		build.CMPQ(done, end)
		build.JGE(finished)
		x := m.load(operand.Mem{Base: in, Index: done, Scale: 8})
		m.jumpUnlessAll(m.both(test{x, greater, m.constant(low)}, test{x, less, m.constant(high)}), finished)
		build.VMOVUPD(f(x), operand.Mem{Base: out, Index: done, Scale: 8})
		build.ADDQ(operand.U8(m.lanes), done)
		build.JMP(top)
		mark(finished)
		build.Store(done, build.ReturnIndex(0))
	})
}
