package stamp

import (
	"strings"
)

var (
	monthNames = strings.Fields("january february march april may june july august september october november december")
	dayNames   = strings.Fields("monday tuesday wednesday thursday friday saturday sunday")
)

// date reads a date and what parts it from the time of day. The first word or number
// shows which family of spellings it is in, so nothing is read twice.
func (s *scanner) date() bool {
	if s.name(dayNames) > 0 {
		s.skip(",")
		s.skip(" ")
	}
	s.month = s.name(monthNames)
	if s.month > 0 {
		return s.afterMonthName()
	}
	first, digits := s.upTo(len("20060102"))
	separator := s.skipOne("-/. T_")
	switch {
	case digits == len("20060102"):
		s.year, s.month, s.day = splitPairs(first)
		return separator != 0 || s.year/100 == 20 // an id may have fourteen digits too
	case digits == len("2006") && separator != 0:
		return s.afterYear(first, separator) && s.dateSeparator()
	case (digits == 1 || digits == 2) && separator != 0:
		return s.afterDayOrMonth(first, separator)
	}
	return false
}

// dateSeparator passes over what parts a date from its time of day, and reports whether anything does.
func (s *scanner) dateSeparator() bool {
	found := s.skipOne("Tt _:-/|,\t") != 0
	s.rest = strings.TrimLeft(s.rest, " ")
	_ = s.skip("- ") || s.skip("| ")
	return found
}

// afterMonthName reads the rest of "Jan  5", "Jan 05, 2026".
func (s *scanner) afterMonthName() bool {
	s.rest = strings.TrimLeft(s.rest, " ")
	var digits int
	s.day, digits = s.number()
	s.skip(",")
	return digits > 0 && digits <= 2 && s.skip(" ") && s.optionalYear()
}

// optionalYear reads a year and what follows it, unless the time of day comes next.
func (s *scanner) optionalYear() bool {
	before := s.rest
	year, digits := s.number()
	if digits == len("2006") {
		s.year = year
		return s.dateSeparator()
	}
	s.rest = before
	s.year = standInYear
	s.stamp.Gaps |= NoYear
	return true
}

// afterYear reads the rest of 2026-01-05, 2026/1/5 or 2026-Jan-05.
func (s *scanner) afterYear(year int, separator byte) bool {
	s.year = year
	s.month = s.name(monthNames)
	if s.month == 0 {
		s.month, _ = s.number()
	}
	if s.skipOne(string(separator)) == 0 {
		return false
	}
	s.day, _ = s.number()
	return true
}

// afterDayOrMonth reads the rest of "05 Jan 2026", 05/Jan/2026, 05.01.2026, 01/05/2026, 26/01/05 or 01-05.
func (s *scanner) afterDayOrMonth(first int, separator byte) bool {
	s.month = s.name(monthNames)
	if s.month > 0 {
		s.day = first
		return s.skipOne("-/ ") != 0 && s.optionalYear()
	}
	second, digits := s.number()
	if separator == ' ' || digits == 0 || digits > 2 {
		return false
	}
	s.year = standInYear
	s.stamp.numbers = [3]uint8{uint8(first), uint8(second)}
	if s.skipOne(string(separator)) == 0 {
		s.stamp.Gaps |= NoYear
	} else {
		s.year, digits = s.number()
		if digits == len("06") {
			s.stamp.numbers[2] = uint8(s.year)
			s.stamp.Gaps |= NoCentury
		}
	}
	return s.orderDate(separator) && s.dateSeparator()
}

// trailingYear reads the year that ctime puts last: Mon Jan  5 10:00:00 2026.
func (s *scanner) trailingYear() {
	// Any other number of four digits is more likely the start of the message.
	const earliest, latest = 1990, 2099
	before := s.rest
	if s.stamp.Gaps&NoYear == 0 || !s.skip(" ") {
		return
	}
	year, digits := s.number()
	if digits != len("2006") || year < earliest || year > latest || s.word() != "" {
		s.rest = before
		return
	}
	s.year = year
	s.stamp.Gaps &^= NoYear
}
