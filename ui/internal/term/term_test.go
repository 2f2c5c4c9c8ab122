package term

import (
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"pgregory.net/rapid"

	"unblend/themes"
	"unblend/ui/internal/plot"
)

func TestLookFollowsTheEnvironment(t *testing.T) {
	for _, c := range []struct {
		env    string
		depth  plot.Depth
		glyphs themes.Glyphs
		light  bool
	}{
		{"TERM=xterm-256color COLORTERM=truecolor LANG=en_GB.UTF-8", plot.TrueColor, themes.Braille, false},
		{"TERM=xterm-256color COLORTERM=truecolor NO_COLOR=1 LANG=C.utf8", plot.NoColor, themes.Braille, false},
		{"TERM=screen TMUX=socket LANG=en_US.UTF-8 LC_ALL=C", plot.Colors256, themes.ASCII, false},
		{"TERM=screen LANG=de_DE.ISO-8859-1 COLORFGBG=0;15", plot.Colors16, themes.ASCII, true},
		{"TERM=tmux LC_CTYPE=UTF-8", plot.Colors256, themes.Braille, false},
		{"TERM=linux LANG=C.UTF-8", plot.Colors16, themes.Blocks, false},
		{"TERM=vt100", plot.NoColor, themes.ASCII, false},
	} {
		env := map[string]string{}
		for pair := range strings.FieldsSeq(c.env) {
			name, value, _ := strings.Cut(pair, "=")
			env[name] = value
		}
		look, err := lookFor(func(name string) string { return env[name] }, "", "auto")
		if err != nil {
			t.Fatal(err)
		}
		if red, _, _ := look.Paper.RGB(); look.Depth != c.depth || look.Glyphs != c.glyphs || red > 128 != c.light {
			t.Errorf("%s: got depth %d, %s, paper %x", c.env, look.Depth, look.Glyphs, look.Paper)
		}
	}
}

func TestSplitKeys(t *testing.T) {
	for want, key := range map[string]tea.KeyMsg{
		"j j a":  {Type: tea.KeyRunes, Runes: []rune("jja")},
		"esc j":  {Type: tea.KeyRunes, Runes: []rune("j"), Alt: true},
		"esc up": {Type: tea.KeyUp, Alt: true},
		"[jja]":  {Type: tea.KeyRunes, Runes: []rune("jja"), Paste: true},
	} {
		var names []string
		for _, k := range splitKeys(key) {
			names = append(names, k.String())
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestALateAnswerIsNeverReadAsKeys(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		input := []byte("jj\x1b]11;rgb:fafa/fafa/f0f0" + rapid.SampledFrom([]string{"\a", "\x1b\\"}).Draw(t, "end") + "k")
		var filter answerFilter
		var keys, answer string
		for len(input) > 0 {
			n := rapid.IntRange(1, len(input)).Draw(t, "read")
			someKeys, someAnswer := filter.split(input[:n])
			keys, answer, input = keys+string(someKeys), answer+someAnswer, input[n:]
		}
		background, _ := parseBackground(answer)
		if strings.ReplaceAll(keys, "\x1b", "") != "jjk" || background != (Background{Color: themes.RGB(250, 250, 240)}) {
			t.Fatalf("keys %q, background %+v", keys, background)
		}
	})
}

func TestPacerHoldsTheBudget(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low, budget := rapid.Bool().Draw(t, "low"), 30_000.0
		if low {
			budget = 5_000
		}
		var p pacer
		start := time.Unix(0, 0)
		now, total := start, 0
		for _, bytes := range rapid.SliceOfN(rapid.IntRange(1, 20_000), 1, 50).Draw(t, "frames") {
			p.sent(now, bytes, low)
			now, total = now.Add(p.wait(now)), total+bytes
		}
		if rate := float64(total) / now.Sub(start).Seconds(); rate > budget {
			t.Fatalf("%.0f bytes a second", rate)
		}
	})
}
