package freeform

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"unblend/fit/internal/prep"
)

var wide = Priors{
	Delay: [2]float64{0, 40}, Ratio: [2]float64{0.2, 5}, Start: [2]float64{-20, 10},
	B: [2]float64{2.6, 4.56}, Sigma: [2]float64{0.31, 0.61}, Flexibility: 1,
}

func observe(rng *rand.Rand) []prep.Band {
	bands := []prep.Band{{Name: "g", Wavelength: 4800}, {Name: "i", Wavelength: 7900}, {Name: "x"}}
	for j := range bands {
		b := &bands[j]
		for day := -10.0; day < 100; day += 2 + 3*rng.Float64() {
			b.Time, b.Err = append(b.Time, day), append(b.Err, 5)
			b.Flux = append(b.Flux, 100*math.Exp(-math.Pow(math.Log(max(day, 1e-3)/25)/0.55, 2)/2)+5*rng.NormFloat64())
		}
	}
	return bands
}

func scattered(m *Model, rng *rand.Rand) []float64 {
	x := make([]float64, m.Dim())
	for i := range x {
		x[i] = 0.4 * rng.NormFloat64()
	}
	return x
}

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, images := range []int{1, 2, 4} {
		m := whole(observe(rng), wide, images)
		grad, unused := make([]float64, m.Dim()), make([]float64, m.Dim())
		for range 5 {
			x := scattered(m, rng)
			m.LogDensity(x, grad)
			for i := range x {
				const step = 1e-4
				x[i] += step
				above := m.LogDensity(x, unused)
				x[i] -= 2 * step
				want := (above - m.LogDensity(x, unused)) / (2 * step)
				x[i] += step
				if math.Abs(grad[i]-want) > 1e-3*(1+math.Abs(want)) {
					t.Errorf("%d images, coordinate %d: gradient %g, want %g", images, i, grad[i], want)
				}
			}
		}
	}
}

// With the coefficients integrated out, the fluxes of all bands are one Gaussian whose covariance can be written down.
func TestIntegrationMatchesTheFullCovariance(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	bands := observe(rng)
	m := whole(bands, wide, 2)
	m.transform(scattered(m, rng))
	m.placeImages()
	trust, stiffness := m.weights()
	chi2, lnDet := m.solve(m.envelopeOf)

	var rows, misses []float64 // each row holds a point's slopes in the factors, then in each band's deviates
	unknowns := factors + terms*len(bands)
	for j, points := range bands {
		b := &m.bands[j]
		peak, sigma := m.envelopeOf(j)
		for i, time := range points.Time {
			weight, row := 1/math.Hypot(points.Err[i]/b.height, peakFloor), make([]float64, unknowns)
			flux := func(x int) (sum float64) {
				for image := range 2 {
					sum += weight * m.shape.Ratio[image] * b.basis.Flux(peak, sigma, b.liftT[x][:terms], time-m.shape.Start[image])
				}
				return sum
			}
			for k := range factors {
				row[k] = flux(terms + k)
			}
			for k := range terms {
				row[factors+terms*j+k] = flux(k)
			}
			rows, misses = append(rows, row...), append(misses, weight*points.Flux[i]/b.height-flux(constant))
		}
	}
	n := len(misses)
	design, miss := mat.NewDense(n, unknowns, rows), mat.NewVecDense(n, misses)
	var covariance mat.Dense
	covariance.Mul(design, design.T())
	covariance.Scale(1/stiffness, &covariance)
	for i := range n {
		covariance.Set(i, i, covariance.At(i, i)+1/trust)
	}
	var solved mat.VecDense
	if err := solved.SolveVec(&covariance, miss); err != nil {
		t.Fatal(err)
	}
	want, _ := mat.LogDet(&covariance)
	lnDet -= float64(n)*math.Log(trust) + float64(unknowns)*math.Log(stiffness)
	if math.Abs(lnDet-want) > 1e-4 || math.Abs(chi2-mat.Dot(miss, &solved)) > 1e-4 {
		t.Errorf("χ² %g and log determinant %g, want %g and %g", chi2, lnDet, mat.Dot(miss, &solved), want)
	}
}

func TestClippedPointsHaveNoSay(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	bands := observe(rng)
	clipped := noneClipped(bands)
	clipped[0][9] = true
	before := New(bands, clipped, families()[0], wide, 2)
	bands[0].Flux[9] = 1e6
	x, grad := scattered(before, rng), make([]float64, before.Dim())
	if a, b := before.LogDensity(x, grad), New(bands, clipped, families()[0], wide, 2).LogDensity(x, grad); a != b {
		t.Errorf("density went from %g to %g", a, b)
	}
}

func TestValuesPutImagesInOrder(t *testing.T) {
	m := whole(observe(rand.New(rand.NewPCG(4, 4))), wide, 4)
	values := make([]float64, len(m.Names()))
	m.Values(m.Guesses([]float64{30, 10, 20}, []float64{3, 1, 2})[0], values)
	if !slices.EqualFunc(values[:6], []float64{10, 1, 20, 2, 30, 3}, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
		t.Errorf("got %v", values[:6])
	}
}

func TestDrawnCurvesScatterAboutTheMeanOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	m := whole(observe(rng), wide, 1)
	values := make([]float64, len(m.Names()))
	m.Values(summits(m, m.Guesses(nil, nil))[0].X, values)
	var fluxes []float64
	for range 400 {
		fluxes = append(fluxes, m.Images(values, 1, []float64{25}, rng)[0][0])
	}
	mean, sd := stat.MeanStdDev(fluxes, nil)
	if centre := m.Images(values, 1, []float64{25}, nil)[0][0]; math.Abs(mean-centre) > sd/5 || sd < 1 || math.Abs(centre-100) > 15 {
		t.Errorf("curves are %.1f ± %.1f about %.1f", mean, sd, centre)
	}
}

func TestDensityDoesNotAllocate(t *testing.T) {
	m := whole(observe(rand.New(rand.NewPCG(6, 6))), wide, 2)
	x, grad := m.Guesses([]float64{12}, []float64{1})[0], make([]float64, m.Dim())
	if n := testing.AllocsPerRun(10, func() { m.LogDensity(x, grad) }); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

func whole(bands []prep.Band, p Priors, images int) *Model {
	return New(bands, noneClipped(bands), families()[0], p, images)
}

// Far from its peak a wide series explodes, and rounding must not turn that into a perfect fit.
func TestChiSquaredIsNeverNegative(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	bands, p := observe(rng), wide
	p.Start, p.B, p.Sigma = [2]float64{-60, 20}, [2]float64{1.5, 6}, [2]float64{0.2, 1.3}
	for _, family := range families() {
		m := New(bands, noneClipped(bands), family, p, 2)
		for range 500 {
			x := scattered(m, rng)
			floats.Scale(5, x)
			m.transform(x)
			m.placeImages()
			if chi2, _ := m.solve(m.envelopeOf); chi2 < 0 {
				t.Fatalf("%s: χ² is %g at %v", family.Name, chi2, m.value)
			}
		}
	}
}

func TestMoreBandsAddNoCoordinates(t *testing.T) {
	bands := observe(rand.New(rand.NewPCG(9, 9)))
	if few, many := whole(bands[:1], wide, 1), whole(slices.Repeat(bands, 8), wide, 1); few.Dim() != shapeCoordinates || many.Dim() != few.Dim() {
		t.Errorf("%d and %d coordinates", few.Dim(), many.Dim())
	}
}
