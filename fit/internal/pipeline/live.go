package pipeline

import (
	"context"
	"sync"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/model"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/report"
)

// liveModel lends the model to a watcher while the chains draw, which they do on copies of it.
type liveModel struct {
	sync.Mutex
	lent   bool
	curves []report.BandCurve // the latest, which stand while it is not lent
}

func (l *liveModel) lend(lent bool) {
	l.Lock()
	defer l.Unlock()
	l.lent = lent
}

// reach is part.reach, with the model lent once the chains have their copies.
func (p *Chains) reach(ctx context.Context, part part, draws int) error {
	if err := part.reach(ctx, 0); err != nil {
		return err
	}
	p.live.lend(true)
	defer p.live.lend(false)
	return part.reach(ctx, draws)
}

// Curves are the model's at the latest of these draws, from the first chain that has any.
func (p *Chains) Curves(plan *prep.Plan, m model.Fit, d *report.Draws) []report.BandCurve {
	p.live.Lock()
	defer p.live.Unlock()
	for _, chain := range d.Chains {
		if n := len(chain[0]); n > 0 && p.live.lent {
			dates, values := plan.Dates(), row(chain[:len(p.names)], n-1)
			grid := floats.Span(make([]float64, curveDates), dates.Low, dates.High)
			p.live.curves = nil
			for j, band := range plan.Used() {
				images := m.Images(values, j, plan.FromTimeZero(grid), nil)
				p.live.curves = append(p.live.curves, report.BandCurve{Name: band.Name, MJD: grid, Total: model.Total(images), Images: images})
			}
			break
		}
	}
	return p.live.curves
}
