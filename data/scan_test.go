package data

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

const onePoint = "mjd,band,flux,fluxerr\n59000,g,100,10\n"

func TestFolder(t *testing.T) {
	dir := folderOf(t, map[string]string{
		"a.csv": "# simulated: true\n" + onePoint, "b.csv.gz": gzipped(onePoint), "more/a.csv": onePoint, "broken.csv": "just words",
		"c_g.csv": onePoint, "README": "words", "plot.png": "", ".unblend/x.csv": onePoint, "unblend-export/x.csv": onePoint,
		"truth.csv": "id,images\na,1\nb,2\n", "redshifts.csv": "ID;Z;Type\na;0,25;Ia\n",
	})
	must(0, os.Symlink(dir, filepath.Join(dir, "loop")))
	curves, errs := readAll(t, Options{Meta: filepath.Join(dir, "redshifts.csv")}, dir, filepath.Join(dir, "*.gz"))
	wantError(t, errs, "broken.csv: ")
	if got := counts(curves); got != "a: g 1; b: g 1; c_g: g 1; a~more: g 1" {
		t.Fatal(got)
	}
	if a, b := curves[0], curves[1]; a.Redshift != 0.25 || a.Type != "Ia" || !a.Simulated || b.Redshift != 0 || b.Simulated {
		t.Errorf("%+v\n%+v", a, b)
	}
}

func TestMissingInputs(t *testing.T) {
	dir := t.TempDir()
	for path, want := range map[string]string{dir: "no lightcurve files", dir + "/*.csv": "no file matches", dir + "/x": "x: no such file"} {
		_, errs := readAll(t, Options{}, path)
		wantError(t, errs, want)
	}
}

func TestOneObjectFromManySurveys(t *testing.T) {
	got := counts(read(t, Options{ID: "SN"}, fixtures+"/ztf_dr1.csv", fixtures+"/atlas.txt", fixtures+"/snana.dat"))
	if got != "SN: desg 1 ztfg 1 c 1 r 1 o 1" {
		t.Error(got)
	}
	_, errs := readAll(t, Options{ID: "SN"}, fixtures+"/resolved.csv")
	wantError(t, errs, "more than one object or image")
}

// bigTable has rows whose flux names their object and row.
func bigTable(objects, rows int, byTime bool) string {
	text := []byte("id,mjd,band,flux,fluxerr\n")
	for i := range objects * rows {
		object, row := i/rows, i%rows
		if byTime {
			object, row = i%objects, i/objects
		}
		text = fmt.Appendf(text, "sn%06d,%d.2513,%c,%d.%03d,1.234\n", object, 59000+row, "gr"[row%2], object, row)
	}
	return string(text)
}

func TestLargeTablesLoadWhileListing(t *testing.T) {
	const objects, rows = 300, 40
	byTime := bigTable(objects, rows, true)
	dir := folderOf(t, map[string]string{
		"grouped": bigTable(objects, rows, false), "by time": byTime, "packed": gzipped(byTime), "cr": strings.ReplaceAll(byTime, "\n", "\r"),
	})
	for _, name := range []string{"grouped", "by time", "packed", "cr"} {
		var loads sync.WaitGroup
		n := 0
		for entry, err := range Scan(t.Context(), []string{filepath.Join(dir, name)}, Options{}) {
			object := n
			must(0, err)
			loads.Go(func() {
				c, err := entry.Load()
				if err != nil || c.ID != fmt.Sprintf("sn%06d", object) || c.Points() != rows || int(c.Bands[1].Points[7].Flux) != object {
					t.Errorf("%s, object %d: %v", name, object, err)
				}
			})
			n++
		}
		if loads.Wait(); n != objects {
			t.Errorf("%s: %d objects", name, n)
		}
	}
}

func TestBadRowSpoilsOneObject(t *testing.T) {
	text := strings.Replace(bigTable(300, 40, true), ",299.039,", ",lots,", 1)
	curves, errs := readAll(t, piped(text, Options{}), "-")
	if wantError(t, errs, "line 12001: column flux"); len(curves) != 299 {
		t.Error(len(curves))
	}
}

func TestChangedTableIsNotMisread(t *testing.T) {
	path := filepath.Join(folderOf(t, map[string]string{"all.csv": bigTable(300, 40, false)}), "all.csv")
	var last Entry
	for entry, err := range Scan(t.Context(), []string{path}, Options{}) {
		last = must(entry, err)
	}
	must(0, os.WriteFile(path, []byte(bigTable(301, 40, true)), 0o644))
	_, err := last.Load()
	wantError(t, []error{err}, "changed since it was listed")
}

func TestCancelEndsScan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	n := 0
	for entry, err := range Scan(ctx, []string{fixtures}, Options{}) {
		must(entry, err)
		n++
		cancel()
	}
	if n != 1 {
		t.Error(n)
	}
}

func TestBaselineIsRemovedForEachField(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	text := "field ccdid qid filter zpdiff jd forcediffimflux forcediffimfluxunc\n"
	event := func(mjd float64) float64 { return 500 * math.Exp(-(mjd-59600)*(mjd-59600)/225) }
	for day := range 800 {
		mjd, offset := 59000+float64(day), []float64{40, -70}[day%2]
		text += fmt.Sprintf("%d 1 1 ZTF_g 25 %.1f %.2f 5\n", day%2, mjd+2400000.5, event(mjd)+offset+10*rng.NormFloat64())
	}
	var mean, chi2 float64
	for _, p := range read(t, piped(text, Options{}), "-")[0].Bands[0].Points {
		residual := p.Flux - event(p.MJD)
		mean, chi2 = mean+residual/800, chi2+residual*residual/(p.Err*p.Err)/800
	}
	if math.Abs(mean) > 2 || math.Abs(chi2-1) > 0.3 {
		t.Errorf("mean residual %.2f, χ² a point %.2f", mean, chi2)
	}
	if p := read(t, piped(text, Options{Raw: true}), "-")[0].Bands[0].Points[1]; p.Flux > -30 || p.Err != 5 {
		t.Errorf("raw point %v", p)
	}
}
