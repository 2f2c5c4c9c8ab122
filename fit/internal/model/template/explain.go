package template

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"unblend/fit/internal/kind"
	"unblend/fit/internal/report"
)

// explain says what is odd, by how much, and the best unlensed explanation.
func (c *comparison) explain(l *report.Lensing, source, ordinary *hypothesis) string {
	unlensed := c.describe(ordinary)
	if !l.Candidate {
		switch {
		case !c.absolute:
			return "it may be " + unlensed + "; without a zero point, only the shape counts"
		case l.LnB > 1:
			return fmt.Sprintf("%s explains it, though a lens is %s times as likely as for most objects", unlensed, roughly(math.Exp(l.LnB)))
		}
		return unlensed + " explains its brightness and colour"
	}
	var odd []string
	if l.Shape > 1 {
		odd = append(odd, fmt.Sprintf("the curve shows copies (ln B %.1f)", l.Shape))
	}
	s := source.system()
	if c.z > 0 && source.free && l.SourceRedshift != nil && l.SourceRedshift.Q16 > c.z+c.err {
		odd = append(odd, fmt.Sprintf("its colours and width suit %s at z = %.2f, behind the catalog's %.3g", article(source.kind), l.SourceRedshift.Q50, c.z))
	}
	if m := l.Magnification; m != nil {
		odd = append(odd, fmt.Sprintf("it is %.1f mag too bright for %s at z = %.2f, a magnification of %s (%s to %s)",
			max(0, source.kind.Luminosity.For(s.Member).Mode-absolute(s.LnFlux+math.Log1p(floats.Sum(s.Ratios[:])), l.SourceRedshift.Q50)),
			article(source.kind), l.SourceRedshift.Q50, roughly(m.Q50), roughly(m.Q16), roughly(m.Q84)))
	}
	if len(odd) == 0 {
		odd = append(odd, "the prior odds alone make it a candidate")
	}
	return strings.Join(odd, "; ") + "; the best unlensed explanation is " + unlensed
}

func (c *comparison) describe(h *hypothesis) string {
	if h.model == nil {
		return article(h.kind)
	}
	s, text := h.system(), article(h.kind)
	if !h.plain() {
		text += " with a second peak of its own"
	}
	switch {
	case !h.free:
		text += fmt.Sprintf(" at z = %.3g", c.z)
	case c.z > 0:
		return text + " with a wrong redshift in the catalog"
	default:
		return text
	}
	if c.absolute {
		text += strings.Replace(fmt.Sprintf(" with M = %.1f", absolute(s.LnFlux, s.Redshift)), "-", "−", 1)
	}
	return text
}

func article(k *kind.Kind) string { return report.Article(k.Title) }

func roughly(v float64) string {
	if v < 9.95 {
		return fmt.Sprintf("%.1f", v)
	}
	return fmt.Sprintf("%.0f", v)
}
