package unit

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// JDOfMJD0 is the Julian date at which MJDs start.
const JDOfMJD0 = 2400000.5

var daysIn = map[string]float64{
	"s": 1.0 / 86400, "sec": 1.0 / 86400, "second": 1.0 / 86400, "seconds": 1.0 / 86400, "ks": 1.0 / 86.4, "ms": 1.0 / 86400e3,
	"min": 1.0 / 1440, "minutes": 1.0 / 1440, "h": 1.0 / 24, "hr": 1.0 / 24, "hour": 1.0 / 24, "hours": 1.0 / 24,
	"d": 1, "day": 1, "days": 1, "a": 365.25, "yr": 365.25,
}

// ClockKeys are the header's keys that ClockOf reads.
var ClockKeys = strings.Fields("mjdref mjdrefi mjdreff jdref jdrefi jdreff bjdref bjdrefi bjdreff timezero timeoffs timeunit")

// Clock turns a column's numbers into days: Origin + Step × number.
type Clock struct {
	Origin, Step float64
	Dated        bool // the days are MJDs
}

// ClockOf reads a time column's unit, and the reference time of the FITS standard from a header with lower-case keys.
// It fails where they change nothing. A column that is called an MJD or a JD is one, whatever the header says.
func ClockOf(name, unit string, header map[string]string) (Clock, bool) {
	if strings.Contains(strings.ToLower(name+" "+unit), "jd") {
		return Clock{}, false
	}
	sum := func(keys ...string) (total float64, found bool) {
		for _, key := range keys {
			if v, err := strconv.ParseFloat(strings.Replace(header[key], "D", "E", 1), 64); err == nil && !math.IsNaN(v) {
				total, found = total+v, true
			}
		}
		return total, found
	}
	headerStep := daysIn[strings.ToLower(header["timeunit"])]
	c := Clock{Step: cmp.Or(daysIn[strings.ToLower(unit)], headerStep, 1)}
	for _, key := range []string{"mjdref", "jdref", "bjdref"} {
		if c.Origin, c.Dated = sum(key+"i", key+"f"); !c.Dated {
			c.Origin, c.Dated = sum(key)
		}
		if c.Dated {
			if key != "mjdref" {
				c.Origin -= JDOfMJD0
			}
			offset, _ := sum("timezero", "timeoffs")
			c.Origin += offset * cmp.Or(headerStep, c.Step)
			return c, true
		}
	}
	return c, c.Step < 1
}
