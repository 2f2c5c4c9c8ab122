package fit

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"unblend/data"
)

func TestScreeningSurvivesAnyLightcurve(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	rapid.Check(t, func(r *rapid.T) {
		curve := &data.Lightcurve{ID: "odd", Redshift: rapid.SampledFrom([]float64{0, 1e-4, 0.3, 2.49, 6}).Draw(r, "z")}
		curve.Facts = data.Facts{ZeroPointKnown: rapid.Bool().Draw(r, "zero point"), RedshiftErr: rapid.SampledFrom([]float64{0, 0.5}).Draw(r, "z_err")}
		unit, pace := math.Pow10(rapid.IntRange(-20, 20).Draw(r, "unit")), rapid.SampledFrom([]float64{0.1, 3, 40}).Draw(r, "pace")
		for j := range rapid.IntRange(1, 3).Draw(r, "bands") {
			band, mjd := data.Band{Name: "gri"[j : j+1], Wavelength: rapid.SampledFrom([]float64{0, 300, 5000, 1e5}).Draw(r, "wavelength")}, 60000.0
			for _, flux := range rapid.SliceOfN(rapid.Float64Range(-10, 1000), 0, 10).Draw(r, "fluxes") {
				mjd += pace
				band.Points = append(band.Points, data.Point{MJD: mjd, Flux: unit * flux, Err: unit})
			}
			band.Limits = []data.Limit{{MJD: 59995, Flux: unit * rapid.Float64Range(0, 50).Draw(r, "limit")}}
			curve.Bands = append(curve.Bands, band)
		}
		s := rapid.SampledFrom([]Settings{
			nil, {"images": "1"}, {"images": "4"}, {"prior.delay": "500:501"}, {"prior.ratio": "0:0.001"}, {"microlensing": "0"},
			{"kind": "II,AGN"}, {"kind": "other"}, {"redshift.of": "source"}, {"redshift.of": "lens"}, {"impostor": "ignore"},
		}).Draw(r, "settings")
		result, err := Screen(t.Context(), curve, s)
		if err != nil {
			r.Fatal(err)
		}
		if l := encodable(t, result, nil).Lensing; l != nil && !(l.Probability >= 0 && l.Probability <= 1 && l.Reason != "") {
			r.Fatalf("%+v", l)
		}
	})
}
