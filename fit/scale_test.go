package fit_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"syscall"
	"testing"

	"unblend/data"
	"unblend/data/sed"
	"unblend/fit"
)

// evenDouble is a Type Ia and its copy 20 days later, with errors of 5% of the peak.
func evenDouble(points, bands int, seed uint64) *data.Lightcurve {
	const redshift, days = 0.2, 150
	noise := rand.New(rand.NewPCG(seed, 1))
	curve := &data.Lightcurve{ID: "double", Redshift: redshift}
	for j := range bands {
		filter := []string{"lsstg", "lsstr", "lssti", "lsstz", "lssty", "lsstu"}[j%6]
		passband, _ := sed.Passband(filter, 0)
		source := sed.Lightcurve(passband, redshift)
		_, peak := source.Peak()
		band := data.Band{Name: filter + strings.Repeat("'", j/6), Filter: filter, Wavelength: sed.Wavelength(filter)}
		for i := range points / bands {
			day := days * float64(i) / float64(points/bands)
			first, _ := source.At((day - 22) / (1 + redshift))
			second, _ := source.At((day - 42) / (1 + redshift))
			flux := first + 0.8*second + 0.05*peak*noise.NormFloat64()
			band.Points = append(band.Points, data.Point{MJD: 60000 + day, Flux: 1000 * flux, Err: 50 * peak})
		}
		curve.Bands = append(curve.Bands, band)
	}
	return curve
}

func processSeconds(b *testing.B) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

// BenchmarkScale times whole fits as the data grow.
func BenchmarkScale(b *testing.B) {
	for _, model := range []struct {
		name     string
		settings fit.Settings
	}{{"freeform", nil}, {"published", fit.Settings{"as-published": "true"}}, {"template", fit.Settings{"model": "template"}}} {
		if err := model.settings.Check(); err != nil {
			b.Fatal(err)
		}
		for _, size := range [][2]int{{200, 2}, {200, 3}, {200, 6}, {2000, 30}, {2000, 3}, {20000, 3}} {
			if model.name == "published" && size[1] > 6 {
				continue // it takes many minutes
			}
			b.Run(fmt.Sprintf("%s/points=%d/bands=%d", model.name, size[0], size[1]), func(b *testing.B) {
				b.ReportAllocs()
				seed, began, gradients := uint64(0), processSeconds(b), 0
				for b.Loop() {
					seed++ // a fit of the same points would reuse the last one's search
					result, err := fit.Fit(b.Context(), evenDouble(size[0], size[1], seed), model.settings, 1)
					if err != nil || result.Quality == nil {
						b.Fatalf("no fit: %v, %+v", err, result)
					}
					gradients += result.Quality.Gradients
				}
				b.ReportMetric((processSeconds(b)-began)/float64(b.N), "cpu-s/op")
				b.ReportMetric(float64(gradients)/float64(b.N), "gradients/op")
			})
		}
	}
}
