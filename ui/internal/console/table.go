package console

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/x/ansi"
)

const (
	gutter     = "  "
	leastProse = 48 // columns below which a table's last cell moves to a line of its own
)

// Table writes rows under a header, each column as wide as its widest cell. A nil header is left out.
func (c *Console) Table(header []string, rows [][]string) { fmt.Fprint(c, c.Rows(header, rows)) }

// Rows is the text of a Table.
func (c *Console) Rows(header []string, rows [][]string) string {
	var widths []int
	for _, row := range append([][]string{header}, rows...) {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], ansi.StringWidth(c.Spell(cell)))
		}
	}
	var text strings.Builder
	if header != nil {
		text.WriteString(c.Header(widths, header...))
	}
	for _, row := range rows {
		text.WriteString(c.Row(widths, row...))
	}
	return text.String()
}

// Header is a Row of column titles.
func (c *Console) Header(widths []int, titles ...string) string {
	cells := make([]string, len(titles))
	for i, title := range titles {
		cells[i] = c.Bold(title)
	}
	return c.Row(widths, cells...)
}

// Row lays out one row of a table whose widths are known before its rows are. The last cell needs no width:
// on a terminal it wraps within its column, or under the row where the column is too narrow.
func (c *Console) Row(widths []int, cells ...string) string {
	if len(cells) == 0 {
		return "\n"
	}
	var lead strings.Builder
	last := len(cells) - 1
	for i, cell := range cells[:last] {
		cell = c.Spell(cell)
		lead.WriteString(cell + strings.Repeat(" ", max(0, widths[i]-ansi.StringWidth(cell))) + gutter)
	}
	room := c.Width - ansi.StringWidth(lead.String())
	if c.Width > 0 && last > 0 && cells[last] != "" && room < min(leastProse, c.Width/2, ansi.StringWidth(cells[last])) {
		return strings.TrimRight(lead.String(), " ") + "\n" + c.Hang(gutter+gutter, cells[last])
	}
	return c.Hang(lead.String(), cells[last])
}

// HasRoom reports whether a column of prose fits beside columns of these widths.
func (c *Console) HasRoom(widths []int) bool {
	room := c.Width
	for _, width := range widths {
		room -= width + len(gutter)
	}
	return c.Width == 0 || room >= min(leastProse, c.Width/2)
}

// Hang wraps text to the terminal, with lead before its first line and as much space before the others.
func (c *Console) Hang(lead, text string) string {
	lead, text = c.Spell(lead), c.Spell(text)
	indent := ansi.StringWidth(lead)
	if c.Width > indent {
		text = Unbroken(text, func(text string) string { return ansi.Wrap(text, c.Width-indent, "") })
	}
	text = strings.ReplaceAll(text, "\n", "\n"+strings.Repeat(" ", indent))
	return strings.TrimRight(lead+text, " ") + "\n"
}

// Private characters, one cell wide, stand in for those at which no line may break.
var (
	glue   = strings.NewReplacer("-", "\ue000", " = ", "\ue001=\ue001")
	unglue = strings.NewReplacer("\ue000", "-", "\ue001", " ")
)

// Unbroken wraps a text without parting a flag, a date, a negative number or an equation.
// The libraries break after any hyphen, and lipgloss may then overrun the width.
func Unbroken(text string, wrap func(string) string) string {
	return unglue.Replace(wrap(glue.Replace(text)))
}
