package dialect

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"unblend/data/internal/table"
)

var ruleText = table.Pattern(`^\s*(.+?)\s*(!=|<=|>=|==|[=<>&])\s*(.*?)\s*$`)

// rule is the user's test of one column, such as "quality=A,B", "seeing>3" or "flags&0x1f".
type rule struct {
	name    string
	matches func(cell string) bool
}

// boundRule is a rule with its column in one table.
type boundRule struct {
	rule
	column int
	keep   bool
	reason string
}

func parseRule(text string) (rule, error) {
	m := ruleText().FindStringSubmatch(text)
	if m == nil {
		return rule{}, errors.New("give a column, one of = != < <= > >= &, and a value, such as 'quality=bad' or 'seeing>3'")
	}
	name, operator, operand := m[1], m[2], m[3]
	switch operator {
	case "=", "==", "!=":
		values := strings.Split(operand, ",")
		return rule{name, func(cell string) bool {
			return slices.ContainsFunc(values, func(v string) bool { return isSame(cell, strings.TrimSpace(v)) }) != (operator == "!=")
		}}, nil
	case "&":
		mask, ok := bits(operand)
		if !ok {
			return rule{}, fmt.Errorf("%q is not a whole number", operand)
		}
		return rule{name, func(cell string) bool {
			n, ok := bits(cell)
			return ok && n&mask != 0
		}}, nil
	}
	bound := number(operand)
	if math.IsNaN(bound) {
		return rule{}, fmt.Errorf("%q is not a number", operand)
	}
	return rule{name, func(cell string) bool {
		v := number(cell)
		return operator[0] == '<' && v < bound || operator[0] == '>' && v > bound || len(operator) == 2 && v == bound
	}}, nil
}

// isSame compares as text, as numbers and as flags. Letter case counts only in a single letter, which may be a band.
func isSame(cell, value string) bool {
	if value == "" {
		return isMissing(cell)
	}
	if want, ok := truth(value); ok && len(value) > 3 && value[0] > '9' {
		got, stated := truth(cell)
		return stated && got == want
	}
	x, isBits := bits(cell)
	y, wantsBits := bits(value)
	if isBits && wantsBits { // an id has more digits than a float64
		return x == y
	}
	return cell == value || len(value) > 1 && strings.EqualFold(cell, value) || number(cell) == number(value)
}

// eachRule visits the rules of a mapping, and names the flag of one that fails.
func (m Mapping) eachRule(visit func(r boundRule) error) error {
	for i, text := range slices.Concat(m.Keep, m.Drop) {
		bound, option := boundRule{keep: i < len(m.Keep)}, "--drop-rows "
		if bound.keep {
			option = "--keep-rows "
		}
		var err error
		if bound.rule, err = parseRule(text); err == nil {
			bound.reason = "left out by " + option + text
			err = visit(bound)
		}
		if err != nil {
			return fmt.Errorf("%s%s: %w", option, text, err)
		}
	}
	return nil
}

// bindRules passes over a rule whose column this table lacks, since it may be meant for another file.
func (b *Binding) bindRules() error {
	return b.mapping.eachRule(func(r boundRule) error {
		if r.column = b.userColumn(r.name); r.column >= 0 {
			b.rules = append(b.rules, r)
		} else {
			b.Notes = append(b.Notes, fmt.Sprintf("There is no column %.40s, so no row is %s.", r.name, r.reason))
		}
		return nil
	})
}

func (r *row) failedRule() string {
	for _, rule := range r.rules {
		if rule.matches(r.cells[rule.column]) != rule.keep {
			return rule.reason
		}
	}
	return ""
}
