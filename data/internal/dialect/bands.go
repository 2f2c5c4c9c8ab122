package dialect

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"unblend/data/internal/table"
	"unblend/data/sed"
)

// Passband is a band as it is shown, and what is known of its filter.
type Passband struct {
	Name       string
	Filter     string
	Wavelength float64
}

// surveys maps the ways to name a survey or its camera, by table.Key, to the prefix of its filters.
var surveys = map[string]string{
	"ztf": "ztf", "p48": "ztf", "lsst": "lsst", "rubin": "lsst", "des": "des", "decam": "des", "sdss": "sdss", "sloan": "sdss",
	"ps1": "ps1", "ps": "ps1", "ps1md": "ps1", "panstarrs": "ps1", "panstarrs1": "ps1", "foundation": "ps1", "yse": "ps1", "atlas": "atlas",
}

// otherNames gives the filters of bands whose names follow no rule.
var otherNames = map[string]string{
	"cyan": "atlasc", "orange": "atlaso", "zg": "ztfg", "zr": "ztfr", "zi": "ztfi", "bessellux": "U", "Ks": "K", "Rc": "R", "Ic": "I",
	"V0": "V", "V1": "V", "Ydw": "Y", "Jdw": "J", "Jrc2": "J", "Hdw": "H", // the Carnegie Supernova Project's
}

// yseBands are the letters that the Young Supernova Experiment gives to ZTF's filters.
var yseBands = map[string]string{"X": "ztfg", "Y": "ztfr"}

// A system's name, then a band's letter, perhaps primed: "sdssg", "MEGACAMPSF::g", "CFA3K-B", "r'".
var systemAndLetter = table.Pattern(`^(?:(?i:(ztf|p48|lsst|des|decam|sdss|ps1|atlas|bessell|standard|csp|2mass))|(.+?)(?:::|[-_. /]))?([A-Za-z])(?:['′*]|[_-]?p|_prime)?$`)

var (
	spaceFilter     = table.Pattern(`f(\d{3}(?:w2|lp|[wm])?)|^(?:roman|wfi)*[rzyjhwk](\d{3})$`)
	uvotFilter      = table.Pattern(`^(?:(?:swift|uvot)+(?:uv)?([ubv]|[wm][12])|uv([wm][12])(?:uvot|swift)*)$`)
	pythonBytes     = table.Pattern(`^b'(\S+) *'$`)
	letterAndSurvey = table.Pattern(`^([A-Za-z])[-_](\w{3,})$`)
	snanaCode       = table.Pattern(`(-[A-Za-z])\d?/\w$`) // in "CFA3K-B/h", h is only SNANA's own letter for the band
)

// bandCode reads the "1.0" that a spreadsheet makes of a band's number as "1".
func bandCode(raw string) string {
	return table.Key(strings.TrimSuffix(strings.TrimSuffix(raw, ".0"), ",0"))
}

// Resolve names the band that the table calls raw, on an instrument if it names one.
func (b *Binding) Resolve(raw, instrument string) Passband {
	band := b.resolve(raw)
	if filter := filterOn(table.Key(instrument), raw, band.Filter); filter != "" {
		band.Filter, band.Wavelength = filter, sed.Wavelength(filter)
	}
	for _, name := range []string{raw, band.Name, "*"} {
		if to, ok := b.mapping.Bands[name]; ok {
			band.Filter, band.Wavelength, _ = mappedBand(to) // checked with the mapping
			if raw == "" || strings.Trim(raw, "0123456789") == "" && band.Filter != "" {
				band.Name = to
			}
			break
		}
	}
	return band
}

// filterOn names a letter that means something else on an instrument than elsewhere, or something only there.
func filterOn(instrument, letter, usual string) string {
	filter := ""
	switch {
	case len(letter) != 1:
	case strings.Contains(instrument, "uvot") || strings.Contains(instrument, "swift"):
		filter = "uvot" + strings.ToLower(letter)
	case strings.HasPrefix(instrument, "atlas") && letter == "H":
		filter = "halpha"
	case strings.HasPrefix(instrument, "atlas") && usual == "":
		filter = "atlas" + letter
	case usual == "":
		filter = surveys[instrument] + letter
	}
	if len(filter) < 2 || sed.Wavelength(filter) == 0 {
		return ""
	}
	return filter
}

// namedFilter reads the names that are more than a letter: "F160W", "WFC3_IR_F160W", "Y106", "uvot::uvw1", "orange-ATLAS".
func namedFilter(raw string) (filter string) {
	key := table.Key(raw)
	if m := spaceFilter().FindStringSubmatch(key); m != nil {
		filter = "f" + m[1] + m[2]
	} else if m := uvotFilter().FindStringSubmatch(key); m != nil && len(m[1]) == 1 {
		filter = "uvot" + m[1]
	} else if m != nil {
		filter = "uv" + m[1] + m[2]
	} else if colour := strings.Replace(key, "atlas", "", 1); colour == "cyan" || colour == "orange" {
		filter = "atlas" + colour[:1]
	} else if key == "halpha" {
		filter = key
	}
	if sed.Wavelength(filter) == 0 {
		return ""
	}
	return filter
}

func (b *Binding) resolve(raw string) Passband {
	if raw == "" {
		return Passband{Name: "all"}
	}
	if letter, ok := b.dialect.bands[bandCode(raw)]; ok {
		return passband(letter, b.survey, letter)
	}
	if m := pythonBytes().FindStringSubmatch(raw); m != nil {
		raw = m[1]
	}
	filter := cmp.Or(otherNames[raw], namedFilter(raw))
	if b.survey == "atlas" && raw == "H" {
		filter = "halpha"
	}
	if strings.HasPrefix(table.Key(b.table.Meta["survey"]), "yse") {
		filter = yseBands[raw]
	}
	if filter != "" {
		return Passband{raw, filter, sed.Wavelength(filter)}
	}
	if m := letterAndSurvey().FindStringSubmatch(raw); m != nil {
		switch system := table.Key(m[2]); {
		case surveys[system] != "":
			raw = m[2] + "-" + m[1]
		case filterOn(system, m[1], m[1]) != "":
			return passband(raw, "uvot", m[1])
		case slices.Contains([]string{"johnson", "cousins", "bessell", "bessel", "2mass"}, system):
			return passband(raw, "", m[1])
		}
	}
	m := systemAndLetter().FindStringSubmatch(snanaCode().ReplaceAllString(raw, "$1"))
	if m == nil || strings.EqualFold(m[2], "gaia") { // whose G is no g
		return Passband{Name: raw}
	}
	system, letter := table.Key(m[1]+m[2]), m[3]
	switch {
	case system == "" && b.lettersAreCodes():
		return Passband{Name: raw}
	case system == "":
		return passband(raw, b.survey, letter)
	case surveys[system] != "":
		return passband(surveys[system]+strings.ToLower(letter), surveys[system], letter)
	case m[1] != "" && (system != "csp" || strings.ContainsAny(letter, "bvjhk")):
		letter = strings.ToUpper(letter)
	case b.table.Layout == "salt2":
		raw = letter
	}
	return passband(raw, "", letter)
}

// lettersAreCodes recognises an SNANA file that runs through the alphabet to tell cameras apart, so that its J may be V.
func (b *Binding) lettersAreCodes() bool {
	letters, unknown := b.table.Meta["filters"], 0
	if b.survey != "" || !strings.HasPrefix(b.Format, "snana") || strings.ContainsAny(letters, "-,") {
		return false
	}
	for _, letter := range letters {
		if sed.Wavelength(string(letter)) == 0 {
			unknown++
		}
	}
	return unknown >= 2
}

// passband takes the survey's own filter of that letter if there is one, else the usual one.
func passband(name, survey, letter string) Passband {
	for _, filter := range []string{survey + strings.ToLower(letter), letter} {
		if wavelength := sed.Wavelength(filter); wavelength > 0 && (survey != "" || filter == letter) {
			return Passband{name, filter, wavelength}
		}
	}
	return Passband{Name: name}
}

// mappedBand reads what the user says a band is.
func mappedBand(to string) (filter string, wavelength float64, err error) {
	if filter = cmp.Or(namedFilter(to), to); sed.Wavelength(filter) > 0 {
		return filter, sed.Wavelength(filter), nil
	}
	if wavelength, err = strconv.ParseFloat(to, 64); err != nil || !(wavelength >= 1000 && wavelength <= 1e5) {
		return "", 0, errors.New("give a filter such as ztfg, lsstr or V, or a wavelength in Å")
	}
	return "", wavelength, nil
}

// IsBand tells whether the end of a file's name is a band.
func (m Mapping) IsBand(word string) bool {
	if _, mapped := m.Bands[word]; mapped {
		return true
	}
	last := len(word) - 1
	return last >= 0 && last < len("standardv") && word[last] > '9' && (&Binding{dialect: &dialect{}, table: &table.Table{}}).resolve(word).Filter != ""
}
