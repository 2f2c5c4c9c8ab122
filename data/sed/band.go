package sed

// Band is a top-hat passband, with its edges in Å in the observer's frame.
type Band struct{ Low, High float64 }

// filters holds the wavelengths at which each system's throughput falls to half of its peak.
var filters = [...]struct {
	name string
	Band
}{
	{"ztfg", Band{4100, 5500}}, {"ztfr", Band{5600, 7250}}, {"ztfi", Band{7100, 8800}},

	{"lsstu", Band{3400, 3950}}, {"lsstg", Band{4020, 5520}}, {"lsstr", Band{5520, 6910}},
	{"lssti", Band{6910, 8180}}, {"lsstz", Band{8180, 9220}}, {"lssty", Band{9300, 10200}},

	{"desu", Band{3500, 4000}}, {"desg", Band{4050, 5480}}, {"desr", Band{5680, 7160}},
	{"desi", Band{7100, 8570}}, {"desz", Band{8500, 9950}}, {"desy", Band{9530, 10200}},

	{"ps1g", Band{4140, 5510}}, {"ps1r", Band{5500, 6890}}, {"ps1i", Band{6900, 8190}},
	{"ps1z", Band{8180, 9220}}, {"ps1y", Band{9180, 10010}}, {"ps1w", Band{4330, 8150}},

	{"sdssu", Band{3270, 3850}}, {"sdssg", Band{4030, 5330}}, {"sdssr", Band{5500, 6850}},
	{"sdssi", Band{6880, 8180}}, {"sdssz", Band{8290, 9350}},

	{"atlasc", Band{4200, 6500}}, {"atlaso", Band{5600, 8200}},

	// A bare letter is taken as a Sloan-like filter if small, and as Bessell's if capital.
	{"u", Band{3270, 3850}}, {"g", Band{4020, 5520}}, {"r", Band{5520, 6910}},
	{"i", Band{6910, 8180}}, {"z", Band{8180, 9220}}, {"y", Band{9300, 10200}},
	{"U", Band{3280, 3920}}, {"B", Band{3900, 4850}}, {"V", Band{5030, 5880}},
	{"R", Band{5670, 7230}}, {"I", Band{7250, 8790}},
	{"Y", Band{9700, 10700}}, {"J", Band{11700, 13300}}, {"H", Band{14900, 17800}}, {"K", Band{20300, 23700}},
}

// halfWidth is that of an unknown filter, as a share of its wavelength: typical of broad optical bands.
const halfWidth = 0.1

// Wavelength returns the centre of a filter in Å, or 0 if the filter is unknown. Names are case-sensitive.
func Wavelength(filter string) float64 {
	band, _ := Passband(filter, 0)
	return (band.Low + band.High) / 2
}

// Passband returns a known filter, or else a top-hat about the wavelength in Å. It fails if it has neither.
func Passband(filter string, wavelength float64) (Band, bool) {
	for _, f := range filters {
		if f.name == filter {
			return f.Band, true
		}
	}
	if wavelength >= firstWavelength && wavelength <= lastWavelength {
		return Band{wavelength * (1 - halfWidth), wavelength * (1 + halfWidth)}, true
	}
	return Band{}, false
}
