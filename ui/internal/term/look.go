package term

import (
	"os"
	"strings"

	xterm "github.com/charmbracelet/x/term"

	"unblend/themes"
	"unblend/ui/internal/plot"
)

// Look works out how to draw on this terminal. An empty or "auto" theme or glyph set is chosen from the environment.
func Look(theme, glyphs string) (*plot.Look, error) { return lookFor(os.Getenv, theme, glyphs) }

// Output is the look and width for printing to a file: no colour and 100 columns unless it is a terminal.
func Output(file *os.File) (look *plot.Look, width int, err error) {
	if look, err = Look("", ""); err != nil {
		return nil, 0, err
	}
	width, _, sizeErr := xterm.GetSize(file.Fd())
	if sizeErr != nil || width == 0 {
		look, width = plot.NewLook(look.Theme, look.Glyphs, plot.NoColor), 100
	}
	return look, width, nil
}

func lookFor(env func(string) string, theme, glyphs string) (look *plot.Look, err error) {
	set := localeGlyphs(env)
	if glyphs != "" && glyphs != "auto" {
		if set, err = themes.ParseGlyphs(glyphs); err != nil {
			return nil, err
		}
	}
	colors, err := themes.Load(theme, guessDark(env))
	if err != nil {
		return nil, err
	}
	return plot.NewLook(colors, set, depth(env)), nil
}

func depth(env func(string) string) plot.Depth {
	name, colorterm := env("TERM"), env("COLORTERM")
	switch {
	case env("NO_COLOR") != "", name == "", name == "dumb", strings.HasPrefix(name, "vt"):
		return plot.NoColor
	case colorterm == "truecolor", colorterm == "24bit", strings.HasSuffix(name, "-direct"):
		return plot.TrueColor
	}
	for _, known := range []string{"256color", "tmux", "kitty", "alacritty", "wezterm", "ghostty", "foot"} {
		if strings.Contains(name, known) {
			return plot.Colors256
		}
	}
	// tmux calls itself "screen", and reduces 256 colours to whatever its client has.
	if env("TMUX") != "" {
		return plot.Colors256
	}
	return plot.Colors16
}

func localeGlyphs(env func(string) string) themes.Glyphs {
	for _, name := range []string{"LC_ALL", "LC_CTYPE", "LANG"} {
		locale := strings.ToLower(strings.ReplaceAll(env(name), "-", ""))
		switch {
		case locale == "":
			continue
		case !strings.Contains(locale, "utf8"):
			return themes.ASCII
		case env("TERM") == "linux": // the console's font has no braille
			return themes.Blocks
		}
		return themes.Braille
	}
	return themes.ASCII
}

// GuessDark says whether the background is dark, until the terminal itself answers with a Background.
func GuessDark() bool { return guessDark(os.Getenv) }

func guessDark(env func(string) string) bool {
	colors := env("COLORFGBG")
	return !strings.HasSuffix(colors, ";7") && !strings.HasSuffix(colors, ";15")
}

// UTF8 reports whether the locale can show more than ASCII.
func UTF8() bool { return localeGlyphs(os.Getenv) != themes.ASCII }
