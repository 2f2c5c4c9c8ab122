package template

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"unblend/data"
	"unblend/fit/internal/kind"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/setting"
)

// belief is what the catalog and the user say of an object, before its lightcurve is read.
type belief struct {
	kinds []*kind.Kind
	typed []*kind.Kind // those of the catalog's type, if it has one
	redshift
	ebv      float64
	absolute bool // the fluxes have a zero point
}

// redshift is the catalog's, and what it may be the redshift of.
type redshift struct {
	z, err float64 // z is 0 where there is none
	wild   float64 // the chance that it has nothing to do with the object
	ofLens float64 // the chance that it is the lens's, if there is a lens
	lens   float64 // the lens's, where that is known apart
}

const (
	photometric     = 0.01 // the least error of such a redshift, and its error over 1 + z where none is given
	usualPhotoError = 0.04
	wildSpectrum    = 0.003 // from a wrong host
	wildPhotometry  = 0.03
	wildRange       = 1.5
	usuallyOfLens   = 0.75 // the lens is nearer and brighter than the host
	lnTypeTrust     = 7.0  // the log of the odds that a catalog's type is right
)

func newBelief(p *prep.Plan) (belief, error) {
	kinds, typed, err := chosenKinds(p)
	b := belief{kinds: kinds, typed: typed, redshift: newRedshift(p), absolute: p.Curve.Facts.ZeroPointKnown}
	if ebv := p.Curve.Facts.EBV; ebv != nil {
		b.ebv = *ebv
	}
	return b, err
}

// chosenKinds gives the kinds that the settings allow, and those that the catalog's type favours.
func chosenKinds(p *prep.Plan) (kinds, typed []*kind.Kind, err error) {
	all, err := library(p)
	if err != nil {
		return nil, nil, err
	}
	names, typed := setting.Names(p.Settings.Get("kind")), kind.OfType(all, p.Curve.Type)
	switch {
	case len(names) == 1 && strings.EqualFold(names[0], "any"):
		return all, nil, nil
	case len(names) == 0 && p.Settings.Get("impostor") != "ignore":
		return all, typed, nil
	case len(names) == 0 && slices.ContainsFunc(typed, explodes):
		return typed, nil, nil
	case len(names) == 0:
		return []*kind.Kind{slices.MaxFunc(all, byShare)}, nil, nil
	}
	for _, name := range names {
		found := kind.OfType(all, name)
		if len(found) == 0 {
			return nil, nil, fmt.Errorf("there is no kind %q; the kinds are %s", name, strings.Join(kindNames(all), ", "))
		}
		kinds = append(kinds, slices.DeleteFunc(found, func(k *kind.Kind) bool { return slices.Contains(kinds, k) })...)
	}
	if !slices.ContainsFunc(kinds, explodes) {
		return nil, nil, fmt.Errorf("kind %s has no images to fit; add a kind of supernova, or clear the setting", strings.Join(names, ","))
	}
	return kinds, nil, nil
}

func explodes(k *kind.Kind) bool { return k.Explosion != nil }

func byShare(a, b *kind.Kind) int { return int(math.Copysign(1, a.Share-b.Share)) }

func kindNames(kinds []*kind.Kind) (names []string) {
	for _, k := range kinds {
		if !slices.Contains(names, k.Name) {
			names = append(names, k.Name)
		}
	}
	return names
}

func newRedshift(p *prep.Plan) redshift {
	facts, s := p.Curve.Facts, p.Settings
	r, of, method := redshift{z: p.Redshift(), err: facts.RedshiftErr}, s.Get("redshift.of"), facts.RedshiftMethod
	switch galaxy := facts.Lens; {
	case s.Get("redshift") != "":
		r.err, method = 0, ""
		if of == "auto" {
			of = "source"
		}
	case galaxy != nil && r.z == 0:
		r.z, r.err, method, of = galaxy.Redshift, galaxy.Err, galaxy.Method, "lens"
	case galaxy != nil && galaxy.Redshift < r.z:
		r.lens = galaxy.Redshift
	}
	if s.Get("redshift.error") != "" {
		r.err = s.Number("redshift.error")
	} else if r.err == 0 && method == data.Photometric {
		r.err = usualPhotoError * (1 + r.z)
	}
	if r.wild, r.ofLens = wildSpectrum, usuallyOfLens; r.err >= photometric {
		r.wild = wildPhotometry
	}
	switch {
	case of == "source":
		r.wild, r.ofLens = 0, 0
	case of == "lens":
		r.ofLens = 1
	case r.lens > 0:
		r.ofLens = 0
	}
	return r
}

// lnShare is the log prior of a kind.
func (b *belief) lnShare(k *kind.Kind) float64 {
	switch {
	case len(b.typed) == 0:
		return math.Log(k.Share)
	case slices.Contains(b.typed, k):
		var total float64
		for _, t := range b.typed {
			total += t.Share
		}
		return math.Log(k.Share / total)
	}
	return math.Log(k.Share) - lnTypeTrust
}

// lnRegime is the log prior, for the verdict on shape, that the source lies at the catalog's redshift or elsewhere.
// It is the same for one image and for several, or a doubtful redshift would count as evidence for a copy.
func (r *redshift) lnRegime(free bool) float64 {
	elsewhere := 0.02
	switch {
	case r.z == 0:
		elsewhere = 1
	case r.wild == 0:
		elsewhere = 0
	case r.ofLens == 1:
		elsewhere = 0.5
	}
	if free {
		return math.Log(elsewhere)
	}
	return math.Log1p(-elsewhere)
}
