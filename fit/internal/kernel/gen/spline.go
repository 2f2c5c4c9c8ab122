package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"unblend/fit/internal/kernel/layout"
)

// The offsets of the fields of a kernel.Spot.
const (
	spotAt = 8 * (iota + 1)
	spotFactor
	spotValue
	_ // Slope, which is stored together with Value
	spotBytes
)

// overSpots runs body for each row and its spot, with the address of the spot's piece.
func (m *machine) overSpots(body func(row, spot, piece operand.Mem, at, factor vector)) {
	rows, spots, table := pointer("rows"), pointer("spots"), pointer("table")
	m.repeat(count(), func() {
		piece := build.GP64()
		build.IMUL3Q(operand.U32(3*rowBytes), spots, piece)
		build.ADDQ(table.Base, piece)
		body(rows, spots, operand.Mem{Base: piece}, m.broadcast(spots.Offset(spotAt)), m.broadcast(spots.Offset(spotFactor)))
		build.ADDQ(operand.U32(rowBytes), rows.Base)
		build.ADDQ(operand.U8(spotBytes), spots.Base)
	})
}

func (m *machine) addSplines() {
	m.routine("addSplines", func() {
		scales := m.row(pointer("scales"))
		m.overSpots(func(row, _, piece operand.Mem, at, factor vector) {
			for i, scale := range scales {
				part := piece.Offset(m.bytes(i))
				value := m.mulAdd(at, m.mulAdd(at, part.Offset(2*rowBytes), part.Offset(rowBytes)), part)
				build.VMOVUPD(m.mulAdd(m.mul(factor, scale), value, row.Offset(m.bytes(i))), row.Offset(m.bytes(i)))
			}
		})
	})
}

func (m *machine) dotSplines() {
	m.routine("dotSplines", func() {
		scales, out := pointer("scales"), pointer("sums")
		sums := m.row(out)
		m.overSpots(func(row, spot, piece operand.Mem, at, factor vector) {
			totals := m.zeros(2)
			for i := range layout.Square / m.lanes {
				part := piece.Offset(m.bytes(i))
				weight := m.mul(m.mul(factor, scales.Offset(m.bytes(i))), row.Offset(m.bytes(i)))
				inner := m.mulAdd(at, part.Offset(2*rowBytes), part.Offset(rowBytes))
				value := m.mulAdd(at, inner, part)
				accumulate(totals[0], weight, value)
				accumulate(sums[i], weight, value)
				accumulate(totals[1], weight, m.mulAdd(at, part.Offset(2*rowBytes), inner))
			}
			m.storePair(totals[0], totals[1], spot.Offset(spotValue))
		})
		m.storeRow(sums, out)
	})
}

// storePair adds up the lanes of each of two vectors, and stores the two sums.
func (m *machine) storePair(a, b vector, to operand.Mem) {
	sum := m.add(m.apply(build.VUNPCKLPD, a, b), m.apply(build.VUNPCKHPD, a, b))
	if m.wide() {
		upper := build.YMM()
		build.VEXTRACTF64X4(operand.U8(1), sum, upper)
		build.VADDPD(upper, sum.AsY(), sum.AsY())
	}
	upper := build.XMM()
	build.VEXTRACTF128(operand.U8(1), sum.AsY(), upper)
	build.VADDPD(upper, sum.AsX(), upper)
	build.VMOVUPD(upper, to)
}
