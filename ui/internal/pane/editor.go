package pane

import (
	"slices"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"

	"unblend/ui/internal/plot"
)

const longestInput = 2000

// Editor is one line of input, with the usual readline keys. (bubbles' searches the PATH for a clipboard on every start.)
type Editor struct {
	runes   []rune
	cursor  int
	replace bool // typing replaces the text, as in a spreadsheet's cell
}

// NewEditor starts at the end of the text.
func NewEditor(text string, replace bool) *Editor {
	runes := []rune(text)
	return &Editor{runes, len(runes), replace}
}

// Text is what has been typed.
func (e *Editor) Text() string { return string(e.runes) }

// Press handles one key.
func (e *Editor) Press(key tea.KeyMsg) {
	switch key.Type {
	case tea.KeyRunes, tea.KeySpace:
		e.insert(key.Runes)
	case tea.KeyLeft, tea.KeyCtrlB:
		e.cursor = max(e.cursor-1, 0)
	case tea.KeyRight, tea.KeyCtrlF:
		e.cursor = min(e.cursor+1, len(e.runes))
	case tea.KeyHome, tea.KeyCtrlA:
		e.cursor = 0
	case tea.KeyEnd, tea.KeyCtrlE:
		e.cursor = len(e.runes)
	case tea.KeyBackspace, tea.KeyCtrlH:
		e.cut(e.cursor-1, e.cursor)
	case tea.KeyDelete, tea.KeyCtrlD:
		e.cut(e.cursor, e.cursor+1)
	case tea.KeyCtrlU:
		e.cut(0, e.cursor)
	case tea.KeyCtrlK:
		e.cut(e.cursor, len(e.runes))
	case tea.KeyCtrlW:
		start := e.cursor - 1
		for start > 0 && (e.runes[start-1] != ' ' || e.runes[start] == ' ') {
			start--
		}
		e.cut(start, e.cursor)
	}
	e.replace = false
}

func (e *Editor) insert(runes []rune) {
	if e.replace {
		e.cut(0, len(e.runes))
	}
	runes = slices.Clone(runes[:max(min(len(runes), longestInput-len(e.runes)), 0)])
	for i, r := range runes {
		if unicode.IsControl(r) {
			runes[i] = ' '
		}
	}
	e.runes = slices.Insert(e.runes, e.cursor, runes...)
	e.cursor += len(runes)
}

func (e *Editor) cut(from, to int) {
	e.cursor = max(from, 0)
	e.runes = slices.Delete(e.runes, e.cursor, min(to, len(e.runes)))
}

// Draw scrolls the text to keep the cursor in view.
func (e *Editor) Draw(c plot.Canvas) {
	start := e.cursor
	for used := 3; start > 0 && used < c.W; start-- {
		used += c.Measure(plot.Plain(string(e.runes[start-1])))
	}
	style := bold
	if e.replace {
		style.Attr |= plot.Underline
	}
	rest := append(slices.Clone(e.runes[e.cursor:]), ' ')
	c.Write(0, 0, style.Text(string(e.runes[start:e.cursor])), c.Badge(c.Accent).Text(string(rest[0])), style.Text(string(rest[1:])))
}
