package term

import (
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/cellbuf"
	"pgregory.net/rapid"
)

// replay does to a screen what a terminal would do with the bytes.
func replay(screen *cellbuf.Buffer, sent []byte) {
	var x, y int
	var pen cellbuf.Cell
	parser := ansi.NewParser()
	for len(sent) > 0 {
		text, width, n, _ := ansi.DecodeSequence(sent, ansi.NormalState, parser)
		first, _ := parser.Param(0, 1)
		switch second, _ := parser.Param(1, 1); {
		case width > 0:
			pen.Rune, pen.Width = []rune(string(text))[0], width
			screen.SetCell(x, y, &pen)
			x += width
		case ansi.HasOscPrefix(text):
			cellbuf.ReadLink(parser.Data(), &pen.Link)
		case parser.Command() == 'm':
			cellbuf.ReadStyle(parser.Params(), &pen.Style)
		case parser.Command() == 'J':
			screen.Clear()
		case parser.Command() == 'H':
			x, y = second-1, first-1
		case parser.Command() == 'C':
			x += first
		}
		sent = sent[n:]
	}
}

// visible takes a space for a blank, unless its style shows.
func visible(line cellbuf.Line, x int) *cellbuf.Cell {
	c := line.At(x)
	if c.Rune == ' ' && c.Style.Bg == nil && c.Style.Attrs&cellbuf.ReverseAttr == 0 && c.Style.UlStyle == cellbuf.NoUnderline && c.Link.Empty() {
		return &cellbuf.BlankCell
	}
	return c
}

func TestDiffTurnsOneFrameIntoTheNext(t *testing.T) {
	const width, height = 9, 3
	piece := rapid.SampledFrom([]string{
		"a", " ", "μ", "星", "\x1b[1mb \x1b[m", "\x1b[2mc\x1b[m", "\x1b[1;2;31md\x1b[m", "\x1b[7m \x1b[m", "\x1b[4;38;5;99me \x1b[m", "\x1b[48;2;1;2;3m f\x1b[m",
		ansi.SetHyperlink("https://example.org") + "g" + ansi.ResetHyperlink(),
	})
	rapid.Check(t, func(t *rapid.T) {
		screen, display := cellbuf.NewBuffer(width, height), Display{}
		for range 4 {
			var lines []string
			for range height {
				lines = append(lines, strings.Join(rapid.SliceOfN(piece, 0, 4).Draw(t, "line"), ""))
			}
			frame, want := strings.Join(lines, "\n"), cellbuf.NewBuffer(width, height)
			cellbuf.SetContent(want, frame)
			replay(screen, display.Diff(nil, frame, width, height))
			for i := range width * height {
				if x, y := i%width, i/width; !visible(screen.Line(y), x).Equal(visible(want.Line(y), x)) {
					t.Fatalf("at %d, %d the screen shows\n%q\nwant\n%q", x, y, cellbuf.Render(screen), cellbuf.Render(want))
				}
			}
			if again := display.Diff(nil, frame, width, height); len(again) > 0 {
				t.Fatalf("the same frame sent %q", again)
			}
		}
	})
}

func TestOnlyTheChangedCellIsSent(t *testing.T) {
	var display Display
	display.Diff(nil, "draw 100 of 500", 20, 1)
	if got, want := string(display.Diff(nil, "draw 200 of 500", 20, 1)), "\x1b[1;6H2"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
