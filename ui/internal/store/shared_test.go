package store

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"unblend/fit"
)

func TestSettingsAreLayered(t *testing.T) {
	dir, extra := t.TempDir(), filepath.Join(t.TempDir(), "extra.toml")
	write(t, filepath.Join(dir, settingsFile), "\uFEFF"+`version = 1
[settings]
chains = 2
draws = 100
seed = 9
floor = 0.05
bands = ["r", "g"]
prior.delay = [5, 50.5]
smoothing = 8
"smoothing.iterations" = 5
[presets.quick]
about = "for a first look"
draws = 50
warmup = 50
`)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("[settings]\r\nfloor = 0.1\r\n")
	must(t, err)
	write(t, extra, utf16)
	s, err := Open(nil, Options{Dir: dir, SettingsFile: extra, Preset: "quick"})
	must(t, err)
	must(t, s.Set("sn", map[string]string{"warmup": "70", "chains": "4", "seed": "3"}))
	want := fit.Settings{
		"chains": "4", "draws": "50", "warmup": "70", "seed": "5", "floor": "0.1", "bands": "g,r",
		"prior.delay": "5:50.5", "smoothing": "8", "smoothing.iterations": "5",
	}
	if got := s.Settings("sn", fit.Settings{"seed": "5"}); !maps.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
	if presets := s.Presets(); len(presets) != 1 || presets[0].About != "for a first look" || len(presets[0].Settings) != 2 {
		t.Errorf("presets: %+v", presets)
	}
}

func TestAFaultySettingsFileIsRefusedWithItsCause(t *testing.T) {
	for text, want := range map[string]string{
		"[settings]\nchains = \n":                "settings.toml:2:",
		"\n\nchains = 2":                         `settings.toml:3: "chains" must go under [settings]`,
		"[settings]\nchain = 2":                  `settings.toml:2: there is no setting "chain"`,
		"[presets.a]\n\nprior.delay = [30, 10]":  "settings.toml:3: prior.delay must have LOW below HIGH",
		"[settings]\ncut.marginal = 20":          "must not be above cut.lensed",
		"version = 2\n[future]\nanything = true": "newer Unblend",
		"[presets.b]\n[presets.c]":               `no preset is named "a"; the workspace's settings.toml and --settings FILE define: b, c`,
	} {
		dir := t.TempDir()
		write(t, filepath.Join(dir, settingsFile), text)
		if _, err := Open(nil, Options{Dir: dir, Preset: "a"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	if _, err := Open(nil, Options{SettingsFile: "missing.toml"}); err == nil {
		t.Error("a missing settings file was accepted")
	}
}
