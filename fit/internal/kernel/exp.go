package kernel

import "math"

// Exp writes the exponential of each x. The two slices may be the same.
func Exp(out, x []float64) { chosen.exp(out[:len(x)], x) }

// Log writes the natural logarithm of each x. The two slices may be the same.
func Log(out, x []float64) { chosen.log(out[:len(x)], x) }

func expGo(out, x []float64) {
	for i, v := range x {
		out[i] = Exp1(v)
	}
}

func logGo(out, x []float64) {
	for i, v := range x {
		out[i] = Log1(v)
	}
}

const (
	expLimit  = 708             // within it, the result is a normal number
	roundBias = 0x1.8p52        // adding it rounds to an integer, which is left in the low bits
	ln2High   = 0x1.62e42fefp-1 // short enough that its multiples are exact
	ln2Low    = math.Ln2 - ln2High
	tableBits = 7
	tableSize = 1 << tableBits
)

// Exp1 is a faster math.Exp, good to 2 units in the last place.
func Exp1(x float64) float64 {
	if math.Abs(x) <= expLimit {
		return expNear(x)
	}
	return math.Exp(x)
}

// expNear splits x into a multiple of ln 2/tableSize, which it looks up, and a small rest.
func expNear(x float64) float64 {
	rounded := x*(tableSize/math.Ln2) + roundBias
	n, whole := math.Float64bits(rounded), rounded-roundBias
	r := x - whole*(ln2High/tableSize) - whole*(ln2Low/tableSize)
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
