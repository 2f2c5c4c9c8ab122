package studycmd

import (
	"errors"
	"image/color"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"unblend/ui/internal/export"
	"unblend/ui/internal/figure"
)

const (
	panelWidth  = 3.5 * vg.Inch
	panelHeight = 2.7 * vg.Inch
)

func writeFigure(path, format string, charts []chart) error {
	if len(charts) == 0 {
		return errors.New("these objects give nothing to plot")
	}
	columns, rows := min(2, len(charts)), (len(charts)+1)/2
	return export.File(path, func(w io.Writer) error {
		return figure.Write(w, format, panelWidth*vg.Length(columns), panelHeight*vg.Length(rows), func(page draw.Canvas) {
			for i, area := range figure.Grid(page, rows, columns)[:len(charts)] {
				charts[i].paint(area)
			}
		})
	})
}

func (c chart) paint(area draw.Canvas) {
	grey := color.Gray{Y: 130}
	pens := map[role]figure.Pen{
		guide:     {Colour: grey, Dash: figure.Dashed, Width: 0.7},
		aside:     {Colour: grey, Marker: figure.Circle, Hollow: true},
		points:    {Colour: figure.Colour(0), Marker: figure.Circle},
		measured:  {Colour: figure.Colour(0), Marker: figure.Circle},
		curve:     {Colour: figure.Colour(0)},
		published: {Colour: figure.Colour(1), Marker: figure.Diamond},
	}
	top := c.y[1]
	var keys []figure.Key
	for _, s := range c.series {
		if s.label != "" {
			keys = append(keys, figure.Key{Label: s.label, Pen: pens[s.role]})
			top += 0.1 * (c.y[1] - c.y[0]) // room for the legend
		}
	}
	panel := figure.NewPanel(area, figure.Axis{Low: c.x[0], High: c.x[1], Label: c.xLabel}, figure.Axis{Low: c.y[0], High: top, Label: c.yLabel})
	panel.Title(c.title)
	for _, s := range c.series {
		pen := pens[s.role]
		for i := range s.low {
			panel.Line([]float64{s.x[i], s.x[i]}, []float64{s.low[i], s.high[i]}, figure.Pen{Colour: pen.Colour, Width: 0.5})
		}
		switch s.role {
		case bars:
			panel.Histogram(c.x[0], c.x[1], s.y, figure.Colour(0))
		case guide, curve:
			panel.Line(s.x, s.y, pen)
		default:
			panel.Points(s.x, s.y, nil, pen)
		}
	}
	panel.Legend(keys...)
}
