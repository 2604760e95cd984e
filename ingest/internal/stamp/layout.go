package stamp

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Layout is a spelling of times, given as strftime would write it.
//
// It is read with the scanner, not with a strptime library. Those need to be told where
// the time ends, stop at microseconds, take 31 February for 3 March, and ignore a zone's name.
type Layout struct {
	steps []step
	gaps  Gaps
	order order // of its date, if that is all numbers and does not start with a whole year
}

// step is a directive's letter, or else a character that stands for itself.
type step struct {
	directive, literal byte
}

var (
	// directive allows the flags and widths of other languages' strftime, as in %-d, %:z, %3N and %.3f.
	directive = regexp.MustCompile(`^%[-_0^#:]*(\.?)\d?(.?)`)
	// shorthands and synonyms are read as what they stand for.
	shorthands = map[string]string{
		"F": "%Y-%m-%d", "D": "%m/%d/%y", "T": "%H:%M:%S", "X": "%H:%M:%S", "R": "%H:%M", "r": "%I:%M:%S %p", "c": "%a %b %d %H:%M:%S %Y",
		"e": "%d", "k": "%H", "l": "%I", "h": "%b", "B": "%b", "A": "%a", "P": "%p", "N": "%f", "L": "%f", "Z": "%z", "t": " ",
	}
	orderByLetter = map[byte]order{'d': dayFirst, 'm': monthFirst, 'y': yearFirst}
)

// directives are the letters that remain once shorthands are spelled out.
const directives = "YymbdjaHIpMSfzs"

// NewLayout checks that a layout says each thing once, and enough to tell the time.
func NewLayout(format string) (*Layout, error) {
	l := &Layout{}
	if err := l.compile(strings.TrimSpace(format)); err != nil {
		return nil, err
	}
	switch {
	case l.has("s"):
		return l, nil
	case !l.has("HI"):
		return nil, errors.New(`the layout has no hour; write it as strftime does, as in "%d/%m/%Y %H:%M:%S.%f"`)
	case l.has("I") && !l.has("p"):
		return nil, errors.New("%I counts to 12, so it needs %p for AM or PM; write %H for an hour that counts to 23")
	case !l.has("M"):
		return nil, errors.New("the layout has no minute, which is %M")
	case l.has("d") != l.has("mb"):
		return nil, errors.New("the layout needs both the day, %d, and the month, %m or %b, or else neither")
	case !l.has("dj"):
		l.gaps = NoDate
	case !l.has("Yy"):
		l.gaps = NoYear
	}
	if l.has("m") {
		l.order = orderByLetter[l.steps[l.index("Yymd")].directive]
	}
	return l, nil
}

// compile turns a format into steps. A shorthand is replaced in the text by what it stands for, and read again.
func (l *Layout) compile(format string) error {
	for format != "" {
		match := directive.FindStringSubmatch(format)
		if match == nil || match[0] == "%%" {
			format = strings.TrimPrefix(format, "%")
			l.steps = append(l.steps, step{literal: format[0]})
			format = format[1:]
			continue
		}
		point, letter := match[1], match[2]
		format = format[len(match[0]):]
		switch {
		case shorthands[letter] != "" || point != "":
			format = point + cmp.Or(shorthands[letter], "%"+letter) + format
		case letter == "" || !strings.Contains(directives, letter):
			return fmt.Errorf("%s is no part of a time that can be read; "+
				"use %%Y %%y %%m %%b %%d %%j %%a %%H %%I %%p %%M %%S %%f %%z and %%s", match[0])
		case l.has(letter) && letter != "z":
			return fmt.Errorf("the layout has %s twice; mind that %%m is the month and %%M the minute", match[0])
		default:
			l.steps = append(l.steps, step{directive: letter[0]})
		}
	}
	return nil
}

// index returns the position of the first directive that is one of the letters, or -1.
func (l *Layout) index(letters string) int {
	return slices.IndexFunc(l.steps, func(s step) bool { return s.directive != 0 && strings.IndexByte(letters, s.directive) >= 0 })
}

func (l *Layout) has(letters string) bool { return l.index(letters) >= 0 }
