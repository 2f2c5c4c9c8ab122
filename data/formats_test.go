package data

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestFixtures(t *testing.T) {
	for _, c := range []struct {
		path, format, filter, counts string
		z                            float64
		dropped                      int
	}{
		{"ztf_dr1.csv", "ztf-dr1", "ztfg", "ztf_dr1: g 1 r 1", 0, 1},
		{"ztf_dr2.csv", "ztf-dr2", "ztfg", "ztf_dr2: g 1 r 1", 0, 1},
		{"ztf_forced.txt", "ztf-forced", "ztfg", "ztf_forced: g 1", 0, 4},
		{"ztf_irsa.csv", "ztf-irsa", "ztfg", "5001: g 1", 0, 1},
		{"alerce", "ztf-alerts", "ztfg", "alerce: g 1+1 r 1", 0, 1},
		{"alerce_forced.csv", "alerce-forced", "ztfg", "ZTF20made: g 1", 0, 1},
		{"alerce.json", "ztf-alerts", "ztfg", "ZTF20made: g 1+1 r 1", 0, 1},
		{"lasair.json", "ztf-alerts", "ztfg", "ZTF20made: g 1 r 0+1", 0.05, 1},
		{"lasair.csv", "lasair", "ztfg", "lasair: g 1+1", 0, 1},
		{"antares.csv", "antares", "g", "antares: g 1 R 0+1", 0, 1},
		{"fritz.csv", "skyportal", "sdssg", "fritz: sdssg 1 ztfr 0+1", 0, 1},
		{"skyportal.csv", "skyportal", "ztfg", "skyportal: ztfg 1+1", 0, 2},
		{"atlas.txt", "atlas", "atlasc", "atlas: c 1 o 1", 0, 1},
		{"atlas_server.txt", "atlas", "atlasc", "atlas_server: c 1 o 1", 0, 1},
		{"marshall.txt", "marshall", "atlasc", "marshall: c 1+1", 0, 1},
		{"snana.dat", "snana", "desg", "42: g 1", 0.3, 1},
		{"snana_njy.dat", "snana", "ztfg", "44: X 1 g 1 Y 1", 0, 0},
		{"snana_codes.dat", "snana", "", "45: F 1 J 1", 0, 0},
		{"snana.csv", "snana", "g", "1: g 1 Y 1; 2: g 1", 0, 0},
		{"sncosmo.dat", "sncosmo", "sdssg", "sncosmo: sdssg 1", 0.5, 0},
		{"salt2.list", "salt2", "g", "made: g 1", 0.25, 0},
		{"salt2_old", "salt2", "g", "salt2_old: g 1 r 1", 0, 0},
		{"astropy.ecsv", "ecsv", "lsstg", "astropy: lsstg 1", 0.5, 0},
		{"quantities.ecsv", "ecsv", "g", "quantities: g 1", 0.5, 0},
		{"plasticc.csv", "plasticc", "lsstg", "7: g 1 y 1", 0, 0},
		{"rubin.json", "rubin", "lsstg", "313637921267000001: g 1", 0, 1},
		{"rubin_alerce.csv", "rubin", "lsstu", "170000000000000001: u 1", 0, 0},
		{"osc_api.csv", "table", "atlasc", "SNone: cyan 1; SNtwo: ztfg 1", 0, 0},
		{"osc.json", "osc", "g", "SNmade: g 1 R 0+1", 0.4, 2},
		{"snoopy.txt", "snoopy", "g", "SNmade: g 1 V 1", 0.02, 0},
		{"cds.txt", "cds", "g", "cds: g 1+1 R 1", 0, 1},
		{"cds_mmag.txt", "cds", "B", "cds_mmag: B 1 V 1", 0, 0},
		{"resolved.csv", "table", "lsstg", "resolved:A: lsstg 2; resolved:B: lsstg 1", 0, 0},
		{"authors", "headerless", "ztfg", "sys_001: ztfg 2 ztfr 1", 0, 0},
		{"columns.json", "json", "g", "columns: g 1 r 1", 0.1, 0},
	} {
		t.Run(c.path, func(t *testing.T) {
			curves := read(t, Options{}, filepath.Join(fixtures, c.path))
			first := curves[0]
			got := fmt.Sprintln(first.Format, first.Bands[0].Filter, counts(curves), first.Redshift, dropped(first))
			if want := fmt.Sprintln(c.format, c.filter, c.counts, c.z, c.dropped); got != want {
				t.Errorf("got  %swant %s", got, want)
			}
			wantFirstPoint(t, first)
		})
	}
}

func TestLettersThatAreCodesNameNoFilter(t *testing.T) {
	bands := read(t, Options{Bands: map[string]string{"F": "V"}}, filepath.Join(fixtures, "snana_codes.dat"))[0].Bands
	if bands[0].Filter != "V" || bands[1].Name != "J" || bands[1].Wavelength != 0 {
		t.Error(bands)
	}
}

func TestNoObservationsIsNoError(t *testing.T) {
	got := counts(read(t, piped("mjd,band,flux,fluxerr\n", Options{}), filepath.Join(fixtures, "snana_empty.dat"), "-"))
	if got != "43:; stdin:" {
		t.Error(got)
	}
}

func TestNegativeDifferenceIsNegativeFlux(t *testing.T) {
	if p := read(t, Options{}, filepath.Join(fixtures, "alerce"))[0].Bands[1].Points[0]; math.Abs(p.Flux+100) > 1e-9 {
		t.Error(p)
	}
}

// The first rows tell nothing of a zero point that the later ones lack.
func TestCountRatesNeedAZeroPoint(t *testing.T) {
	xrays := strings.Repeat(`{"time":"1","u_time":"MJD","countrate":"0.2","e_countrate":"0.01"},`, 200)
	text := `[` + xrays + `{"time":"59000","u_time":"MJD","band":"g","magnitude":"20","e_magnitude":"0.1086"}]`
	wantFirstPoint(t, read(t, piped(text, Options{}), "-")[0])
}

func TestMetaKnowsAFileByItsObject(t *testing.T) {
	dir := folderOf(t, map[string]string{"SN1_lc.csv": "mjd,band,flux,fluxerr\n1,g,1,1\n", "list.csv": "ztfname,redshift\nSN1,0.05\n"})
	if c := read(t, Options{Meta: filepath.Join(dir, "list.csv")}, dir)[0]; c.Redshift != 0.05 {
		t.Error(c.Redshift, c.Notes)
	}
}

func shared(t *testing.T, path string) string {
	t.Helper()
	dir := os.Getenv("UNBLEND_SHARED")
	if dir == "" {
		t.Skip("UNBLEND_SHARED is unset, so the public sample files are not read")
	}
	return filepath.Join(dir, path)
}

func TestPublicSamples(t *testing.T) {
	const sdss = ": sdssg 10 sdssr 10 sdssi 10 sdssz 10"
	for path, want := range map[string]string{
		"ztf_dr1":              "ZTF18aaumeys: g 106 r 98 i 18",
		"zfps":                 "forcedphotometry_req00381159_lc: g 48 r 92; forcedphotometry_req00381171_lc: g 177 r 179",
		"alerce_v1":            "alerce_v1: g 9+2 r 12+52",
		"alerce_forced":        "ZTF18absrlhv: g 162 r 110 i 3",
		"antares_bts":          "ZTF18aahatvc: g 13 R 13",
		"atlas":                "job01088: c 27 o 120",
		"fritz":                "ZTF23aaxeacr_partial: sdssu 1 sdssg 1 sdssr 2 ztfr 1",
		"lasair_ztf":           "ZTF23aabplmy: g 1 r 0+1; ZTF17aacmaht: g 24+5 r 11+14",
		"snana_ascii":          "iPTF17dz: g 5 r 5 i 14 z 5; 1347120: g 10 r 7 i 8 z 7",
		"snana_fits":           "03D1aw: r 20 i 19 z 9; 03D1ax: r 20 i 19 z 8",
		"sncosmo":              "example_photometric_data" + sdss,
		"ecsv":                 "example" + sdss,
		"salt2":                "03D4ag: g 12 r 18 i 22 z 10",
		"rubin/*.json":         "313637921267122191: g 2 i 6",
		"rubin/*.parquet":      "170019717277810735: g 19 r 18 i 25 z 16",
		"osc/iPTF16geu.json":   "iPTF16geu: g 5 r 14 R 39 i 13",
		"osc/SN2011fe.json":    "SN2011fe: g 297 r 81 1 4 2 4 I1 4 I2 6",
		"snoopy":               "SN2009le: u 9 B 9 g 9 V 9 r 9 i 9 Y 4 Jrc2 4 H 4",
		"cds_mrt":              "PTF11kmb: B 4 g 31 r 45 i 11; PTF12bho: g 12 r 49 i 41",
		"skyportal_flux/*.csv": "ZTF21aaqjmps_phot: ztfg 30+19 ztfr 39+8",
	} {
		if got := counts(read(t, Options{}, shared(t, "formats/"+path))); got != want {
			t.Errorf("%s:\n got %s\nwant %s", path, got, want)
		}
	}
}

func TestPublicSamplesAccountForEveryRow(t *testing.T) {
	for path, want := range map[string][3]int{ // objects, points, dropped rows
		"snana_csv_multi": {10, 8841, 0}, "plasticc": {2, 255 + 131, 0}, "osc/PS1-10afx.json": {1, 36, 0}, "sntd_resolved": {2, 188, 0},
		"skyportal_flux": {1, 69, 174 - 69}, "alerce_forced": {1, 275, 334 - 275},
	} {
		var got [3]int
		for _, c := range read(t, Options{}, shared(t, "formats/"+path)) {
			got = [3]int{got[0] + 1, got[1] + c.Points(), got[2] + dropped(c)}
		}
		if got != want {
			t.Errorf("%s: got %v, want %v", path, got, want)
		}
	}
	if c := read(t, Options{}, shared(t, "formats/skyportal_flux"))[0]; !slices.Contains(c.Dropped, Drop{"repeated epoch", 78}) {
		t.Error(c.Dropped)
	}
	raw := counts(read(t, Options{Raw: true}, shared(t, "formats/zfps")))
	if !strings.Contains(raw, "59_lc: g 49 r 104;") || !strings.HasSuffix(raw, "71_lc: g 205 r 195") {
		t.Error(raw)
	}
}

func TestPublicSetsLoad(t *testing.T) {
	for set, want := range map[string]int{"des-ia": 108, "ztf-ia": 127, "hsiao-124": 150, "ztf-blends": 72} {
		curves := read(t, Options{Meta: shared(t, "sets/"+set+"/redshifts.csv")}, shared(t, "sets/"+set))
		if len(curves) != want || slices.ContainsFunc(curves, func(c *Lightcurve) bool { return c.Redshift == 0 }) {
			t.Errorf("%s: %d objects, or one with no redshift", set, len(curves))
		}
	}
}
