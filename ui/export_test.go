package ui_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"unblend/ui/internal/store"
)

// export runs `unblend export` with the settings of a quick fit.
func (d *desk) export(code int, args ...string) output {
	d.Helper()
	return d.run(code, slices.Concat([]string{"export"}, quick, args)...)
}

// column picks one column out of a CSV table, with spaces between its cells and "-" for an empty one.
func (o output) column(name string) string {
	o.Helper()
	rows, err := csv.NewReader(strings.NewReader(o.stdout)).ReadAll()
	if err != nil || len(rows) == 0 || !slices.Contains(rows[0], name) {
		o.Fatalf("no column %s (%v) in:\n%s", name, err, o.stdout)
	}
	var cells []string
	for _, row := range rows[1:] {
		cell := row[slices.Index(rows[0], name)]
		if cell == "" {
			cell = "-"
		}
		cells = append(cells, cell)
	}
	return strings.Join(cells, " ")
}

func (o output) hasColumn(name, want string) output {
	o.Helper()
	if got := o.column(name); got != want {
		o.Errorf("column %s = %q, want %q", name, got, want)
	}
	return o
}

func (d *desk) workspace(catalog string) *store.Store {
	d.Helper()
	s, err := store.Open(nil, store.Options{Dir: filepath.Join(d.dir, catalog, ".unblend")})
	d.must(err)
	d.Cleanup(func() { _ = s.Close() })
	return s
}

func TestExportChoosesObjectsAndPlaces(t *testing.T) {
	d := newDesk(t)
	d.catalog("curves", 3)
	d.export(1, "curves").says("nothing has been saved")
	d.fit(0, "curves/sn00.csv", "curves/sn01.csv")
	d.must(d.workspace("curves").Decide("sn01", store.Accept))

	d.export(0, "curves").hasColumn("id", "sn00 sn01 sn02").hasColumn("decision", "- accept -").hasColumn("stale", "- - -")
	d.export(0, "curves/.unblend").hasColumn("id", "sn00 sn01")
	d.export(0, "curves", "--decision=none").hasColumn("id", "sn00 sn02")
	d.export(0, "curves", "--verdict=lensed,none").hasColumn("id", "sn01 sn02")
	d.export(0, "curves", "--seed=2").hasColumn("stale", "seed changed seed changed -").says("Stale: 2 results")

	d.export(0, "curves", "-o", "table.ECSV").says("3 rows")
	contains(t, d.read("table.ECSV"), "%ECSV")
	d.export(0, "curves", "--only=sn01", "-o", "one.svg")
	contains(t, d.read("one.svg"), "</svg>")
	d.export(0, "curves", "-o", "tables")
	contains(t, d.read("tables/results.json"), `"decision":"accept"`)
	d.export(0, "curves", "--format=pdf,draws").says("4 files for 2 fitted objects")
	contains(t, d.read("unblend-export/sn00.freeform.pdf"), "%PDF")
}

func TestExportRefusesWhatItCannotDo(t *testing.T) {
	d := newDesk(t)
	d.catalog("curves", 3)
	d.fit(0, "curves/sn00.csv", "curves/sn01.csv")
	input := d.read("curves/sn00.csv")
	d.export(2).says("needs the catalog")
	d.export(2, "curves", "--format=xlsx").says("csv, ecsv, json")
	d.export(2, "curves", "-o", "table.xlsx").says("does not tell the format")
	d.export(2, "curves", "-o", "both.png").says("--only")
	d.export(2, "curves", "--format=csv,json", "-o", "table.csv").says("one format")
	d.export(2, "curves", "-o", "curves/sn00.csv").says("input files")
	d.export(1, "curves", "--only=sn02", "--format=png").says("has been fitted")
	d.export(1, "curves", "-o", "missing/table.csv").says("cannot write missing/table.csv")
	if d.read("curves/sn00.csv") != input {
		t.Error("an input file was changed")
	}

	results, err := filepath.Glob(filepath.Join(d.dir, "curves/.unblend/results/*/sn00.*.json"))
	d.must(err)
	d.must(os.WriteFile(results[0], []byte("{"), 0o644))
	d.export(1, "curves").hasColumn("model", "- freeform -").says("damaged", "kept")
}

func TestExportedDrawsAreThoseOfTheFitEvenWhenNotKept(t *testing.T) {
	d := newDesk(t)
	d.write("sn.csv", d.supernova("sn", 24))
	for _, keep := range []string{"all", "none"} {
		d.fit(0, "sn.csv", "--samples=fitted.txt", "--keep-draws="+keep, "--workspace="+keep)
		got := d.export(0, "sn.csv", "--format=draws", "-o", "-", "--workspace="+keep).prints("chain,draw,delay,ratio,")
		if got.stdout != d.read("fitted.txt") {
			t.Errorf("with --keep-draws=%s the exported draws differ from the fit's", keep)
		}
	}
}
