package freeform

import (
	"embed"
	"encoding/json"
	"io/fs"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kernel"
)

// The series has ten terms in the log of the time since onset, counted from the log-normal's peak.
// A band's shape therefore stretches with its time scale.
const terms = 10

// factors is how many ways of departing from the usual shape are common to all bands. Without them, a bump that every
// band shows would be unlikely once for each band, and a second image would explain it at the price of one.
const factors = 5

// joint is the size of a Gaussian over the factors and then the coefficients.
const joint = factors + terms

// Shape is what the curves of one family of transients are like, in the rest frame. Learn makes one.
type Shape struct {
	Name    string   `json:"name"`
	Sources []string `json:"sources,omitempty"` // credit for the data
	Objects []string `json:"objects"`           // those it was learned from
	Count   int      `json:"count"`             // of the objects offered; the families' prior odds are in proportion to it

	// Rarity is the log of how much rarer the largest factor on the scatter is than the smallest.
	Rarity float64 `json:"rarity"`
	// Envelope is over the log-normal's b and σ at the bluest wavelength, then at the reddest.
	Envelope Gaussian `json:"envelope"`
	// Series is over the factors, which are standard normal, and the Chebyshev coefficients of a curve that peaks near 1,
	// at each of the knots.
	Series []Gaussian `json:"series"`
}

// knots are rest-frame wavelengths in Å. A band beyond the ends counts as at them.
var knots = []float64{3200, 3900, 4600, 5400, 6300, 7800}

//go:embed shapes/*.json
var shapeFiles embed.FS

// families are the built-in shapes. A test checks that every file loads.
var families = sync.OnceValue(func() (all []*Shape) {
	names, _ := fs.Glob(shapeFiles, "shapes/*.json")
	for _, name := range names {
		text, _ := shapeFiles.ReadFile(name)
		if s := new(Shape); json.Unmarshal(text, s) == nil {
			all = append(all, s)
		}
	}
	return all
})

// usual gives the envelope's b and σ midway between the ends.
func (s *Shape) usual() (b, sigma float64) {
	m := s.Envelope.Mean
	return (m[0] + m[2]) / 2, (m[1] + m[3]) / 2
}

// seriesReach is how many σ from the peak the series' argument stays within ±1.
const seriesReach = 3.6

func basisFor(sigma float64) kernel.Basis {
	return kernel.Basis{Terms: terms, Beta: 1 / (seriesReach * sigma)}
}

// redness places a rest-frame wavelength between the ends of the knots, from 0 to 1. An unknown one is midway.
func redness(wavelength float64) float64 {
	if wavelength == 0 {
		return 0.5
	}
	return min(max(math.Log(wavelength/knots[0])/math.Log(knots[len(knots)-1]/knots[0]), 0), 1)
}

// knotShares spreads a band over the knots, by blur in the log of its wavelength. An unknown band could be at any.
func knotShares(wavelength, blur float64) []float64 {
	shares := slices.Repeat([]float64{1}, len(knots))
	for k, knot := range knots {
		if wavelength > 0 {
			away := math.Log(min(max(wavelength, knots[0]), knots[len(knots)-1])/knot) / blur
			shares[k] = math.Exp(-away * away / 2)
		}
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return shares
}

// seriesAt is the prior on the coefficients of a band with these shares of the knots.
func (s *Shape) seriesAt(shares []float64) Gaussian {
	var mixed moments
	for k, share := range shares {
		mixed.add(share, s.Series[k].Mean, s.Series[k].Covariance)
	}
	return mixed.gaussian()
}

// liftOf gives a band's map from x to its coefficients, and the transpose. It first scales their scatter by size,
// and adds a scatter in the height.
func liftOf(series Gaussian, size, heightScatter float64) (lift, transposed *kernel.Matrix) {
	root, mean := slices.Clone(series.Covariance), series.Mean[factors:]
	for i, v := range mean {
		floats.AddScaled(root[(factors+i)*joint+factors:][:terms], heightScatter*heightScatter/(size*size)*v, mean)
	}
	kernel.Cholesky(root, joint)
	lift, transposed = new(kernel.Matrix), new(kernel.Matrix)
	for i := range terms {
		row := root[(factors+i)*joint:]
		floats.ScaleTo(lift[i][:i+1], size, row[factors:][:i+1])
		floats.ScaleTo(lift[i][terms:constant], size, row[:factors])
		lift[i][constant] = mean[i]
	}
	lift[terms][constant] = 1
	for i, row := range lift {
		for j, v := range row {
			transposed[j][i] = v
		}
	}
	return lift, transposed
}
