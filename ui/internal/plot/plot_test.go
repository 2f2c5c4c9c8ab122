package plot

import (
	"image"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"unblend/themes"
)

func testLook(glyphs themes.Glyphs, depth Depth) *Look {
	theme, _ := themes.Load("dark", true)
	return NewLook(theme, glyphs, depth)
}

var anyGlyphs = rapid.SampledFrom([]themes.Glyphs{themes.Braille, themes.Blocks, themes.ASCII})

func plain(chart *Chart) (text string) {
	for line := range strings.Lines(ansi.Strip(chart.Render())) {
		text += strings.TrimRight(line, " \n") + "\n"
	}
	return text
}

func TestChart(t *testing.T) {
	chart := NewChart(testLook(themes.Braille, NoColor), 24, 7, Axes{X: Range{0, 10}, Y: Range{0, 1}, XLabel: "d"})
	chart.Line([]float64{-10, 5, 6, 7, 10}, []float64{-2, 1, math.NaN(), 0.5, 0.5}, chart.Look.Plain)
	chart.Mark(10, 0, '●', chart.Look.Plain)
	const want = `1.0┤        ⢀⠔⠁
   │      ⢀⠔⠁
0.5┤    ⡠⠔⠁      ⠠⠤⠤⠤⠤⠤⠤
   │  ⡠⠊
  0┤⡠⠊                 ●
   └┬─────────┬────────┬
    0         5        d
`
	if got := plain(chart); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestMagnitudesGrowDownwards(t *testing.T) {
	chart := NewChart(testLook(themes.Braille, NoColor), 10, 3, Axes{X: Range{0, 1}, Y: Range{20, 22}, InvertY: true, HideX: true})
	if chart.Mark(0, 20, '*', chart.Look.Plain); plain(chart) != "20┤*\n21┤\n22┤\n" {
		t.Error("the brightest is not at the top")
	}
}

func TestAReusedCanvasIsBlank(t *testing.T) {
	look := testLook(themes.Braille, TrueColor)
	for _, want := range []string{"*\n", "\n"} {
		chart := NewChart(look, 3, 1, Axes{HideX: true, HideY: true})
		if want != "\n" {
			chart.Set(image.Point{}, '*', look.Key)
		}
		if got := plain(chart); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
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
		look := testLook(anyGlyphs.Draw(t, "glyphs"), TrueColor)
		width, height := rapid.IntRange(-1, 30).Draw(t, "width"), rapid.IntRange(-1, 12).Draw(t, "height")
		xs, ys := rapid.SliceOfN(number, 4, 8).Draw(t, "xs"), rapid.SliceOfN(number, 4, 8).Draw(t, "ys")
		chart := NewChart(look, width, height, Axes{X: Range{xs[0], xs[1]}, Y: Extent(ys[:3]), XLabel: "MJD", EvenY: xs[3] > 0, InvertY: xs[2] > 0})
		chart.Heat(look.Accent, func(x, _ float64) float64 { return x })
		chart.Band(xs, xs, ys, look.Accent)
		chart.Bars(Extent(xs), ys, func(float64) lipgloss.Style { return look.Plain })
		chart.Line(xs, ys, look.Plain)
		chart.Mark(xs[2], ys[2], '●', look.Plain)
		chart.Upright(xs[3], look.Plain)
		text := chart.Render()
		if look.Glyphs == themes.ASCII && strings.ContainsFunc(text, func(r rune) bool { return r > '~' }) {
			t.Fatalf("not ASCII:\n%s", text)
		}
		if height > 0 && (lipgloss.Width(text) != max(width, 0) || lipgloss.Height(text) != height) {
			t.Fatalf("not %d×%d:\n%s", width, height, text)
		}
	})
}

func TestTextCannotCommandTheTerminal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := testLook(anyGlyphs.Draw(t, "glyphs"), NoColor).Plain.Render(rapid.String().Draw(t, "text") + "\x1b]0;\a\x9b\u202e\xff\n")
		if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) }) {
			t.Fatalf("%q", text)
		}
	})
}

func TestColourIsReducedToTheDepth(t *testing.T) {
	for depth, want := range map[Depth]string{
		TrueColor: "\x1b[1;38;2;255;135;135mx\x1b[0m",
		Colors256: "\x1b[1;38;5;210mx\x1b[0m",
		Colors16:  "\x1b[1;31mx\x1b[0m",
		NoColor:   "\x1b[1mx\x1b[0m",
	} {
		if got := testLook(themes.Braille, depth).Ink(themes.RGB(255, 135, 135)).Bold(true).Render("x"); got != want {
			t.Errorf("depth %d: got %q, want %q", depth, got, want)
		}
	}
}

func TestBandsKeepApartInSixteenColours(t *testing.T) {
	for _, name := range []string{"dark", "light"} {
		theme, _ := themes.Load(name, true)
		var codes []int
		for _, c := range theme.Bands[:6] {
			r, g, b := c.RGB()
			code, _ := basicColor(float64(r), float64(g), float64(b))
			codes = append(codes, code)
		}
		if want := []int{4, 2, 1, 3, 5, 6}; !slices.Equal(codes, want) {
			t.Errorf("%s: got %v, want %v", name, codes, want)
		}
	}
}

func TestATickAtTheEdgeKeepsItsLabel(t *testing.T) {
	for _, x := range []Range{{0.38, 0.601}, {19, 30.1}} {
		text := plain(NewChart(testLook(themes.Braille, NoColor), 24, 4, Axes{X: x, HideY: true, XLabel: map[bool]string{true: "d"}[x.Low > 1]}))
		if !strings.Contains(text, "0.6") && !strings.Contains(text, "25") {
			t.Error(text)
		}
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
