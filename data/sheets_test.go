package data

import (
	"encoding/base64"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestArrayCells(t *testing.T) {
	type row struct {
		ID             int16
		Band           byte
		MJD, Flux, Err [2]float64
	}
	const ecsv = "# %ECSV 1.0\n# ---\nid mjd band flux fluxerr\n" + `1 [59000,59001] "[""g"",""r""]" [100,5] [10,1]` + "\n"
	checkReadings(t, map[string]reading{
		"FITS": {
			text: fitsTable("ID:I BAND:A MJD:2D FLUX:2D FLUXERR:2D", row{1, 'g', [2]float64{59000, 59001}, [2]float64{100, 5}, [2]float64{10, 1}},
				row{2, 'r', [2]float64{59002, math.NaN()}, [2]float64{1, 0}, [2]float64{1, 0}}),
			want: "1: g 2; 2: r 1 | 59000.00 20.00",
		},
		"ECSV":         {text: ecsv, want: "1: g 1 r 1 | 59000.00 20.00"},
		"two-part JDs": {text: "time.jd1 time.jd2 band flux fluxerr\n2459001.0 -0.25 g 100 10\n", want: "stdin: g 1 | 59000.25 20.00"},
	})
}

func TestVOTable(t *testing.T) {
	table := func(name, unit, data string) string {
		return `<TABLE name="` + name + `"><PARAM name="filter" value="` + name + `"/><FIELD name="when" ucd="time.epoch" datatype="double" ref="t"/>` +
			`<FIELD name="flux" datatype="float" unit="` + unit + `"/><FIELD name="e_flux" datatype="float" unit="` + unit + `"/><DATA>` + data + `</DATA></TABLE>`
	}
	document := func(body string) string {
		return `<?xml version="1.0"?>` + "\n" + `<VOTABLE><RESOURCE><TIMESYS ID="t" timeorigin="2459000.5"/>` + body + `</RESOURCE></VOTABLE>`
	}
	type row struct {
		Nulls     byte
		Time      float64
		Flux, Err float32
	}
	stream := func(raw []byte) string {
		return `<BINARY2><STREAM encoding="base64">` + base64.StdEncoding.EncodeToString(raw) + `</STREAM></BINARY2>`
	}
	packed := must(binary.Append(nil, binary.BigEndian, []row{{0, 1, 0.3631, 0.01}, {0x60, 2, 9, 1}}))
	plain := table("g", "uJy", "<TABLEDATA><TR><TD>0</TD><TD>36.31</TD><TD>3</TD></TR></TABLEDATA>")
	checkReadings(t, map[string]reading{
		"one table":      {text: document(plain), want: "stdin: g 1 | 59000.00 20.00"},
		"units differ":   {text: document(plain + table("r", "1e-29 W.m-2.Hz-1", stream(packed))), want: "stdin: g 1 r 1 | 59000.00 17.50", note: "read as one"},
		"rows cut short": {text: document(plain + `<INFO name="QUERY_STATUS" value="OVERFLOW"/>`), want: "stdin: g 1", note: "cut this result short"},
	})
	for want, text := range map[string]string{
		"line 2: the VOTable's binary rows are cut short": document(table("r", "mJy", stream(packed[:20]))),
		"answered with an error: no such table":           document(`<INFO name="QUERY_STATUS" value="ERROR">no such table</INFO>`),
		"line 2: invalid VOTable":                         strings.TrimSuffix(document(plain), "</VOTABLE>"),
		`is in "count"`:                                   document(plain + table("r", "count", stream(packed))),
	} {
		_, errs := readAll(t, piped(text, Options{}), "-")
		wantError(t, errs, want)
	}
}

func TestDamagedFilesOfToolsAreReadSoundlyOrRefused(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 0))
	for _, path := range must(filepath.Glob(filepath.Join(fixtures, "tools", "*"))) {
		file := must(os.ReadFile(path))
		for i := range 40 {
			damaged := damage(rng, file, strings.HasSuffix(path, ".fits"))
			checkSound(t, piped(string(damaged), Options{Resolved: i%2 == 0}), "-")
		}
	}
}
