package pane

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"unblend/data"
	"unblend/fit"
	"unblend/themes"
)

// resolved is the made-up double, with its images seen apart on two nights.
func resolved() *Subject {
	s := madeUp()
	r := s.Fit().Result
	r.Resolved = &fit.Resolved{Reference: "A", Images: []fit.ResolvedImage{{Name: "B", Delay: r.Delays[0], Ratio: r.Ratios[0]}}}
	for i := range r.Curves {
		c := &r.Curves[i]
		c.Apart = &fit.Apart{Filter: c.Name, Bands: []string{c.Name}, Blend: s.Curve.Bands[i].Points, Total: c.Total}
		for j, flux := range c.Images {
			c.Apart.Images = append(c.Apart.Images, fit.ImageCurve{
				Name: []string{"A", "B"}[j], Delay: 24 * float64(j), Ratio: 1 - 0.2*float64(j), MJD: c.MJD, Flux: flux,
				Points: []data.Point{{MJD: c.MJD[28], Flux: flux[28], Err: 2}, {MJD: c.MJD[39], Flux: flux[39], Err: 2}},
			})
		}
	}
	return s
}

func shiftedView(a Area) string {
	return (&Lightcurve{layer: singleLayer}).View(a, resolved(), Emphasis{}, true)
}

func TestResolvedImagesFitAnySize(t *testing.T) {
	for _, layer := range []layer{modelLayer, singleLayer} {
		for width := 4; width < 90; width += 7 {
			for height := 3; height < 24; height += 2 {
				view := plain((&Lightcurve{layer: layer}).View(area(width, height, themes.Braille), resolved(), Emphasis{}, true))
				if lines := slices.Collect(strings.Lines(view)); len(lines) != height || slices.ContainsFunc(lines, func(l string) bool { return len([]rune(l)) != width+1 }) {
					t.Fatalf("at %d×%d:\n%s", width, height, view)
				}
			}
		}
	}
}

func TestResolvedPointsAreSortedBeforeAnyFit(t *testing.T) {
	s, point := &Subject{Curve: &data.Lightcurve{}, Plan: &fit.Plan{}}, []data.Point{{MJD: 1, Flux: 2, Err: 1}}
	for _, band := range []data.Band{
		{Name: "r", Filter: "r"}, {Name: "r-HST A", Filter: "r", Instrument: "HST", Images: []string{"A"}},
		{Name: "q B", Images: []string{"B"}}, {Name: "q A+B", Images: []string{"A", "B"}},
	} {
		s.Curve.Bands, s.Plan.Bands = append(s.Curve.Bands, band), append(s.Plan.Bands, fit.PlanBand{Name: band.Name, Used: true, Points: point})
	}
	var got []string
	for _, f := range unfittedApart(s, &Fit{}) {
		got = append(got, fmt.Sprint(f.Filter, " ", len(f.Blend), len(f.Images[0].Points), len(f.Images[1].Points)))
	}
	if want := []string{"r 1 1 0", "q 1 0 1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
