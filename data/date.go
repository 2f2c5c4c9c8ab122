package data

import "time"

const mjdOfUnixZero, millisecondsADay = 40587, 86_400_000

// MJD is the modified Julian date of a moment.
func MJD(t time.Time) float64 { return mjdOfUnixZero + float64(t.UnixMilli())/millisecondsADay }

// Date is the moment of a modified Julian date, in UTC.
func Date(mjd float64) time.Time {
	return time.UnixMilli(int64((mjd - mjdOfUnixZero) * millisecondsADay)).UTC()
}
