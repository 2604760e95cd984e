package stamp

import (
	"strings"
	"time"
)

// Parse reads text, which must be a time and no more.
func (l *Layout) Parse(text string) Stamp {
	if s, rest := l.Scan(text); rest == "" {
		return s
	}
	return Stamp{}
}

// Scan reads the time that text starts with, and returns what follows it. Loggers drop
// a fraction of zero and users forget it, so it may be in the text, the layout, or both.
// Likewise, a zone after the time counts though the layout has none.
func (l *Layout) Scan(text string) (_ Stamp, rest string) {
	s := layoutScanner{scanner: scanner{rest: text, civilTime: standInDate}}
	s.stamp.Gaps = l.gaps
	s.stamp.orders = l.order
	s.stamp.WholeSeconds = true
	for i := 0; i < len(l.steps); i++ {
		if !s.take(l.steps[i]) {
			return Stamp{}, text
		}
		if d := l.steps[i].directive; d == 'S' || d == 's' {
			i += s.afterSeconds(l.steps[i+1:])
		}
	}
	if end := len(text) - len(s.rest); s.rest != "" && isDigit(text[end]) && isDigit(text[end-1]) {
		return Stamp{}, text // the layout ends within a number
	}
	if !s.sawZone {
		s.zone()
	}
	if !s.applyHalf() || !s.applyDayOfYear() {
		return Stamp{}, text
	}
	return s.finish(text)
}

// layoutScanner also holds what can be applied only once the whole time is read.
type layoutScanner struct {
	scanner
	dayOfYear int
	half      string // AM or PM, in any letter case
	sawZone   bool
}

// afterSeconds reads the fraction, unless the next steps will. It returns how many of them it has stood in for.
func (s *layoutScanner) afterSeconds(next []step) (skipped int) {
	if len(next) > 0 && (next[0].directive == 'f' || s.rest != "" && s.rest[0] == next[0].literal) {
		return 0
	}
	if s.stamp.WholeSeconds { // %s reads its own
		s.stamp.WholeSeconds = false
		s.fraction()
	}
	if len(next) > 1 && next[0].directive == 0 && next[1].directive == 'f' {
		return 2
	}
	return 0
}

// take reads what one step stands for.
func (s *layoutScanner) take(st step) bool {
	switch st.directive {
	case 0:
		return s.literal(st.literal)
	case 'Y':
		year, digits := s.upTo(len("2006"))
		s.year = year
		return digits == len("2006")
	case 'y':
		year, digits := s.upTo(len("06"))
		s.year = withCentury(year)
		return digits == len("06")
	case 'm':
		return s.padded(&s.month, 2)
	case 'd':
		return s.padded(&s.day, 2)
	case 'j':
		return s.padded(&s.dayOfYear, 3) && s.dayOfYear > 0
	case 'H', 'I':
		return s.padded(&s.hour, 2)
	case 'M':
		return s.padded(&s.minute, 2)
	case 'S':
		return s.padded(&s.second, 2)
	case 'b':
		s.month = s.name(monthNames)
		return s.month > 0
	case 'a':
		return s.name(dayNames) > 0
	case 'p':
		s.half = s.word()
		return s.skip(s.half) && s.half != ""
	case 'f':
		value, digits := s.number()
		s.nanosecond = inNanoseconds(value, digits)
		s.stamp.WholeSeconds = false
		return digits > 0
	case 'z':
		return s.layoutZone()
	}
	return s.sinceEpoch()
}

// literal lets a space stand for any run of spaces and tabs, as strptime does.
func (s *layoutScanner) literal(c byte) bool {
	if c != ' ' && c != '\t' {
		return s.rest != "" && s.rest[0] == c && s.skip(s.rest[:1])
	}
	s.skip("\u202f")
	s.rest = strings.TrimLeft(s.rest, " \t")
	return true
}

// padded reads a number of up to that width, which a space may pad as well as a zero.
func (s *layoutScanner) padded(into *int, width int) bool {
	s.skip(" ")
	var digits int
	*into, digits = s.upTo(width)
	return digits > 0
}

// layoutZone takes an abbreviation that it does not know for no zone, which is then remarked on.
func (s *layoutScanner) layoutZone() bool {
	before := s.rest
	if s.sawZone { // as in +0100 CET, which the first directive may have read whole
		s.skip(s.word())
		return true
	}
	s.sawZone = true
	if !s.offset(true) {
		s.zone()
	}
	if s.rest == before {
		s.skip(s.word())
	}
	return s.rest != before
}

// sinceEpoch reads %s: seconds, or a finer unit if there are that many digits.
func (s *layoutScanner) sinceEpoch() bool {
	stamp, ok := s.epoch()
	t := stamp.local()
	s.civilTime = civilTime{t.Year(), int(t.Month()), t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond()}
	s.stamp.WholeSeconds = stamp.WholeSeconds
	s.sawZone = true
	return ok
}

// applyHalf turns an hour with AM or PM into one that counts to 23. It reports false for any other word.
func (s *layoutScanner) applyHalf() bool {
	if s.half == "" || s.hour > 12 {
		return true
	}
	s.hour %= 12
	if strings.EqualFold(s.half, "PM") {
		s.hour += 12
		return true
	}
	return strings.EqualFold(s.half, "AM")
}

// applyDayOfYear turns %j into a month and a day. It reports false if the year is too short for it.
func (s *layoutScanner) applyDayOfYear() bool {
	if s.dayOfYear == 0 {
		return true
	}
	t := time.Date(s.year, time.January, s.dayOfYear, 0, 0, 0, 0, time.UTC)
	s.month, s.day = int(t.Month()), t.Day()
	return t.Year() == s.year
}
