package sim

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"unblend/data"
)

func truthIn(t *testing.T, dir string) []Truth {
	t.Helper()
	text, _ := os.ReadFile(filepath.Join(dir, TruthFile))
	truths, err := ReadTruth(strings.NewReader(string(text)))
	if err != nil {
		t.Fatal(err)
	}
	return truths
}

func sameBand(a, b data.Band) bool {
	return a.Filter == b.Filter && slices.EqualFunc(a.Points, b.Points, func(a, b data.Point) bool {
		return a.MJD == b.MJD && math.Abs(a.Flux-b.Flux) < 1e-3*a.Err && math.Abs(a.Err/b.Err-1) < 1e-4
	})
}

func TestAWrittenCatalogReadsBack(t *testing.T) {
	s := simulator(t, func(r *Recipe) { r.Images, r.Cadence = []int{1, 2, 4}, "lsst" })
	for _, curves := range []string{CurvesFolder, CurvesTable} {
		dir := t.TempDir()
		if err := s.Write(t.Context(), Output{Dir: dir, Count: batchSize + 10, Table: curves == CurvesTable, Jobs: 3}); err != nil {
			t.Fatal(err)
		}
		truths, n := truthIn(t, dir), 0
		for entry, err := range data.Scan(t.Context(), []string{filepath.Join(dir, curves)}, data.Options{Meta: filepath.Join(dir, RedshiftsFile)}) {
			if err != nil {
				t.Fatal(err)
			}
			got, err := entry.Load()
			want, truth := s.Object(entry.ID)
			if err != nil || got.Redshift != want.Redshift || !got.Simulated || !slices.EqualFunc(got.Bands, want.Bands, sameBand) {
				t.Fatalf("%s in %s: %v\n got %+v\nwant %+v", entry.ID, curves, err, got, want)
			}
			if truth.Redshift, truth.Stretch = 0, 0; !reflect.DeepEqual(truths[n], truth) {
				t.Fatalf("the truth reads %+v, want %+v", truths[n], truth)
			}
			n++
		}
		if n != batchSize+10 || len(truths) != n {
			t.Errorf("%s: %d objects and %d truths", curves, n, len(truths))
		}
	}
}

func TestWriteStopsWholeAndOverwritesNothing(t *testing.T) {
	s, dir := simulator(t, func(*Recipe) {}), t.TempDir()
	ctx, stop := context.WithCancel(t.Context())
	err := s.Write(ctx, Output{Dir: dir, Count: 1e6, Progress: func(int, int) { stop() }})
	files, _ := os.ReadDir(filepath.Join(dir, CurvesFolder))
	if !errors.Is(err, context.Canceled) || len(files) != batchSize {
		t.Errorf("%d files and %v; want one batch", len(files), err)
	}
	if err := s.Write(t.Context(), Output{Dir: dir, Count: 1, Table: true}); err == nil || len(truthIn(t, dir)) != batchSize {
		t.Errorf("got %v; want a refusal, and the first catalog's truth intact", err)
	}
}

func TestCopiedBandsKeepTheirSurveyAndStayApart(t *testing.T) {
	point := []data.Point{{MJD: 1, Flux: 2, Err: 3}}
	curve := &data.Lightcurve{Bands: []data.Band{
		{Name: "g", Filter: "desg", Points: point}, {Name: "r1", Filter: "r", Points: point},
		{Name: "r2", Filter: "r", Points: point}, {Name: `a"b`, Points: point},
	}}
	if got, want := string(new(Simulator).appendPoints(nil, curve, "")), "1,desg,2,3,25\n1,r1,2,3,25\n1,r2,2,3,25\n1,\"a\"\"b\",2,3,25\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
