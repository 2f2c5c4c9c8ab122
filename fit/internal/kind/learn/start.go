package learn

import (
	"math"
	"sync"

	"unblend/data/sed"
	"unblend/fit/internal/kind"
)

// outline is what is assumed of a kind before any data. Learning keeps it only where the data are silent.
type outline struct {
	name, title        string
	types              []string
	share, evolution   float64 // the shares are near those of the ZTF Bright Transient Survey
	magnitude, scatter float64

	peak, onset, warp, decay float64
	lnFlux                   func(age, wavelength float64) float64 // the draft of Mean; nil for a walk
	loose                    float64                               // how unlike each other the members are
	detail
}

// detail is how much the data may add to an outline.
type detail struct {
	wavelengths, ages, modes int
	functions                int        // in the basis of corrections
	fine                     float64    // a factor on their lengths
	freedom                  [3]float64 // their spread for Mean, Slow and a mode
}

var (
	candle = detail{42, 30, 2, 170, 0.55, [3]float64{0.2, 0.8, 0.06}}
	varied = detail{18, 20, 4, 100, 1, [3]float64{0.5, 0.4, 0.2}}
)

const typeIaPeak, typeIaOnset, typeIaDecay = 19, 12, 0.014

var outlines = []outline{
	{
		name: "Ia", title: "Type Ia supernova", types: []string{"Ia-norm", "Ia-91T", "Ia-99aa", "Ia-91bg", "91T", "91bg"},
		share: 0.715, evolution: 1.5, magnitude: -19.25, scatter: 0.17,
		peak: typeIaPeak, onset: typeIaOnset, warp: 45, decay: typeIaDecay, loose: 0.25, detail: candle, lnFlux: hsiao,
	}, {
		name: "II", title: "Type II supernova", types: []string{"IIP", "IIL", "II-pec"},
		share: 0.145, evolution: 2.7, magnitude: -17.6, scatter: 0.8,
		peak: 10, onset: 4, warp: 45, decay: 0.009, loose: 1, detail: varied,
		lnFlux: ember{fall: 400, drop: 1.3, plateau: 105, hot: 15000, cool: 5200, cooling: 20, edge: 2200, lateEdge: 4600}.lnFlux,
	}, {
		name: "Ibc", title: "stripped-envelope supernova", types: []string{"Ib", "Ic", "Ic-BL", "IIb", "Ibn", "Icn", "SESN"},
		share: 0.072, evolution: 2.7, magnitude: -17.7, scatter: 0.8,
		peak: 16, onset: 14, warp: 40, decay: 0.014, loose: 0.9, detail: varied,
		lnFlux: ember{fall: 250, drop: 1.2, plateau: 27, hot: 9000, cool: 4800, cooling: 22, edge: 3500, lateEdge: 4300}.lnFlux,
	}, {
		name: "IIn", title: "Type IIn supernova", types: []string{"SLSN-II", "SLSN-IIn", "Ia-CSM"},
		share: 0.028, evolution: 2.7, magnitude: -19.2, scatter: 1,
		peak: 28, onset: 18, warp: 80, decay: 0.008, loose: 1.2, detail: varied,
		lnFlux: ember{fall: 130, drop: 0.6, plateau: 65, hot: 13000, cool: 6500, cooling: 45, edge: 1700, lateEdge: 2300}.lnFlux,
	}, {
		name: "SLSN", title: "superluminous supernova", types: []string{"SLSN-I", "SLSN-Ic", "SLSN-R"},
		share: 0.011, evolution: 2.7, magnitude: -21.3, scatter: 0.7,
		peak: 35, onset: 30, warp: 80, decay: 0.014, loose: 1, detail: varied,
		lnFlux: ember{fall: 150, drop: 0.8, plateau: 70, hot: 16000, cool: 6000, cooling: 50, edge: 2100, lateEdge: 3200}.lnFlux,
	}, {
		name: "TDE", title: "tidal disruption",
		share: 0.006, evolution: 0, magnitude: -19.5, scatter: 0.9,
		peak: 48, onset: 40, warp: 100, decay: 0.004, loose: 0.8, detail: varied,
		lnFlux: ember{fall: 200, drop: 1.1, plateau: 75, hot: 24000, cool: 22000, cooling: 60, edge: 900, lateEdge: 900}.lnFlux,
	}, {
		name: "AGN", title: "active galactic nucleus", types: []string{"QSO", "quasar", "blazar", "Seyfert"},
		share: 0.01, evolution: 2, magnitude: -20.5, scatter: 1.5,
	}, {
		name: kind.Other, title: "transient of no known kind",
		types: []string{"Iax", "Ia-02cx", "Ia-pec", "Ca-rich", "kilonova", "nova", "LBV", "ILRT", "LRN", "FBOT"},
		share: 0.013, evolution: 1.5, magnitude: -18, scatter: 2,
		peak: 30, onset: 30, warp: 60, decay: 0.012, loose: 1.5, detail: detail{16, 20, 4, 70, 1.5, [3]float64{0.5, 0.3, 0.15}},
		lnFlux: ember{fall: 120, drop: 1.5, plateau: 50, hot: 10000, cool: 7000, cooling: 40, edge: 1800, lateEdge: 2400}.lnFlux,
	},
}

var hsiaoCurves sync.Map

// hsiao views the Type Ia template through a band as wide as a survey's, and takes out the onset and the decay.
func hsiao(age, wavelength float64) float64 {
	const halfWidth, faintest = 1.12, 2e-4
	age, wavelength = min(max(age, 3), 100), min(max(wavelength, 1300), 21000)
	curve, ok := hsiaoCurves.Load(wavelength)
	if !ok {
		curve, _ = hsiaoCurves.LoadOrStore(wavelength, sed.Lightcurve(sed.Band{Low: wavelength / halfWidth, High: wavelength * halfWidth}, 0))
	}
	flux, _ := curve.(*sed.Curve).At(age - typeIaPeak)
	return math.Log(flux*(1+square(typeIaOnset/age))+faintest) + typeIaDecay*age
}

// ember is a blackbody that cools, while the edge below which lines dim it moves to the red. Its light in r
// fades steadily, and drops once more at the end of a plateau.
type ember struct {
	fall, drop, plateau float64 // days for a factor e; ln flux; the age
	hot, cool, cooling  float64 // K; days
	edge, lateEdge      float64 // Å
}

func (e ember) lnFlux(age, wavelength float64) float64 {
	young := math.Exp(-age / e.cooling)
	temperature, edge := e.cool+(e.hot-e.cool)*young, e.lateEdge+(e.edge-e.lateEdge)*young
	spectrum := func(wavelength float64) float64 {
		const secondConstant = 1.4388e8 // hc/k in Å K
		ln := -3*math.Log(wavelength) - math.Log(math.Expm1(secondConstant/(wavelength*temperature)))
		return ln - math.Log1p(math.Pow(edge/wavelength, 8))/4
	}
	colour := spectrum(wavelength) - spectrum(6400)
	if colour < 0 {
		colour = 8 * math.Tanh(colour/8) // some light always leaks through
	}
	return colour - age/e.fall - e.drop/(1+math.Exp((e.plateau-age)/(4+e.plateau/10)))
}
