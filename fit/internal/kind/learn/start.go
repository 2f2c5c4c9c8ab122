package learn

import (
	"math"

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
	wavelengths, ages, modes int
	lnFlux                   func(age, wavelength float64) float64
	loose                    float64 // how unlike each other its members are, from 0.25 for Type Ia to 1 or more
}

var outlines = []outline{
	{"Ia", "Type Ia supernova", []string{"Ia-norm", "Ia-91T", "Ia-99aa", "Ia-91bg", "91T", "91bg"}, 0.715, 1.5, -19.25, 0.17,
		19, 12, 45, 0.014, 42, 30, 2, hsiao, 0.25},
	{"II", "Type II supernova", []string{"IIP", "IIL", "II-pec"}, 0.145, 2.7, -17.6, 0.8,
		10, 4, 45, 0.009, 18, 20, 4, ember{fall: 400, drop: 1.3, plateau: 105, hot: 15000, cool: 5200, cooling: 20, edge: 2200, lateEdge: 4600}.lnFlux, 1},
	{"Ibc", "stripped-envelope supernova", []string{"Ib", "Ic", "Ic-BL", "IIb", "Ibn", "Icn", "SESN"}, 0.072, 2.7, -17.7, 0.8,
		16, 14, 40, 0.014, 18, 20, 4, ember{fall: 250, drop: 1.2, plateau: 27, hot: 9000, cool: 4800, cooling: 22, edge: 3500, lateEdge: 4300}.lnFlux, 0.9},
	{"IIn", "Type IIn supernova", []string{"SLSN-II", "SLSN-IIn", "Ia-CSM"}, 0.028, 2.7, -19.2, 1,
		28, 18, 80, 0.008, 18, 20, 4, ember{fall: 130, drop: 0.6, plateau: 65, hot: 13000, cool: 6500, cooling: 45, edge: 1700, lateEdge: 2300}.lnFlux, 1.2},
	{"SLSN", "superluminous supernova", []string{"SLSN-I", "SLSN-Ic", "SLSN-R"}, 0.011, 2.7, -21.3, 0.7,
		35, 30, 80, 0.014, 18, 20, 4, ember{fall: 150, drop: 0.8, plateau: 70, hot: 16000, cool: 6000, cooling: 50, edge: 2100, lateEdge: 3200}.lnFlux, 1},
	{"TDE", "tidal disruption", nil, 0.006, 0, -19.5, 0.9,
		40, 40, 100, 0.004, 18, 20, 3, ember{fall: 200, drop: 1.1, plateau: 75, hot: 24000, cool: 22000, cooling: 60, edge: 900, lateEdge: 900}.lnFlux, 0.8},
	{kind.Other, "transient of no known kind", []string{"Iax", "Ia-02cx", "Ia-pec", "Ca-rich", "kilonova", "nova", "LBV", "ILRT", "LRN", "FBOT"}, 0.013, 1.5, -18, 2,
		30, 30, 60, 0.012, 16, 20, 4, ember{fall: 120, drop: 1.5, plateau: 50, hot: 10000, cool: 7000, cooling: 40, edge: 1800, lateEdge: 2400}.lnFlux, 1.5},
}

// hsiao views the Type Ia template through a band as wide as a survey's.
func hsiao(age, wavelength float64) float64 {
	const halfWidth, rise, faintest = 1.12, 19, 2e-4
	wavelength = min(max(wavelength, 1300), 21000)
	flux, _ := hsiaoCurve(sed.Band{Low: wavelength / halfWidth, High: wavelength * halfWidth}).At(min(age, 100) - rise)
	return math.Log(flux+faintest*min(1, square(age/rise))) - 0.014*max(0, age-100)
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

func square(v float64) float64 { return v * v }
