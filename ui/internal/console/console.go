// Package console writes the commands' output for people: colour, tables and progress on a terminal,
// and plain text in a pipe or a log.
package console

import (
	"io"
	"os"

	xterm "github.com/charmbracelet/x/term"

	"unblend/themes"
	"unblend/ui/internal/term"
)

// Console is one output stream, with what is known of where it leads.
type Console struct {
	io.Writer
	Width  int // columns of the terminal; 0 in a pipe or a file, where lines are never wrapped
	colour bool
	glyphs themes.Glyphs
}

// New looks at w without sending anything to it.
func New(w io.Writer) *Console {
	c := &Console{Writer: w}
	file, ok := w.(*os.File)
	if !ok || !xterm.IsTerminal(file.Fd()) || os.Getenv("TERM") == "dumb" {
		return c
	}
	c.Width = 80
	if width, _, err := xterm.GetSize(file.Fd()); err == nil && width > 0 {
		c.Width = width
	}
	c.colour = os.Getenv("NO_COLOR") == ""
	if !term.UTF8() {
		c.glyphs = themes.ASCII
	}
	return c
}

// Spell rewrites symbols and Greek letters for a terminal that cannot show them.
func (c *Console) Spell(text string) string { return c.glyphs.Spell(text) }

// The styles use the terminal's own palette, which suits its background, light or dark.

// Bold marks a heading or a headline figure.
func (c *Console) Bold(text string) string { return c.styled("1", text) }

// Dim marks what matters least.
func (c *Console) Dim(text string) string { return c.styled("2", text) }

// Good marks a find or a success.
func (c *Console) Good(text string) string { return c.styled("1;32", text) }

// Warn marks something to check.
func (c *Console) Warn(text string) string { return c.styled("33", text) }

// Bad marks a failure.
func (c *Console) Bad(text string) string { return c.styled("31", text) }

func (c *Console) styled(code, text string) string {
	if !c.colour || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}
