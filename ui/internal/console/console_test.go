package console

import (
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"

	"unblend/themes"
)

func TestTableAlignsStyledAndWideCells(t *testing.T) {
	c := &Console{colour: true}
	got := c.Rows([]string{"id", "verdict", "reason"}, [][]string{{"超新星", c.Good("lensed"), "x"}, {"a", "no-evidence", ""}})
	want := "id      verdict      reason\n超新星  lensed       x\na       no-evidence\n"
	if ansi.Strip(got) != want || got == want {
		t.Errorf("got\n%s", got)
	}
}

func TestRowsFitTheTerminalAndLoseNoWord(t *testing.T) {
	reason := strings.Repeat("χ² is fine ", 12) + "end"
	for _, width := range []int{40, 80, 200} {
		c := &Console{Width: width, glyphs: themes.ASCII}
		row := c.Row([]int{12, 12}, "ZTF18abcdefg", "1.0 ± 0.1", reason)
		for line := range strings.Lines(row) {
			if len(line) > width+1 {
				t.Errorf("%q overflows %d columns", line, width)
			}
		}
		if got := strings.Join(strings.Fields(row), " "); got != "ZTF18abcdefg 1.0 +/- 0.1 "+strings.ReplaceAll(reason, "χ²", "chi2") {
			t.Errorf("at %d columns: %q", width, got)
		}
	}
}

func TestEstimateLeavesOutWhatTookNoWork(t *testing.T) {
	var log strings.Builder
	p := &Progress{out: New(&log), label: "fitting", total: 1000}
	for i := range 910 {
		p.Step(i >= 900)
	}
	p.report(20 * time.Second)
	if want := "fitting 910 of 1000, 20 s so far, about 3 min 00 s left\n"; log.String() != want {
		t.Errorf("got %q, want %q", log.String(), want)
	}
}

func TestResultsNeverShareALineWithTheBar(t *testing.T) {
	var screen strings.Builder
	p := &Progress{out: &Console{Writer: &screen, Width: 30}, label: "fitting", total: 4, closed: make(chan struct{})}
	p.report(time.Second)
	bar := strings.TrimPrefix(screen.String(), eraseLine)
	if err := p.Print(&screen, "result\n"); err != nil {
		t.Fatal(err)
	}
	p.Close()
	p.report(time.Second)
	if want := strings.Join([]string{"", bar, "result\n", bar, ""}, eraseLine); screen.String() != want || ansi.StringWidth(bar) != 27 {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}
