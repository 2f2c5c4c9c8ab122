package kernel

import (
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func eachPath(t *testing.T, test func(*testing.T, *path)) {
	for _, on := range available() {
		t.Run(on.name, func(t *testing.T) { test(t, on) })
	}
}

// results lists G, h and the gradient, each to be compared on its own scale.
func (p problem) results(on *path) [3][]float64 {
	b := p.band(on)
	p.run(b) // the second run must not see what the first left behind
	g, h, grad := p.run(b)
	out := [3][]float64{g, h}
	for _, v := range grad.parameters() {
		out[2] = append(out[2], *v)
	}
	return out
}

func (p problem) compare(t interface{ Fatalf(string, ...any) }, on *path) {
	got := p.results(on)
	for part, want := range p.results(portable) {
		scale := math.Sqrt(dot(want, want))
		for i := range want {
			if !(math.Abs(got[part][i]-want[i]) <= 1e-10*scale+1e-200) {
				t.Fatalf("part %d, entry %d: got %g, want %g", part, i, got[part][i], want[i])
			}
		}
	}
}

func drawProblem(t *rapid.T) problem {
	return randomProblem(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(0, 70).Draw(t, "points"),
		rapid.IntRange(2, MaxTerms).Draw(t, "terms"), rapid.IntRange(1, MaxImages).Draw(t, "images"))
}

func TestPathsAgreeOnRandomBands(t *testing.T) {
	eachPath(t, func(t *testing.T, on *path) {
		eachSize(t, func(t *testing.T, p problem) { p.compare(t, on) })
		rapid.Check(t, func(t *rapid.T) { drawProblem(t).compare(t, on) })
	})
}

func TestPathsAgreeOnExtremeBands(t *testing.T) {
	extremes := map[string]func(*problem){
		"point at the start": func(p *problem) { p.time[3] = p.shape.Start[0] },
		"point just after":   func(p *problem) { p.shape.Start[0], p.time[3], p.time[4] = 0, 1e-300, 5e-324 },
		"far points":         func(p *problem) { p.time[0], p.time[1], p.time[2] = 1e300, -1e300, math.Inf(1) },
		"image never starts": func(p *problem) { p.shape.Start[1] = 1e6 },
		"all dark":           func(p *problem) { p.shape.B = 500 },
		"undefined start":    func(p *problem) { p.shape.Start[1] = math.NaN() },
		"narrow":             func(p *problem) { p.shape.Sigma = 0.01 },
		"wide":               func(p *problem) { p.shape.Sigma = 15 },
		"no weight":          func(p *problem) { clear(p.weight[:20]) },
		"huge weight":        func(p *problem) { p.weight[5] = 1e60 },
		"no second image":    func(p *problem) { p.shape.Ratio[1] = 0 },
	}
	eachPath(t, func(t *testing.T, on *path) {
		for name, change := range extremes {
			t.Run(name, func(t *testing.T) {
				p := randomProblem(7, 37, 7, 2)
				change(&p)
				p.compare(t, on)
			})
		}
	})
}

func TestBandRecoversFromNaN(t *testing.T) {
	eachPath(t, func(t *testing.T, on *path) {
		p := randomProblem(8, 21, 5, 2)
		b, broken := p.band(on), p
		g, _, grad := p.run(b)
		broken.shape.Ratio[1], broken.shape.Sigma = math.NaN(), math.NaN()
		broken.run(b)
		if again, _, gradAgain := p.run(b); !slices.Equal(again, g) || gradAgain != grad {
			t.Errorf("got %v, want %v", gradAgain, grad)
		}
	})
}

func TestExpAndLog(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var x []float64
	for _, edge := range []float64{0, 1, -1, 708, -708, 709.7, 710, -745, -800, 5e-324, 0x1p-1022, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()} {
		for range 1001 {
			x = append(x, 1+r.NormFloat64()/100, 2*r.Float64(), 700*r.Float64())
		}
		for range 200 {
			x = append(x, -700*r.Float64())
		}
		for range 200 {
			x = append(x, math.Exp(1400*r.Float64()-700))
		}
		x = append(x, edge)
	}
	reference := func(v float64) float64 {
		if v < 0x1p-1022 {
			return math.Log(v*0x1p100) - 100*math.Ln2
		}
		return math.Log(v)
	}
	eachPath(t, func(t *testing.T, on *path) {
		exps, logs := make([]float64, len(x)), slices.Clone(x)
		on.exp(exps, x)
		on.log(logs, logs)
		for i, v := range x {
			if !sameToRounding(exps[i], math.Exp(v)) || !sameToRounding(logs[i], reference(v)) {
				t.Fatalf("at %g: exp %g, log %g", v, exps[i], logs[i])
			}
		}
	})
}

// sameToRounding allows a few units in the last place.
func sameToRounding(got, want float64) bool {
	return got == want || math.IsNaN(got) && math.IsNaN(want) || math.Abs(got/want-1) < 1e-15
}

func TestTriangleProducts(t *testing.T) {
	at := func(i, j int) float64 { return float64(3*i - j + 1) }
	eachPath(t, func(t *testing.T, on *path) {
		for n := 1; n < 40; n++ {
			l := NewTriangle(n, at)
			l.path = on
			v, got := make([]float64, Padded(n)), make([]float64, 2*Padded(n))
			for i := range n {
				v[i] = float64(i%7 - 2)
			}
			want := slices.Clone(got)
			for i := range n {
				for j := range i + 1 {
					want[i] += at(i, j) * v[j]
					want[len(v)+j] += at(i, j) * v[i]
				}
			}
			l.Mul(got, v)
			l.MulTransposed(got[len(v):], v)
			if !slices.Equal(got, want) {
				t.Fatalf("size %d: got %v, want %v", n, got, want)
			}
		}
	})
}

func TestForcingAPath(t *testing.T) {
	paths := []*path{{name: "avx2"}, portable}
	for forced, want := range map[string]*path{"": paths[0], "avx2": paths[0], "Go": portable} {
		if got, err := choose(paths, forced); got != want || err != nil {
			t.Errorf("%q gives %s, %v", forced, got.name, err)
		}
	}
	if got, err := choose(paths, "avx512"); got != paths[0] || err == nil || !strings.Contains(err.Error(), "avx2, go") {
		t.Errorf("a missing path gives %s, %v", got.name, err)
	}
}

// Short of registers, the generator would take some that only AVX-512 has, and tests on such a processor would pass.
func TestAVX2UsesOnlyItsOwnRegisters(t *testing.T) {
	source, err := os.ReadFile("avx2_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	if found := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+)\b|Requires:.*AVX512`).Find(source); found != nil {
		t.Errorf("found %s", found)
	}
}
