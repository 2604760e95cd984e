package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/causal-debug/causal/internal/base/textfmt"
)

// Error is a fault at a place in a predicate.
type Error struct {
	Source string
	Span
	Text string // the cause, then the remedy
}

// Errorf returns an Error at a place in source, with its text formatted as by fmt.Sprintf.
func Errorf(source string, at Span, format string, args ...any) *Error {
	return &Error{Source: source, Span: at, Text: fmt.Sprintf(format, args...)}
}

// Fault returns the error's parts, with the column in characters from 1.
func (e *Error) Fault() (predicate string, column int, text string) {
	return e.Source, utf8.RuneCountInString(e.Source[:e.Start]) + 1, e.Text
}

// excerptRunes is how much source is shown on each side of the caret. Both sides together
// are about a terminal's line, and a line that wrapped would misplace the caret.
const excerptRunes = 40

// Error shows the place with a caret, under at most a line's worth of source.
func (e *Error) Error() string {
	before, after := oneLine(e.Source[:e.Start]), oneLine(e.Source[e.Start:])
	if len(before) > excerptRunes {
		before = append([]rune{'…'}, before[len(before)-excerptRunes:]...)
	}
	if len(after) > excerptRunes {
		after = append(after[:excerptRunes], '…')
	}
	_, column, _ := e.Fault()
	marked := max(1, min(len(oneLine(e.Source[e.Start:e.End])), excerptRunes))
	caret := strings.Repeat(" ", len(before)) + "^" + strings.Repeat("~", marked-1)
	return fmt.Sprintf("predicate, column %d: %s\n  %s%s\n  %s", column, e.Text, string(before), string(after), caret)
}

// oneLine returns s with no line break, tab or other control character.
func oneLine(s string) []rune {
	spaced := strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, s)
	return []rune(textfmt.Safe(spaced))
}
