package kernel

import (
	"unsafe"

	"unblend/fit/internal/kernel/layout"
)

// portable is the path in plain Go. With one lane, a block is one point's record.
var portable = &path{
	name: "go", lanes: 1,
	addImage: addImageGo, gram: gramGo, adjoin: adjoinGo, sumImage: sumImageGo,
}

func (p *pass) records() []float64 { return unsafe.Slice(p.data, p.blocks*p.stride) }

// addImageGo makes three short loops of one long one, so that the processor can overlap points.
func addImageGo(p *pass) {
	data := p.records()
	for at := 0; at < len(data); at += p.stride {
		var u, x, weight float64
		if tau := data[at+layout.Time] - p.start; tau > 0 {
			logTau := Log1(tau)
			if v := (logTau - p.centre) * p.invSigma; v*v < layout.EnvelopeCut {
				u, x, weight = v, p.alpha*tau+p.beta*logTau+p.gamma, data[at+layout.Weight]
			}
		}
		image := (*[layout.ImageFields]float64)(data[at+p.image:])
		image[layout.U], image[layout.X], image[layout.Envelope] = u, x, weight
	}
	for at := p.image; at < len(data); at += p.stride {
		if image := (*[layout.ImageFields]float64)(data[at:]); image[layout.Envelope] != 0 {
			image[layout.Envelope] *= expNear(-0.5 * image[layout.U] * image[layout.U])
		}
	}
	for at := 0; at < len(data); at += p.stride {
		image, terms := (*[layout.ImageFields]float64)(data[at+p.image:]), data[at+layout.Terms:][:p.terms]
		term, twoX := p.ratio*image[layout.Envelope], 2*image[layout.X]
		before := term * image[layout.X]
		if p.first {
			for k := range terms {
				terms[k], term, before = term, twoX*term-before, term
			}
		} else if term != 0 {
			for k := range terms {
				terms[k], term, before = terms[k]+term, twoX*term-before, term
			}
		}
	}
}

// gramGo fills the lower triangle in tiles of 3 by 3. A tile may run on into other fields; those entries go unread.
func gramGo(p *pass, out *matrix) {
	for row := 0; row <= p.terms; row += 3 {
		for column := 0; column <= row; column += 3 {
			gramTile(p.records(), p.stride, row, column, out[row*layout.Square+column:])
		}
	}
}

func gramTile(data []float64, stride, row, column int, out []float64) {
	var s00, s01, s02, s10, s11, s12, s20, s21, s22 float64
	for at := layout.Flux; at < len(data); at += stride {
		r, c := (*[3]float64)(data[at+row:]), (*[3]float64)(data[at+column:])
		s00, s01, s02 = s00+r[0]*c[0], s01+r[0]*c[1], s02+r[0]*c[2]
		s10, s11, s12 = s10+r[1]*c[0], s11+r[1]*c[1], s12+r[1]*c[2]
		s20, s21, s22 = s20+r[2]*c[0], s21+r[2]*c[1], s22+r[2]*c[2]
	}
	out[0], out[1], out[2] = s00, s01, s02
	out[layout.Square], out[layout.Square+1], out[layout.Square+2] = s10, s11, s12
	out[2*layout.Square], out[2*layout.Square+1], out[2*layout.Square+2] = s20, s21, s22
}

// adjoinGo multiplies each point's flux and terms by the matrix, three rows at a time.
func adjoinGo(p *pass, matrix *matrix) {
	data, n := p.records(), p.terms+1
	for k := 0; k < p.terms; k += 3 {
		m0, m1, m2 := matrix[k*layout.Square:][:n], matrix[(k+1)*layout.Square:][:n], matrix[(k+2)*layout.Square:][:n]
		for at := 0; at < len(data); at += p.stride {
			var s0, s1, s2 float64
			for j, v := range data[at+layout.Flux:][:n] {
				s0, s1, s2 = s0+m0[j]*v, s1+m1[j]*v, s2+m2[j]*v
			}
			out := (*[3]float64)(data[at+p.adjoints+k:])
			out[0], out[1], out[2] = s0, s1, s2
		}
	}
}

func sumImageGo(p *pass) {
	data := p.records()
	var s0, s1, s2, s3 float64
	for at := 0; at < len(data); at += p.stride {
		image := (*[layout.ImageFields]float64)(data[at+p.image:])
		u, e := image[layout.U], image[layout.Envelope]
		if e == 0 {
			continue
		}
		value, slope := chebyshev(data[at+p.adjoints:][:p.terms], image[layout.X])
		value, slope = e*value, e*slope
		s0, s1, s2 = s0+value, s1+value*u, s2+value*u*u
		s3 += slope*p.alpha + (slope*p.beta-value*u*p.invSigma)/(data[at+layout.Time]-p.start)
	}
	p.sums = [4]float64{s0, s1, s2, s3}
}

// chebyshev sums a series and its derivative by Clenshaw's recurrence; d is half the derivative of b.
func chebyshev(coefficients []float64, x float64) (value, slope float64) {
	var b1, b2, d1, d2 float64
	for k := len(coefficients) - 1; k > 0; k-- {
		d1, d2 = b1-d2+2*x*d1, d1
		b1, b2 = coefficients[k]-b2+2*x*b1, b1
	}
	return coefficients[0] - b2 + x*b1, b1 + 2*(x*d1-d2)
}
