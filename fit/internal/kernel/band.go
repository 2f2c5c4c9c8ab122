// Package kernel holds the arithmetic that a fit spends its time in, with
// vector code for the processor at hand.
//
// One image's flux, a time τ after it starts, is a log-normal envelope times a Chebyshev series:
//
//	exp(-u²/2) Σ aₖ Tₖ(x),   u = (ln τ - b + σ²)/σ,   x = ατ + β ln τ + γ
//
// and zero before. A band's flux, the sum over images, is linear in the aₖ. With Φ the weighted
// design matrix and y the weighted fluxes, χ² = yᵀy - 2hᵀa + aᵀGa, where G = ΦᵀΦ and h = Φᵀy.
package kernel

import (
	"unsafe"

	"unblend/fit/internal/kernel/layout"
)

// The largest model that a Band takes.
const (
	MaxTerms  = layout.MaxTerms
	MaxImages = 4
)

// Basis sets the Chebyshev series: from 2 to MaxTerms terms, and their argument.
type Basis struct {
	Terms              int
	Alpha, Beta, Gamma float64
}

// Shape holds the parameters that the flux is not linear in, or a gradient in them.
type Shape struct {
	Start, Ratio [MaxImages]float64 // of each image, the first included
	B, Sigma     float64
}

// Flux is that of one image of ratio 1, a time tau after its start. It is for drawing, not for fitting.
func (s Basis) Flux(b, sigma float64, coefficients []float64, tau float64) float64 {
	if tau <= 0 {
		return 0
	}
	logTau := Log1(tau)
	u := (logTau - b + sigma*sigma) / sigma
	value, _ := chebyshev(coefficients[:s.Terms], s.Alpha*tau+s.Beta*logTau+s.Gamma)
	return Exp1(-u*u/2) * value
}

// matrix is scratch space for the products of flux and terms, or for their adjoints.
type matrix [layout.Square * layout.Square]float64

// Band is one band's points and the scratch space to fit them. It serves one goroutine.
type Band struct {
	path       *path
	basis      Basis
	images     int
	time, flux []float64
	sumSquares float64

	// Points are stored in blocks of path.lanes. A block holds a vector of each field in turn.
	data   []float64
	pass   pass
	shape  Shape
	matrix matrix
}

// pass holds the arguments of the loops over points. Offsets and strides count fields.
type pass struct {
	data           *float64
	blocks, stride int
	terms          int
	adjoints       int  // offset of the terms' adjoints
	image          int  // offset of this image's fields
	first          bool // the first image overwrites the terms, and the others add to them

	start, ratio       float64
	centre, invSigma   float64 // u = (ln τ - centre) invSigma
	alpha, beta, gamma float64

	// With e the envelope, P the series of the adjoints and D its slope in x: the sums over
	// points of eP, ePu, ePu² and e(D(α + β/τ) - Pu/στ).
	sums [4]float64
}

// NewBand prepares points for a model with that many images. A weight is 1/error, and may be zero.
// The band keeps time and flux, which must not change.
func NewBand(time, flux, weight []float64, basis Basis, images int) *Band {
	return newBand(chosen, time, flux, weight, basis, images)
}

func newBand(p *path, time, flux, weight []float64, basis Basis, images int) *Band {
	if basis.Terms < layout.MinTerms || basis.Terms > MaxTerms || images < 1 || images > MaxImages {
		panic("kernel: unsupported number of terms or images")
	}
	b := &Band{path: p, basis: basis, images: images, time: time, flux: flux}
	adjoints := layout.Terms + basis.Terms
	b.pass = pass{
		blocks: max(1, roundUp(len(time), p.lanes)/p.lanes), terms: basis.Terms, adjoints: adjoints,
		stride: adjoints + roundUp(basis.Terms, layout.AdjointRows) + images*layout.ImageFields,
		alpha:  basis.Alpha, beta: basis.Beta, gamma: basis.Gamma,
	}
	b.allocate()
	for i, t := range time {
		*b.field(i, layout.Time) = t
	}
	b.SetWeights(weight)
	return b
}

func (b *Band) allocate() {
	b.data = Aligned(b.pass.blocks * b.pass.stride * b.path.lanes)
	b.pass.data = &b.data[0]
}

func (b *Band) field(point, field int) *float64 {
	lanes := b.path.lanes
	return &b.data[(point/lanes*b.pass.stride+field)*lanes+point%lanes]
}

// Clone returns a band with the same points and weights, for another goroutine.
func (b *Band) Clone() *Band {
	c := *b
	c.allocate()
	copy(c.data, b.data)
	return &c
}

// SetWeights replaces the weights of this band, and not of its clones.
func (b *Band) SetWeights(weight []float64) {
	b.sumSquares = 0
	for i, f := range b.flux {
		y := f * weight[i]
		*b.field(i, layout.Weight), *b.field(i, layout.Flux) = weight[i], y
		b.sumSquares += y * y
	}
}

// SumSquares is yᵀy.
func (b *Band) SumSquares() float64 { return b.sumSquares }

// Forward fills G, in full and row by row, and h.
func (b *Band) Forward(s *Shape, g, h []float64) {
	b.shape = *s
	b.pass.centre, b.pass.invSigma = s.B-s.Sigma*s.Sigma, 1/s.Sigma
	for i := range b.images {
		b.selectImage(i)
		b.path.addImage(&b.pass)
	}
	b.path.gram(&b.pass, &b.matrix)
	n := b.basis.Terms
	for i := range n {
		row := b.matrix[(i+1)*layout.Square:][:i+2]
		h[i] = row[0]
		for j, v := range row[1:] {
			g[i*n+j], g[j*n+i] = v, v
		}
	}
}

// Backward turns the derivatives of some function in G and h into its gradient in the Shape of
// the last Forward. The entries of dG count as independent: for -aᵀGa/2, dG is -aaᵀ/2.
func (b *Band) Backward(dG, dh []float64, grad *Shape) {
	n := b.basis.Terms
	for i := range n {
		row := b.matrix[i*layout.Square:][:n+1]
		row[0] = dh[i]
		for j, v := range dG[i*n:][:n] {
			row[j+1] = v + dG[j*n+i]
		}
	}
	clear(b.matrix[n*layout.Square : roundUp(n, layout.AdjointRows)*layout.Square])
	b.path.adjoin(&b.pass, &b.matrix)
	*grad = Shape{}
	for i := range b.images {
		b.selectImage(i)
		b.path.sumImage(&b.pass)
		sums, ratio := &b.pass.sums, b.pass.ratio
		grad.Ratio[i] = sums[0]
		grad.Start[i] = -ratio * sums[3]
		grad.B += ratio * sums[1] * b.pass.invSigma
		grad.Sigma += ratio * (sums[2]*b.pass.invSigma - 2*sums[1])
	}
}

// Residuals writes each point's weighted residual, y - Φa, at the Shape of the last Forward.
func (b *Band) Residuals(coefficients, out []float64) {
	for i := range b.time {
		out[i] = *b.field(i, layout.Flux)
		for k, a := range coefficients[:b.basis.Terms] {
			out[i] -= a * *b.field(i, layout.Terms+k)
		}
	}
}

func (b *Band) selectImage(i int) {
	p := &b.pass
	p.start, p.ratio, p.first = b.shape.Start[i], b.shape.Ratio[i], i == 0
	p.image = p.stride - (b.images-i)*layout.ImageFields
}

// Aligned returns zeros that start on a cache line, where vector loads are fastest.
func Aligned(n int) []float64 {
	const line = 8
	s := make([]float64, n+line)
	skip := int(-uintptr(unsafe.Pointer(&s[0])) / 8 % line)
	return s[skip : skip+n : skip+n]
}

func roundUp(n, step int) int { return (n + step - 1) / step * step }
