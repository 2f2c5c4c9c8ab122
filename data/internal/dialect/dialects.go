// Package dialect knows what the columns of each survey's tables mean, and turns rows into observations.
package dialect

import (
	"slices"
	"strings"

	"unblend/data/internal/table"
)

// Role is what a column means.
type Role int

// The roles. LimitMag is the depth of an exposure; IsLimit flags a row whose magnitude is a limit.
const (
	ID Role = iota
	Time
	Band
	Flux
	FluxErr
	Mag
	MagErr
	ZeroPoint
	LimitMag
	IsLimit
	Sign
	Instrument
	Image
	Redshift
	Type
	MagSystem
	roles
)

// RoleNames are the roles as the user names them.
var RoleNames = [roles]string{
	"id", "time", "band", "flux", "fluxerr", "mag", "magerr", "zp", "limit", "islimit", "sign", "instrument", "image", "z", "type", "magsys",
}

// names lists, for each role, the columns that may fill it: as table.Key gives them, best first. "-" is none.
type names [roles]string

// common are the names that any table may use.
var common = names{
	ID:   "snid objectid diaobjectid oid objid object objectname objname ztfname ztfid sn snname iauname name sourceid cid id",
	Time: "mjd midpointmjdtai mjdobs obsmjd antmjd jd hjd bjd hmjd jdobs obsjd juliandate time t date dateobs obsdate datetime utc ut timestamp epoch day days phase",
	Band: "band filter flt passband bandpass filt filtername bandname filtercode antpassband",
	Flux: "flux fluxcal fluxujy fluxmjy fluxnjy fluxjy ujy fnu",
	FluxErr: "fluxerr fluxcalerr fluxerror fluxunc fluxuncertainty fluxsigma eflux dflux errflux sigmaflux sigflux fluxerrujy fluxujyerr " +
		"fluxerrmjy fluxmjyerr fluxerrnjy fluxnjyerr fluxerrjy dujy ujyerr fnuerr efnu ferr err error sigma unc uncertainty",
	Mag: "mag magnitude magpsf psfmag abmag magab antmag omag",
	MagErr: "magerr emag magerror magnitudeerror magnitudeerr emagnitude sigmapsf psfmagerr magunc dmag errmag sigmamag sigmag " +
		"abmagerr eabmag antmagerr eomag merr err error sigma unc uncertainty",
	ZeroPoint:  "zp zeropoint zpt magzp",
	LimitMag:   "limitingmag limmag maglim diffmaglim antmaglim limitingmagnitude",
	IsLimit:    "upperlimit islimit isupperlimit ul ulim limit lmag lomag lflux nondetection",
	Sign:       "isdiffpos",
	Instrument: "instrument instrumentname inst telescope tel",
	Image:      "image",
	Redshift:   "redshifthelio zhelio zhel redshift z zspec redshiftfinal redshiftcmb zcmb hostgalspecz hostz truez hostgalphotoz",
	Type:       "claimedtype sntype classification type class",
	MagSystem:  "zpsys magsys system",
}

// dialect is one service's way to write a table.
type dialect struct {
	name      string
	layout    string            // if set, the table must have this layout
	marks     string            // columns that must all be there
	columns   names             // in place of the common names
	survey    string            // what goes before a band's letter to name its filter
	bands     map[string]string // codes for bands, by table.Key
	zeroPoint float64           // of fluxes, where no column gives it
	origin    float64           // the MJD from which small times count
	limits    bool              // rows may hold nothing but a limit
	cuts      []cut
	baseline  string // columns whose values share one reference image, and so one flux offset
}

// cut drops the rows that fail a survey's quality test. A row with no value in the column passes.
type cut struct {
	column string
	fails  func(value float64) bool
	reason string
}

func above(most float64) func(float64) bool { return func(v float64) bool { return v > most } }
func anyBit(mask int64) func(float64) bool  { return func(v float64) bool { return int64(v)&mask != 0 } }

var ztfBands = map[string]string{
	"1": "g", "2": "r", "3": "i", "p48g": "g", "p48r": "r", "p48i": "i", "ztfg": "g", "ztfr": "r", "ztfi": "i", "zg": "g", "zr": "r", "zi": "i",
}

// dialects are tried in order, and the last takes any table.
var dialects = []dialect{
	{name: "ztf-dr1", marks: "time band flux fluxerr zp flags zpsys", survey: "ztf", bands: ztfBands},
	{name: "snana", marks: "fluxcal fluxcalerr", zeroPoint: 27.5, columns: names{ZeroPoint: "-", Mag: "-", MagErr: "-"}},
	{name: "snoopy", layout: "snoopy", origin: 53000},
	{layout: "headerless", columns: names{Time: "1", Flux: "2", FluxErr: "3"}},
	{},
}

// known holds every column name that a dialect uses.
var known = func() map[string]bool {
	all := map[string]bool{}
	for _, d := range append(slices.Clone(dialects), dialect{columns: common}) {
		if d.layout == "headerless" {
			continue
		}
		words := append(d.columns[:], d.marks, d.baseline)
		for _, c := range d.cuts {
			words = append(words, c.column)
		}
		for word := range strings.FieldsSeq(strings.Join(words, " ")) {
			all[word] = true
		}
	}
	return all
}()

// columnIndex finds columns by their table.Key.
type columnIndex map[string]int

func indexOf(t *table.Table) columnIndex {
	index := make(columnIndex, len(t.Columns))
	for i, name := range slices.Backward(t.Columns) {
		index[timeKey(table.Key(name))] = i
	}
	return index
}

// first returns the column of the first name that is there, or -1.
func (c columnIndex) first(list string) int {
	for name := range strings.FieldsSeq(list) {
		if i, ok := c[name]; ok {
			return i
		}
	}
	return -1
}

func (d *dialect) matches(t *table.Table, index columnIndex) bool {
	for mark := range strings.FieldsSeq(d.marks) {
		if _, ok := index[mark]; !ok {
			return false
		}
	}
	return d.layout == "" || d.layout == t.Layout
}
