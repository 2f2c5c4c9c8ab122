package figure

import (
	"slices"
	"testing"

	"unblend/data"
	"unblend/fit"
)

func TestResolvedImagesAreDrawnAsSeenAndShifted(t *testing.T) {
	curve, r := example(2, 2)
	r.Resolved = &fit.Resolved{Reference: "A", Images: []fit.ResolvedImage{{Name: "B"}}}
	c := &r.Curves[0]
	c.Apart = &fit.Apart{Filter: "g", Bands: []string{"g", "r"}, Images: []fit.ImageCurve{
		{Name: "A", Ratio: 1, MJD: c.MJD, Flux: c.Images[0], Points: []data.Point{{MJD: 59020, Flux: 200, Err: 4}}},
		{Name: "B", Delay: 400, Ratio: 0.5, MJD: c.MJD, Flux: c.Images[1], Points: []data.Point{{MJD: 59440, Flux: 100, Err: 4}}},
	}}
	p := page{bands: byFilter(bandsOf(curve, r), r.Apart())}
	if len(p.bands) != 2 || len(p.bands[0].pulls.mjd)+len(p.bands[0].outlierPulls.mjd) != 2*len(c.Residuals) {
		t.Fatalf("%d panels, with %d residuals", len(p.bands), len(p.bands[0].pulls.mjd))
	}
	if got, want := p.bands[1].apart[1].Points, []data.Point{{MJD: 59040, Flux: 200, Err: 8}}; !slices.Equal(got, want) {
		t.Errorf("B is shifted to %v, want %v", got, want)
	}
	if dates := p.shiftedDates(); dates.Low > 59020 || dates.High < 59040 || dates.High > 59050 {
		t.Errorf("the shifted dates run from %g to %g", dates.Low, dates.High)
	}
	if symbol := cornersOf(r)[0].delay.symbol; symbol != "Δt of B" || len(render(t, "svg", curve, r)) == 0 {
		t.Errorf("the delay is called %q", symbol)
	}
}
