package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"unblend/fit/internal/kernel/layout"
)

func (m *machine) addTile() {
	m.routine("addTile", func() {
		integer := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
		out, b, down, across := pointer("out"), pointer("b"), integer("down"), integer("across")
		result := func(i int) operand.Mem { return out.Offset(i/2*rowBytes + m.bytes(i%2)) }
		rows, along := []operand.Mem{pointer("a")}, build.GP64()
		for i := 1; i < layout.TileRows; i++ {
			rows = append(rows, operand.Mem{Base: build.GP64()})
			build.LEAQ(rows[i-1].Idx(down, 8), rows[i].Base)
		}
		build.XORQ(along, along)
		sums := m.zeros(2 * layout.TileRows)
		m.repeat(integer("depth"), func() {
			left, right := m.load(b), m.load(b.Offset(m.bytes(1)))
			for i, row := range rows {
				factor := m.broadcast(row.Idx(along, 8))
				accumulate(sums[2*i], factor, left)
				accumulate(sums[2*i+1], factor, right)
			}
			build.ADDQ(across, along)
			build.ADDQ(operand.U32(rowBytes), b.Base)
		})
		for i, sum := range sums {
			build.VMOVUPD(m.add(sum, result(i)), result(i))
		}
	})
}

// combine keeps four sums going, so that no product waits for the one before.
func (m *machine) combine() {
	m.routine("combine", func() {
		out, rows, weights := pointer("out"), pointer("rows"), pointer("weights")
		count, across := build.Load(build.Param("n"), build.GP64()), layout.Panel/m.lanes
		build.SHRQ(operand.U8(2), count)
		sums := m.zeros(4 * across)
		m.repeat(count, func() {
			for i, sum := range sums {
				m.accumulateScalar(sum, m.load(rows.Offset(m.bytes(i))), weights.Offset(8*(i/across)))
			}
			build.ADDQ(operand.U32(m.bytes(len(sums))), rows.Base)
			build.ADDQ(operand.U8(4*8), weights.Base)
		})
		for i := range across {
			total := m.add(m.add(sums[i], sums[i+across]), m.add(sums[i+2*across], sums[i+3*across]))
			build.VMOVUPD(total, out.Offset(m.bytes(i)))
		}
	})
}

// pointer loads a pointer argument.
func pointer(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name), build.GP64())}
}
