package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"unblend/fit/internal/kernel/layout"
)

// read follows the order of the fields in kernel.Clock and kernel.Ages.
func (m *machine) read() {
	const (
		zero = iota
		pace
		bend
		peak
		quick
		warp
		cells
		onset
		decay
		ln
	)
	const (
		place = iota
		rising
		exponent
		phases
		hinges
		lnSlope
		gain
		speed
		fields
	)
	const block = 8
	m.routine("read", func() {
		clock, out, times := pointer("c"), pointer("out"), pointer("times")
		of := func(field int) vector { return m.broadcast(clock.Offset(8 * field)) }
		m.repeat(count(), func() {
			for part := range block / m.lanes {
				store := func(field int, v vector) { build.VMOVUPD(v, out.Offset(8*block*field+m.bytes(part))) }
				phase := m.mul(m.sub(m.load(times.Offset(m.bytes(part))), of(zero)), of(pace))
				hinge := m.vector()
				build.VSQRTPD(m.mulAdd(phase, phase, of(bend)), hinge)
				age := m.mulAdd(m.sub(phase, hinge), of(quick), m.add(phase, of(peak)))
				lit := m.both(test{age, greater, m.constant(layout.Youngest)}, test{age, less, m.constant(layout.Oldest)})
				age = m.add(m.masked(age, lit), m.sub(m.load(m.constant(1)), m.masked(m.constant(1), lit)))
				warped, square, rest := m.add(age, of(warp)), m.mul(age, age), m.mul(age, hinge)
				bright := m.add(square, of(onset))
				all := m.apply(build.VDIVPD, m.load(m.constant(1)), m.mul(m.mul(warped, bright), rest))
				perWarped, others := m.mul(m.mul(all, bright), rest), m.mul(all, warped)
				store(rising, m.masked(m.mul(m.mul(others, rest), square), lit))
				store(place, m.mul(m.mul(age, perWarped), of(cells)))
				store(exponent, m.sub(of(ln), m.mul(age, of(decay))))
				store(phases, phase)
				store(hinges, hinge)
				store(speed, m.mul(m.mul(perWarped, perWarped), m.mul(of(cells), of(warp))))
				store(lnSlope, m.mulSub(m.mul(others, hinge), m.mul(of(onset), m.constant(2)), of(decay)))
				turn := m.sub(m.load(m.constant(1)), m.mul(m.mul(phase, others), m.mul(bright, age)))
				store(gain, m.mulAdd(turn, of(quick), m.constant(1)))
			}
			build.ADDQ(operand.U8(8*block), times.Base)
			build.ADDQ(operand.U32(8*block*fields), out.Base)
		})
	})
}
