package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"unblend/fit/internal/kernel/layout"
)

// points walks the blocks of a pass.
type points struct {
	*machine
	pass          gotypes.Component
	block         operand.Mem
	stride, terms reg.Register
}

func (m *machine) points() *points {
	p := &points{machine: m, pass: build.Dereference(build.Param("p")), block: operand.Mem{Base: build.GP64()}}
	p.stride, p.terms = p.offset("stride"), build.Load(p.pass.Field("terms"), build.GP64())
	return p
}

func address(c gotypes.Component) operand.Mem {
	resolved, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}

func (p *points) argument(name string) operand.Mem { return address(p.pass.Field(name)) }
func (p *points) parameter(name string) vector     { return p.broadcast(p.argument(name)) }

// offset loads a count of fields, as bytes.
func (p *points) offset(name string) reg.Register { return p.fieldsToBytes(p.argument(name)) }

func (p *points) fieldsToBytes(fields operand.Op) reg.Register {
	out := build.GP64()
	build.MOVQ(fields, out)
	build.SHLQ(operand.U8(bits.TrailingZeros(uint(p.bytes(1)))), out)
	return out
}

// field addresses one vector of the block, and fieldAt one past an offset.
func (p *points) field(i int) operand.Mem                        { return p.block.Offset(p.bytes(i)) }
func (p *points) fieldAt(offset reg.Register, i int) operand.Mem { return p.field(i).Idx(offset, 1) }

func (p *points) eachBlock(body func()) {
	build.MOVQ(p.argument("data"), p.block.Base)
	p.repeat(p.argument("blocks"), func() {
		body()
		build.ADDQ(p.stride, p.block.Base)
	})
}

// eachTerm is unrolled for the most terms, and leaves after the last one in use.
func (p *points) eachTerm(from int, body func(k int)) {
	done := p.label("done")
	for k := from; k < layout.MaxTerms; k++ {
		if k >= layout.MinTerms {
			build.CMPQ(p.terms, operand.U8(k))
			build.JEQ(done)
		}
		body(k)
	}
	mark(done)
}

// recurrence steps through Chebyshev polynomials, times any factor.
type recurrence struct{ twoX, before, now vector }

func (r *recurrence) next() vector {
	build.VFMSUB231PD(r.now, r.twoX, r.before)
	r.before, r.now = r.now, r.before
	return r.now
}

func (m *machine) addImage() {
	m.routine("addImage", func() {
		p := m.points()
		image := p.offset("image")
		p.logarithms(image)
		p.envelopes(image)

		later, done := m.label("later"), m.label("done")
		build.CMPB(p.argument("first"), operand.U8(0))
		build.JEQ(later)
		p.series(image, func(term vector, to operand.Mem) { build.VMOVUPD(term, to) })
		build.JMP(done)
		mark(later)
		p.series(image, func(term vector, to operand.Mem) { build.VMOVUPD(m.add(term, to), to) })
		mark(done)
	})
}

// logarithms stores u, x and the weight, or zeros where the image is dark.
func (p *points) logarithms(image reg.Register) {
	start, centre, invSigma := p.parameter("start"), p.parameter("centre"), p.parameter("invSigma")
	alpha, beta, gamma := p.parameter("alpha"), p.parameter("beta"), p.parameter("gamma")
	p.eachBlock(func() {
		tau := p.sub(p.load(p.field(layout.Time)), start)
		logTau := p.log(tau)
		u := p.mul(p.sub(logTau, centre), invSigma)
		x := p.mulAdd(tau, alpha, gamma)
		accumulate(x, logTau, beta)
		lit := p.both(test{tau, greater, p.constant(0)}, test{p.mul(u, u), less, p.constant(layout.EnvelopeCut)})
		build.VMOVUPD(p.masked(u, lit), p.fieldAt(image, layout.U))
		build.VMOVUPD(p.masked(x, lit), p.fieldAt(image, layout.X))
		build.VMOVUPD(p.masked(p.field(layout.Weight), lit), p.fieldAt(image, layout.Envelope))
	})
}

func (p *points) envelopes(image reg.Register) {
	p.eachBlock(func() {
		u, envelope := p.load(p.fieldAt(image, layout.U)), p.fieldAt(image, layout.Envelope)
		build.VMOVUPD(p.mul(p.exp(p.mul(p.mul(u, p.constant(-0.5)), u)), envelope), envelope)
	})
}

func (p *points) series(image reg.Register, store func(term vector, to operand.Mem)) {
	ratio := p.parameter("ratio")
	p.eachBlock(func() {
		x, term := p.load(p.fieldAt(image, layout.X)), p.mul(ratio, p.fieldAt(image, layout.Envelope))
		t := recurrence{twoX: p.add(x, x), before: term, now: p.mul(term, x)}
		store(t.before, p.field(layout.Terms))
		store(t.now, p.field(layout.Terms+1))
		p.eachTerm(2, func(k int) { store(t.next(), p.field(layout.Terms+k)) })
	})
}

// countTo runs body for i = 0, step, … while i, having stepped, compares to limit as again asks.
func (m *machine) countTo(limit reg.Register, step int, again func(operand.Op), body func(i reg.Register)) {
	i, top := build.GP64(), m.label("loop")
	build.XORQ(i, i)
	mark(top)
	body(i)
	build.ADDQ(operand.U8(step), i)
	build.CMPQ(i, limit)
	again(top)
}

// matrixRow addresses a row of the scratch matrix.
func matrixRow(row reg.Register) operand.Mem {
	matrix, offset := pointer("matrix"), build.GP64()
	build.IMUL3Q(operand.U32(8*layout.Square), row, offset)
	build.ADDQ(offset, matrix.Base)
	return matrix
}

// gram works in tiles of 2 rows by 4 columns.
func (m *machine) gram() {
	m.routine("gram", func() {
		p := m.points()
		m.countTo(p.terms, 2, build.JLE, func(row reg.Register) {
			out, rows := matrixRow(row), p.fieldsToBytes(row)
			m.countTo(row, 4, build.JLE, func(column reg.Register) {
				columns, sums := p.fieldsToBytes(column), m.zeros(8)
				p.eachBlock(func() {
					upper, lower := m.load(p.fieldAt(rows, layout.Flux)), m.load(p.fieldAt(rows, layout.Flux+1))
					for j := range 4 {
						v := m.load(p.fieldAt(columns, layout.Flux+j))
						accumulate(sums[j], upper, v)
						accumulate(sums[4+j], lower, v)
					}
				})
				m.storeSums(sums[:4], out.Idx(column, 8))
				m.storeSums(sums[4:], out.Idx(column, 8).Offset(8*layout.Square))
			})
		})
	})
}

func (m *machine) adjoin() {
	m.routine("adjoin", func() {
		p := m.points()
		adjoints := p.offset("adjoints")
		m.countTo(p.terms, layout.AdjointRows, build.JL, func(row reg.Register) {
			matrix := matrixRow(row)
			p.eachBlock(func() {
				sums := m.zeros(layout.AdjointRows)
				column := func(j int) {
					v := m.load(p.field(layout.Flux + j))
					for i, sum := range sums {
						m.accumulateScalar(sum, v, matrix.Offset(8*(i*layout.Square+j)))
					}
				}
				column(0)
				p.eachTerm(0, func(k int) { column(k + 1) })
				for i, sum := range sums {
					build.VMOVUPD(sum, p.fieldAt(adjoints, i))
				}
			})
			build.ADDQ(operand.U32(m.bytes(layout.AdjointRows)), adjoints)
		})
	})
}

func (m *machine) sumImage() {
	m.routine("sumImage", func() {
		p := m.points()
		image, adjoints, sums := p.offset("image"), p.offset("adjoints"), m.zeros(4)
		start, invSigma, alpha, beta := p.parameter("start"), p.parameter("invSigma"), p.parameter("alpha"), p.parameter("beta")
		p.eachBlock(func() {
			series, slope := p.adjointSeries(m.load(p.fieldAt(image, layout.X)), adjoints)
			u, envelope := p.fieldAt(image, layout.U), p.fieldAt(image, layout.Envelope)
			series, slope = m.mul(series, envelope), m.mul(slope, envelope)
			moment := m.mul(series, u)
			build.VADDPD(series, sums[0], sums[0])
			build.VADDPD(moment, sums[1], sums[1])
			accumulate(sums[2], moment, u)
			// The floor only keeps a dark point from giving 0/0.
			tau := m.apply(build.VMAXPD, m.sub(m.load(p.field(layout.Time)), start), m.constant(0x1p-1000))
			inverse := m.apply(build.VDIVPD, m.load(m.constant(1)), tau)
			accumulate(sums[3], slope, alpha)
			accumulate(sums[3], m.mulSub(slope, beta, m.mul(moment, invSigma)), inverse)
		})
		m.storeSums(sums, address(p.pass.Field("sums").Index(0)))
	})
}

// adjointSeries sums the adjoints as a Chebyshev series. The slope of Tₖ is k Uₖ₋₁.
func (p *points) adjointSeries(x vector, adjoints reg.Register) (series, slope vector) {
	twoX := p.add(x, x)
	slope = p.load(p.fieldAt(adjoints, 1))
	series = p.mulAdd(slope, x, p.fieldAt(adjoints, 0))
	t := recurrence{twoX, p.load(p.constant(1)), x}
	u := recurrence{twoX, p.zeros(1)[0], p.load(p.constant(1))}
	p.eachTerm(2, func(k int) {
		adjoint := p.load(p.fieldAt(adjoints, k))
		accumulate(series, adjoint, t.next())
		accumulate(slope, p.mul(adjoint, p.constant(float64(k))), u.next())
	})
	return series, slope
}
