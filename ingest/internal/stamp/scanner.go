package stamp

import (
	"slices"
	"strings"
)

// scanner reads one stamp from left to right. Its methods consume what they read from rest,
// and put what it says in civilTime and stamp. One that finds nothing of an optional part restores rest.
//
// It is written by hand because it runs on every line, and trying layouts in turn
// costs ten times as much. It allocates nothing.
type scanner struct {
	rest string
	civilTime
	stamp Stamp
}

// finish returns the stamp and what follows it, or all of text if there is no such time.
func (s *scanner) finish(text string) (_ Stamp, rest string) {
	s.stamp.Local, s.stamp.OK = s.local()
	if !s.stamp.OK {
		return Stamp{}, text
	}
	return s.stamp, s.rest
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// lowerCaseBit turns an ASCII capital into its small letter, and leaves a small letter alone.
const lowerCaseBit = 0x20

func isLetter(c byte) bool { return c|lowerCaseBit >= 'a' && c|lowerCaseBit <= 'z' }

// nanosecondDigits is how many digits of a fraction count.
const nanosecondDigits = 9

// splitPairs takes apart a date such as 20260105, or a time of day such as 100000.
func splitPairs(number int) (head, middle, last int) {
	return number / 10000, number / 100 % 100, number % 100
}

// skip passes over prefix, if that comes next.
func (s *scanner) skip(prefix string) (found bool) {
	s.rest, found = strings.CutPrefix(s.rest, prefix)
	return found
}

// skipOne passes over one of the characters, and returns it, or 0.
func (s *scanner) skipOne(characters string) byte {
	for i := 0; i < len(characters) && s.rest != ""; i++ { // quicker than a call, for so few
		if s.rest[0] == characters[i] {
			s.rest = s.rest[1:]
			return characters[i]
		}
	}
	return 0
}

// digitFollows reports whether the separator comes next, and a digit after that.
func (s *scanner) digitFollows(separator byte) bool {
	return len(s.rest) > 1 && s.rest[0] == separator && isDigit(s.rest[1])
}

// number reads a run of digits. The value is that of the first nine.
func (s *scanner) number() (value, digits int) {
	for digits < len(s.rest) && isDigit(s.rest[digits]) {
		if digits < nanosecondDigits {
			value = 10*value + int(s.rest[digits]-'0')
		}
		digits++
	}
	s.rest = s.rest[digits:]
	return value, digits
}

// upTo reads a number of at most that many digits, though more may follow.
func (s *scanner) upTo(most int) (value, digits int) {
	head := scanner{rest: s.rest[:min(len(s.rest), most)]}
	value, digits = head.number()
	s.rest = s.rest[digits:]
	return value, digits
}

// word returns the letters that come next, and does not pass over them.
func (s *scanner) word() string {
	n := 0
	for n < len(s.rest) && isLetter(s.rest[n]) {
		n++
	}
	return s.rest[:n]
}

// name reads one of the names, whole or as its first three letters, and returns its number from 1, or 0.
func (s *scanner) name(names []string) int {
	word := s.word()
	if len(word) < 3 {
		return 0
	}
	i := slices.IndexFunc(names, func(name string) bool {
		return word[0]|lowerCaseBit == name[0] && (strings.EqualFold(word, name[:3]) || strings.EqualFold(word, name))
	})
	if i >= 0 {
		s.rest = s.rest[len(word):]
	}
	return i + 1
}
