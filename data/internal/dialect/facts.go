package dialect

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// The names under which headers, columns and lists give an object's facts: as table.Key gives them, best first.
const (
	ownRedshifts = "redshifthelio zhelio zhel redshift z zspec tnsredshift redshiftfinal redshiftcmb zcmb " +
		"specz spectroscopicredshift zsn snz snredshift zsource sourcez sourceredshift transredshift"
	hostRedshifts = "hostgalspecz hostz zhost hostredshift redshifthost hostspecz hostzspec"
	hostPhotoZs   = "hostgalphotoz hostphotoz hostzphot"
	// anyRedshift fills Object.Redshift: a host's stands in for the supernova's, and a lens's never does.
	anyRedshift = ownRedshifts + " " + hostRedshifts + " truez " + hostPhotoZs + " zphot photoz zphoto photometricredshift"
	// A broker's cross-match is only the nearest galaxy.
	anyHost = hostRedshifts + " sherlockz " + hostPhotoZs + " sherlockphotoz"
	anyLens = "zlens lensz lensredshift redshiftlens lensspecz lenszspec zdeflector deflectorz lensphotoz lenszphot"

	ascensions   = "ra radeg raj2000 raicrs rightascension meanra ramean objra snra raobj ratarg coordra requestedinputra antra"
	declinations = "dec decl decdeg dedeg dej2000 decj2000 deicrs decicrs declination meandec decmean objdec sndec decobj dectarg coorddec requestedinputdec antdec"
	reddenings   = "mwebv ebv ebvmw ebvgal galebv galacticebv ebvsfd"
	separations  = "hostgalsnsep hostsep hostseparation hostoffset hostoffsetang hostseparcsec sherlockseparationarcsec separation sep"
	typeNames    = "claimedtype tnstype sntype classification type class spectype objtype"
)

// errorNames and methodNames are the names that may go with a redshift's.
func errorNames(z string) string {
	return z + "err " + z + "error " + z + "unc e" + z + " d" + z + " sigma" + z
}

func methodNames(z string) string {
	return z + "method " + z + "type " + z + "kind " + z + "source " + z + "origin " + z + "isspec"
}

var factNames = sync.OnceValue(func() map[string]bool {
	all := strings.Fields(ascensions + " " + declinations + " " + reddenings + " " + separations + " " + typeNames + " isspec spectroscopic truetarget")
	for z := range strings.FieldsSeq(anyRedshift + " " + anyHost + " " + anyLens) {
		all = append(all, strings.Fields(z+" "+errorNames(z)+" "+methodNames(z))...)
	}
	names := make(map[string]bool, len(all))
	for _, name := range all {
		names[name] = true
	}
	return names
})

// Measured is a redshift. Z is 0 where there is none, and Method is "spectroscopic", "photometric" or "".
type Measured struct {
	Z, Err float64
	Method string
}

// Object is what a file or a list says about one object.
type Object struct {
	Redshift, Host, Lens Measured
	Type                 string
	Position             *[2]float64 // right ascension and declination, in degrees
	Separation, EBV      *float64
	Notes                []string // on the values that were dropped
}

// Or fills what o lacks from another account.
func (o Object) Or(other Object) Object {
	return Object{
		Redshift: o.Redshift.or(other.Redshift), Host: o.Host.or(other.Host), Lens: o.Lens.or(other.Lens), Type: cmp.Or(o.Type, other.Type),
		Position: cmp.Or(o.Position, other.Position), Separation: cmp.Or(o.Separation, other.Separation), EBV: cmp.Or(o.EBV, other.EBV),
		Notes: slices.Concat(o.Notes, other.Notes),
	}
}

// or takes the other's error and method only where both mean the same measurement.
func (m Measured) or(other Measured) Measured {
	switch {
	case m.Z == 0:
		return other
	case math.Abs(m.Z-other.Z) < 1e-4:
		return Measured{m.Z, cmp.Or(m.Err, other.Err), cmp.Or(m.Method, other.Method)}
	}
	return m
}

// account turns statements, by name, into an Object.
type account struct {
	said  map[string]string
	notes []string
}

func describe(said map[string]string, codes map[string]string) Object {
	if len(said) == 0 {
		return Object{}
	}
	a := &account{said: said}
	o := Object{Type: a.typeName(codes), Position: a.position()}
	o.Host, _ = a.redshift(anyHost)
	o.Lens, _ = a.redshift(anyLens)
	o.EBV = a.first(reddenings, "E(B−V)", func(v float64) bool { return v >= 0 && v < 100 })
	o.Separation = a.first(separations, "host separation", func(v float64) bool { return v >= 0 && v < 3600 })
	z, origin := a.redshift(anyRedshift)
	switch {
	case strings.Contains(origin, "lens"):
		o.Lens = o.Lens.or(z)
	case strings.Contains(origin, "host"):
		o.Host = o.Host.or(z)
	}
	o.Redshift, o.Notes = z.or(o.Host), a.notes
	if z.Z == 0 {
		o.Redshift = Measured{}
	}
	return o
}

func (a *account) refuse(what, text string) {
	if note := fmt.Sprintf("The %s %.40s is impossible, and is left out.", what, text); !slices.Contains(a.notes, note) {
		a.notes = append(a.notes, note)
	}
}

// isUnknown recognises the ways to write that a fact is not known.
func isUnknown(text string) bool {
	return isMissing(text) || strings.EqualFold(text, "unknown") || slices.Contains([]float64{-9.99, -99, -99.9, -99.99, -999, -9999}, number(text))
}

// number is NaN for text that is none.
func number(text string) float64 {
	v, err := strconv.ParseFloat(strings.Replace(strings.Replace(text, ",", ".", 1), "−", "-", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// first returns the first possible value among the names. -9 and -1 stand for "unknown", and pass without a note.
func (a *account) first(names, what string, possible func(float64) bool) *float64 {
	for name := range strings.FieldsSeq(names) {
		if text := a.said[name]; !isUnknown(text) {
			if v := number(text); possible(v) {
				return &v
			} else if v != -9 && v != -1 && v != 0 {
				a.refuse(what, text)
			}
		}
	}
	return nil
}

func (a *account) text(names string) string {
	for name := range strings.FieldsSeq(names) {
		if text := a.said[name]; !isUnknown(text) {
			return text
		}
	}
	return ""
}

// redshift returns the first that is given, and what is said of its origin.
func (a *account) redshift(names string) (m Measured, origin string) {
	for name := range strings.FieldsSeq(names) {
		z := a.first(name, "redshift", isRedshift)
		if z == nil {
			continue
		}
		errs, methods := errorNames(name), methodNames(name)
		if slices.Contains(strings.Fields(ownRedshifts), name) {
			errs += " " + errorNames("z") + " " + errorNames("redshift")
			methods += " " + methodNames("z") + " " + methodNames("redshift") + " isspec spectroscopic"
		}
		m.Z, origin = *z, strings.ToLower(a.text(methods))
		if err := a.first(errs, "redshift error", func(v float64) bool { return v > 0 && v < 20 }); err != nil {
			m.Err = *err
		}
		spectroscopic, stated := truth(a.text(name + "isspec zisspec isspec spectroscopic"))
		switch {
		case strings.Contains(name+" "+origin, "phot"), stated && !spectroscopic && origin != "":
			m.Method = "photometric"
		case strings.Contains(name+" "+origin, "spec"), name == "tnsredshift", stated && origin != "":
			m.Method = "spectroscopic"
		}
		break
	}
	return m, origin
}

func isRedshift(z float64) bool { return z > 0 && z < 20 }
