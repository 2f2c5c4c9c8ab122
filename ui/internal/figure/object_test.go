package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"unblend/data"
	"unblend/fit"
)

// example makes up a fit of some images in some bands.
func example(images, bands int) (*data.Lightcurve, *fit.Result) {
	random := rand.New(rand.NewPCG(1, 2))
	curve := &data.Lightcurve{ID: "SN 2026abc", Redshift: 0.31, Simulated: true}
	r := &fit.Result{ID: curve.ID, Model: "freeform", Verdict: fit.Lensed, Reason: "delay above 12 d, chains agree, χ²/dof 1.04", Draws: &fit.Draws{}}
	var columns [][]float64
	for i, suffix := range []string{"", "2", "3"}[:images-1] {
		var delays, ratios []float64
		for range 2000 {
			shared := random.NormFloat64()
			delays, ratios = append(delays, 18*float64(i+1)+0.6*shared), append(ratios, 0.8-0.03*shared+0.03*random.NormFloat64())
		}
		r.Draws.Names, columns = append(r.Draws.Names, "delay"+suffix, "ratio"+suffix), append(columns, delays, ratios)
		r.Draws.Chains = [][][]float64{columns}
		r.Delays, r.Ratios = append(r.Delays, r.Draws.Summary("delay"+suffix)), append(r.Ratios, r.Draws.Summary("ratio"+suffix))
	}
	for j := range bands {
		name := string("grizyuBVRIJHKY"[j])
		curve.Bands = append(curve.Bands, data.Band{Name: name, Wavelength: 4800 + 1400*float64(j), Limits: []data.Limit{{MJD: 59002, Flux: 40}}})
		r.Curves = append(r.Curves, exampleBand(name, images, random))
	}
	return curve, r
}

func exampleBand(name string, images int, random *rand.Rand) fit.BandCurve {
	b := fit.BandCurve{Name: name, Images: make([][]float64, images)}
	for day := range 120 {
		total := 0.0
		for i := range b.Images {
			flux := 300 * math.Exp(-3*math.Pow(math.Log(max(1e-3, float64(day-5-18*i))/18), 2)) * (1 - 0.2*float64(min(i, 1)))
			b.Images[i], total = append(b.Images[i], flux), total+flux
		}
		mjd := 59000 + float64(day)
		b.MJD, b.Total, b.Low, b.High = append(b.MJD, mjd), append(b.Total, total), append(b.Low, total-9), append(b.High, total+9)
		if day%3 == 0 {
			b.Residuals = append(b.Residuals, fit.Residual{MJD: mjd, Flux: total + 15*random.NormFloat64(), Err: 15, Model: total})
		}
	}
	b.Residuals[20].Flux, b.Residuals[20].Clipped = b.Residuals[20].Flux+160, true
	return b
}

func render(t *testing.T, format string, curve *data.Lightcurve, r *fit.Result) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := Object(&out, format, Subject{Curve: curve, Result: r}); err != nil {
		t.Fatal(err)
	}
	if dir := os.Getenv("UNBLEND_FIGURES"); dir != "" { // to look at them
		if err := os.WriteFile(filepath.Join(dir, filepath.Base(t.Name())+"."+format), out.Bytes(), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return out.Bytes()
}

func TestThePictureHoldsEachBandAndThePosterior(t *testing.T) {
	curve, r := example(2, 2)
	picture, err := png.Decode(bytes.NewReader(render(t, "png", curve, r)))
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	if size.X != 2126 {
		t.Errorf("%d pixels wide, want 180 mm at 300 dpi", size.X)
	}
	counts := map[color.Color]int{}
	for i := range size.X * size.Y {
		counts[color.RGBAModel.Convert(picture.At(i%size.X, i/size.X))]++
	}
	for name, c := range map[string]color.Color{"g": green, "r": vermilion, "68% region": tint(blue, 0.6), "95% band of g": tint(green, 0.25)} {
		if counts[c] < 2000 {
			t.Errorf("only %d pixels of %s", counts[c], name)
		}
	}
}

func TestAwkwardResultsGiveValidFigures(t *testing.T) {
	for name, spoil := range map[string]func(curve **data.Lightcurve, r *fit.Result){
		"double":    func(**data.Lightcurve, *fit.Result) {},
		"quad":      func(c **data.Lightcurve, r *fit.Result) { swap(c, r, 4, 6) },
		"single":    func(c **data.Lightcurve, r *fit.Result) { swap(c, r, 1, 1) },
		"bands":     func(c **data.Lightcurve, r *fit.Result) { swap(c, r, 2, 14) },
		"unlensed":  func(_ **data.Lightcurve, r *fit.Result) { r.Verdict, r.Delays, r.Ratios = fit.NoEvidence, nil, nil },
		"no-curve":  func(c **data.Lightcurve, _ *fit.Result) { *c = nil },
		"no-fit":    func(_ **data.Lightcurve, r *fit.Result) { r.Draws, r.Curves = nil, nil },
		"nothing":   func(c **data.Lightcurve, r *fit.Result) { *c, *r = nil, fit.Result{} },
		"text":      func(_ **data.Lightcurve, r *fit.Result) { r.ID = strings.Repeat("<script>\x1b[2J超新星", 500) },
		"one-value": func(_ **data.Lightcurve, r *fit.Result) { clear(r.Draws.Chains[0][0]) },
		"extremes": func(_ **data.Lightcurve, r *fit.Result) {
			r.Curves[0].Total[3], r.Curves[0].High[9], r.Curves[0].Residuals[2].Err = math.NaN(), math.Inf(1), 0
			r.Curves[1].Residuals[2].Flux, r.Curves[1].Low = 1e200, nil
		},
	} {
		t.Run(name, func(t *testing.T) {
			curve, r := example(2, 2)
			spoil(&curve, r)
			svg, pdf := render(t, "svg", curve, r), render(t, "pdf", curve, r)
			decoder := xml.NewDecoder(bytes.NewReader(svg))
			var err error
			for err == nil {
				_, err = decoder.Token()
			}
			if !errors.Is(err, io.EOF) || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) || bytes.Contains(svg, []byte("script")) {
				t.Errorf("the SVG is broken: %v", err)
			}
			if !bytes.HasPrefix(pdf, []byte("%PDF-")) || !bytes.Contains(pdf, []byte("%%EOF")) {
				t.Error("the PDF is broken")
			}
		})
	}
}

func swap(curve **data.Lightcurve, r *fit.Result, images, bands int) {
	var other *fit.Result
	*curve, other = example(images, bands)
	*r = *other
}

func TestOnlyAFlaggedDelayIsPrinted(t *testing.T) {
	_, r := example(2, 1)
	r.Delays[0] = fit.Summary{Q16: 17.4, Q50: 18.012, Q84: 19.5}
	var text string
	for _, piece := range cornersOf(r)[0].delay.measurement() {
		text += piece.text
	}
	if text != "Δt = 18.01 +1.49−0.61 d" {
		t.Errorf("measurement = %q", text)
	}
	r.Delays, r.Ratios = nil, nil
	if got := cornersOf(r)[0].delay.measurement(); got != nil {
		t.Errorf("an unflagged delay is shown: %v", got)
	}
}

func TestTheFontHasEverySymbol(t *testing.T) {
	for _, r := range "Δμχσ²−±·…" {
		if glyph, err := faces()[regular].GlyphIndex(nil, r); glyph == 0 || err != nil {
			t.Errorf("no glyph for %q", r)
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for axis, want := range map[Axis]string{
		{Low: 58291.3, High: 58412}: "58300 58350 58400",
		{Low: -0.31, High: 0.42}:    "−0.2 0.0 0.2 0.4",
	} {
		ticks := slices.DeleteFunc(axis.ticks(100, func([]tick) vg.Length { return 20 }), func(t tick) bool { return t.label == "" })
		var labels []string
		for _, tick := range ticks {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v: %s, want %s", axis, got, want)
		}
	}
}

func TestContoursOfARingEncloseItsArea(t *testing.T) {
	cells := make([][]float64, 61)
	for j := range cells {
		for i := range 61 {
			cells[j] = append(cells[j], max(0, 1-math.Abs(math.Hypot(float64(i-30), float64(j-30))-15)/10))
		}
	}
	var areas []float64
	for _, loop := range contours(cells, 0.5) {
		area := 0.0
		for i, p := range loop {
			q := loop[(i+1)%len(loop)]
			area += (p[0]*q[1] - q[0]*p[1]) / 2
		}
		areas = append(areas, math.Round(area/math.Pi/10)*10)
	}
	if fmt.Sprint(areas) != "[400 -100]" {
		t.Errorf("areas / π = %v, want a disc of radius 20 with a hole of radius 10", areas)
	}
}
