package kernel

import (
	"math"

	"unblend/fit/internal/kernel/layout"
)

// Exp writes the exponential of each x. The two slices may be the same.
func Exp(out, x []float64) { chosen.exp(out[:len(x)], x) }

// exp leaves to scalar code the last few values, and any vector that holds an extreme one.
func (p *path) exp(out, x []float64) {
	for i := 0; i < len(x); {
		i += p.expVectors(out[i:], x[i:])
		for end := p.scalarRun(i, len(x)); i < end; i++ {
			out[i] = Exp1(x[i])
		}
	}
}

// log runs the loops' vector logarithm on its own, so that its accuracy can be tested.
func (p *path) log(out, x []float64) {
	for i := 0; i < len(x); {
		i += p.logVectors(out[i:], x[i:])
		for end := p.scalarRun(i, len(x)); i < end; i++ {
			out[i] = Log1(x[i])
		}
	}
}

// scalarRun says where to try vectors again.
func (p *path) scalarRun(from, length int) int {
	if p.lanes == 1 {
		return length
	}
	return min(from+p.lanes, length)
}

const (
	ln2Low    = math.Ln2 - layout.Ln2High
	tableBits = 7
	tableSize = 1 << tableBits
)

// Exp1 is a faster math.Exp, good to 2 units in the last place.
func Exp1(x float64) float64 {
	if math.Abs(x) <= layout.ExpLimit {
		return expNear(x)
	}
	return math.Exp(x)
}

// expNear splits x into a multiple of ln 2/tableSize, which it looks up, and a small rest.
func expNear(x float64) float64 {
	rounded := x*(tableSize/math.Ln2) + layout.RoundBias
	n, whole := math.Float64bits(rounded), rounded-layout.RoundBias
	r := x - whole*(layout.Ln2High/tableSize) - whole*(ln2Low/tableSize)
	power := math.Float64frombits(powersOfTwo[n%tableSize] + n>>tableBits<<52)
	r2 := r * r
	return power + power*(r+r2*(0.5+r*(1.0/6)+r2*(1.0/24+r*(1.0/120))))
}

// Log1 is a faster math.Log, good to 3 units in the last place. It rounds x to the
// nearest number with a short mantissa, which it looks up, and expands about that.
func Log1(x float64) float64 {
	if !(x >= 0x1p-1022 && x < 0x1p1023) {
		return logFar(x)
	}
	const drop = 52 - tableBits
	bits := math.Float64bits(x)
	near := (bits + 1<<(drop-1)) >> drop
	// Mantissas from 1.5 up count with the next power of two, so that nothing cancels near x = 1.
	exponent := int64(near+tableSize/2)>>tableBits - 1023
	entry := &logarithms[near%tableSize]
	r := (math.Float64frombits(bits-uint64(exponent)<<52) - entry.at) * entry.inverse
	r2 := r * r
	return float64(exponent)*math.Ln2 + entry.log +
		(r + r2*(-0.5+r*(1.0/3)+r2*(-0.25+r*0.2+r2*(-1.0/6+r*(1.0/7)))))
}

// logFar scales first: on amd64, math.Log is wrong for subnormal numbers.
func logFar(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Log(fraction) + float64(exponent)*math.Ln2
}

var (
	powersOfTwo [tableSize]uint64
	logarithms  [tableSize]struct{ at, inverse, log float64 }
)

func init() {
	for i := range tableSize {
		part := float64(i) / tableSize
		powersOfTwo[i] = math.Float64bits(math.Exp2(part))
		at := 1 + part
		if at >= 1.5 {
			at /= 2
		}
		logarithms[i].at, logarithms[i].inverse, logarithms[i].log = at, 1/at, math.Log(at)
	}
}
