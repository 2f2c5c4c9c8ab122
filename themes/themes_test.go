package themes

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// contrast is WCAG 2's ratio of luminances.
func contrast(a, b Color) float64 {
	luminance := func(c Color) float64 {
		r, g, b := c.RGB()
		linear := func(v uint8) float64 { return math.Pow((float64(v)/255+0.055)/1.055, 2.4) }
		return 0.2126*linear(r) + 0.7152*linear(g) + 0.0722*linear(b) + 0.05
	}
	return max(luminance(a), luminance(b)) / min(luminance(a), luminance(b))
}

func TestBuiltInThemesAreLegible(t *testing.T) {
	for _, name := range []string{"auto", "colorblind"} {
		for _, dark := range []bool{true, false} {
			theme, err := Load(name, dark)
			if err != nil {
				t.Fatal(err)
			}
			words := []Color{theme.Muted, theme.Accent, theme.Good, theme.Warning, theme.Bad, theme.Lensed, theme.Marginal, theme.NoEvidence, theme.Inconclusive}
			for least, colors := range map[float64][]Color{4.5: words, 3: slices.Concat(theme.Bands, theme.Series)} {
				for _, c := range colors {
					if got := contrast(c, theme.Paper); got < least {
						t.Errorf("%s, dark %v: %06x has contrast %.1f, want %.1f", name, dark, uint32(c&^colorSet), got, least)
					}
				}
			}
		}
	}
}

func loadText(t *testing.T, text string) (Theme, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(path, true)
}

func TestAThemeFileChangesOnlyWhatItNames(t *testing.T) {
	theme, err := loadText(t, "accent = \"#010203\"\nbands = [\"#ff0000\"]\n")
	dark, _ := Load("dark", false)
	if err != nil || theme.Accent != RGB(1, 2, 3) || !slices.Equal(theme.Bands, []Color{RGB(255, 0, 0)}) || theme.Bad != dark.Bad {
		t.Errorf("got %+v, %v", theme, err)
	}
}

func TestABadThemeNamesTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"\naccent = \"blue\"":        `mine.toml:2: toml: "blue" is not a colour`,
		"\n\nacent = \"#000000\"":    `mine.toml:3: no colour has the role "acent"`,
		"bands = []":                 "at least one colour",
		strings.Repeat("#\n", 1<<16): "too large",
	} {
		if _, err := loadText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := Load("solarised", true); err == nil || !strings.Contains(err.Error(), "colorblind") {
		t.Errorf("an unknown name should list the themes, got %v", err)
	}
}

func TestBandSlots(t *testing.T) {
	if got, want := BandSlots([]float64{6400, 4800, 4750, 0, 7900}), []int{2, 1, 0, 4, 3}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	slots := BandSlots(make([]float64, 20))
	if slices.Sort(slots); len(slices.Compact(slots)) != 20 {
		t.Errorf("bands share a slot: %v", slots)
	}
}

func TestDots(t *testing.T) {
	const rising = 0b01_01_10_10
	for glyphs, want := range map[Glyphs]rune{Braille: '⡜', Blocks: '▞', ASCII: '/'} {
		if got := glyphs.Dots(rising); got != want {
			t.Errorf("%s: got %c, want %c", glyphs, got, want)
		}
	}
}

func TestASCIISpellsSymbolsOut(t *testing.T) {
	if got := ASCII.Spell("Δt 24 ± 1, μ ≥ 2, χ² ✓ 星"); got != "dt 24 +/- 1, mu >= 2, chi2 + ?" {
		t.Errorf("got %q", got)
	}
}

func TestImagesAndChainsBorrowNoBandsColour(t *testing.T) {
	for _, dark := range []bool{true, false} {
		theme, _ := Load("auto", dark)
		chroma := func(c Color) int {
			r, g, b := c.RGB()
			return int(max(r, g, b) - min(r, g, b))
		}
		for _, series := range theme.Series {
			for _, band := range theme.Bands[:6] {
				if 3*chroma(series) > 2*chroma(band) {
					t.Errorf("%06x is nearly as vivid as the band %06x", uint32(series&^colorSet), uint32(band&^colorSet))
				}
			}
		}
	}
}
