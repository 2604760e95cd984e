// Package diag describes what is wrong with an input: where, why, and what to
// do about it.
//
// Begin with [At], which makes an error about a place. [Remarks] collects what
// falls short of an error, and [Given] removes advice that was already followed.
// audience.go says how one message names a flag to the command's user and an option
// to the library's, and [Publish] is the way out of a public package.
package diag

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
)

// Pos is a place in a file. Line is 0 for the file as a whole.
type Pos struct {
	File string
	Line int
}

// String spells the place as file:line, safely for a terminal.
func (p Pos) String() string {
	if p.Line == 0 {
		return textfmt.Safe(p.File)
	}
	return textfmt.Safe(p.File) + ":" + strconv.Itoa(p.Line)
}

// Before returns text after the place, if there is one.
func (p Pos) Before(text string) string {
	if p.File == "" {
		return text
	}
	return p.String() + ": " + text
}

// Problem is an error about a place.
type Problem struct {
	Pos   Pos
	text  Text  // the cause, then the remedy
	cause error // it wraps what the format does

	namesPlace bool
}

// At returns a problem at pos. Its format is that of fmt.Errorf.
func At(pos Pos, format string, args ...any) *Problem {
	cause := fmt.Errorf(format, args...)
	return &Problem{Pos: pos, text: Text{cause.Error(), libraryWording(cause.Error(), format, args)}, cause: cause}
}

// Mentioning is At for a message that names its place itself.
func Mentioning(pos Pos, format string, args ...any) *Problem {
	p := At(pos, format, args...)
	p.namesPlace = true
	return p
}

// Errorf is fmt.Errorf for a message that names a flag.
func Errorf(format string, args ...any) error { return At(Pos{}, format, args...) }

// shownAfterCaret is enough of a line to recognise it by, however long the line is.
const shownAfterCaret = 60

// Caret returns a problem that shows its line, with a caret under the byte at offset.
func Caret(pos Pos, line string, offset int, cause error) *Problem {
	before := textfmt.OneLine(line[:offset])
	after := textfmt.Clip(textfmt.OneLine(line[offset:]), shownAfterCaret)
	indent := strings.Repeat(" ", textfmt.Width(before))
	return At(pos, "%v\n  %s%s\n  %s^", cause, before, after, indent)
}

// Error returns the command's wording, after the place if there is one.
func (p *Problem) Error() string {
	if p.namesPlace {
		return p.text.Command
	}
	return p.Pos.Before(p.text.Command)
}

// Unwrap leads to the errors that the format wraps.
func (p *Problem) Unwrap() error { return p.cause }
