package freeform

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"unblend/data"
	"unblend/fit/internal/kernel"
)

func TestEveryBuiltInShapeLoads(t *testing.T) {
	files, _ := shapeFiles.ReadDir("shapes")
	if len(files) == 0 || len(families()) != len(files) {
		t.Fatalf("%d families from %d files", len(families()), len(files))
	}
	for _, s := range families() {
		if len(s.Sources) == 0 || len(s.Objects) < leastObjects || len(s.Series) != len(knots) {
			t.Errorf("%s has %d sources, %d objects and %d knots", s.Name, len(s.Sources), len(s.Objects), len(s.Series))
		}
		for k, series := range s.Series {
			if len(series.Mean) != joint || !kernel.Cholesky(slices.Clone(series.Covariance), joint) {
				t.Errorf("%s is no Gaussian at knot %d", s.Name, k)
			}
		}
	}
}

func TestLearnRecoversAFamilyInTheRestFrame(t *testing.T) {
	const b, sigma = 3.3, 0.5
	rng := rand.New(rand.NewPCG(7, 7))
	var curves []*data.Lightcurve
	for n := range leastObjects {
		curve := &data.Lightcurve{ID: fmt.Sprint(n), Redshift: 0.05 + 0.1*float64(n)}
		band := data.Band{Name: "r", Wavelength: 5000 * (1 + curve.Redshift)}
		for day := -10.0; day < 80; day += 3 {
			flux := bell(math.Log(max(day, 1e-3))-b+sigma*sigma, sigma) + 0.02*rng.NormFloat64()
			band.Points = append(band.Points, data.Point{MJD: 60000 + day*(1+curve.Redshift), Flux: flux, Err: 0.02})
		}
		curve.Bands = []data.Band{band}
		curves = append(curves, curve)
	}
	if _, err := Learn(t.Context(), curves[1:]); err == nil {
		t.Error("learned from too few objects")
	}
	shape, err := Learn(t.Context(), curves)
	if err != nil {
		t.Fatal(err)
	}
	// The onset trades against b and σ, so it is the width of the peak that the data fix.
	gotB, gotSigma := shape.usual()
	if got, want := gotSigma*math.Exp(gotB-gotSigma*gotSigma), sigma*math.Exp(b-sigma*sigma); math.Abs(got/want-1) > 0.1 {
		t.Errorf("the peak is %.1f d wide, want %.1f", got, want)
	}
}

func bell(x, width float64) float64 { return math.Exp(-x * x / (2 * width * width)) }
