package sed

// vegaMagnitudes are Vega's AB magnitudes. The optical ones and JHK are those of Blanton & Roweis (2007), and UVOT's
// those of Breeveld et al. (2011). A survey's Sloan-like filter takes the value of its letter.
var vegaMagnitudes = map[string]float64{
	"U": 0.79, "B": -0.09, "V": 0.02, "R": 0.21, "I": 0.45, "Y": 0.63, "J": 0.91, "H": 1.39, "K": 1.85,
	"u": 0.91, "g": -0.08, "r": 0.16, "i": 0.37, "z": 0.54, "y": 0.55,

	"uvw2": 1.73, "uvm2": 1.69, "uvw1": 1.51, "uvotu": 1.02, "uvotb": -0.13, "uvotv": -0.01,

	"f225w": 1.66, "f275w": 1.50, "f336w": 1.19, "f390w": 0.22, "f435w": -0.10, "f438w": -0.15, "f475w": -0.10, "f555w": -0.02,
	"f606w": 0.09, "f625w": 0.16, "f775w": 0.39, "f814w": 0.42, "f850lp": 0.52,
	"f098m": 0.56, "f105w": 0.65, "f110w": 0.76, "f125w": 0.90, "f140w": 1.08, "f160w": 1.25,

	"f070w": 0.26, "f090w": 0.50, "f115w": 0.78, "f150w": 1.21, "f200w": 1.68, "f277w": 2.29, "f356w": 2.80, "f444w": 3.22,
}

// VegaMagnitude returns what turns a filter's Vega magnitudes into AB ones when added to them, if it is known.
func VegaMagnitude(filter string) (float64, bool) {
	if last := len(filter) - 1; last > 0 {
		switch filter[:last] {
		case "ztf", "lsst", "des", "ps1", "sdss":
			filter = filter[last:]
		}
	}
	magnitude, ok := vegaMagnitudes[filter]
	return magnitude, ok
}
