package data

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

// TestSavedAnyWay writes one table in any mixture of the ways that people save it.
func TestSavedAnyWay(t *testing.T) {
	const clean = "mjd,band,flux,fluxerr\n59000.25,g,1200.5,10.25\n59001.5,r,-3.125,9.5\n59002,g,80,7\n"
	want := read(t, piped(clean, Options{}), "-")[0].Hash()
	rapid.Check(t, func(r *rapid.T) {
		pick := func(label string, from ...string) string { return rapid.SampledFrom(from).Draw(r, label) }
		delimiter, quote := pick("delimiter", ",", ", ", ";", "\t", " ", "   ", " | "), pick("quote", "", `"`)
		text := clean
		if rapid.Bool().Draw(r, "capitals") {
			text = strings.Replace(text, "mjd,band,flux,fluxerr", "MJD,Band,FLUX,Flux_Err", 1)
		}
		text = regexp.MustCompile(`[^,\n]+`).ReplaceAllString(text, quote+"$0"+quote)
		text = strings.ReplaceAll(text, ",", delimiter)
		if (delimiter[0] != ',' || quote != "") && rapid.Bool().Draw(r, "decimal comma") {
			text = strings.ReplaceAll(text, ".", ",")
		}
		text = strings.Replace(text, "\n", "\n"+pick("gap", "", "\n", strings.Repeat(delimiter, 3)+"\n", "# remark\n"), 2)
		text = pick("title", "", "Flux and time, by band\n\n", "Run 12 of 2020, night 3\n", "Caf\xe9 survey\n", "# mjd flux\n") + text
		text = strings.ReplaceAll(text, "\n", pick("ending", "\n", "\r\n", "\r"))
		switch pick("encoding", "plain", "bom", "utf16le", "utf16be", "gzip") {
		case "bom":
			text = "\xef\xbb\xbf" + text
		case "utf16le":
			text = must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))
		case "utf16be":
			text = must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text))
		case "gzip":
			text = gzipped(text)
		}
		if curves, errs := readAll(t, piped(text, Options{}), "-"); len(curves) != 1 || curves[0].Hash() != want || dropped(curves[0]) > 0 {
			r.Fatalf("%q gave %s %v", text, counts(curves), errs)
		}
	})
}

func TestTimes(t *testing.T) {
	for cell, format := range map[string]string{
		"59000.5": "", "2459001": "", "2020-05-31T12:00:00Z": "", "2020-05-31 14:00+02:00": "", "2020/05/31.5": "", "20200531.5": "",
		"31 May 2020 12:00": "", "May 31 2020 12:00 PM": "", "31.05.2020 12:00": "", "31/05/2020 12:00": "dmy", "05/31/2020 12:00": "mdy",
		"1590926400": "unix",
	} {
		c := read(t, piped("time,band,flux,fluxerr\n"+cell+",g,1,1\n", Options{TimeFormat: format}), "-")[0]
		if got := c.Bands[0].Points[0].MJD; math.Abs(got-59000.5) > 1e-6 {
			t.Errorf("%s: MJD %f", cell, got)
		}
	}
}

func TestMappings(t *testing.T) {
	columns := map[string]string{"time": "when", "band": "2", "flux": "Counts", "fluxerr": "noise"}
	for text, opts := range map[string]Options{
		"when,glass,counts,noise\n9000,blue,1000,100\n":                       {Columns: columns, ZeroPoint: 27.5, TimeOffset: 50000, Bands: map[string]string{"blue": "ztfg"}},
		`[{"when": 59000, "band": "g", "counts": 36.3078, "noise": 3.63078}]`: {Columns: columns, FluxUnit: "uJy"},
		"59000 20 0.1086\n": {Columns: map[string]string{"mag": "2", "magerr": "3"}, Bands: map[string]string{"*": "4800"}},
		"JD-2450000,filter,flux (uJy),flux_err (uJy)\n9000.5,g,36.3078,3.63078\n":                        {},
		"mjd,band,flux,fluxerr,mag,magerr\n59000,g,1000,100,20,0.1086\n":                                 {},
		"|mjd|band|flux|fluxerr|\n|double|char|double|double|\n|d||uJy|uJy|\n 59000 g 36.3078 3.63078\n": {},
		"59000 ztfg 1000 100\n": {ZeroPoint: 27.5},
		"mjd,band,flux (erg/s/cm2/Hz),fluxerr (erg/s/cm2/Hz)\n59000,g,3.63078e-28,3.63078e-29\n": {},
		"mjd,band,mag,magerr,limit\n59000,g,20,0.1086,>21.5\n":                                   {},
		"mjd,g,g_err,r,r_err\n59000,20,0.1086,,\n":                                               {},
	} {
		c := read(t, piped(text, opts), "-")[0]
		if wantFirstPoint(t, c); c.Bands[0].Wavelength == 0 {
			t.Errorf("%q has no wavelength", text)
		}
	}
}

func TestLimitsAreNeverDetections(t *testing.T) {
	for _, text := range []string{
		"mjd,band,mag,magerr\n1,g,>20,0.1\n", "mjd,band,mag,magerr,upperlimit\n1,g,20,0.1,True\n", "mjd,band,mag,magerr,detected\n1,g,20,0.1,0\n",
		"mjd,band,flux,fluxerr,upperlimit\n1,g,100,50,1\n", "mjd,band,mag,magerr,limmag\n1,g,99,99,20\n",
		"mjd,band,mag,magerr,ul\n1,g,20,0.3,U\n", "mjd,band,mag,magerr,type\n1,g,20,0.3,Upper limit\n", "mjd,band,mag,magerr\n1,g,20,inf\n",
	} {
		if got := counts(read(t, piped(text, Options{}), "-")); got != "stdin: g 0+1" {
			t.Errorf("%q gave %s", text, got)
		}
	}
}

func TestJSONShapes(t *testing.T) {
	const g, r = `{"mjd":1,"band":"g","flux":5,"fluxerr":1}`, `{"MJD":2,"Band":"r","FLUX":5,"FLUXERR":1}`
	for text, want := range map[string]string{
		g + "\n" + r:                            "stdin: g 1 r 1",
		`{"0":` + g + `,"1":` + r + `}`:         "stdin: g 1 r 1",
		`{"SN1":[` + g + `],"SN2":[` + r + `]}`: "SN1: g 1; SN2: r 1",
		`{"g":{"mjd":[1,2],"flux":[1,2],"err":[1,1]},"r":[{"mjd":1,"flux":1,"err":1}]}`:           "stdin: g 2 r 1",
		`{"mjd":{"0":1,"1":2},"band":{"0":"g","1":"r"},"flux":{"0":5,"1":6},"err":{"0":1,"1":1}}`: "stdin: g 1 r 1",
		`[{"i:objectId":"ZTF1","i:jd":2459000.5,"i:fid":1,"i:magpsf":19,"i:sigmapsf":0.1}]`:       "ZTF1: g 1",
	} {
		if got := counts(read(t, piped(text, Options{}), "-")); got != want {
			t.Errorf("%s gave %s", text, got)
		}
	}
}

func TestTotalsAreNoObject(t *testing.T) {
	curves := read(t, piped("id,mjd,band,flux,fluxerr\na,1,g,2,1\na,2,g,2,1\nTotal,3,g,4,2\n", Options{}), "-")
	if got := counts(curves); got != "a: g 2" || dropped(curves[0]) != 1 {
		t.Error(got, curves[0].Dropped)
	}
}

func TestDroppedRowsGiveTheirCause(t *testing.T) {
	c := read(t, piped("mjd,band,mag,magerr\n#N/A,g,20,0.1\n1,g,-19.3,0.1\n", Options{}), "-")[0]
	if got := fmt.Sprint(c.Dropped); got != "[{an absolute magnitude, not an apparent one 1} {no time 1}]" {
		t.Error(got)
	}
}

func TestStrayByteSparesTheRest(t *testing.T) {
	if id := read(t, piped("id,mjd,band,flux,fluxerr,note\nCafé,1,g,1,1,\xb0\n", Options{}), "-")[0].ID; id != "Café" {
		t.Error(id)
	}
}

func TestInstruments(t *testing.T) {
	const text = "mjd,band,mag,magerr,telescope\n1,g,20,0.1,P48\n2,g,20,0.1,P60\n"
	if c := read(t, piped(text, Options{}), "-")[0]; len(c.Bands) != 1 || !strings.Contains(fmt.Sprint(c.Notes), "joins P48, P60") {
		t.Error(c.Notes)
	}
	if c := read(t, piped(strings.Replace(text, "telescope", "survey", 1), Options{}), "-")[0]; len(c.Notes) != 1 {
		t.Error(c.Notes)
	}
	if got := counts(read(t, piped(text, Options{SplitInstruments: true}), "-")); got != "stdin: g-P48 1 g-P60 1" {
		t.Error(got)
	}
}

func TestRefusals(t *testing.T) {
	const header = "mjd,band,flux,fluxerr\n"
	manyBands := header
	for i := range 1001 {
		manyBands += fmt.Sprintf("1,b%d,1,1\n", i)
	}
	for want, text := range map[string]string{
		"among: when, glass, counts; use --column time=NAME": "when,glass,counts\n1,2,3\n",
		"no band column among: mjd, glass":                   "mjd,glass,flux,fluxerr\n1,g,1,1\n",
		`stdin: line 3: column flux: "lots" is not a number`: header + "1,g,1,1\n2,g,lots,1\n",
		"line 3: 5 values under 4 columns":                   header + "1,g,1,1\n2,g,1,5,1\n",
		"a decimal or a number of thousands":                 header + "1.5,g,\"1,234\",1.5\n",
		"--time-format dmy or mdy":                           header + "01/02/2020,g,1,1\n",
		"line 3: a quote is never closed":                    header + "1,g,1,1\n2,\"g,1,1\n3,g,1,1\n",
		"could hold magnitudes":                              "59000 20 0.1\n",
		"line 3: longer than the limit":                      header + "1,g,1,1\n" + strings.Repeat("1", 2<<20),
		"nested past the limit":                              strings.Repeat("[", 100),
		"unpacks past the limit":                             gzipped(header + "1,g,1,1\n" + strings.Repeat("#"+strings.Repeat(" ", 4000)+"\n", 5000)),
		"limit of 1000 bands":                                manyBands,
		"damaged gzip":                                       gzipped(header + "1,g,1,1\n")[:30],
		"line 2: invalid JSON: the file ends too soon":       "[{\"mjd\": 1,\n\"flux\": 2",
		"does not say whether the row is a limit":            "mjd,band,mag,magerr,upperlimit\n1,g,20,0.3,wahr\n",
		`line 2: column mjd: "#REF!" is no MJD`:              header + "#REF!,g,1,1\n2,g,1,1\n",
		"--column mag=3 --column magerr=4":                   "59000 g 20 0.1\n",
		"two columns are called flux":                        "mjd,band,flux,flux,fluxerr\n1,g,1,2,1\n",
		"an MJD with a thousands separator":                  "mjd;band;flux;fluxerr\n59.000;g;1;1\n",
		"Excel":                                              "PK\x03\x04",
		"the file is empty":                                  "",
		"pass it with --meta":                                "id,z\na,0.1\nb,0.2\n",
	} {
		_, errs := readAll(t, piped(text, Options{}), "-")
		wantError(t, errs, want)
	}
	for want, opts := range map[string]Options{
		"the roles are": {Columns: map[string]string{"when": "x"}}, "the units are": {FluxUnit: "erg"},
		"give a filter": {Bands: map[string]string{"g": "blue"}}, "--meta nowhere": {Meta: "nowhere"},
	} {
		_, errs := readAll(t, opts, fixtures)
		wantError(t, errs, want)
	}
}

func TestPrintable(t *testing.T) {
	if got := Printable("é\x1b[2J\n\xff" + string(rune(0x202e))); got != "é?[2J ??" {
		t.Errorf("%q", got)
	}
}
