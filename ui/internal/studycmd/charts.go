package studycmd

import (
	"fmt"
	"slices"

	"unblend/fit/study"
)

// chart is a plot in terms that suit both the terminal and a figure.
type chart struct {
	title, xLabel, yLabel string
	unit                  string // of y, where there is no room for its label
	x, y                  [2]float64
	series                []series
}

type role int

const (
	guide role = iota // what a perfect method would give
	aside             // points that claim nothing
	bars
	curve
	points
	measured
	published
)

type series struct {
	role      role
	label     string
	x, y      []float64
	low, high []float64 // error bars, if any
}

func (s *series) add(x, y float64) { s.x, s.y = append(s.x, x), append(s.y, y) }

func (s *series) addBar(x, y, low, high float64) {
	s.add(x, y)
	s.low, s.high = append(s.low, low), append(s.high, high)
}

func (s *series) addPercent(x float64, figure study.Figure, e study.Estimate) {
	low, high := 100*(e.Value-e.Error), 100*(e.Value+e.Error)
	if figure != study.Accuracy {
		low, high = max(0, low), min(100, high)
	}
	s.addBar(x, 100*e.Value, low, high)
}

func guideLine(x0, y0, x1, y1 float64) series {
	return series{role: guide, x: []float64{x0, x1}, y: []float64{y0, y1}}
}

// chartsOf leaves out the charts for which a report has no objects.
func chartsOf(r *study.Report) []chart {
	charts := []chart{
		delayChart(r),
		cutChart(r, study.FalsePositives, "False positives", 0, func(c study.Cut) study.Estimate { return c.FalsePositives }),
		cutChart(r, study.Completeness, "Completeness", 100, func(c study.Cut) study.Estimate { return c.Completeness }),
		cutChart(r, study.Accuracy, "Accuracy A", 0, func(c study.Cut) study.Estimate { return c.Accuracy }),
	}
	if r.Pulls != nil {
		charts = append(charts, pullChart(r.Pulls), rankChart(r.Pulls))
	}
	if len(r.Rankings) > 0 { // few of a stream's lenses have a delay that could be measured
		charts = []chart{completenessChart(r.Rankings), reliabilityChart(r.Reliability)}
	}
	for i := range charts {
		charts[i].series = slices.DeleteFunc(charts[i].series, func(s series) bool { return len(s.x) == 0 })
	}
	return slices.DeleteFunc(charts, func(c chart) bool { return len(c.series) == 0 })
}

// delayChart sets the first delay against the truth. A single stands at a true delay of 0.
func delayChart(r *study.Report) chart {
	flagged, others := series{role: points}, series{role: aside, label: "not flagged"}
	for _, o := range r.Outcomes {
		truth := 0.0
		if o.Truth.Images > 1 {
			truth = o.Truth.Delays[0]
		}
		if delays := o.Answer.Delays; len(delays) > 0 {
			flagged.addBar(truth, delays[0].Q50, delays[0].Q16, delays[0].Q84)
		} else if o.Answer.Sampled > 0 {
			others.add(truth, o.Answer.Sampled)
		}
	}
	if r.Overall.Found.Of+r.Overall.FoundShort.Of+r.Overall.ImagesRight.Of == 0 {
		return chart{}
	}
	top := 1.05 * slices.Max(slices.Concat(flagged.x, flagged.y, others.x, others.y, []float64{10}))
	return chart{"Fitted delay", "true delay (d)", "fitted delay (d)", "d", [2]float64{-0.03 * top, top}, [2]float64{0, top},
		[]series{guideLine(0, 0, top, top), others, flagged}}
}

func cutChart(r *study.Report, figure study.Figure, title string, ideal float64, pick func(study.Cut) study.Estimate) chart {
	ours, paper := series{role: measured, label: "here"}, series{role: published, label: "paper"}
	for _, cut := range r.Cuts {
		if e := pick(cut); e.Of > 0 {
			ours.addPercent(cut.Days, figure, e)
		}
	}
	if len(ours.x) == 0 {
		return chart{}
	}
	for _, c := range r.Paper {
		if c.Figure == figure && c.Part == "" {
			paper.addPercent(c.Cut+0.3, figure, c.Paper) // a little aside, or it would hide ours
		}
	}
	if len(paper.x) == 0 {
		ours.label = ""
	}
	ends := slices.Concat(ours.low, ours.high, paper.low, paper.high, []float64{ideal})
	low, high := slices.Min(ends), slices.Max(ends)
	from, to, room := r.Cuts[0].Days-0.5, r.Cuts[len(r.Cuts)-1].Days+0.5, 0.05*max(1, high-low)
	return chart{title, "cut (d)", "per cent", "%", [2]float64{from, to}, [2]float64{low - room, high + room},
		[]series{guideLine(from, ideal, to, ideal), ours, paper}}
}

func pullChart(p *study.Pulls) chart {
	found, normal := series{role: bars}, series{role: guide, label: "unit normal"}
	for _, bin := range p.Bins {
		found.add(bin.Centre, float64(bin.Count))
		normal.add(bin.Centre, bin.Expected)
	}
	edge := found.x[0] - (found.x[1]-found.x[0])/2
	return chart{fmt.Sprintf("Pulls: median %+.2f, width %.2f", p.Median.Value, p.Width.Value), "pull", "objects", "",
		[2]float64{edge, -edge}, [2]float64{0, 1.1 * slices.Max(slices.Concat(found.y, normal.y))}, []series{found, normal}}
}

// rankChart is the paper's cumulative pull distribution.
func rankChart(p *study.Pulls) chart {
	below := series{role: curve}
	for i, share := range p.Cumulative {
		below.add(100*float64(i)/float64(len(p.Cumulative)-1), 100*share)
	}
	return chart{"Truths below each quantile", "quantile (%)", "per cent", "%", [2]float64{0, 100}, [2]float64{0, 100},
		[]series{guideLine(0, 0, 100, 100), below}}
}
