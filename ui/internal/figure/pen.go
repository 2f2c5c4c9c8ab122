package figure

import (
	"cmp"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Dash is the pattern of a line.
type Dash int

// The patterns.
const (
	Solid Dash = iota
	Dashed
	Dotted
	dashDotted
	longDashed
)

// Marker is the shape of a point. The zero value draws none.
type Marker int

// The shapes.
const (
	Circle Marker = iota + 1
	Square
	Triangle
	Diamond
	Cross
	limitMarker
)

// Pen says how to draw a line or points.
type Pen struct {
	Colour color.Color // black when nil
	Width  vg.Length   // 1 pt when 0
	Dash   Dash
	Marker Marker
	Hollow bool
}

var (
	ink   = color.Gray{Y: 0x10}
	grey  = color.Gray{Y: 0x70}
	faint = color.Gray{Y: 0xb4}

	// The colours of Okabe and Ito, which stay apart under colour blindness.
	blue       = color.RGBA{0x00, 0x72, 0xb2, 0xff}
	vermilion  = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
	green      = color.RGBA{0x00, 0x9e, 0x73, 0xff}
	purple     = color.RGBA{0xcc, 0x79, 0xa7, 0xff}
	orange     = color.RGBA{0xe6, 0x9f, 0x00, 0xff}
	skyBlue    = color.RGBA{0x56, 0xb4, 0xe9, 0xff}
	colourList = []color.Color{blue, vermilion, green, purple, orange, skyBlue}
)

// Colour is the colour of the i-th series.
func Colour(i int) color.Color { return colourList[i%len(colourList)] }

// tint mixes a share of a colour into white. Some journals' tools drop transparency, so none is used.
func tint(c color.Color, share float64) color.Color {
	r, g, b, _ := c.RGBA()
	mix := func(v uint32) uint8 { return uint8(255 - share*(255-float64(v>>8))) }
	return color.RGBA{mix(r), mix(g), mix(b), 0xff}
}

func (p Pen) colour() color.Color {
	if p.Colour == nil {
		return ink
	}
	return p.Colour
}

func (p Pen) style() draw.LineStyle {
	patterns := [...][]vg.Length{Dashed: {4, 2}, Dotted: {1, 1.6}, dashDotted: {5, 1.6, 1, 1.6}, longDashed: {9, 2.5}}
	return draw.LineStyle{Color: p.colour(), Width: cmp.Or(p.Width, 1), Dashes: patterns[p.Dash]}
}

// mark draws the pen's marker.
func (p Pen) mark(c draw.Canvas, centre vg.Point, radius vg.Length) {
	edge := draw.LineStyle{Color: p.colour(), Width: 0.6}
	if p.Marker == Cross {
		ends := polygon(centre, 1.3*radius, 4, 45)
		c.StrokeLines(edge, []vg.Point{ends[0], ends[2]}, []vg.Point{ends[1], ends[3]})
		return
	}
	var corners []vg.Point
	switch p.Marker {
	case Square:
		corners = polygon(centre, 1.25*radius, 4, 45)
	case Triangle:
		corners = polygon(centre, 1.35*radius, 3, 90)
	case Diamond:
		corners = polygon(centre, 1.3*radius, 4, 0)
	case limitMarker:
		corners = polygon(centre, 1.35*radius, 3, 270)
	default:
		corners = polygon(centre, radius, 16, 0)
	}
	if !p.Hollow {
		c.FillPolygon(p.colour(), corners)
		return
	}
	c.FillPolygon(color.White, corners)
	c.SetLineStyle(edge)
	c.Stroke(closed(corners))
}

func polygon(centre vg.Point, radius vg.Length, sides int, firstDegrees float64) []vg.Point {
	corners := make([]vg.Point, sides)
	for i := range corners {
		sin, cos := math.Sincos(math.Pi * (firstDegrees/180 + 2*float64(i)/float64(sides)))
		corners[i] = centre.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
	}
	return corners
}

func closed(loops ...[]vg.Point) vg.Path {
	var path vg.Path
	for _, loop := range loops {
		path.Move(loop[0])
		for _, point := range loop[1:] {
			path.Line(point)
		}
		path.Close()
	}
	return path
}
