package plot

import "unblend/themes"

// Depth is how many colours a terminal has.
type Depth int

// The depths, from none up.
const (
	NoColor Depth = iota
	Colors16
	Colors256
	TrueColor
)

// Look is everything about a terminal that drawing depends on.
type Look struct {
	themes.Theme
	Glyphs themes.Glyphs
	Depth  Depth
}

// Attr is a set of text attributes.
type Attr uint8

// The attributes.
const (
	Bold Attr = 1 << iota
	Dim
	Reverse
	Underline
)

// Style is how one cell is drawn. With no background of its own it keeps the one beneath.
type Style struct {
	FG, BG themes.Color
	Attr   Attr
}

// Ink is plain text in a colour.
func Ink(color themes.Color) Style { return Style{FG: color} }

// With adds attributes.
func (s Style) With(attr Attr) Style {
	s.Attr |= attr
	return s
}

// Colored reports whether colour tells anything apart.
func (l *Look) Colored() bool { return l.Depth > NoColor && l.Paper != 0 }

// Shaded reports whether there are enough colours for tints and backgrounds.
func (l *Look) Shaded() bool { return l.Depth >= Colors256 && l.Paper != 0 }

// Fade is a colour at a strength from 0 (the background) to 1, or dim where there are no tints.
func (l *Look) Fade(color themes.Color, strength float64) Style {
	switch {
	case l.Shaded() && color != 0:
		return Ink(l.Paper.Mix(color, strength))
	case strength < 0.75:
		return Ink(color).With(Dim)
	}
	return Ink(color)
}

// Label is the style of labels and explanations.
func (l *Look) Label() Style { return Ink(l.Muted) }

// Rule is the style of borders, axes and what is switched off.
func (l *Look) Rule() Style {
	if !l.Shaded() {
		return Style{Attr: Dim}
	}
	return Ink(l.Faint)
}

// Key is the style of a key to press.
func (l *Look) Key() Style { return Ink(l.Accent).With(Bold) }

// Badge is text on a block of colour.
func (l *Look) Badge(color themes.Color) Style { return Ink(color).With(Reverse | Bold) }

// BandColor is the colour of the band in that slot.
func (l *Look) BandColor(slot int) themes.Color { return l.Bands[slot%len(l.Bands)] }

// SeriesColor is the colour of the i-th image or chain.
func (l *Look) SeriesColor(i int) themes.Color { return l.Series[i%len(l.Series)] }
