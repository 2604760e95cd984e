package stamp

import (
	"github.com/causal-debug/causal/internal/model/walltime"
)

// Scan reads the stamp that text starts with, and returns what follows it. If
// there is none, the stamp is not OK.
//
// A stamp is a count since 1970, or else a date and a time of day, or else a time of
// day alone. The last two may have a zone after them.
func Scan(text string) (_ Stamp, rest string) {
	s := scanner{rest: text}
	if stamp, ok := s.epoch(); ok {
		return stamp, s.rest
	}
	s.rest = text
	if !s.date() || !s.timeOfDay() {
		s = scanner{rest: text, civilTime: standInDate, stamp: Stamp{Gaps: NoDate, Weak: true}}
		if !s.timeOfDay() {
			return Stamp{}, text
		}
	}
	s.zone()
	s.trailingYear()
	return s.finish(text)
}

// ScanKlog reads the date and time of klog and glog: 0105 10:00:00.120000, or with the year first.
func ScanKlog(text string) (_ Stamp, rest string) {
	s := scanner{rest: text, stamp: Stamp{Gaps: NoZone}}
	number, digits := s.number()
	s.year, s.month, s.day = splitPairs(number)
	switch digits {
	case len("0102"):
		s.year = standInYear
		s.stamp.Gaps |= NoYear
	case len("060102"): // CockroachDB
		s.year = withCentury(s.year)
	}
	if !s.skip(" ") || !s.timeOfDay() {
		return Stamp{}, text
	}
	return s.finish(text)
}

// epoch reads seconds, or a finer unit, since 1970, for the years 2001 to 2065. In those years
// the seconds have ten digits and start with 1 or 2, so the number's length shows its unit.
func (s *scanner) epoch() (Stamp, bool) {
	const secondsDigits, digitsPerUnit = 10, 3
	text := s.rest
	_, digits := s.number()
	finer := digits - secondsDigits
	if finer < 0 || finer > nanosecondDigits || finer%digitsPerUnit != 0 || text[0] != '1' && text[0] != '2' {
		return Stamp{}, false
	}
	if s.digitFollows('.') {
		s.skip(".")
		s.number()
	}
	text = text[:len(text)-len(s.rest)]
	// In every unit, the first ten digits are the seconds and the next nine the nanoseconds.
	var nanoseconds int64
	place := int64(1e18)
	for i := range len(text) {
		if text[i] != '.' {
			nanoseconds += place * int64(text[i]-'0')
			place /= 10
		}
	}
	unit := walltime.Seconds + walltime.Unit(finer/digitsPerUnit)
	stamp := Stamp{Local: nanoseconds, OK: true, WholeSeconds: len(text) == secondsDigits, Unit: unit, Weak: true}
	return stamp, s.word() == "" // with letters after it, it is the start of an id
}
