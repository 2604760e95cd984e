package hb

import (
	"fmt"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Error is a fault in what was given: a log, an option, a rule, a predicate or a property. The errors
// of this package, and of ingest, predicate and check, wrap one for errors.As to find, unless they only
// say that time or memory ran out.
type Error struct {
	File string // empty if the fault is in no one file
	Line int    // from 1, or 0 for the file as a whole

	Predicate string // the one that the fault is in, if any
	Column    int    // in Predicate, in characters from 1

	Text string // the cause, and then the remedy
}

// Error returns the place and the text.
func (e *Error) Error() string {
	pos := diag.Pos{File: e.File, Line: e.Line}
	if e.Column > 0 {
		return pos.Before(fmt.Sprintf("predicate, column %d: %s", e.Column, e.Text))
	}
	return pos.Before(e.Text)
}

func (g *Graph) publish(err error) error { return diag.Publish[Error](trace.Of(g).Audience, err) }

// Remark is something to know before trusting an answer.
type Remark struct {
	// Warning says that an answer may be wrong for want of something in the logs. Any other
	// remark is a note of what was assumed, guessed or skipped.
	Warning bool
	File    string // empty if it is about no one file
	Line    int    // from 1, or 0 for the file as a whole
	Text    string // the cause, and then any remedy
	More    int    // how many more like it are left out
}

// String spells the remark as the command does, beginning with "warning: " or "note: ".
func (r Remark) String() string {
	if r.Warning {
		return "warning: " + diag.Remark(r).String()
	}
	return "note: " + diag.Remark(r).String()
}

// Remarks returns the [Graph.Warnings] and then the [Graph.Notes], as data.
func (g *Graph) Remarks() (remarks []Remark) {
	x := trace.Of(g)
	for _, warning := range x.Remarks.Warnings.Items() {
		warning.Warning = true
		remarks = append(remarks, Remark(warning))
	}
	for _, assumption := range x.Assumptions {
		remarks = append(remarks, Remark{Text: assumption})
	}
	for _, note := range x.Remarks.Notes.Items() {
		remarks = append(remarks, Remark(note))
	}
	return remarks
}
