package pane

import (
	"fmt"
	"slices"
	"time"

	"github.com/charmbracelet/lipgloss"

	"unblend/fit"
	"unblend/ui/internal/followup"
	"unblend/ui/internal/plot"
)

// Foresee reads the forecast of the fit in view, unless that is stale. It follows any change to the subject.
func (s *Subject) Foresee(now time.Time) {
	s.forecast, s.outlook, s.weeks = nil, nil, nil
	f := s.shownFit()
	if f.Result == nil || f.Result.Forecast == nil || f.Stale != "" {
		return
	}
	result := *f.Result
	if odds := s.lensingFit(); odds != nil {
		result.Lensing = odds.Result.Lensing
	}
	s.forecast, s.outlook = result.Forecast, result.Outlook(s.Curve, s.Settings, now)
	for week := range 4 {
		then := fit.Merge(s.Settings, fit.Settings{"today": fmt.Sprint(s.outlook.Today + 7*float64(week+1))})
		s.weeks = append(s.weeks, (&fit.Result{Forecast: s.forecast}).Outlook(nil, then, now))
	}
}

// ahead is the dates that the lightcurve gives to the forecast: always on request, and otherwise while the object is
// bright or still has a peak to come.
func (s *Subject) ahead(asked bool) (dates plot.Range, shown bool) {
	const bright, days, askedDays = 0.3, 30, 45 // a share of the peak
	f, o := s.forecast, s.outlook
	if f == nil || len(o.Bands) == 0 {
		return dates, false
	}
	dates = plot.Range{Low: f.From, High: o.Today + days}
	for _, peak := range f.Peaks {
		i := slices.IndexFunc(f.Bands, func(b fit.BandForecast) bool { return b.Name == peak.Band })
		shown = shown || peak.MJD.Q50 > o.Today || i >= 0 && f.Flux(f.Bands[i], o.Today).Q50 > bright*peak.Flux.Q50
	}
	if asked {
		dates.High = o.Today + askedDays
		for _, night := range o.Nights {
			dates = dates.Include(night.MJD + 2)
		}
	}
	return dates, shown || asked
}

// addForecast goes on from the model, and marks the nights worth observing.
func (t *track) addForecast(s *Subject) {
	for _, b := range s.forecast.Bands {
		if b.Name != t.Name {
			continue
		}
		t.ribbons = append(t.ribbons, ribbon{spreadRole, s.forecast.MJD, b.Q025, b.Q975}, ribbon{spreadRole, s.forecast.MJD, b.Q16, b.Q84})
		t.curves = append(t.curves, curve{role: forecastRole, mjd: s.forecast.MJD, values: b.Q50})
		for _, night := range s.outlook.Nights {
			if night.Band == t.Name {
				t.peaks = append(t.peaks, mark{night.MJD, s.forecast.Flux(b, night.MJD).Q50, 0, nightMark})
			}
		}
	}
}

// Forecast says what to expect, and what to observe.
type Forecast struct{ Scroll }

// View is the tab.
func (p *Forecast) View(a Area, s *Subject) string {
	switch f := s.shownFit(); {
	case s.Fit().Live != nil:
		return a.notice(a.hinted("The forecast comes with the verdict."))
	case f.Stale != "":
		return a.notice(a.hinted("The fit is stale. [f] refits, and forecasts."))
	case s.forecast == nil && f == s.Fit() && f.Result != nil && f.Result.Quality == nil:
		return a.notice(a.hinted("This model could not fit the points, so there is no forecast. [m] switches model."))
	case s.forecast == nil:
		return a.notice(a.hinted("[f] fits this object, and forecasts it."))
	}
	const labelWidth = 9
	t := &text{Area: a.Sized(a.W-1, a.H)}
	for _, line := range followup.Lines(s.forecast, s.outlook) {
		t.item(t.Label.Render(fmt.Sprintf("%-*s", labelWidth, line.Label)), t.Plain.Render(line.Text))
	}
	if len(s.outlook.Bands) > 0 {
		p.bands(t, s)
	}
	t.gap()
	t.add(a.hinted("Ranges hold 68%. [T] sets today, [L] the faint limit; [e] exports targets."))
	return p.view(a, t.String())
}

// bands is a table of magnitudes, with as many weeks as there is room for.
func (p *Forecast) bands(t *text, s *Subject) {
	const todayWidth, weekWidth, fadeWidth = 23, 6, 30
	nameWidth := 9
	for _, b := range s.outlook.Bands {
		nameWidth = max(nameWidth, min(lipgloss.Width(b.Name)+3, t.W/3))
	}
	weeks := s.weeks[:min(max((t.W-nameWidth-todayWidth-fadeWidth)/weekWidth, 0), len(s.weeks))]
	widths, head := []int{nameWidth, todayWidth}, []string{"", t.Label.Render("mag today")}
	if !s.Curve.Facts.ZeroPointKnown {
		head[1] = t.Label.Render("mag (assumed zero)")
	}
	for i := range weeks {
		widths, head = append(widths, weekWidth), append(head, t.Label.Render(fmt.Sprintf("+%d d", 7*(i+1))))
	}
	rows, bands := [][]string{append(head, t.Label.Render("fades"))}, s.bands(t.Look)
	for j, b := range s.outlook.Bands {
		row := []string{b.Name, t.Plain.Render(followup.Mag(b.Mag))}
		if i := slices.IndexFunc(bands, func(own band) bool { return own.Name == b.Name }); i >= 0 {
			row[0] = bands[i].label(t.Area)
		}
		for _, week := range weeks {
			text := "–"
			if j < len(week.Bands) && week.Bands[j].Mag != nil {
				text = fmt.Sprintf("%.1f", week.Bands[j].Mag.Q50)
			}
			row = append(row, t.Plain.Render(text))
		}
		rows = append(rows, append(row, t.Plain.Render(followup.Fades(s.forecast, s.outlook, b))))
	}
	t.table(append(widths, t.W-nameWidth-todayWidth-weekWidth*len(weeks)), rows)
}
