package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"unblend/data"
	"unblend/fit/internal/kind"
	"unblend/fit/internal/lens"
)

// sighting is a typical member of a kind as a deep survey sees it, at its true brightness times each image's magnification.
type sighting struct {
	kind           string
	z              float64
	magnifications []float64
	delay          float64 // between one image and the next
	until          float64 // days from the first peak; 0 for the whole event
}

const peakMJD = 61000

func (s sighting) curve() *data.Lightcurve {
	k, rng := kind.Named(kind.Builtin(), s.kind)[0], rand.New(rand.NewPCG(1, 2))
	e := k.Explosion
	member := e.Typical()
	peak := math.Pow(10, -0.4*(k.Luminosity.For(member).Mode+lens.Modulus(s.z)-data.ZeroPoint)) * (1 + s.z)
	curve := &data.Lightcurve{ID: s.kind, Redshift: s.z, Facts: data.Facts{ZeroPointKnown: true}}
	for j, wavelength := range []float64{4800, 6200, 7500, 8700} {
		band := data.Band{Name: "griz"[j : j+1], Wavelength: wavelength}
		for day := -3*e.Peak*(1+s.z) + float64(j); day < 100+4*e.Peak && (s.until == 0 || day < s.until); day += 4 {
			flux, err := 0.0, 0.025*peak*s.magnifications[0]
			for image, mu := range s.magnifications {
				flux += mu * peak * e.Flux(member, e.Age(member, (day-float64(image)*s.delay)/(1+s.z)), wavelength/(1+s.z))
			}
			band.Points = append(band.Points, data.Point{MJD: peakMJD + day, Flux: flux + err*rng.NormFloat64(), Err: err})
		}
		curve.Bands = append(curve.Bands, band)
	}
	return curve
}

func unlensed(name string, z float64) *data.Lightcurve {
	return sighting{kind: name, z: z, magnifications: []float64{1}}.curve()
}

func TestAnOrdinaryTransientGetsItsKindAndIsLeftAlone(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	for name, z := range map[string]float64{"Ia": 0.4, "II": 0.1, "Ibc": 0.1, "IIn": 0.2, "SLSN": 0.8, "TDE": 0.2} {
		r := screened(t, unlensed(name, z), nil)
		if r.Kinds[name] < 0.5 || r.Verdict != NoEvidence || r.Lensing.Candidate || r.Lensing.LnB > 0.5 {
			t.Errorf("%s: %s, kinds %v, %+v", name, r.Verdict, r.Kinds, r.Lensing)
		}
	}
}

func TestACoreCollapseBlendGetsItsDelay(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	r := templateFit(t, sighting{kind: "Ibc", z: 0.4, magnifications: []float64{5, 3}, delay: 35}.curve(), nil, 2)
	if !r.Verdict.Flagged() || r.Images != 2 || r.Kinds["Ibc"] < 0.5 || math.Abs(r.Delays[0].Q50-35) > 1.5 {
		t.Fatalf("%s, kinds %v", r.Reason, r.Kinds)
	}
	if c := r.Curves[0]; len(c.UsualLow) != len(c.MJD) || slices.Max(c.UsualLow) >= slices.Max(c.UsualHigh) {
		t.Errorf("the usual range runs from %v to %v", c.UsualLow, c.UsualHigh)
	}
}

func TestAMagnifiedSupernovaIsACandidateWithNoDelay(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	curve := sighting{kind: "Ia", z: 0.8, magnifications: []float64{12}}.curve()
	for name, z := range map[string]float64{"the source's": 0.8, "the lens's": 0.3, "no": 0} {
		curve.Redshift = z
		r := screened(t, curve, nil)
		l := r.Lensing
		if !l.Candidate || r.Verdict != NoEvidence || len(r.Delays) > 0 || !strings.Contains(r.Reason, "candidate") || l.Brightness < l.Shape {
			t.Errorf("with %s redshift: %s; %+v", name, r.Reason, l)
		} else if m, zs := l.Magnification, l.SourceRedshift; m.Q025 > 12 || m.Q975 < 12 || math.Abs(zs.Q50-0.8) > 0.08 {
			t.Errorf("with %s redshift: magnification %+v at %+v", name, m, zs)
		}
	}
	curve.Facts.ZeroPointKnown = false
	if l := screened(t, curve, nil).Lensing; l.Candidate || l.Brightness != 0 || l.Magnification != nil {
		t.Errorf("an assumed zero point counts: %+v", l)
	}
}

func TestTheRiseAloneIsRanked(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	rise := func(mu float64) *Result {
		return screened(t, sighting{kind: "Ia", z: 0.6, magnifications: []float64{mu}, until: -4}.curve(), nil)
	}
	plain, lensed := rise(1), rise(20)
	if lensed.Verdict != Inconclusive || !lensed.Lensing.Candidate || plain.Lensing.Candidate {
		t.Errorf("%s; %+v against %+v", lensed.Reason, lensed.Lensing, plain.Lensing)
	}
}

func TestTheOddsAreASetting(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	curve := unlensed("Ia", 0.4)
	usual, even := screened(t, curve, nil).Lensing, screened(t, curve, Settings{"lensing.odds": "1"}).Lensing
	if want := 1 / (1 + math.Exp(-usual.LnB)); even.LnB != usual.LnB || math.Abs(even.Probability/want-1) > 0.02 {
		t.Errorf("%+v at even odds, and %+v at the usual ones", even, usual)
	}
}

func TestAKindNarrowsTheFitAndTheDataMayDisputeIt(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	curve := unlensed("II", 0.1)
	if r := screened(t, curve, Settings{"kind": "Ibc,IIn"}); r.Kinds["II"] > 0 || !warns(r, "dispute the kind") {
		t.Errorf("kinds %v, warnings %v", r.Kinds, r.Warnings)
	}
	if r := screened(t, curve, Settings{"kind": "Ix"}); r.Verdict != Inconclusive || !strings.Contains(r.Reason, "the kinds are Ia,") {
		t.Errorf("an unknown kind: %s", r.Reason)
	}
	for catalog, disputed := range map[string]bool{"SN IIP": false, "SN Ia": true} {
		if curve.Type = catalog; warns(screened(t, curve, nil), "dispute the catalog's type") != disputed {
			t.Errorf("type %s: disputed should be %v", catalog, disputed)
		}
	}
}

func TestALimitBoundsTheExplosion(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	curve := unlensed("II", 0.1)
	peak := func() Summary { return screened(t, curve, Settings{"kind": "II"}).Parameter("peak") }
	var brightest float64
	for j := range curve.Bands {
		band := &curve.Bands[j]
		band.Points = slices.DeleteFunc(band.Points, func(p data.Point) bool { return p.MJD < peakMJD+8 || p.MJD > peakMJD+45 })
		brightest = max(brightest, band.Points[0].Flux)
	}
	free := peak()
	curve.Bands[1].Limits = []data.Limit{{MJD: peakMJD - 13, Flux: brightest / 10}}
	if bound := peak(); bound.Q025 <= free.Q025 {
		t.Errorf("the peak is %+v with the limit, and %+v without", bound, free)
	}
}

func TestTheStatedErrorOfTheEvidenceMatchesItsScatter(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	curve := typeIaBlend(t, 0.1, 9)
	var lnB, stated [2][]float64
	for seed := range 8 {
		for i, e := range templateFit(t, curve, Settings{"seed": strconv.Itoa(seed), "chains": "1", "draws": "10", "warmup": "20"}, 1).Evidence {
			lnB[i], stated[i] = append(lnB[i], e.LnB), append(stated[i], e.Error)
		}
	}
	for i := range lnB {
		if ratio := stat.StdDev(lnB[i], nil) / stat.Mean(stated[i], nil); !(ratio > 0.3 && ratio < 2) {
			t.Errorf("ln B %.2f, with stated errors %.2f", lnB[i], stated[i])
		}
	}
}
