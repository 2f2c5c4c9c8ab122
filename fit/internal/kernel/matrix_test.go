package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestMatrixKernelsAgreeWithPlainSums(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range available() {
		for n := 1; n <= len(Row{}); n++ {
			rows, weights := make([]Row, 23), make([]float64, 23)
			var want, got Matrix
			var wantSum, gotSum Row
			for r := range rows {
				weights[r] = rng.NormFloat64()
				for i := range n {
					rows[r][i] = rng.NormFloat64()
					wantSum[i] += weights[r] * rows[r][i]
				}
				for i := range n {
					for j := range n {
						want[i][j] += rows[r][i] * rows[r][j]
					}
				}
			}
			p.addCross(&got, rows, rows, n)
			p.addRows(&gotSum, weights, rows)
			inverse, scaled, product := got, got, Matrix{}
			p.invert(&inverse, n)
			p.addCross(&product, inverse[:n], want[:n], n)
			p.addScaled(&scaled, 2, &got, n)
			p.sandwich(&scaled, &rows[0], n)
			for i := range n {
				for j := range n {
					miss := max(math.Abs(got[i][j]-want[i][j]), math.Abs(gotSum[i]-wantSum[i]), math.Abs(product[i][j]-identity[i][j]),
						math.Abs(scaled[i][j]-3*want[i][j]*rows[0][i]*rows[0][j]))
					if !(miss < 1e-9) {
						t.Fatalf("%s, size %d: entry %d,%d is off by %g", p.name, n, i, j, miss)
					}
				}
			}
		}
	}
}

func TestSplineKernelsAgreeWithPlainGo(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	random := func() (r Row) {
		for k := range r {
			r[k] = rng.NormFloat64()
		}
		return r
	}
	table, scales := []Piece{{random(), random(), random()}, {random(), random(), random()}}, random()
	for _, p := range available() {
		want, wantSums := []Row{random(), random(), random()}, random()
		wantSpots := []Spot{{Cell: 1, At: 0.3, Factor: 2}, {}, {At: 0.9, Factor: -1}}
		got, gotSums, gotSpots := slices.Clone(want), wantSums, slices.Clone(wantSpots)
		addSplinesGo(want, wantSpots, table, &scales)
		p.addSplines(got, gotSpots, table, &scales)
		dotSplinesGo(want, wantSpots, table, &scales, &wantSums)
		p.dotSplines(got, gotSpots, table, &scales, &gotSums)
		for i, s := range gotSpots {
			if !floats.EqualApprox(got[i][:], want[i][:], 1e-12) || !floats.EqualApprox(gotSums[:], wantSums[:], 1e-12) ||
				!floats.EqualApprox([]float64{s.Value, s.Slope}, []float64{wantSpots[i].Value, wantSpots[i].Slope}, 1e-12) {
				t.Errorf("%s: row %d differs", p.name, i)
			}
		}
	}
}

func TestClockKernelsAgreeWithPlainGo(t *testing.T) {
	c := &Clock{Zero: 20, Pace: 0.8, Bend: 22, Peak: 19, Quick: 0.1, Warp: 45, Cells: 28, Onset: 400, Decay: 0.03, Ln: 2}
	times, want := floats.Span(make([]float64, 2*Block), -20, 130), make([]Ages, 2)
	readGo(c, want, times)
	flat := func(a Ages) []float64 {
		return slices.Concat(a.Place[:], a.Rising[:], a.Ln[:], a.Phase[:], a.Hinge[:], a.LnSlope[:], a.Gain[:], a.Pace[:])
	}
	for _, p := range available() {
		got := make([]Ages, 2)
		if p.read(c, got, times); want[0].Rising[0] != 0 || !floats.EqualApprox(flat(got[0]), flat(want[0]), 1e-12) || !floats.EqualApprox(flat(got[1]), flat(want[1]), 1e-12) {
			t.Errorf("%s gives %v, want %v", p.name, got, want)
		}
	}
}
