package themes

import (
	"fmt"
	"math/bits"
	"strings"
)

// Glyphs is the set of characters that a terminal and its font can draw.
type Glyphs string

// The glyph sets, from the finest down.
const (
	Braille Glyphs = "braille" // 2×4 dots a cell
	Blocks  Glyphs = "block"   // 2×2, for fonts without braille
	ASCII   Glyphs = "ascii"   // for locales that are not UTF-8
)

// ParseGlyphs reads the name of a glyph set.
func ParseGlyphs(name string) (Glyphs, error) {
	if glyphs := Glyphs(name); glyphs == Braille || glyphs == Blocks || glyphs == ASCII {
		return glyphs, nil
	}
	return "", fmt.Errorf("no glyph set %q: name one of auto, %s, %s, %s", name, Braille, Blocks, ASCII)
}

var (
	markers      = []rune("◆•▴▪★+◇▫")
	asciiMarkers = []rune("%o*#+&@$")
	quadrants    = []rune(" ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█")
)

// Marker is the symbol of the band in that slot.
func (g Glyphs) Marker(slot int) rune {
	if g == ASCII {
		return asciiMarkers[slot%len(asciiMarkers)]
	}
	return markers[slot%len(markers)]
}

// Dots draws one cell of a plot. Bit 2×row+column of the mask is the dot in that row (0 to 3, from the top) and column.
func (g Glyphs) Dots(mask uint8) rune {
	switch g {
	case Blocks:
		return quadrants[(mask|mask>>2)&3|((mask>>4|mask>>6)&3)<<2]
	case ASCII:
		return asciiDots(mask)
	}
	cell := rune(0x2800)
	for i, dot := range [8]rune{0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80} {
		if mask>>i&1 != 0 {
			cell |= dot
		}
	}
	return cell
}

func asciiDots(mask uint8) rune {
	top, bottom := bits.TrailingZeros8(mask)/2, (bits.Len8(mask)-1)/2
	left, right := mask&0x55, mask&0xaa>>1
	switch {
	case mask == 0:
		return ' '
	case bottom-top < 2:
		return rune("''--.._"[top+bottom])
	case left == 0 || right == 0 || left == right:
		return '|'
	case left > right:
		return '/'
	}
	return '\\'
}

// Spell rewrites text for the glyph set: ASCII spells out symbols and Greek letters, and turns what it cannot into "?".
func (g Glyphs) Spell(text string) string {
	if g != ASCII || !strings.ContainsFunc(text, func(r rune) bool { return r > '~' }) {
		return text
	}
	return strings.Map(g.Symbol, spelling.Replace(text))
}

// Symbol is the glyph set's nearest single character.
func (g Glyphs) Symbol(r rune) rune {
	if g != ASCII || r <= '~' {
		return r
	}
	if plain, ok := symbols[r]; ok {
		return plain
	}
	return '?'
}

var spelling = strings.NewReplacer(
	"Δt", "dt", "Δ", "d", "μ", "mu", "µ", "u", "χ²", "chi2", "σ", "sigma", "R̂", "R-hat", "±", "+/-", "≥", ">=", "≤", "<=",
	"…", "...", "→", "->", "←", "<-", "²", "2", "§", "sec. ", "λ", "lambda",
)

var symbols = func() map[rune]rune {
	table := map[rune]rune{}
	for plain, fancy := range map[rune]string{
		'-': "─╌┄–—−·", '|': "│┆┊▏↕", '+': "╭╮╰╯┌┐└┘├┤┬┴┼✓✚", '=': "━▄▅", '#': "█▇▆▉▊▋▌■┃▐", '.': "░▁∘", ':': "▒▂▃▍▎", '%': "▓",
		'>': "▸▶›", '<': "◂◀‹", 'v': "▼▽▾↓", '^': "▲▴↑∩", 'x': "✗×", 'o': "○●◇◐◓◑◒°", '*': "◆•★✎", '~': "≈…", '0': "₀⊘", 'A': "Å",
		'\'': "‘’", '"': "“”″", '1': "₁", '2': "₂", '3': "₃", '4': "₄",
	} {
		for _, r := range fancy {
			table[r] = plain
		}
	}
	return table
}()
