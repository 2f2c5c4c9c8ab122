package data

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const fixtures = "../testdata/formats"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readAll(t testing.TB, opts Options, paths ...string) (curves []*Lightcurve, errs []error) {
	t.Helper()
	for entry, err := range Scan(t.Context(), paths, opts) {
		var curve *Lightcurve
		if err == nil {
			curve, err = entry.Load()
		}
		if err != nil {
			errs = append(errs, err)
		} else {
			curves = append(curves, curve)
		}
	}
	return curves, errs
}

func read(t testing.TB, opts Options, paths ...string) []*Lightcurve {
	t.Helper()
	curves, errs := readAll(t, opts, paths...)
	if len(errs) > 0 || len(curves) == 0 {
		t.Fatalf("%d objects, errors %v", len(curves), errs)
	}
	return curves
}

func piped(text string, opts Options) Options {
	opts.Stdin = strings.NewReader(text)
	return opts
}

func folderOf(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func gzipped(text string) string {
	var packed bytes.Buffer
	z := must(gzip.NewWriterLevel(&packed, gzip.BestSpeed))
	must(z.Write([]byte(text)))
	must(0, z.Close())
	return packed.String()
}

// counts describes each object as "id: band points+limits ...".
func counts(curves []*Lightcurve) string {
	var objects []string
	for _, c := range curves {
		text := c.ID + ":"
		for _, band := range c.Bands {
			if text += fmt.Sprintf(" %s %d", band.Name, len(band.Points)); len(band.Limits) > 0 {
				text += fmt.Sprintf("+%d", len(band.Limits))
			}
		}
		objects = append(objects, text)
	}
	return strings.Join(objects, "; ")
}

func dropped(c *Lightcurve) (rows int) {
	for _, d := range c.Dropped {
		rows += d.Rows
	}
	return rows
}

// wantFirstPoint checks for the point with which every fixture starts: 20th magnitude, to 10%, at MJD 59000.
func wantFirstPoint(t *testing.T, c *Lightcurve) {
	t.Helper()
	p := c.Bands[0].Points[0]
	if got := fmt.Sprintf("%.3f %.1f %.1f", p.MJD, p.Flux, p.Err); got != "59000.000 100.0 10.0" {
		t.Errorf("first point is %s", got)
	}
}

func wantError(t *testing.T, errs []error, text string) {
	t.Helper()
	if len(errs) != 1 || !strings.Contains(errs[0].Error(), text) {
		t.Errorf("got %v, want one error with %q", errs, text)
	}
}
