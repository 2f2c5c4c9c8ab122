package dialect

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"unblend/data/internal/table"
	"unblend/data/internal/unit"
)

const (
	jdOfMJD0   = unit.JDOfMJD0
	mjdOfUnix0 = 40587
	secondsDay = 86400
)

var timeFormats = []string{"mjd", "jd", "unix", "year", "dmy", "mdy"}

var (
	// A date in three parts, then a fraction of the day or a time of day with its zone.
	calendarDate = table.Pattern(`^(\d{1,4}|[A-Za-z]{3,9})[-/. ]+(\d{1,2}|[A-Za-z]{3,9})[-/., ]+(\d{1,4})(\.\d+)?` +
		`(?:[Tt ,]+(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AaPp][Mm])?)? ?(?:[Zz]|UTC?|([-+]\d\d):?(\d\d)?)?$`)
)

// timeKey drops the offset from a name such as "JD-2450000".
func timeKey(key string) string {
	if name := strings.TrimRight(key, "0123456789"); len(key)-len(name) >= 5 && strings.HasSuffix(name, "jd") {
		return name
	}
	return key
}

// clock reads the times of one table.
type clock struct {
	format string      // one of timeFormats, or "" to tell by each value
	offset float64     // added to every number first
	origin float64     // the MJD from which small times count
	scaled *unit.Clock // where the file gives a unit or a reference time
}

// mjd returns NaN for a missing time.
func (c clock) mjd(cell string, n numbers) (float64, error) {
	v, err := n.parse(cell)
	switch {
	case err != nil && oneGroup().MatchString(cell):
		return 0, err
	case err != nil:
		return c.date(cell)
	}
	switch v += c.offset; {
	case c.scaled != nil && c.scaled.Dated:
		return c.scaled.Origin + v*c.scaled.Step, nil
	case c.scaled != nil && math.Abs(v*c.scaled.Step) < 5000: // more would be a Unix time, or a mission's
		return v * c.scaled.Step, nil
	case c.format == "mjd":
		return v, nil
	case c.format == "unix":
		return v/secondsDay + mjdOfUnix0, nil
	case c.format == "year":
		return 51544.5 + (v-2000)*365.25, nil
	case c.format == "jd", v > 2.3e6 && v < 2.6e6:
		return v - jdOfMJD0, nil
	case v > 1.9e7 && v < 2.1e7:
		digits := strconv.FormatFloat(v, 'f', 6, 64)
		return c.date(digits[:4] + "-" + digits[4:6] + "-" + digits[6:])
	case math.Abs(v) > 2e5 && !math.IsInf(v, 0):
		return 0, fmt.Errorf("%.40q is no MJD, JD or date; use --time-format or --time-offset", cell)
	case v < 20000:
		return v + c.origin, nil
	}
	return v, nil
}

func (c clock) date(cell string) (float64, error) {
	m := calendarDate().FindStringSubmatch(cell)
	if m == nil {
		return 0, fmt.Errorf("%.40q is no MJD, JD or date", cell)
	}
	year, month, day := m[1], m[2], m[3]
	switch {
	case len(m[1]) == 4 && m[1][0] <= '9':
	case len(m[3]) != 4:
		return 0, fmt.Errorf("the date %q has no four-digit year", cell)
	case m[1][0] > '9', m[2][0] <= '9' && c.format == "mdy":
		year, month, day = m[3], m[1], m[2]
	case m[2][0] > '9', c.format == "dmy", strings.HasPrefix(cell[len(m[1]):], "."):
		year, month, day = m[3], m[2], m[1]
	default:
		return 0, fmt.Errorf("the date %q could have the day or the month first; use --time-format dmy or mdy", cell)
	}
	layout := "2006 1 2"
	if month[0] > '9' {
		layout, month = "2006 Jan 2", month[:3]
	}
	midnight, err := time.Parse(layout, year+" "+month+" "+day)
	if err != nil {
		return 0, fmt.Errorf("%q is not in the calendar", cell)
	}
	return float64(midnight.Unix()/secondsDay+mjdOfUnix0) + dayFraction(m[4:]), nil
}

// dayFraction reads the parts of calendarDate that follow the day.
func dayFraction(parts []string) float64 {
	value := func(i int) float64 {
		v, _ := strconv.ParseFloat(parts[i], 64) // 0 where the part is absent
		return v
	}
	hour := value(1)
	switch strings.ToLower(parts[4]) {
	case "am":
		hour = math.Mod(hour, 12)
	case "pm":
		hour = math.Mod(hour, 12) + 12
	}
	zone := value(5) + math.Copysign(value(6)/60, value(5))
	return value(0) + (hour-zone+value(2)/60+value(3)/3600)/24
}
