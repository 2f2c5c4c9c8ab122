// Package themes names the app's colours by role, and holds the glyph sets that plots are drawn with.
package themes

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

//go:embed *.toml
var builtIn embed.FS

const maxFileSize = 1 << 16

// Theme gives every role a colour. A theme file holds these fields in lower case; see dark.toml.
type Theme struct {
	Paper     Color // the background that the theme is made for; tints fade toward it, but it is never painted
	Text      Color
	Muted     Color // labels and explanations
	Faint     Color // borders, axes and what is switched off
	Accent    Color // the focus, keys and the user's own changes
	Selection Color // behind the selected row

	Good, Warning, Bad                         Color
	Lensed, Marginal, NoEvidence, Inconclusive Color

	Bands  []Color // u, g, r, i, z and y; other bands take those left over
	Series []Color // images and chains, in order; nearly grey, since the bands take every hue
}

// Names lists the built-in themes. "auto" and "colorblind" follow the terminal's background.
func Names() []string { return []string{"auto", "dark", "light", "colorblind", "mono"} }

// Load returns the built-in theme of that name, or else the theme in that file, for a dark or a light background.
// Roles that a file leaves out keep the colours of "auto".
func Load(name string, dark bool) (Theme, error) {
	shade := "light"
	if dark {
		shade = "dark"
	}
	switch name {
	case "mono":
		return Theme{Bands: []Color{0}, Series: []Color{0}}, nil
	case "", "auto":
		return layered(shade)
	case "dark", "light":
		return layered(name)
	case "colorblind":
		return layered(shade, "colorblind-"+shade)
	}
	theme, err := layered(shade)
	if err != nil {
		return theme, err
	}
	return theme, theme.readFile(name)
}

func layered(names ...string) (theme Theme, err error) {
	for _, name := range names {
		text, err := builtIn.ReadFile(name + ".toml")
		if err != nil {
			return theme, err
		}
		if err := theme.overlay(name, string(text)); err != nil {
			return theme, err
		}
	}
	return theme, nil
}

func (t *Theme) readFile(path string) error {
	file, err := os.Open(path)
	if errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("no theme %q: name one of %s, or a TOML file", path, strings.Join(Names(), ", "))
	}
	if err != nil {
		return err
	}
	text, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err = errors.Join(err, file.Close()); err != nil {
		return err
	}
	if len(text) > maxFileSize {
		return fmt.Errorf("%s: too large for a theme (over %d kB)", path, maxFileSize>>10)
	}
	return t.overlay(path, string(text))
}

func (t *Theme) overlay(name, text string) error {
	err := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(t)
	var unknown *toml.StrictMissingError
	var malformed *toml.DecodeError
	switch {
	case errors.As(err, &unknown):
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("%s:%d: no colour has the role %q", name, line, strings.Join(unknown.Errors[0].Key(), "."))
	case errors.As(err, &malformed):
		line, _ := malformed.Position()
		return fmt.Errorf("%s:%d: %w", name, line, err)
	case err != nil:
		return fmt.Errorf("%s: %w", name, err)
	case len(t.Bands) == 0 || len(t.Series) == 0:
		return fmt.Errorf("%s: bands and series need at least one colour each", name)
	}
	return nil
}

// BandSlots gives each band its place in Theme.Bands and Glyphs.Markers, from its wavelength in Å (0 if unknown).
// So g looks the same in every object, and two instruments' g bands still differ.
func BandSlots(wavelengths []float64) []int {
	redEdges := []float64{4100, 5600, 7000, 8300, 9400}
	slots := make([]int, len(wavelengths))
	for i, wavelength := range wavelengths {
		slot, _ := slices.BinarySearch(redEdges, wavelength)
		if wavelength == 0 || slices.Contains(slots[:i], slot) {
			slot = -1
		}
		slots[i] = slot
	}
	spare := []int{1, 2, 0, 3, 4, 5}
	for i := range slots {
		for next := 0; slots[i] < 0; next++ {
			slot := next
			if next < len(spare) {
				slot = spare[next]
			}
			if !slices.Contains(slots, slot) {
				slots[i] = slot
			}
		}
	}
	return slots
}
