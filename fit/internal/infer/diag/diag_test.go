package diag

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// autoregressive uses the Park-Miller generator, which R repeats exactly. A grain makes ties.
func autoregressive(chains, n int, memory, shift, grain float64) [][]float64 {
	seed, out := 1, make([][]float64, chains)
	for c := range out {
		v := 0.0
		for range n {
			seed = seed * 16807 % 2147483647
			v = float64(memory*v) + float64(seed)/2147483647 - 0.5
			draw := v + shift*float64(c)
			if grain > 0 {
				draw = math.Floor(draw / grain)
			}
			out[c] = append(out[c], draw)
		}
	}
	return out
}

// The expected values are those of rhat, ess_bulk and ess_tail in R's posterior package.
func TestAgreesWithPosterior(t *testing.T) {
	for _, c := range []struct {
		chains, n                              int
		memory, shift, grain, rHat, bulk, tail float64
	}{
		{4, 1000, 0, 0, 0, 1.00039445, 4009.49823, 3929.76444},
		{4, 1000, 0.9, 0, 0, 1.02013248, 206.514561, 418.506787},
		{4, 501, -0.6, 0, 0, 1.00012301, 6602.05999, 1622.65392},
		{4, 1000, 0.5, 0.4, 0, 1.73032038, 6.20182007, 32.2319794},
		{2, 400, 0.7, 0, 0.25, 1.01111084, 162.793137, 291.33888},
		{1, 99, 0.3, 0, 0, 0.993862716, 64.498654, 76.9332569},
		{4, 10, 0.3, 0, 0, 1.03945038, 20, 20},
	} {
		chains := autoregressive(c.chains, c.n, c.memory, c.shift, c.grain)
		s := Summarise(chains)
		got := []float64{s.RHat, s.BulkESS, s.TailESS}
		for i, want := range []float64{c.rHat, c.bulk, c.tail} {
			if !(math.Abs(got[i]/want-1) < 1e-7) {
				t.Errorf("%+v: got %v", c, got)
				break
			}
		}
	}
}

func TestUndefinedIsNaN(t *testing.T) {
	for name, chains := range map[string][][]float64{
		"no chains": nil,
		"no draws":  {{}, {1, 2, 3, 4, 5, 6}},
		"short":     {{1, 2, 3}},
		"constant":  {{1, 1, 1, 1, 1, 1}},
		"NaN":       {{1, 2, 3, math.NaN(), 5, 6}},
		"infinite":  {{1, 2, 3, math.Inf(1), 5, 6}},
	} {
		if s := Summarise(chains); !math.IsNaN(s.RHat) || !math.IsNaN(s.BulkESS) || !math.IsNaN(s.TailESS) {
			t.Errorf("%s: %+v", name, s)
		}
	}
}

func TestQuantile(t *testing.T) {
	for p, want := range map[float64]float64{-1: 1, 0: 1, 0.25: 1.5, 0.5: 2, 0.75: 4, 1: 6, 2: 6} {
		if got := Quantile([]float64{1, 2, 6}, p); got != want {
			t.Errorf("quantile %g = %g, want %g", p, got, want)
		}
	}
}

func TestSortsAnyChainsCutToTheShortest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		chains := rapid.SliceOfN(rapid.SliceOfN(rapid.Float64(), 1, 40), 1, 4).Draw(t, "chains")
		var want []float64
		for _, chain := range chains {
			want = append(want, chain[:shortest(chains)]...)
		}
		slices.Sort(want)
		if got := Summarise(chains).Sorted; !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func BenchmarkSummarise(b *testing.B) {
	chains := autoregressive(4, 1000, 0.5, 0, 0)
	for b.Loop() {
		Summarise(chains)
	}
}
