package cli

import (
	"fmt"
	"math"
	"strings"

	"unblend/fit"
	"unblend/ui/internal/export"
)

// leastChance is the probability below which a card leaves a kind out.
const leastChance = 0.01

// lensingFacts are a card's lines on what the object is, and on whether it is lensed.
func lensingFacts(r export.Report) (lines [][2]string) {
	from := ""
	if r.LensingFrom != "" {
		from = " (from " + r.LensingFrom + ")"
	}
	add := func(label, format string, args ...any) {
		lines = append(lines, [2]string{label, fmt.Sprintf(format, args...)})
	}
	var kinds []string
	for _, kind := range export.Likeliest(r.Kinds) {
		if r.Kinds[kind] >= leastChance {
			kinds = append(kinds, kind+" "+percent(r.Kinds[kind]))
		}
	}
	if kinds != nil {
		add("kind", "%s%s", strings.Join(kinds, ", "), from)
	}
	l := r.Lensing
	if l == nil {
		return lines
	}
	add("lensing", "ln B = %s%s, of which %s from shape and %s from brightness; probability %s",
		lnBText(l.LnB), from, lnBText(l.Shape), lnBText(l.Brightness), percent(l.Probability))
	if odd := strings.TrimSuffix(l.Reason, "."); !strings.Contains(export.Reason(r.Result), odd) {
		add("why", "%s", l.Reason)
	}
	var ifLensed []string
	if m := l.Magnification; m != nil {
		ifLensed = append(ifLensed, "magnified "+withInterval(m)+" times")
	}
	if z := l.SourceRedshift; z != nil {
		ifLensed = append(ifLensed, "at redshift "+withInterval(z))
	}
	if ifLensed != nil {
		add("lensed", "it would be %s", strings.Join(ifLensed, ", "))
	}
	if l.AbsoluteMag != nil {
		add("unlensed", "it would peak at absolute magnitude %.1f in g", *l.AbsoluteMag)
	}
	return lines
}

func withInterval(i *fit.Interval) string {
	if fmt.Sprintf("%.3g", i.Q16) == fmt.Sprintf("%.3g", i.Q84) {
		return fmt.Sprintf("%.3g", i.Q50)
	}
	return fmt.Sprintf("%.3g (%.3g to %.3g)", i.Q50, i.Q16, i.Q84)
}

// percent never rounds to certainty.
func percent(p float64) string {
	switch {
	case p >= 0.995:
		return ">99%"
	case p < 0.0001:
		return "<0.01%"
	}
	return fmt.Sprintf("%.2g%%", 100*p)
}

func lnBText(lnB float64) string {
	if math.Abs(lnB) < 99 {
		return fmt.Sprintf("%.1f", lnB)
	}
	return fmt.Sprintf("%.0f", lnB)
}

// lensingCells are a table's kind and ln B of lensing, in brackets where they are not the row's own result's.
func lensingCells(r export.Report) []string {
	cells := []string{absent, absent}
	if kinds := export.Likeliest(r.Kinds); len(kinds) > 0 {
		cells[0] = kinds[0]
	}
	if r.Lensing != nil {
		cells[1] = lnBText(r.Lensing.LnB)
	}
	for i, cell := range cells {
		if r.LensingFrom != "" && cell != absent {
			cells[i] = "(" + cell + ")"
		}
	}
	return cells
}
