package dialect

import (
	"math"
	"strings"

	"unblend/data/internal/table"
)

// "21:04:15.86", "21h04m15.86s", "-06 20 24.5" and "-6°20′24″".
var sexagesimal = table.Pattern(`^([-+−]?)(\d{1,3})[:hd° ] ?(\d{1,2}(?:\.\d+)?)(?:[:m'′ ] ?(\d{1,2}(?:\.\d*)?))?[sm"″'′]*$`)

// angle reads decimal degrees, or sexagesimal units of the given size in degrees. It is NaN for anything else.
func angle(text string, unit float64) float64 {
	m := sexagesimal().FindStringSubmatch(text)
	if m == nil {
		return number(strings.TrimRight(text, "deg° "))
	}
	minutes, seconds := number(m[3]), number("0"+m[4])
	if minutes >= 60 || seconds > 60 {
		return math.NaN()
	}
	if strings.ContainsAny(text, "d°") {
		unit = 1
	}
	if m[1] != "" && m[1] != "+" {
		unit = -unit
	}
	return unit * (number(m[2]) + minutes/60 + seconds/3600)
}

func (a *account) position() *[2]float64 {
	ascension, declination := a.text(ascensions), a.text(declinations)
	if ascension == "" || declination == "" {
		return nil
	}
	ra, dec := angle(ascension, 15), angle(declination, 1)
	switch {
	case ra == 0 && dec == 0, ra == -9 && dec == -9: // both stand for "unknown"
		return nil
	case !(ra >= -180 && ra <= 360 && math.Abs(dec) <= 90):
		a.refuse("position", ascension+" "+declination)
		return nil
	case ra < 0: // SNANA counts from -180 in some surveys
		ra += 360
	}
	return &[2]float64{math.Mod(ra, 360), dec}
}
