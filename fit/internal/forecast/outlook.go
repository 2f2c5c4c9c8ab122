package forecast

import (
	"cmp"
	"math"
	"slices"

	"unblend/data"
	"unblend/fit/internal/report"
)

const (
	liveDays   = 60 // data that end longer ago than this are an archive's
	depthSigma = 5  // of a band's usual error, for its limit
	noLight    = 99 // the magnitude of no flux
	mostNights = 3
	patience   = 60   // days of waiting that cost a night a factor of e, since an early answer leaves time to act
	nightsGap  = 6    // days between two nights that are advised
	leastWorth = 0.02 // below this, it is the noise of the draws
)

// Today is the date that the data were cut at, or else now. For an archive or a simulation it is the last point's.
func Today(f *report.Forecast, curve *data.Lightcurve, now float64) float64 {
	switch {
	case curve != nil && curve.Until > 0:
		return curve.Until
	case curve != nil && curve.Simulated, now < f.From, now > f.From+liveDays:
		return f.From
	}
	return math.Floor(now)
}

// Read gives the outlook on a day, down to a limiting magnitude. A limit of 0 is each band's own 5σ depth.
func Read(f *report.Forecast, today, limit float64) *report.Outlook {
	out := &report.Outlook{Today: today}
	if len(f.MJD) == 0 || today > f.MJD[len(f.MJD)-1] {
		return out
	}
	var nights []report.Night
	for _, band := range f.Bands {
		b := report.BandOutlook{Name: band.Name, Limit: cmp.Or(limit, report.Round(magnitude(depthSigma*band.Error), 1))}
		flux := f.Flux(band, today)
		if flux.Q50 > 0 {
			b.Mag = magnitudes(flux)
		}
		faintest := math.Pow(10, 0.4*(data.ZeroPoint-b.Limit))
		b.Fades = band.Each(func(fluxes []float64) float64 { return report.Round(lastAbove(f.MJD, fluxes, faintest), 3) })
		out.Bands = append(out.Bands, b)
		for i, date := range f.MJD {
			// A night counts if the object may well be seen: that it is not there may be the very answer.
			if date > today && band.Worth[i] >= leastWorth && band.Q975[i] > faintest {
				nights = append(nights, report.Night{MJD: date, Band: band.Name, Mag: hundredths(magnitude(band.Q50[i])), Worth: band.Worth[i]})
			}
		}
	}
	appeal := func(n report.Night) float64 { return n.Worth * math.Exp((today-n.MJD)/patience) }
	slices.SortStableFunc(nights, func(a, b report.Night) int { return cmp.Compare(appeal(b), appeal(a)) })
	for _, night := range nights {
		near := slices.ContainsFunc(out.Nights, func(n report.Night) bool { return math.Abs(n.MJD-night.MJD) < nightsGap })
		if !near && len(out.Nights) < mostNights {
			out.Nights = append(out.Nights, night)
		}
	}
	slices.SortFunc(out.Nights, func(a, b report.Night) int { return cmp.Compare(a.MJD, b.MJD) })
	return out
}

// lastAbove is when a curve last falls through a level. It keeps within the dates.
func lastAbove(dates, fluxes []float64, level float64) float64 {
	for i := len(dates) - 1; i >= 0; i-- {
		switch {
		case fluxes[i] <= level:
		case i == len(dates)-1:
			return dates[i]
		default:
			return dates[i] + (dates[i+1]-dates[i])*(fluxes[i]-level)/(fluxes[i]-fluxes[i+1])
		}
	}
	return dates[0]
}

func magnitude(flux float64) float64 {
	if flux <= 0 {
		return noLight
	}
	return min(data.ZeroPoint-2.5*math.Log10(flux), noLight)
}

// magnitudes turns the quantiles round, since more flux is a smaller magnitude.
func magnitudes(flux report.Interval) *report.Interval {
	of := func(flux float64) float64 { return hundredths(magnitude(flux)) }
	return &report.Interval{Q025: of(flux.Q975), Q16: of(flux.Q84), Q50: of(flux.Q50), Q84: of(flux.Q16), Q975: of(flux.Q025)}
}
