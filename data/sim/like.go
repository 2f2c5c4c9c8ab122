package sim

import (
	"math"
	"slices"

	"unblend/data"
	"unblend/data/sed"
)

func observedBands(curve *data.Lightcurve) []data.Band {
	return slices.DeleteFunc(slices.Clone(curve.Bands), func(band data.Band) bool { return len(band.Points) == 0 })
}

// viewsOf takes a band of unknown wavelength to be r.
func viewsOf(s *source, bands []data.Band) []view {
	views := make([]view, len(bands))
	for i, band := range bands {
		passband, known := sed.Passband(band.Filter, band.Wavelength)
		if !known {
			passband, _ = sed.Passband("r", 0)
		}
		views[i] = s.through(passband)
	}
	return views
}

// eventDate finds the supernova among what may be years of baseline, by trying a plain one at the observed dates.
func eventDate(bands []data.Band) float64 {
	const triesPerBand = 200
	views := viewsOf(&source{redshift: 0.2, stretch: 1, images: []image{{ratio: 1}}}, bands)
	var dates []float64
	for _, band := range bands {
		for i := 0; i < len(band.Points); i += 1 + len(band.Points)/triesPerBand {
			dates = append(dates, band.Points[i].MJD)
		}
	}
	return bestDate(views, bands, dates)
}

// place lays a source over the observed event: it returns the date of first maximum, and each band's amplitude.
func place(views []view, bands []data.Band, event float64) (date float64, amplitudes []float64) {
	const steps = 60
	images, rise := views[0].images, views[0].rise()
	from, to := event-images[len(images)-1].delay-rise, event+rise
	dates := make([]float64, steps+1)
	for i := range dates {
		dates[i] = from + (to-from)*float64(i)/steps
	}
	date = bestDate(views, bands, dates)
	for i, band := range bands {
		amplitude, _ := match(views[i], band.Points, date)
		amplitudes = append(amplitudes, amplitude)
	}
	return date, amplitudes
}

func bestDate(views []view, bands []data.Band, dates []float64) float64 {
	best, most := dates[0], 0.0
	for _, date := range dates {
		total := 0.0
		for i, band := range bands {
			_, gain := match(views[i], band.Points, date)
			total += gain
		}
		if total > most {
			best, most = date, total
		}
	}
	return best
}

// match returns the least-squares amplitude of a view, and the χ² that it saves.
// The errors get a floor, so that neither one outlier nor the template's own shape decides.
func match(v view, points []data.Point, date float64) (amplitude, gain float64) {
	const floor = 0.1
	var cross, square float64
	for _, p := range points {
		if model := v.flux(p.MJD - date); model > 0 {
			weight := model / (p.Err*p.Err + floor*floor*p.Flux*p.Flux)
			cross, square = cross+weight*p.Flux, square+weight*model
		}
	}
	if amplitude = cross / square; !(amplitude > 0) || math.IsInf(amplitude, 0) {
		return 0, 0
	}
	return amplitude, amplitude * cross
}
