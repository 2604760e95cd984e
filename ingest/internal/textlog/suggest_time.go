package textlog

import (
	"regexp"
	"strings"

	"github.com/causal-debug/causal/ingest/internal/stamp"
)

var (
	// someTime is digits and punctuation enough for a time, from where a number starts.
	someTime = regexp.MustCompile(`^\d+(?:(?:[-/.:_ ,Thms]|\p{Han} ?|, )\d+)+(?:\p{Han}|s\b)?|^\d{12,17}`)
	// elapsed is seconds since a start, as in the kernel's [   12.345678].
	elapsed  = regexp.MustCompile(`^(?:[\[(]|\pL+[=:]?)? *(\d+\.\d+)(?:[^\d.]|$)`)
	digitRun = regexp.MustCompile(`\d+`)
)

// findTime returns where a line's time starts and ends, or -1, and its layout if that is not a usual one.
func findTime(line string) (start, end int, layout string) {
	const near, longestTime = 200, 60 // bytes; they keep the search short on a long line
	for start := range min(len(line), near) {
		if start > 0 && (isNumber(line[start-1:start]) || isLetter(line[start-1]) && isLetter(line[start])) {
			continue
		}
		if s, rest := stamp.Scan(line[start:]); s.OK {
			return start, len(line) - len(rest), ""
		}
		// The text after a time may start with a number too, so the longest that reads is taken.
		found := someTime.FindString(line[start:min(len(line), start+longestTime)])
		for found != "" {
			if layout := guessLayout(found); layout != "" {
				return start, start + len(found), layout
			}
			found = found[:max(strings.LastIndexAny(found, " ,"), 0)]
		}
	}
	if at := elapsed.FindStringSubmatchIndex(line); at != nil {
		return at[2], at[3], ""
	}
	return -1, -1, ""
}

// guessLayout returns a layout that reads text, going by the lengths of its numbers, or "".
func guessLayout(text string) string {
	numbers := digitRun.FindAllString(text, -1)
	var lengths []byte
	for _, n := range numbers {
		lengths = append(lengths, '0'+byte(min(max(len(n), 2), 9)))
	}
	for _, guess := range layoutGuesses {
		if !guess.lengths.Match(lengths) {
			continue
		}
		directives := strings.Fields(guess.directives)
		format := digitRun.ReplaceAllStringFunc(strings.ReplaceAll(text, "%", "%%"), func(string) (directive string) {
			directive = directives[0]
			directives = directives[1:]
			return directive
		})
		// A last number that only a space parts from the time is the start of the message.
		runsOn := strings.Contains(format, " %f") || strings.Contains(format, " %S") && !strings.Contains(format, " %M")
		if layout, err := stamp.NewLayout(format); err == nil && !runsOn && layout.Parse(text).OK {
			return format
		}
	}
	return ""
}

// layoutGuesses give, by how many digits each number of a time has, what the numbers may be. Nine stands for more too.
var layoutGuesses = []struct {
	lengths    *regexp.Regexp
	directives string
}{
	{regexp.MustCompile(`^42222(2\d?)?$`), "%Y %m %d %H %M %S %f"},
	{regexp.MustCompile(`^22422(2\d?)?$`), "%d %m %Y %H %M %S %f"},
	{regexp.MustCompile(`^22422(2\d?)?$`), "%m %d %Y %H %M %S %f"},
	{regexp.MustCompile(`^222222\d?$`), "%y %m %d %H %M %S %f"},
	{regexp.MustCompile(`^43222\d?$`), "%Y %j %H %M %S %f"},
	{regexp.MustCompile(`^4222\d?$`), "%m%d %H %M %S %f"},
	{regexp.MustCompile(`^6222\d?$`), "%y%m%d %H %M %S %f"},
	{regexp.MustCompile(`^66$`), "%y%m%d %H%M%S"},
	{regexp.MustCompile(`^222[369]$`), "%H %M %S %f"},
	{regexp.MustCompile(`^9$`), "%Y%m%d%H%M%S%f"},
	{regexp.MustCompile(`^9$`), "%y%m%d%H%M%S"},
}
