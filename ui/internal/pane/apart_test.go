package pane

import (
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
