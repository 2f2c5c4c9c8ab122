package pane

import (
	"strings"

	"github.com/charmbracelet/bubbles/viewport"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/lipgloss/table"
)

// text collects the wrapped lines of a report.
type text struct {
	Area
	lines []string
}

func (t *text) String() string { return strings.Join(t.lines, "\n") }

func (t *text) add(styled string) { t.lines = append(t.lines, t.wrap(styled)...) }

func (t *text) say(sentence string) { t.add(t.Plain.Render(sentence)) }

// item hangs a paragraph from a label.
func (t *text) item(label, styled string) {
	indent := lipgloss.Width(label)
	for _, line := range t.Sized(t.W-indent, t.H).wrap(styled) {
		t.lines, label = append(t.lines, label+line), spaces(indent)
	}
}

func (t *text) heading(title string) {
	t.gap()
	t.add(t.Ink(t.Accent).Render(title))
}

func (t *text) gap() {
	if len(t.lines) > 0 {
		t.lines = append(t.lines, " ")
	}
}

// table adds rows of styled cells, which wrap within columns of these widths.
func (t *text) table(widths []int, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	// The header is blank and is dropped: without one, lipgloss cuts off the last row of a table that has no border.
	grid := table.New().Headers(make([]string, len(widths))...).Rows(rows...).
		BorderTop(false).BorderBottom(false).BorderLeft(false).BorderRight(false).BorderColumn(false).
		StyleFunc(func(_, column int) lipgloss.Style {
			return lipgloss.NewStyle().Width(max(widths[column], 3)).PaddingRight(1)
		})
	lines := strings.Split(strings.TrimSuffix(grid.String(), "\n"), "\n")
	t.lines = append(t.lines, lines[min(2, len(lines)):]...)
}

// Scroll is a place in a text or list that may be longer than its pane.
type Scroll struct {
	top int
}

// Move scrolls by so many lines. The next view keeps it in range.
func (s *Scroll) Move(by int) { s.top = max(s.top+by, 0) }

// view shows a part of a block, and a scroll bar in the last column of the area.
func (s *Scroll) view(a Area, block string) string {
	if a.W < 2 || a.H < 1 {
		return ""
	}
	port := viewport.New(a.W-1, a.H)
	port.SetContent(block)
	port.SetYOffset(s.top)
	s.top = port.YOffset
	return s.withBar(a, port.TotalLineCount(), strings.Split(port.View(), "\n"))
}

// follow keeps a cursor in view, and returns the part of the list that shows.
func (s *Scroll) follow(cursor, length, rows int) (from, to int) {
	margin := min(2, (rows-1)/2)
	s.top = max(min(s.top, cursor-margin), cursor+margin+1-rows)
	s.top = max(min(s.top, length-rows), 0)
	return s.top, min(s.top+rows, length)
}

// withBar ends lines, which are a column narrower than the area, with the scroll bar of a list of that length.
func (s *Scroll) withBar(a Area, length int, lines []string) string {
	if length > a.H {
		size, bar := max(a.H*a.H/length, 1), a.Rule.Render("┃")
		start := s.top * (a.H - size) / (length - a.H)
		for y := start; y < min(start+size, len(lines)); y++ {
			lines[y] = padded(lines[y], a.W-1) + bar
		}
	}
	return strings.Join(lines, "\n")
}

// cell is a text in a column of a list. The padding is styled too, so that a selected row is one bar.
func (a Area) cell(styled string, width int, align lipgloss.Position) string {
	switch gap := width - lipgloss.Width(styled); {
	case gap < 0:
		return a.Sized(width, 1).Fill(styled)
	case gap == 0:
		return styled
	case align == lipgloss.Right:
		return a.Plain.Render(spaces(gap)) + styled
	default:
		return styled + a.Plain.Render(spaces(gap))
	}
}

// row is the area for a row of a list, whose styles mark it if it is selected.
func (a Area) row(selected bool) Area {
	if selected {
		a.Look = a.Selected
	}
	return a.rows(1)
}
