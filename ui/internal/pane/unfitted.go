package pane

import (
	"cmp"
	"slices"
	"strings"

	"unblend/fit"
)

// unfittedApart sorts a resolved lens's points by filter and image before there is a result, with the curves of
// any run in progress. Points that hold several images count as the blend.
func unfittedApart(s *Subject, f *Fit) (filters []fit.Apart) {
	names, keys := s.Curve.Images(), []string{}
	for b, source := range s.Curve.Bands {
		if len(names) < 2 || !s.Plan.Bands[b].Used {
			continue
		}
		title, _, _ := strings.Cut(source.Name, " ")
		title = strings.TrimSuffix(title, "-"+source.Instrument)
		i := slices.Index(keys, cmp.Or(source.Filter, title))
		if i < 0 {
			i, keys, filters = len(keys), append(keys, cmp.Or(source.Filter, title)), append(filters, fit.Apart{Filter: title})
			for _, name := range names {
				filters[i].Images = append(filters[i].Images, fit.ImageCurve{Name: name})
			}
		}
		filter, points := &filters[i], s.Plan.Bands[b].Points
		if filter.Bands = append(filter.Bands, source.Name); len(source.Images) == 1 {
			image := &filter.Images[slices.Index(names, source.Images[0])]
			image.Points = append(image.Points, points...)
		} else {
			filter.Blend = append(filter.Blend, points...)
		}
		if model := f.curve(source.Name); model != nil && len(model.Images) == len(names) {
			addCurves(filter, model, source.Images)
		}
	}
	return filters
}

func addCurves(filter *fit.Apart, model *fit.BandCurve, seen []string) {
	if len(seen) != 1 {
		filter.Total = model.Total
	}
	for j := range filter.Images {
		if image := &filter.Images[j]; len(seen) == 0 || slices.Contains(seen, image.Name) {
			image.MJD, image.Flux = model.MJD, model.Images[j]
		}
	}
}
