package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"unblend/fit/internal/kernel/layout"
)

const rowBytes = 8 * layout.Square

// row loads the vectors of one Row.
func (m *machine) row(from operand.Mem) []vector {
	parts := make([]vector, layout.Square/m.lanes)
	for i := range parts {
		parts[i] = m.load(from.Offset(m.bytes(i)))
	}
	return parts
}

func (m *machine) storeRow(parts []vector, to operand.Mem) {
	for i, part := range parts {
		build.VMOVUPD(part, to.Offset(m.bytes(i)))
	}
}

func count() operand.Op { return build.Load(build.Param("n"), build.GP64()) }

func (m *machine) addRows() {
	m.routine("addRows", func() {
		out, weights, rows := pointer("out"), pointer("weights"), pointer("rows")
		sums := m.row(out)
		m.repeat(count(), func() {
			weight := m.broadcast(weights)
			for i, sum := range sums {
				accumulate(sum, weight, rows.Offset(m.bytes(i)))
			}
			build.ADDQ(operand.U8(8), weights.Base)
			build.ADDQ(operand.U32(rowBytes), rows.Base)
		})
		m.storeRow(sums, out)
	})
}

func (m *machine) addScaled() {
	m.routine("addScaled", func() {
		out, rows, factor := pointer("out"), pointer("m"), m.broadcast(pointer("factor"))
		m.repeat(count(), func() {
			sums := m.row(out)
			for i, sum := range sums {
				accumulate(sum, factor, rows.Offset(m.bytes(i)))
			}
			m.storeRow(sums, out)
			build.ADDQ(operand.U32(rowBytes), out.Base)
			build.ADDQ(operand.U32(rowBytes), rows.Base)
		})
	})
}

func (m *machine) sandwich() {
	m.routine("sandwich", func() {
		rows, scales := pointer("m"), pointer("scales")
		columns := m.row(scales)
		m.repeat(count(), func() {
			scale := m.broadcast(scales)
			for i, column := range columns {
				build.VMOVUPD(m.mul(m.mul(column, scale), rows.Offset(m.bytes(i))), rows.Offset(m.bytes(i)))
			}
			build.ADDQ(operand.U8(8), scales.Base)
			build.ADDQ(operand.U32(rowBytes), rows.Base)
		})
	})
}

// sweep is Gauss-Jordan elimination. Adding 1 to the pivot lets its column take the same update as the others.
func (m *machine) sweep() {
	m.routine("sweep", func() {
		matrix, unit, pivots := pointer("m"), pointer("unit"), pointer("pivots")
		n, own, column := build.Load(build.Param("n"), build.GP64()), pointer("m"), build.GP64()
		build.XORQ(column, column)
		m.repeat(n, func() {
			pivot := m.broadcast(own.Idx(column, 8))
			build.VMOVSD(pivot.AsX(), pivots.Idx(column, 8))
			inverse := m.apply(build.VDIVPD, m.load(m.constant(1)), pivot)
			scaled := make([]vector, layout.Square/m.lanes)
			for i := range scaled {
				scaled[i] = m.mul(m.add(m.load(own.Offset(m.bytes(i))), unit.Offset(m.bytes(i))), inverse)
			}
			row := operand.Mem{Base: build.GP64()}
			build.MOVQ(matrix.Base, row.Base)
			m.repeat(n, func() {
				factor := m.broadcast(row.Idx(column, 8))
				for i, part := range scaled {
					entries := m.load(row.Offset(m.bytes(i)))
					build.VFNMADD231PD(part, factor, entries)
					build.VMOVUPD(entries, row.Offset(m.bytes(i)))
				}
				build.ADDQ(operand.U32(rowBytes), row.Base)
			})
			for i, part := range scaled {
				build.VMOVUPD(m.sub(part, unit.Offset(m.bytes(i))), own.Offset(m.bytes(i)))
			}
			build.ADDQ(operand.U32(rowBytes), own.Base)
			build.ADDQ(operand.U32(rowBytes), unit.Base)
			build.INCQ(column)
		})
	})
}
