package kind

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// Bounds that no real transient comes near, and within which no flux overflows.
const (
	mostKnots = 200
	mostLn    = 60
)

// Check says what is wrong with a kind, by the names in its file.
func (k *Kind) Check() error {
	if err := CheckName(k.Name); err != nil {
		return err
	}
	if k.Title == "" || strings.ContainsFunc(k.Title, unicode.IsControl) {
		return errors.New("title must be one line of text")
	}
	l := k.Luminosity
	err := cmp.Or(within("share", k.Share, 1e-9, 1), within("bumps", k.Bumps, 0, 1), within("evolution", k.Evolution, -10, 10), l.check("luminosity", 40),
		row("luminosity's slopes", append(l.Modes[:], l.Stretch, l.Colour), MostModes+2))
	switch {
	case err != nil:
		return err
	case (k.Explosion == nil) == (k.Walk == nil):
		return errors.New("a kind needs either explosion or walk")
	case k.Walk != nil:
		return cmp.Or(k.Walk.Memory.check("walk.memory", 20), k.Walk.Slope.check("walk.slope", 10), k.Walk.Jitter.check("walk.jitter", 20))
	}
	if err := k.Explosion.check(); err != nil {
		return fmt.Errorf("explosion.%w", err)
	}
	return nil
}

// CheckName keeps a name fit for a table's cell, a filter and a list with commas.
func CheckName(name string) error {
	odd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_.", r)
	}
	if name == "" || len(name) > 24 || strings.ContainsFunc(name, odd) {
		return fmt.Errorf("name must be 1 to 24 letters, digits, dots, dashes or underscores, not %.40q", name)
	}
	return nil
}

func (e *Explosion) check() error {
	if len(e.Mean) < 3 || len(e.Mean) > mostKnots || e.Knots() < 3 || e.Knots() > mostKnots {
		return fmt.Errorf("mean needs 3 to %d rows of 3 to %[1]d numbers", mostKnots)
	}
	if len(e.Modes) > MostModes {
		return fmt.Errorf("modes has %d surfaces, and may have %d", len(e.Modes), MostModes)
	}
	problems := []error{
		within("peak", e.Peak, 0.1, 1000), within("onset", e.Onset, 0.01, 1000), within("warp", e.Warp, 0.1, 10000), within("decay", e.Decay, 0, 5),
		e.Stretch.check("stretch", 3), e.Rise.check("rise", 3), within("rise_slope", e.RiseSlope, -3, 3),
		e.Colour.check("colour", 3), e.Deviation.check("deviation", 5),
		e.surface("mean", e.Mean), e.surface("slow", e.Slow), row("shared", e.Shared[:], Waves),
		row("ln_size", e.LnSize, len(e.Mean)), row("ln_scatter", e.LnScatter, len(e.Mean)),
	}
	for i, mode := range e.Modes {
		problems = append(problems, e.surface(fmt.Sprintf("modes[%d]", i), mode))
	}
	for i, wave := range e.Waves {
		problems = append(problems, row(fmt.Sprintf("waves[%d]", i), wave, e.Knots()))
	}
	return cmp.Or(problems...)
}

func (e *Explosion) surface(name string, s Surface) error {
	if len(s) != len(e.Mean) {
		return fmt.Errorf("%s has %d rows, and needs %d", name, len(s), len(e.Mean))
	}
	for i, values := range s {
		if err := row(fmt.Sprintf("%s[%d]", name, i), values, e.Knots()); err != nil {
			return err
		}
	}
	return nil
}

func (s Spread) check(name string, most float64) error {
	return cmp.Or(within(name+".mode", s.Mode, -most, most), within(name+".below", s.Below, 1e-4, most), within(name+".above", s.Above, 1e-4, most))
}

func row(name string, values []float64, length int) error {
	if len(values) != length {
		return fmt.Errorf("%s has %d numbers, and needs %d", name, len(values), length)
	}
	for _, v := range values {
		if err := within(name, v, -mostLn, mostLn); err != nil {
			return err
		}
	}
	return nil
}

func within(name string, v, low, high float64) error {
	if v >= low && v <= high {
		return nil
	}
	return fmt.Errorf("%s has %g, outside %g to %g", name, v, low, high)
}
