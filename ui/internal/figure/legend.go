package figure

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Key is one entry of a legend: the pen's marker if it has one, and otherwise its line.
type Key struct {
	Label string
	Pen   Pen
}

const (
	sampleWidth vg.Length = 14
	keyHeight   vg.Length = 11
)

// Legend lists keys in the panel's top right corner.
func (p *Panel) Legend(keys ...Key) {
	var width vg.Length
	for _, key := range keys {
		width = max(width, key.width())
	}
	for i, key := range keys {
		key.draw(p.c, p.c.Max.X-width-7, p.c.Max.Y-3-keyHeight*vg.Length(i+1))
	}
}

func (k Key) width() vg.Length { return sampleWidth + 3 + label(k.Label, tickSize).width() }

func (k Key) draw(c draw.Canvas, left, baseline vg.Length) {
	y := baseline + capHeight*tickSize/2
	if k.Pen.Marker != 0 {
		k.Pen.mark(c, vg.Point{X: left + sampleWidth - 4, Y: y}, 2)
	} else {
		c.StrokeLine2(k.Pen.style(), left, y, left+sampleWidth, y)
	}
	label(k.Label, tickSize).draw(c, at(left+sampleWidth+3, baseline, 0), ink)
}

// keyRows breaks a legend into rows of at most the given width.
func keyRows(keys []Key, width vg.Length) [][]Key {
	var rows [][]Key
	used := width
	for _, key := range keys {
		if used+key.width() > width {
			rows, used = append(rows, nil), 0
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], key)
		used += key.width() + keyGap
	}
	return rows
}

const keyGap vg.Length = 6

func drawKeyRow(c draw.Canvas, keys []Key, left, baseline vg.Length) {
	for _, key := range keys {
		key.draw(c, left, baseline)
		left += key.width() + keyGap
	}
}
