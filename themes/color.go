package themes

import (
	"fmt"
	"strconv"
	"strings"
)

// Color is a 24-bit colour. The zero value is the terminal's own foreground or background.
type Color uint32

const colorSet = 1 << 24

// RGB makes a colour from its channels.
func RGB(r, g, b uint8) Color {
	return colorSet | Color(r)<<16 | Color(g)<<8 | Color(b)
}

// RGB returns the channels.
func (c Color) RGB() (r, g, b uint8) { return uint8(c >> 16), uint8(c >> 8), uint8(c) }

// Mix moves c toward other by a share from 0 to 1. The terminal's own colour is unknown, so it mixes with nothing.
func (c Color) Mix(other Color, share float64) Color {
	if c == 0 || other == 0 {
		return c
	}
	r, g, b := c.RGB()
	r2, g2, b2 := other.RGB()
	mix := func(from, to uint8) uint8 { return uint8(float64(from)*(1-share) + float64(to)*share + 0.5) }
	return RGB(mix(r, r2), mix(g, g2), mix(b, b2))
}

// UnmarshalText reads "#rrggbb" or "default".
func (c *Color) UnmarshalText(text []byte) error {
	if string(text) == "default" {
		*c = 0
		return nil
	}
	digits, ok := strings.CutPrefix(string(text), "#")
	value, err := strconv.ParseUint(digits, 16, 24)
	if !ok || len(digits) != 6 || err != nil {
		return fmt.Errorf(`%q is not a colour: write "#rrggbb" or "default"`, text)
	}
	*c = colorSet | Color(value)
	return nil
}
