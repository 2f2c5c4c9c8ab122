package plot

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"unblend/themes"
)

func testLook(glyphs themes.Glyphs, depth Depth) *Look {
	theme, _ := themes.Load("dark", true)
	return &Look{Theme: theme, Glyphs: glyphs, Depth: depth}
}

var anyGlyphs = rapid.SampledFrom([]themes.Glyphs{themes.Braille, themes.Blocks, themes.ASCII})

func TestChart(t *testing.T) {
	c := New(24, 7, testLook(themes.Braille, NoColor))
	chart := NewChart(c, Axes{X: Range{0, 10}, Y: Range{0, 1}, XLabel: "d"})
	chart.Line([]float64{-10, 5, 6, 7, 10}, []float64{-2, 1, math.NaN(), 0.5, 0.5}, Style{})
	chart.Mark(10, 0, '●', Style{})
	const want = `1.0┤        ⢀⠔⠁
   │      ⢀⠔⠁
0.5┤    ⡠⠔⠁      ⠠⠤⠤⠤⠤⠤⠤
   │  ⡠⠊
  0┤⡠⠊                 ●
   ╰┬─────────┬────────┬
    0         5        d
`
	if got := c.Plain(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestTicksAreRound(t *testing.T) {
	for r, want := range map[Range]string{
		{58291.3, 58377}: "58300 58320 58340 58360",
		{-0.03, 0.31}:    "0 0.1 0.2 0.3",
		{1e7, 3e7}:       "10M 15M 20M 25M 30M",
	} {
		var labels []string
		for _, tick := range ticks(r, 5) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v: got %s, want %s", r, got, want)
		}
	}
}

func TestAnyNumbersStayInsideTheChart(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-2, 2), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1)}))
	rapid.Check(t, func(t *rapid.T) {
		whole := New(40, 16, testLook(anyGlyphs.Draw(t, "glyphs"), TrueColor))
		part := whole.Sub(3, 2, rapid.IntRange(-1, 30).Draw(t, "width"), rapid.IntRange(-1, 12).Draw(t, "height"))
		xs, ys := rapid.SliceOfN(number, 4, 8).Draw(t, "xs"), rapid.SliceOfN(number, 4, 8).Draw(t, "ys")
		chart := NewChart(part, Axes{X: Range{xs[0], xs[1]}, Y: Extent(ys[:3]), XLabel: "MJD"})
		chart.Heat(whole.Accent, func(x, _ float64) float64 { return x })
		chart.Band(xs, xs, ys, whole.Accent)
		chart.Bars(Extent(xs), ys, func(float64) Style { return Style{} })
		chart.Line(xs, ys, Style{})
		chart.Mark(xs[2], ys[2], '●', Style{})
		chart.Upright(xs[3], Style{})
		if whole.Glyphs == themes.ASCII && strings.ContainsFunc(whole.Plain(), func(r rune) bool { return r > '~' }) {
			t.Fatalf("not ASCII:\n%s", whole.Plain())
		}
		if part.Clear(); strings.TrimSpace(whole.Plain()) != "" {
			t.Fatalf("drawn outside:\n%s", whole.Plain())
		}
	})
}

func TestTextCannotCommandTheTerminal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := New(12, 3, testLook(anyGlyphs.Draw(t, "glyphs"), NoColor))
		c.Paragraph(0, Plain(rapid.String().Draw(t, "text")+"\x1b]0;\a\x9b\u202e\xff"))
		for line := range strings.SplitSeq(c.String(), "\n") {
			if strings.ContainsFunc(line, func(r rune) bool { return !unicode.IsGraphic(r) }) || cellWidth(line) > c.W {
				t.Fatalf("%q", line)
			}
		}
	})
}

func TestParagraphWrapsAndSaysWhenItIsCut(t *testing.T) {
	c := New(10, 3, testLook(themes.Braille, NoColor))
	c.Paragraph(0, Plain("the chains "), Plain("agree extraordinarily well"))
	if got, want := c.Plain(), "the chains\nagree\nextraordi…\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

var escapeOrText = regexp.MustCompile(`\x1b\[([0-9;]*)(.)|[^\x1b]`)

// replay does to a canvas what a true-colour terminal would do with the bytes.
func replay(screen Canvas, sent []byte) {
	var x, y int
	var style Style
	for _, match := range escapeOrText.FindAllStringSubmatch(string(sent), -1) {
		var args []int
		for field := range strings.SplitSeq(match[1]+";", ";") {
			n, _ := strconv.Atoi(field)
			args = append(args, n)
		}
		switch match[2] {
		case "J":
			screen.Clear()
		case "H":
			x, y = max(args[1], 1)-1, max(args[0], 1)-1
		case "C":
			x += max(args[0], 1)
		case "m":
			style = replayStyle(style, args[:len(args)-1])
		default:
			r := []rune(match[0])[0]
			*screen.at(x, y) = cell{r: r, style: style}
			if x++; runeWidth(r) == 2 {
				*screen.at(x, y) = cell{style: style}
				x++
			}
		}
	}
}

func replayStyle(style Style, codes []int) Style {
	for ; len(codes) > 0; codes = codes[1:] {
		color := map[int]*themes.Color{3: &style.FG, 4: &style.BG}[codes[0]/10]
		switch {
		case codes[0] == 0:
			style = Style{}
		case color == nil:
			style.Attr |= 1 << slices.Index([]int{1, 2, 7, 4}, codes[0])
		case codes[0]%10 == 9:
			*color = 0
		default:
			*color, codes = themes.RGB(uint8(codes[2]), uint8(codes[3]), uint8(codes[4])), codes[4:]
		}
	}
	return style
}

func TestDiffTurnsOneFrameIntoTheNext(t *testing.T) {
	look := testLook(themes.Braille, TrueColor)
	color := rapid.SampledFrom([]themes.Color{0, look.Accent, look.Bad})
	rapid.Check(t, func(t *rapid.T) {
		screen, before := New(9, 3, look), Canvas{}
		for range 4 {
			frame := New(9, 3, look)
			for range rapid.IntRange(0, 6).Draw(t, "writes") {
				style := Style{color.Draw(t, "fg"), color.Draw(t, "bg"), Attr(rapid.IntRange(0, 15).Draw(t, "attr"))}
				text := rapid.StringOfN(rapid.SampledFrom([]rune("a μ星")), 0, 6, -1).Draw(t, "text")
				frame.Write(rapid.IntRange(-1, 9).Draw(t, "x"), rapid.IntRange(0, 2).Draw(t, "y"), style.Text(text))
			}
			replay(screen, frame.Diff(nil, before))
			if left := frame.Diff(nil, screen); len(left) > 0 || screen.Plain() != frame.Plain() {
				t.Fatalf("the screen shows\n%swant\n%sstill to send: %q", screen.Plain(), frame.Plain(), left)
			}
			before = frame
		}
	})
}

func TestColourIsReducedToTheDepth(t *testing.T) {
	for depth, want := range map[Depth]string{
		TrueColor: "\x1b[38;2;255;135;135mx\x1b[0m\n",
		Colors256: "\x1b[38;5;210mx\x1b[0m\n",
		Colors16:  "\x1b[31mx\x1b[0m\n",
		NoColor:   "x\n",
	} {
		c := New(3, 1, testLook(themes.Braille, depth))
		if c.Write(0, 0, Ink(themes.RGB(255, 135, 135)).Text("x")); c.String() != want {
			t.Errorf("depth %d: got %q, want %q", depth, c.String(), want)
		}
	}
}

func TestBandsKeepApartInSixteenColours(t *testing.T) {
	for _, name := range []string{"dark", "light"} {
		theme, _ := themes.Load(name, true)
		var codes []int
		for _, c := range theme.Bands[:6] {
			r, g, b := c.RGB()
			codes = append(codes, basicColor(float64(r), float64(g), float64(b)))
		}
		if want := []int{4, 2, 1, 3, 5, 6}; !slices.Equal(codes, want) {
			t.Errorf("%s: got %v, want %v", name, codes, want)
		}
	}
}

func TestATickAtTheEdgeKeepsItsLabel(t *testing.T) {
	c := New(24, 4, &Look{Glyphs: themes.Braille})
	if NewChart(c, Axes{X: Range{0.38, 0.601}, HideY: true}); !strings.Contains(c.Plain(), "0.6") {
		t.Error(c.Plain())
	}
}

func TestLargeTicksShareOneNotation(t *testing.T) {
	var labels []string
	for _, tick := range ticks(Range{0, 1.6e6}, 4) {
		labels = append(labels, tick.label)
	}
	if got := strings.Join(labels, " "); got != "0 500k 1.0M 1.5M" {
		t.Error(got)
	}
}

func TestTintsStayFaintIn256Colours(t *testing.T) {
	for _, name := range []string{"dark", "light"} {
		theme, _ := themes.Load(name, true)
		for _, color := range theme.Series {
			r, g, b := theme.Paper.Mix(color, 0.1).RGB()
			if index := indexedColor(int(r), int(g), int(b)); index < 232 {
				t.Errorf("%s: a tint of %v is colour %d, not a grey", name, color, index)
			}
		}
	}
}

func TestQuarterStepsKeepTheirSecondDigit(t *testing.T) {
	if _, marks := evenTicks(Range{-1, 6.8}, 10); len(marks) < 2 || marks[1].label != "2.5" {
		t.Errorf("got %v", marks)
	}
}
