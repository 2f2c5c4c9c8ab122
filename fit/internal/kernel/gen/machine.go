package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	vector = reg.VecVirtual
	value  = operand.Op // a vector in a register or in memory
)

// machine hides the differences between AVX2 and AVX-512, and lets arithmetic read as expressions.
type machine struct {
	suffix    string
	lanes     int
	constants map[uint64]operand.Mem
	labels    int
}

func (m *machine) wide() bool { return m.lanes == 8 }

// bytes is the size of that many vectors.
func (m *machine) bytes(vectors int) int { return 8 * m.lanes * vectors }

func (m *machine) vector() vector {
	if m.wide() {
		return build.ZMM()
	}
	return build.YMM()
}

// routine emits the body of a function declared in the kernel.
func (m *machine) routine(name string, body func()) {
	build.Implement(name + m.suffix)
	build.Attributes(attr.NOSPLIT)
	m.labels = 0
	body()
	build.VZEROUPPER()
	build.RET()
}

func (m *machine) label(name string) operand.LabelRef {
	m.labels++
	return operand.LabelRef(fmt.Sprint(name, m.labels))
}

func mark(label operand.LabelRef) { build.Label(string(label)) }

// repeat runs body count times, and at least once.
func (m *machine) repeat(count operand.Op, body func()) {
	left, top := build.GP64(), m.label("loop")
	build.MOVQ(count, left)
	mark(top)
	body()
	build.DECQ(left)
	build.JG(top)
}

// bits is a constant with that pattern in every lane.
func (m *machine) bits(pattern uint64) value {
	if m.constants == nil {
		m.constants = map[uint64]operand.Mem{}
	}
	if _, ok := m.constants[pattern]; !ok {
		m.constants[pattern] = build.GLOBL(fmt.Sprintf("c%016x", pattern), attr.RODATA|attr.NOPTR)
		for lane := range m.lanes {
			build.DATA(8*lane, operand.U64(pattern))
		}
	}
	return m.constants[pattern]
}

func (m *machine) constant(v float64) value { return m.bits(math.Float64bits(v)) }

func (m *machine) load(v value) vector {
	out := m.vector()
	build.VMOVUPD(v, out)
	return out
}

func (m *machine) broadcast(scalar operand.Mem) vector {
	out := m.vector()
	build.VBROADCASTSD(scalar, out)
	return out
}

func (m *machine) zeros(n int) []vector {
	out := make([]vector, n)
	for i := range out {
		out[i] = m.vector()
		build.VXORPD(out[i], out[i], out[i])
	}
	return out
}

// apply emits a two-operand instruction, with the operands in reading order.
func (m *machine) apply(instruction func(...operand.Op), a vector, b value) vector {
	out := m.vector()
	instruction(b, a, out)
	return out
}

func (m *machine) add(a vector, b value) vector { return m.apply(build.VADDPD, a, b) }
func (m *machine) sub(a vector, b value) vector { return m.apply(build.VSUBPD, a, b) }
func (m *machine) mul(a vector, b value) vector { return m.apply(build.VMULPD, a, b) }

// mulAdd is a·b + c.
func (m *machine) mulAdd(a vector, b, c value) vector {
	out := m.load(c)
	build.VFMADD231PD(b, a, out)
	return out
}

// mulSub is a·b - c.
func (m *machine) mulSub(a vector, b, c value) vector {
	out := m.load(c)
	build.VFMSUB231PD(b, a, out)
	return out
}

// accumulate adds a·b to sum.
func accumulate(sum, a vector, b value) { build.VFMADD231PD(b, a, sum) }

// accumulateScalar adds to sum the product of a and one number in memory.
func (m *machine) accumulateScalar(sum, a vector, scalar operand.Mem) {
	if m.wide() {
		build.VFMADD231PD_BCST(scalar, a, sum)
	} else {
		accumulate(sum, a, m.broadcast(scalar))
	}
}

// Comparisons that are false for NaN.
const (
	less    = operand.U8(0x11)
	greater = operand.U8(0x1e)
)

// test is one comparison of vectors.
type test struct {
	a        vector
	relation operand.U8
	b        value
}

// both is a mask of the lanes that pass two tests.
func (m *machine) both(first, second test) value {
	if m.wide() {
		mask := build.K()
		build.VCMPPD(first.relation, first.b, first.a, mask)
		build.VCMPPD(second.relation, second.b, second.a, mask, mask)
		return mask
	}
	p, q := m.vector(), m.vector()
	build.VCMPPD(first.relation, first.b, first.a, p)
	build.VCMPPD(second.relation, second.b, second.a, q)
	return m.apply(build.VANDPD, p, q)
}

// masked is v, with zero outside the mask.
func (m *machine) masked(v, mask value) vector {
	out := m.vector()
	if m.wide() {
		build.VMOVUPD_Z(v, mask, out)
	} else {
		build.VANDPD(v, mask, out)
	}
	return out
}

// jumpUnlessAll jumps if the mask leaves out any lane.
func (m *machine) jumpUnlessAll(mask value, to operand.LabelRef) {
	lanes := build.GP32()
	if m.wide() {
		build.KMOVW(mask, lanes)
	} else {
		build.VMOVMSKPD(mask, lanes)
	}
	build.CMPL(lanes, operand.U32(1<<m.lanes-1))
	build.JNE(to)
}

// storeSums adds up the lanes of each of four vectors, and stores the four sums.
func (m *machine) storeSums(v []vector, to operand.Mem) {
	pairs := func(a, b vector) reg.Register {
		sum := m.add(m.apply(build.VUNPCKLPD, a, b), m.apply(build.VUNPCKHPD, a, b))
		if m.wide() {
			upper := build.YMM()
			build.VEXTRACTF64X4(operand.U8(1), sum, upper)
			build.VADDPD(upper, sum.AsY(), upper)
			return upper
		}
		return sum
	}
	first, second := pairs(v[0], v[1]), pairs(v[2], v[3])
	crossed := build.YMM()
	build.VPERM2F128(operand.U8(0x21), second, first, crossed)
	build.VBLENDPD(operand.U8(0b1100), second, first, first)
	build.VADDPD(crossed, first, first)
	build.VMOVUPD(first, to)
}
