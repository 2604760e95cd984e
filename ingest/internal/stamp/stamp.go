// Package stamp reads timestamps as logs spell them, and fills in what they leave out.
//
// Scan knows the usual spellings, and Layout reads one that a user describes. A
// stamp may lack its zone, its year or its date, or not show which number is the
// month. A Clock takes one file's stamps, and Settle closes those gaps once all files
// are read: never value by value, and always with a remark.
//
// Begin at Clock, which is what a reader holds. scan.go leads to the usual spellings,
// and layout.go to the user's. settle.go finds missing years and dates, and
// settle_order.go whether the day or the month comes first.
package stamp

import (
	"time"

	"github.com/causal-debug/causal/internal/model/walltime"
)

// Gaps is a set of things that a stamp does not say.
type Gaps uint8

// The gaps.
const (
	NoZone Gaps = 1 << iota
	// NoYear is for a date such as syslog's "Jan  5". Until it is settled, it is read in standInYear.
	NoYear
	// NoDate is for a time of day alone. Until it is settled, it is read on the first day of standInYear.
	NoDate
	// NoOrder is for a date such as 03/04/2026. Until it is settled, it is read in the usual order.
	NoOrder
	// NoCentury is for a date such as 26/01/05, which may also start with its year.
	NoCentury
)

const (
	// standInYear is a leap year, so that a date with no year can be 29 February.
	standInYear = 2000
	// firstYear and lastYear bound the whole years that nanoseconds in an int64 reach.
	firstYear, lastYear = 1678, 2261

	day = 24 * time.Hour
)

// Stamp is a time as it was written. The zero Stamp is none.
type Stamp struct {
	Local        int64 // nanoseconds since 1970, as if the zone were UTC
	Offset       int32 // of the zone, in seconds
	OK           bool
	WholeSeconds bool
	Unit         walltime.Unit // of a bare number
	Gaps         Gaps
	// Weak says that it is a bare number or time of day, as other text might start with.
	Weak bool

	numericDate
}

// At returns the stamp of an instant that is known exactly.
func At(nanoseconds int64) Stamp { return Stamp{Local: nanoseconds, OK: true} }

// local returns the time as it was written, labelled as UTC.
func (s Stamp) local() time.Time { return time.Unix(0, s.Local).UTC() }

// instant returns nanoseconds since 1970, by the stamp's own zone.
func (s Stamp) instant() int64 { return s.Local - int64(s.Offset)*1e9 }

// civilTime is the numbers of a date and a time of day, in no zone.
type civilTime struct {
	year, month, day                 int
	hour, minute, second, nanosecond int
}

// standInDate is what a scanner starts from where the text may give no date.
var standInDate = civilTime{year: standInYear, month: 1, day: 1}

// dateExists reports whether the calendar has the date, and a Stamp can hold it.
func (c civilTime) dateExists() bool {
	const shortestMonth = 28
	if c.year < firstYear || c.year > lastYear || c.month < 1 || c.month > 12 || c.day < 1 {
		return false
	}
	return c.day <= shortestMonth || c.midnight().Day() == c.day
}

func (c civilTime) midnight() time.Time {
	return time.Date(c.year, time.Month(c.month), c.day, 0, 0, 0, 0, time.UTC)
}

// local returns the value for Stamp.Local. It reports false for a date or a time of day that does not exist.
func (c civilTime) local() (int64, bool) {
	const leapSecond = 60
	if !c.dateExists() || c.hour > 23 || c.minute > 59 || c.second > leapSecond {
		return 0, false
	}
	seconds := (c.hour*60+c.minute)*60 + c.second
	return c.midnight().UnixNano() + int64(seconds)*1e9 + int64(c.nanosecond), true
}
