package template

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"pgregory.net/rapid"

	"unblend/data/sed"
	"unblend/fit/internal/infer/hmc"
)

func usualPriors(z float64) Priors {
	return Priors{Redshift: z, Delay: [2]float64{0, 60}, Ratio: [2]float64{0.1, 10}, Microlensing: 0.02}
}

// blendOf observes images of equal flux, at a redshift of 0.2, every so many days.
func blendOf(delays []float64, noise, cadence float64, filters ...string) []Band {
	const z = 0.2
	rng := rand.New(rand.NewPCG(1, 2))
	var bands []Band
	for _, filter := range filters {
		b := Band{}
		b.Passband, _ = sed.Passband(filter, 0)
		curve := sed.Lightcurve(b.Passband, z)
		for t := -32.3; t < 90; t += cadence {
			flux := noise * rng.NormFloat64()
			for _, delay := range delays {
				f, _ := curve.At((t - delay) / (1 + z))
				flux += f
			}
			b.Time, b.Flux, b.Err = append(b.Time, t), append(b.Flux, flux), append(b.Err, noise)
		}
		bands = append(bands, b)
	}
	return bands
}

func compare(t testing.TB, bands []Band, priors Priors, opts Options) Comparison {
	t.Helper()
	c, err := Compare(context.Background(), bands, priors, opts)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// checkGradient allows for the kinks between the cells of the tables: the slope must match that on one side.
func checkGradient(t interface{ Fatalf(string, ...any) }, target hmc.Target, x []float64) {
	const step = 1e-7
	grad, spare := make([]float64, len(x)), make([]float64, len(x))
	here := target.LogDensity(x, grad)
	for i, was := range x {
		miss := math.Inf(1)
		for _, h := range []float64{step, -step} {
			x[i] = was + h
			miss = min(miss, math.Abs((target.LogDensity(x, spare)-here)/h-grad[i]))
		}
		if x[i] = was; !(miss < 2e-3*(1+math.Abs(grad[i]))) {
			t.Fatalf("%s: slope %g is off by %g", target.Names()[i], grad[i], miss)
		}
	}
}

func TestGradientsAndCoordinates(t *testing.T) {
	bands := blendOf([]float64{0, 14}, 0.05, 4, "ztfg", "ztfr", "ztfi")
	rapid.Check(t, func(t *rapid.T) {
		priors := usualPriors(rapid.SampledFrom([]float64{0, 0.2}).Draw(t, "z"))
		priors.Microlensing = rapid.SampledFrom([]float64{0, 0.1}).Draw(t, "microlensing")
		priors.FlatRatio = rapid.Bool().Draw(t, "flat")
		m := newModel(bands, priors, rapid.SampledFrom([]int{1, 2, 4}).Draw(t, "images"))
		x := rapid.SliceOfN(rapid.Float64Range(-0.6, 0.6), m.Dim(), m.Dim()).Draw(t, "x")
		x[m.layout.time] *= 50
		m.findOutliers(x)
		checkGradient(t, m, x)

		values := make([]float64, m.Dim())
		m.Values(x, values)
		if back := m.coordinates(values); !floats.EqualApprox(back, x, 1e-8) {
			t.Fatalf("%v came back as %v", x, back)
		}
	})
}

func TestTheTailHasNoStep(t *testing.T) {
	shape := *shapeOf(blendOf(nil, 1, 50, "ztfr")[0].Passband, 0.2)
	var before spot
	before.locate(100, &params{}, shape)
	for age := 100.1; age < 400; age += 0.1 {
		var s spot
		if !s.locate(age, &params{}, shape) || math.Abs(s.here.flux/before.here.flux-1) > 0.02 {
			t.Fatalf("the flux goes from %g to %g at %.1f d", before.here.flux, s.here.flux, age)
		}
		before = s
	}
}

// The reference is the Gaussian density of all points together, with covariance 1/β + ΦP⁻¹Φᵀ.
func TestLinearTermsAreIntegratedExactly(t *testing.T) {
	m := newModel(blendOf([]float64{0, 14}, 0.05, 5, "ztfr"), usualPriors(0.2), 2)
	var p params
	m.decode(m.start([]float64{12}, []float64{0.8}, 0, math.Log1p(0.2), 0.2), &p)
	b := m.bands[0]
	got, n := m.fitBand(b, &p), len(b.y)

	covariance := mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i + 1 {
			sum := 0.0
			if i == j {
				sum = 1 / b.beta
			}
			for k := range b.columns {
				sum += b.design[i][k] * b.design[j][k] / b.precision[k]
			}
			covariance.SetSym(i, j, sum)
		}
	}
	joint, _ := distmv.NewNormal(make([]float64, n), covariance, nil)
	if want := joint.LogProb(b.y) + float64(n)/2*math.Log(2*math.Pi); math.Abs(got-want) > 1e-6 {
		t.Errorf("log likelihood %g, want %g", got, want)
	}
}

// bruteForce averages the likelihood over draws from the priors, which it makes on its own from their definitions.
// It therefore checks the normalisation of the priors and their Jacobians as well as the integration.
func bruteForce(m *Model, n int) (lnEvidence, err float64) {
	rng := rand.New(rand.NewPCG(3, 4))
	logs := make([]float64, n)
	for i := range logs {
		p := params{dilation: math.Log1p(m.priors.Redshift), share: [maxImages]float64{1}}
		for j := 1; j < m.images; j++ {
			five := []float64{rng.Float64(), rng.Float64(), rng.Float64(), rng.Float64(), rng.Float64()}
			floats.Argsort(five, make([]int, 5)) // the median of five is Beta(3, 3)
			p.delay[j], p.share[j] = m.priors.Delay[1]*rng.Float64(), m.priors.Ratio[0]*math.Exp(five[2]*m.ratioSpan())
		}
		floats.Argsort(p.delay[:m.images], make([]int, m.images))
		floats.Scale(1/floats.Sum(p.share[:]), p.share[:])
		const reach = 12 // the data leave nothing beyond this many days
		time := reach * (2*rng.Float64() - 1)
		p.peak = m.centre + time - floats.Dot(p.share[:], p.delay[:])
		if p.slow = stretchMean + stretchAbove*math.Abs(rng.NormFloat64()); rng.Float64() < stretchBelow/(stretchBelow+stretchAbove) {
			p.slow = stretchMean - stretchBelow*math.Abs(rng.NormFloat64())
		}
		p.lnScale, p.rise = p.slow+p.dilation, math.Expm1(riseMean+riseSlope*p.slow+riseSpread*rng.NormFloat64())
		p.rough, p.noise = roughSpread*rng.NormFloat64(), errorMean+errorSpread*rng.NormFloat64()
		p.lensing = math.Log(m.priors.Microlensing) + lensingSpread*rng.NormFloat64()
		early, late := m.unseen(&p)
		logs[i] = m.likelihood(&p) + normal(time, peakSpread) + math.Log(2*reach) - (early*early+late*late)/2
	}
	total := floats.LogSumExp(logs)
	floats.Scale(2, logs)
	return total - math.Log(float64(n)), math.Sqrt(math.Exp(floats.LogSumExp(logs) - 2*total))
}

func TestEvidenceMatchesBruteForce(t *testing.T) {
	draws := 150_000
	if testing.Short() {
		draws = 10_000
	}
	priors := usualPriors(0.2)
	priors.Delay[1] = 40
	for _, f := range compare(t, blendOf([]float64{0, 14}, 0.2, 8, "ztfg", "ztfr"), priors, Options{Seed: 1}) {
		want, err := bruteForce(f.Model, draws)
		t.Logf("%d images: %.2f ± %.2f, by brute force %.2f ± %.2f", f.Model.images, f.LnEvidence, f.Error, want, err)
		if math.Abs(f.LnEvidence-want) > 3*math.Hypot(f.Error, err) || f.Error > 0.2 {
			t.Errorf("%d images: the two disagree", f.Model.images)
		}
	}
}

func TestNumericalErrorMatchesTheScatterOverSeeds(t *testing.T) {
	const seeds = 24
	bands := blendOf([]float64{0, 10}, 0.06, 5, "ztfg", "ztfr")
	var sum, squares, claimed float64
	for seed := range uint64(seeds) {
		c := compare(t, bands, usualPriors(0.2), Options{Images: 2, Quick: true, Seed: seed})
		lnB, err := c.LnBayes(c[1])
		sum, squares, claimed = sum+lnB/seeds, squares+lnB*lnB/seeds, claimed+err*err/seeds
	}
	if ratio := math.Sqrt((squares - sum*sum) / claimed); ratio < 0.5 || ratio > 1.6 {
		t.Errorf("the scatter is %.2f times the stated error", ratio)
	}
}

func TestOutliersMakeNoImage(t *testing.T) {
	for _, microlensing := range []float64{0, 0.02} {
		bands, priors := blendOf([]float64{0}, 0.03, 3, "ztfg", "ztfr"), usualPriors(0.2)
		priors.Microlensing = microlensing
		bands[0].Flux[20] += 0.5
		bands[1].Flux[21] += 0.5
		c := compare(t, bands, priors, Options{Images: 2})
		marks := c[0].Model.Outliers()
		if lnB, _ := c.LnBayes(c[1]); lnB > 0 || !marks[0][20] || !marks[1][21] || marks[0][19] || marks[0][21] {
			t.Errorf("microlensing %g: ln B %.1f, outliers %v", microlensing, lnB, marks)
		}
	}
}

func BenchmarkGradient(b *testing.B) {
	bands := blendOf([]float64{0, 14}, 0.05, 1.8, "ztfg", "ztfr", "ztfi")
	for name, z := range map[string]float64{"known redshift": 0.2, "unknown redshift": 0} {
		b.Run(name, func(b *testing.B) {
			m := newModel(bands, usualPriors(z), 2)
			x, grad := m.start([]float64{14}, []float64{1}, 0, math.Log1p(0.2), 0), make([]float64, m.Dim())
			for b.Loop() {
				m.LogDensity(x, grad)
			}
		})
	}
}
