package stamp

// timeOfDay reads 10:00:00 or, after a date, 100000, 10.00.00 or 10-00-00; then a fraction, and AM or PM.
func (s *scanner) timeOfDay() bool {
	hasDate := s.stamp.Gaps&NoDate == 0
	first, digits := s.number()
	if digits == len("150405") && hasDate {
		s.hour, s.minute, s.second = splitPairs(first)
	} else {
		s.hour = first
		separator := ":"
		if hasDate && s.rest != "" && (s.rest[0] == '.' || s.rest[0] == '-') {
			separator = s.rest[:1]
		}
		if digits == 0 || digits > 2 || !s.twoDigits(separator, &s.minute) || !s.twoDigits(separator, &s.second) {
			return false
		}
	}
	s.fraction()
	s.halfOfDay()
	return true
}

// twoDigits reads the separator and a number of exactly two digits.
func (s *scanner) twoDigits(separator string, into *int) bool {
	if !s.skip(separator) {
		return false
	}
	var digits int
	*into, digits = s.number()
	return digits == 2
}

// fraction reads the fraction of a second, or notes that there is none. After a comma or a colon
// it must be whole milliseconds or the like, since the message may start with a number, as in ",5 apples".
func (s *scanner) fraction() {
	before := s.rest
	separator := s.skipOne(".,:")
	value, digits := s.number()
	if separator == 0 || digits == 0 || separator != '.' && digits%3 != 0 {
		s.rest = before
		s.stamp.WholeSeconds = true
		return
	}
	s.nanosecond = inNanoseconds(value, digits)
}

// inNanoseconds returns the fraction of a second that has these digits.
func inNanoseconds(value, digits int) int {
	for ; digits < nanosecondDigits; digits++ {
		value *= 10
	}
	return value
}

// halfOfDay reads AM or PM. It takes small letters only after a date such as 05/01/2026, since a message may start with "am".
func (s *scanner) halfOfDay() {
	before := s.rest
	_ = s.skip(" ") || s.skip("\u202f") // Java puts a narrow space there
	half := s.word()
	isHalf := half == "AM" || half == "PM" || (half == "am" || half == "pm") && s.stamp.orders != 0
	if !isHalf || s.hour > 12 {
		s.rest = before
		return
	}
	s.rest = s.rest[len(half):]
	s.hour %= 12
	if half == "PM" || half == "pm" {
		s.hour += 12
	}
}
