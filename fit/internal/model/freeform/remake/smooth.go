package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"unblend/data"
)

// smoothPeaks simulates single peaks with no kind in mind: a Gaussian rise, then a Gaussian, exponential or power-law
// decline, on any time scale and alike in every band.
func smoothPeaks() (curves []*data.Lightcurve) {
	const objects, visits, noise = 60, 60, 0.03
	rng := rand.New(rand.NewPCG(1, 1))
	logFlat := func(low, high float64) float64 { return low * math.Pow(high/low, rng.Float64()) }
	for n := range objects {
		rise, slower := logFlat(5, 35), logFlat(0.8, 2.5)
		decline := []func(x float64) float64{
			func(x float64) float64 { return math.Exp(-x * x / 2) },
			func(x float64) float64 { return math.Exp(-x / 1.5) },
			func(x float64) float64 { return math.Pow(1+x/2, -5.0/3) },
		}[n%3]
		curve := &data.Lightcurve{ID: fmt.Sprintf("peak%02d", n), Redshift: 0.05}
		for j := range 2 {
			band := data.Band{Name: fmt.Sprint("band", j), Wavelength: 3300 * math.Pow(2.5, (float64(j)+rng.Float64())/2)}
			for i := range visits {
				x := -4 + (4+5*slower)*(float64(i)+rng.Float64())/visits
				flux := math.Exp(-x * x / 2)
				if x > 0 {
					flux = decline(x / slower)
				}
				band.Points = append(band.Points, data.Point{MJD: 60000 + x*rise, Flux: flux + noise*rng.NormFloat64(), Err: noise})
			}
			curve.Bands = append(curve.Bands, band)
		}
		curves = append(curves, curve)
	}
	return curves
}
