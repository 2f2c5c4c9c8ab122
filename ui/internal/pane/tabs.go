package pane

import (
	"fmt"
	"image"

	"unblend/ui/internal/plot"
)

// Tab is one of the panes that take turns under the lightcurve.
type Tab int

// The tabs, in the order of their number keys.
const (
	PriorsTab Tab = iota
	SamplingTab
	PosteriorTab
	ResidualsTab
	DataTab
	EvidenceTab
	PreviousTab
)

var tabNames = [...]string{"Priors", "Sampling", "Posterior", "Residuals", "Data", "Evidence", "Previous"}

// Tabs holds them all, and shows one.
type Tabs struct {
	Current   Tab
	Priors    Priors
	Sampling  Sampling
	Posterior Posterior
	Data      Data
	Evidence  Evidence
	Previous  Previous

	titles [len(tabNames)]image.Rectangle
}

// Draw shows the current tab. The lightcurve lends its dates and bands.
func (p *Tabs) Draw(c plot.Canvas, s *Subject, view *Lightcurve, focused bool) {
	inside := c.Box(border(c.Look, focused)).Inset(1, 0)
	p.drawTitles(c.Sub(1, 0, c.W-2, 1), focused)
	if s.Curve == nil {
		return
	}
	switch p.Current {
	case PriorsTab:
		p.Priors.Draw(inside, s, focused)
	case SamplingTab:
		p.Sampling.Draw(inside, s)
	case PosteriorTab:
		p.Posterior.Draw(inside, s)
	case ResidualsTab:
		drawResiduals(inside, s, view)
	case DataTab:
		p.Data.Draw(inside, s, view)
	case EvidenceTab:
		p.Evidence.Draw(inside, s)
	case PreviousTab:
		p.Previous.Draw(inside, s)
	}
}

func (p *Tabs) drawTitles(c plot.Canvas, focused bool) {
	const roomy, tight = 81, 77
	x := 0
	for i, name := range tabNames {
		number, label := plot.Ink(c.Accent), c.Label()
		switch {
		case Tab(i) == p.Current && focused:
			number, label = c.Badge(c.Accent), c.Badge(c.Accent)
		case Tab(i) == p.Current:
			number, label = c.Key(), bold.With(plot.Underline)
		case c.W < tight:
			name = name[:4]
		}
		start, space := x, " "
		if c.W < roomy && i > 0 && Tab(i) != p.Current && Tab(i-1) != p.Current {
			space = ""
		}
		x = c.Write(x, 0, number.Text(fmt.Sprintf("%s%d ", space, i+1)), label.Text(name), number.Text(" "))
		p.titles[i] = c.Sub(start, 0, x-start, 1).Bounds()
	}
}

// TabAt is the tab whose title lies at a point of the screen.
func (p *Tabs) TabAt(at image.Point) (Tab, bool) {
	for i, bounds := range p.titles {
		if at.In(bounds) {
			return Tab(i), true
		}
	}
	return 0, false
}
