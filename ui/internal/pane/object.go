package pane

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"unblend/data"
	"unblend/fit"
)

// Object says what it takes to decide on follow-up: where the object is, how far, how bright, and how lately seen.
type Object struct {
	Scroll
	Now func() time.Time // nil for the clock
}

// View is the tab.
func (p *Object) View(a Area, s *Subject) string {
	t := &text{Area: a.Sized(a.W-1, a.H)}
	if p.report(t, s); s.Curve.Facts.Position != nil {
		t.add(a.hinted("[y] copies the id, and [Y] the position."))
	} else {
		t.add(a.hinted("[y] copies the id."))
	}
	return p.view(a, t.String())
}

// Card is the same in a frame. The subject may be nil.
func (p *Object) Card(a Area, s *Subject) string {
	f := frame{Area: a, padding: 1}
	t := &text{Area: f.inside()}
	if s != nil && s.Curve != nil {
		f.top = f.title(s.ID)
		p.report(t, s)
	}
	if len(t.lines) > t.H {
		f.bottom = a.hinted(" [8] has more ")
	}
	return f.around(t.String())
}

func (p *Object) report(t *text, s *Subject) {
	const labelWidth = 10
	add := func(label, value string) {
		if value != "" {
			t.item(t.Label.Render(fmt.Sprintf("%-*s", labelWidth, label)), t.Plain.Render(value))
		}
	}
	facts := s.Curve.Facts
	if at := facts.Position; at != nil {
		add("position", sexagesimal(*at))
		add("", Degrees(*at))
	}
	add("redshift", cmp.Or(redshiftOf(s), "unknown"))
	add("host", strings.TrimPrefix(galaxy(facts.Host)+optional(", %.1f″ away", facts.HostSeparation), ", "))
	add("lens", galaxy(facts.Lens))
	add("type", s.Curve.Type)
	if f := s.find(func(f *Fit) bool { return len(f.Result.Kinds) > 0 }); f != nil {
		add("kind", kindList(f.Result, 0.05)+" ("+f.staleSource(s)+")")
	}
	add("peak", peak(s))
	lensing := &fit.Lensing{}
	if f := s.lensingFit(); f != nil {
		lensing = f.Result.Lensing
	}
	add("absolute", optional("%.1f mag in g, if unlensed", lensing.AbsoluteMag))
	ifLensed := func() {
		label := "if lensed"
		for _, text := range []string{quantiles("magnified ", lensing.Magnification), quantiles("source z ", lensing.SourceRedshift)} {
			if add(label, text); text != "" {
				label = ""
			}
		}
	}
	if lensing.Candidate {
		ifLensed()
	} else {
		defer ifLensed() // it matters least, and the card may have no room
	}
	add("last seen", p.lastSeen(s))
	t.item(t.Label.Render(fmt.Sprintf("%-*s", labelWidth, "links")), t.links(s))
	add("E(B−V)", optional("%.3f", facts.EBV))
}

func optional(format string, value *float64) string {
	if value == nil {
		return ""
	}
	return fmt.Sprintf(format, *value)
}

func quantiles(label string, q *fit.Interval) string {
	if q == nil {
		return ""
	}
	n := min(decimals((q.Q84-q.Q16)/2), 3)
	low, high := fmt.Sprintf("%.*f", n, q.Q16), fmt.Sprintf("%.*f", n, q.Q84)
	if low == high {
		return label + low
	}
	return fmt.Sprintf("%s%.*f (%s to %s)", label, n, q.Q50, low, high)
}

func redshift(z, err float64, method data.RedshiftMethod) string {
	text := short(z)
	if err > 0 {
		text = fmt.Sprintf("%.*f ± %.*f", decimals(err), z, decimals(err), err)
	}
	return strings.TrimSpace(text + " " + string(method))
}

func redshiftOf(s *Subject) string {
	switch z := s.Settings.Get("redshift"); {
	case z != "":
		return z + ", as set"
	case s.Curve.Redshift > 0:
		return redshift(s.Curve.Redshift, s.Curve.Facts.RedshiftErr, s.Curve.Facts.RedshiftMethod)
	}
	return ""
}

func galaxy(g *data.Galaxy) string {
	if g == nil {
		return ""
	}
	return "z " + redshift(g.Redshift, g.Err, g.Method)
}

func catalogType(s *Subject) string {
	if _, err := strconv.Atoi(s.Curve.Type); err == nil {
		return "type " + s.Curve.Type // a survey's code
	}
	return s.Curve.Type
}

func kindsInOrder(r *fit.Result) []string {
	return slices.SortedFunc(maps.Keys(r.Kinds), func(a, b string) int { return cmp.Or(cmp.Compare(r.Kinds[b], r.Kinds[a]), cmp.Compare(a, b)) })
}

func likeliestKind(r *fit.Result) string {
	if r == nil || len(r.Kinds) == 0 {
		return "its kind"
	}
	return kindsInOrder(r)[0]
}

// kindList leaves out the kinds below some probability.
func kindList(r *fit.Result, least float64) string {
	var kinds []string
	for _, kind := range kindsInOrder(r) {
		if r.Kinds[kind] >= least {
			kinds = append(kinds, kind+" "+percent(r.Kinds[kind]))
		}
	}
	return strings.Join(kinds, ", ")
}

// peak is the fitted point that is most surely bright.
func peak(s *Subject) string {
	var top Epoch
	for _, b := range s.Plan.Bands {
		for _, point := range b.Points {
			if point.Flux-detected*point.Err > top.Flux-detected*top.Err {
				top = Epoch{b.Name, point}
			}
		}
	}
	if top.Flux == 0 {
		return ""
	}
	text := fmt.Sprintf("%.1f mag in %s, MJD %.0f", magnitude(top.Flux), top.Band, top.MJD)
	if !s.Curve.Facts.ZeroPointKnown {
		text += " (zero point assumed)"
	}
	return text
}

func (p *Object) lastSeen(s *Subject) string {
	last, now := math.Inf(-1), time.Now
	for _, b := range s.Curve.Bands {
		if n := len(b.Points); n > 0 {
			last = max(last, b.Points[n-1].MJD)
		}
	}
	if p.Now != nil {
		now = p.Now
	}
	switch ago := data.MJD(now()) - last; {
	case math.IsInf(last, 0):
		return ""
	case ago < 0 || s.Curve.Simulated:
		return fmt.Sprintf("MJD %.1f", last)
	case ago < 10:
		return fmt.Sprintf("%.1f d ago, MJD %.1f", ago, last)
	default:
		return fmt.Sprintf("%s d ago, MJD %.1f", Count(int(ago)), last)
	}
}
