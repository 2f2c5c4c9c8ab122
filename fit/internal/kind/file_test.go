package kind

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func textOf(t testing.TB, k *Kind) string {
	t.Helper()
	var text bytes.Buffer
	if err := Write(&text, k); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func save(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestBuiltinKindsAreTheirFiles(t *testing.T) {
	paths, _ := filepath.Glob("builtin/*.json")
	if len(paths) != len(Builtin()) {
		t.Fatalf("%d files and %d kinds; run go generate", len(paths), len(Builtin()))
	}
	var embedded []string
	for _, packed := range Builtin() {
		embedded = append(embedded, textOf(t, packed))
	}
	for _, path := range paths {
		k, err := Read(path)
		if err != nil {
			t.Fatal(err)
		}
		if text, _ := os.ReadFile(path); textOf(t, k) != string(text) {
			t.Errorf("%s changes when read and written", path)
		}
		if len(k.Sources) == 0 || len(k.Objects) < 30 {
			t.Errorf("%s has %d sources and %d objects", path, len(k.Sources), len(k.Objects))
		}
		if k.Objects = nil; !slices.Contains(embedded, textOf(t, k)) {
			t.Errorf("%s is not what is embedded; run go generate", path)
		}
	}
}

func TestWriteLeavesTextAndSmallValuesAlone(t *testing.T) {
	k := *Named(Builtin(), "AGN")[0]
	k.Title, k.Share, k.Objects = `a "null": 1.234567, [ 1 ]`, 2e-7, []string{"1.23456789", "null"}
	got, err := Parse([]byte("\ufeff" + strings.ReplaceAll(textOf(t, &k), "\n", "\r\n")))
	if err != nil || got.Title != k.Title || got.Share != k.Share || !slices.Equal(got.Objects, k.Objects) {
		t.Errorf("read back %+v, %v", got, err)
	}
}

func TestABadFileIsRefusedWithItsCause(t *testing.T) {
	good := textOf(t, Named(Builtin(), "II")[0])
	with := func(from, to string) string { return strings.Replace(good, from, to, 1) }
	for want, text := range map[string]string{
		"not a kind file":                      "mjd,flux\n1,2\n",
		"its format is not":                    `{"id": 3}`,
		"version 2":                            with(`"version": 1`, `"version": 2`),
		"unexpected end":                       good[:len(good)/2],
		"line 4: invalid character":            with(`"II"`, `'II'`),
		`line 5: a kind has no field "titel"`:  with(`"title"`, `"titel"`),
		"explosion.peak cannot be this string": with(`"peak": `, `"peak": "x", "onset": `),
		"null is not a value":                  with(`"ln_size": [`, `"ln_size": [null,`),
		"name must be":                         with(`"II"`, `"I,I"`),
		"title must be":                        with("Type II", `\u001b[2J`),
		"share has -0.":                        with(`"share": `, `"share": -`),
		"luminosity.below has -":               with(`"below": `, `"below": -`),
		"explosion.ln_size has 19 numbers":     with(`"ln_size": [`, `"ln_size": [1,`),
		"explosion.slow has 19 rows":           with(`"slow": [`, `"slow": [[1],`),
		"explosion.mean needs 3 to 200":        with(`"mean": [`, `"mean": [[],`),
		"shared has 9 entries":                 with(`"shared": [`, `"shared": [1,`),
		"waves has 9":                          with(`"waves": [`, `"waves": [[1],`),
		"explosion.decay is missing":           with(`"decay"`, `"onset"`),
		"either explosion or walk":             strings.Split(good, ",\n \"explosion")[0] + "}",
	} {
		path := save(t, filepath.Join(t.TempDir(), "bad.json"), text)
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("got %v, want the path and %q", err, want)
		}
	}
}

func TestLibraryReplacesByNameAndSeesAChangedFile(t *testing.T) {
	own, dir := *Named(Builtin(), "AGN")[0], t.TempDir()
	own.Name = "agn"
	first := save(t, filepath.Join(dir, "a.json"), textOf(t, &own))
	own.Name = "star"
	second := save(t, filepath.Join(dir, "b.json"), textOf(t, &own))
	kinds, err := Library([]string{first, "", second, first})
	if agn := Named(kinds, "AGN"); err != nil || len(kinds) != len(Builtin())+1 || len(agn) != 1 || agn[0].Name != "agn" {
		t.Fatalf("%d kinds, %v", len(kinds), err)
	}
	before := Hash([]string{second})
	own.Name = "variable"
	save(t, second, textOf(t, &own))
	if kinds, _ = Library([]string{second}); len(Named(kinds, "variable")) != 1 || Hash([]string{second}) == before {
		t.Error("the change went unseen")
	}
	if _, err := Library([]string{filepath.Join(dir, "none.json")}); err == nil {
		t.Error("a missing file passed")
	}
}

func TestOfType(t *testing.T) {
	for catalogType, want := range map[string]string{
		"SN Ia": "Ia", "SN Ia-91T-like": "Ia", "snia": "Ia", "Ia?": "Ia", "SN Ia-CSM": "IIn", "SLSN-II": "IIn", "SLSN-I": "SLSN", "Type II-P": "II",
		"SN IIb": "Ibc", "Ib/c": "Ibc", "SN Ic-BL": "Ibc", "TDE-H+He": "TDE", "QSO": "AGN", "Iax": Other, "SN": "", "": "", "RR Lyrae": "", "SN I": "",
	} {
		if got := OfType(Builtin(), catalogType); !slices.Equal(got, Named(Builtin(), want)) {
			t.Errorf("%q belongs to %d kinds, want those named %q", catalogType, len(got), want)
		}
	}
}
