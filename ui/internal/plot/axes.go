package plot

import (
	"fmt"
	"image"

	"github.com/NimbleMarkets/ntcharts/canvas"
	"github.com/NimbleMarkets/ntcharts/canvas/runes"
	"github.com/NimbleMarkets/ntcharts/linechart"
	"github.com/charmbracelet/lipgloss"

	"unblend/themes"
)

// Axes describes a chart's frame.
type Axes struct {
	X, Y         Range
	XLabel       string // at the right end of the x labels
	EvenY        bool   // widen Y a little, so that the ticks are a whole number of rows apart
	InvertY      bool   // as for magnitudes
	HideX, HideY bool
	BareY        bool // ticks without labels, beside a chart that has them
	Gutter       int  // the least width of the y labels, so that stacked charts line up
}

// Scale maps data to an area of 2×4 dots a cell.
type Scale struct {
	X, Y     Range
	Area     image.Rectangle // of the chart's cells, those inside the axes
	inverted bool
}

// dot is a position in dots from the area's top left. Whole numbers are the dots' centres.
func (s Scale) dot(x, y float64) (float64, float64) {
	down := s.Y.High - y
	if s.inverted {
		down = y - s.Y.Low
	}
	return (x - s.X.Low) / s.X.Width() * float64(2*s.Area.Dx()-1), down / s.Y.Width() * float64(4*s.Area.Dy()-1)
}

// Cell is where a point falls on the chart, if it does.
func (s Scale) Cell(x, y float64) (cell image.Point, ok bool) {
	dx, dy := s.dot(x, y)
	if !(dx > -0.5 && dy > -0.5 && dx < float64(2*s.Area.Dx())-0.5 && dy < float64(4*s.Area.Dy())-0.5) || s.Area.Empty() {
		return cell, false
	}
	return s.Area.Min.Add(image.Pt(int(dx+0.5)/2, int(dy+0.5)/4)), true
}

// At is the point at the centre of a cell.
func (s Scale) At(cell image.Point) (x, y float64) {
	cell = cell.Sub(s.Area.Min)
	x = s.X.Low + s.X.Width()*(float64(2*cell.X)+0.5)/float64(2*s.Area.Dx()-1)
	down := s.Y.Width() * (float64(4*cell.Y) + 1.5) / float64(4*s.Area.Dy()-1)
	if s.inverted {
		return x, s.Y.Low + down
	}
	return x, s.Y.High - down
}

// NewChart draws axes with round ticks, on a chart of so many cells. The x axis takes two rows.
func NewChart(look *Look, width, height int, axes Axes) *Chart {
	width, height = max(width, 0), max(height, 0)
	ch := &Chart{Look: look, Model: linechart.New(0, 0, 0, 1, 0, 1), tints: make([]themes.Color, width*height)}
	ch.Model.Canvas, ch.Model.AxisStyle, ch.Model.LabelStyle = look.blankCanvas(width, height), look.Rule, look.Label
	ch.Scale = Scale{X: axes.X.drawable(), Y: axes.Y.drawable(), Area: image.Rect(0, 0, width, height), inverted: axes.InvertY}
	if ch.Model.SetXStep(0); !axes.HideX {
		ch.Area.Max.Y = max(height-2, 0)
		ch.Model.SetXStep(1)
	}
	var marks []image.Point
	if ch.Model.SetYStep(0); !axes.HideY {
		marks = ch.labelY(axes)
	}
	ticksOnY := len(marks)
	title := look.Printable(axes.XLabel)
	if !axes.HideX {
		marks = append(marks, ch.labelX(width-lipgloss.Width(title)-min(len(title), 1))...)
	}
	ch.Model.DrawXYAxisAndLabel()
	for i, at := range marks {
		if ch.Set(at, runes.LineHorizontalDown, look.Rule); i < ticksOnY {
			ch.Set(at, runes.LineVerticalLeft, look.Rule)
		}
	}
	if !axes.HideX {
		ch.Write(image.Pt(width-lipgloss.Width(title), height-1), title, look.Label)
	}
	return ch
}

// labelY has linechart label only the rows that hold a round value, and returns where their ticks go.
func (ch *Chart) labelY(axes Axes) (marks []image.Point) {
	var round []tick
	rows := ch.Area.Dy()
	if axes.EvenY {
		ch.Y, round = evenTicks(ch.Y, rows)
	}
	for n := max(rows/2, 2); len(round) < 2 && n < rows+6; n++ {
		round = ticks(ch.Y, n)
	}
	labels, gutter := map[int]string{}, axes.Gutter
	for _, t := range round {
		if at, ok := ch.Cell(ch.X.Low, t.value); ok {
			if marks = append(marks, at); !axes.BareY {
				labels[at.Y], gutter = t.label, max(gutter, len(t.label))
			}
		}
	}
	origin := ch.Model.Origin().Y
	ch.Model.YLabelFormatter = func(up int, _ float64) string { return fmt.Sprintf("%*s", gutter, labels[origin-up]) }
	ch.Model.SetYStep(1)
	ch.Area.Min.X = min(gutter+1, ch.Area.Max.X)
	for i := range marks {
		marks[i].X = gutter
	}
	return marks
}

// labelX does the same for columns. It takes the fewest ticks that leave two labels before the column end.
func (ch *Chart) labelX(end int) (marks []image.Point) {
	var labels map[int]string
	for n := max(ch.Area.Dx()/9, 2); len(labels) < 2 && n <= max(ch.Area.Dx()/3, 2); n++ {
		if more, at := ch.placeLabels(ticks(ch.X, n), end); labels == nil || len(more) > len(labels) {
			labels, marks = more, at
		}
	}
	ch.Model.XLabelFormatter = func(column int, _ float64) string { return labels[column] }
	return marks
}

// placeLabels centres each label under its tick. One at either end slides inwards, as long as it stays under its tick.
func (ch *Chart) placeLabels(round []tick, end int) (labels map[int]string, marks []image.Point) {
	labels, origin := map[int]string{}, ch.Model.Origin()
	free := ch.Area.Min.X
	for _, t := range round {
		at, ok := ch.Cell(t.value, ch.Y.Low)
		if !ok {
			continue
		}
		marks = append(marks, image.Pt(at.X, origin.Y))
		if start := max(min(at.X-len(t.label)/2, end-len(t.label)), ch.Area.Min.X); start >= free && at.X < end && start+len(t.label) <= end {
			labels[start-origin.X], free = t.label, start+len(t.label)+1
		}
	}
	return labels, marks
}

// blankCanvas reuses the canvas of a chart that has been rendered, since a cell of it takes over 500 bytes.
func (l *Look) blankCanvas(width, height int) canvas.Model {
	size := image.Pt(width, height)
	spare, ok := l.canvases[size]
	if !ok {
		return canvas.New(width, height)
	}
	delete(l.canvases, size)
	return spare
}
