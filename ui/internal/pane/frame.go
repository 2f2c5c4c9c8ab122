package pane

import (
	"strings"

	"github.com/charmbracelet/lipgloss"

	"unblend/themes"
)

// frame is a pane's border, with a text set into its top and its bottom edge.
type frame struct {
	Area
	focused     bool
	top, bottom string
	padding     int
}

func (f frame) inside() Area { return f.Sized(f.W-2-2*f.padding, f.H-2) }

func (f frame) border() (lipgloss.Border, lipgloss.Style) {
	border := lipgloss.RoundedBorder()
	if f.Glyphs == themes.ASCII {
		border = lipgloss.ASCIIBorder()
	}
	if f.focused {
		return border, f.Fade(f.Accent, 0.75)
	}
	return border, f.Rule
}

// title is the pane's name. Without colour, the focus shows as a reversed title.
func (f frame) title(name string) string {
	if f.focused {
		return f.Key.Reverse(!f.Colored()).Render(" " + name + " ")
	}
	return f.Bold.Render(" " + name + " ")
}

// around draws the frame. lipgloss has no titles in borders, so it draws only the sides.
func (f frame) around(body string) string {
	if f.W < 3+2*f.padding || f.H < 3 {
		return f.Fill(f.top)
	}
	border, ink := f.border()
	edge := func(left, text, right string) string {
		if lipgloss.Width(text) > f.W-2 {
			text = f.Sized(f.W-2, 1).Fill(text)
		}
		return ink.Render(left) + text + ink.Render(strings.Repeat(border.Top, f.W-2-lipgloss.Width(text))+right)
	}
	// Rendering the whole body in the border would measure each of its lines three more times.
	sides := f.Plain.UnsetTransform().UnsetForeground().Padding(0, f.padding).Border(border, false, true).BorderForeground(ink.GetForeground())
	left, right, _ := strings.Cut(sides.Render("x"), "x")
	body = left + strings.ReplaceAll(f.inside().Fill(body), "\n", right+"\n"+left) + right
	return Stack(edge(border.TopLeft, f.top, border.TopRight), body, edge(border.BottomLeft, f.bottom, border.BottomRight))
}
