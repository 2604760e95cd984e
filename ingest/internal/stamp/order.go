package stamp

import (
	"math/bits"
)

// order says which part a date of numbers puts first. As a set, it holds those that a date allows.
type order uint8

const (
	dayFirst order = 1 << iota
	monthFirst
	yearFirst // only of a year with two digits, since a longer one shows where it is
)

func (o order) isSingle() bool { return bits.OnesCount8(uint8(o)) == 1 }

// numericDate is a date such as 03/04/2026 or 26/01/05, kept so that it can be read in another order.
type numericDate struct {
	numbers   [3]uint8 // as written; the third only if it is no whole year
	orders    order    // in which the date exists; 0 if it is spelled another way
	usual     order    // the one of them that its punctuation suggests
	separator byte
}

// withCentury completes a year of two digits as POSIX's strptime does.
func withCentury(year int) int {
	const pivot = 69
	if year >= pivot {
		return 1900 + year
	}
	return 2000 + year
}

// dateIn returns the date, read in an order. year counts unless the date has a short one.
func (s *Stamp) dateIn(o order, year int) civilTime {
	first, second, third := int(s.numbers[0]), int(s.numbers[1]), int(s.numbers[2])
	if s.Gaps&NoCentury != 0 {
		year = withCentury(third)
	}
	switch o {
	case dayFirst:
		return civilTime{year: year, month: second, day: first}
	case monthFirst:
		return civilTime{year: year, month: first, day: second}
	}
	return civilTime{year: withCentury(first), month: second, day: third}
}

// orderDate finds the orders that the stamp's numbers allow, and reads them in the usual one.
// Slashes are usual where the month comes first, and dots and dashes where the day does.
// But 01-05, with no year, is the end of an ISO date.
func (s *scanner) orderDate(separator byte) bool {
	preferred := [...]order{yearFirst, monthFirst, dayFirst}
	if separator == '.' || separator == '-' && s.stamp.Gaps&NoYear == 0 {
		preferred = [...]order{yearFirst, dayFirst, monthFirst}
	}
	s.stamp.separator = separator
	var usual civilTime
	for _, o := range preferred {
		date := s.stamp.dateIn(o, s.year)
		if !date.dateExists() { // with no short year, there is no day for yearFirst
			continue
		}
		s.stamp.orders |= o
		if s.stamp.usual == 0 {
			s.stamp.usual = o
			usual = date
		} else if date != usual {
			s.stamp.Gaps |= NoOrder
		}
	}
	s.civilTime = usual
	return s.stamp.orders != 0
}

// inOrder closes the gap NoOrder.
func (s Stamp) inOrder(o order) Stamp {
	if s.Gaps&NoOrder != 0 && s.orders&o != 0 {
		t := s.local()
		timeOfDay := t.Sub(t.Truncate(day))
		s.Local = s.dateIn(o, t.Year()).midnight().Add(timeOfDay).UnixNano()
	}
	s.Gaps &^= NoOrder
	return s
}
