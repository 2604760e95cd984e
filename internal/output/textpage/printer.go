// Package textpage lays out the commands' answers as text for a terminal. Package explain
// puts single facts into words, and package report gives the same answers as JSON.
// Begin at Printer, which has a method for each page.
package textpage

import (
	"fmt"
	"io"

	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/diag"
)

// These widths, in columns, keep text from the logs from pushing a line off the screen.
const (
	nameWidth      = 60 // a process or a message id
	lineWidth      = 80 // a rule, or a line of a log
	paragraphWidth = 96 // wrapped text, before its indent
)

// Printer writes pages to W. Text from the logs is made safe to print. It does not report
// a failure to write, so W should keep its first error, as a bufio.Writer does.
type Printer struct {
	W      io.Writer
	Colour bool
	// Audience is whose terms the page of a suite is in. The other pages are the command's alone.
	Audience diag.Audience
	// Open spells the command that opens one group alone. It may be nil.
	Open func(in ...group.Selector) string
}

// Style is a terminal's code for a way of showing text. The empty style changes nothing.
type Style string

// The styles.
const (
	Bold   Style = "1"
	Red    Style = "1;31"
	Green  Style = "1;32"
	Yellow Style = "1;33"
)

// Paint returns text in a style, if the printer uses colour.
func (pr Printer) Paint(style Style, text string) string {
	if !pr.Colour || style == "" {
		return text
	}
	return "\x1b[" + string(style) + "m" + text + "\x1b[0m"
}

// Printf prints text that is safe to print.
func (pr Printer) Printf(format string, args ...any) { _, _ = fmt.Fprintf(pr.W, format, args...) }

// Lines prints lines that are safe to print, each after an indent.
func (pr Printer) Lines(indent string, lines []string) {
	for _, line := range lines {
		pr.Printf("%s%s\n", indent, line)
	}
}

// Undecided says why a limit stopped a command, and what is certain so far, if anything is.
func (pr Printer) Undecided(reason, soFar string) {
	if soFar != "" {
		reason += "; " + soFar
	}
	pr.Printf("%s: %s\n", pr.Paint(Yellow, "undecided"), reason)
}

// heading starts a section. The rest of its line is not bold.
func (pr Printer) heading(title, rest string) { pr.Printf("\n%s%s\n", pr.Paint(Bold, title), rest) }
