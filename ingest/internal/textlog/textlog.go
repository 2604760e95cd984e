// Package textlog reads logs that are lines of text.
//
// It decides only where a record starts, and what its time, label and fields are.
// What a label means is for package rules.
//
// A file is read in two steps. Survey looks at its first lines, to tell whether it is a text
// log and what habits it has. Read then goes through every line; begin there. A line is tried
// against the user's rules in linerule.go, and then against the usual layouts in layout.go and
// header.go. One that fits none is a stray, and strays.go says when that deserves a warning.
//
// What is JSON, or as good as JSON, goes to package native: structured.go hands on whole
// lines of it and logfmt, and table.go does so for CSV. For a file in no layout at all,
// suggest.go writes the rule that would open it.
package textlog

import (
	"cmp"
	"strings"

	"github.com/causal-debug/causal/ingest/internal/native"
	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/ingest/internal/wrapper"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/value"
)

// Name is what a source's Format is when this package read it.
const Name = "text"

// Format is text with the user's own layouts. It is safe for concurrent use.
type Format struct {
	JSON  *native.Format
	Lines []LineRule // are tried before the usual layouts
}

// File is one file to read.
type File struct {
	*wrapper.Log
	Source   *assemble.Source
	Clock    *stamp.Clock
	Fallback string // the process of the lines that name none
}

// reader goes through one file.
type reader struct {
	*Format
	File
	layouts
	poll *budget.Poll
	text string // labels are slices of it, which spares a copy of each

	// bare has the processes whose lines have no layout inside their wrappers.
	bare       map[string]bool
	processKey string // the field that --field process names
	structured *structured
	strays     strays
	records    int
	byRules    int // the records that line rules have read

	// These are reused from line to line.
	record record
	event  assemble.Record
	lane   *assemble.Lane

	values      map[string]value.Value // by their text, so that those which repeat are shared
	keys        map[string]bool        // of the pairs that have become variables
	tooManyKeys bool
}

// Read adds a file's records to its source.
func (f *Format) Read(poll *budget.Poll, file File, survey Survey) error {
	file.Source.Format = Name
	file.Source.Fallback = file.Fallback
	r := &reader{
		Format: f, File: file, poll: poll, text: string(wrapper.WithoutColours(file.Text)),
		layouts:    layouts{clock: file.Clock, habits: survey.habits},
		processKey: f.JSON.ProcessPath(), values: map[string]value.Value{}, keys: map[string]bool{},
	}
	r.findBareProcesses()
	number := 0
	for line := range strings.Lines(r.text) {
		number++
		if err := poll.Tick(1); err != nil {
			return err
		}
		if err := r.readLine(number, trimEnd(line)); err != nil {
			return err
		}
	}
	if r.structured != nil {
		r.structured.close()
	}
	if r.tooManyKeys {
		r.Source.Remarks.Notes.Once("only the first %d keys of key=value pairs in a file become variables; "+
			"a set rule can take any other", mostKeys)
	}
	r.remarkOnPrefixes(survey)
	return r.strays.report(r.Source, r.records, r.byRules)
}

// lookahead returns a copy of the reader for an early pass, whose parsing counts as no use of a time rule.
func (r *reader) lookahead() *reader {
	ahead := *r
	ahead.clock = &stamp.Clock{Layouts: r.clock.Layouts}
	return &ahead
}

func (r *reader) pos(number int) diag.Pos { return diag.Pos{File: r.Source.File, Line: number} }

// readLine makes a line an event, or else a stray.
func (r *reader) readLine(number int, line string) error {
	if line == "" {
		return nil
	}
	isRecord := r.parse(number, line, &r.record)
	if r.record.unreadTime != "" {
		r.strays.unreadTimes.add(number, r.record.unreadTime)
	}
	if !isRecord {
		r.addStray(number, line)
		return nil
	}
	if r.record.rule != nil {
		r.record.rule.Matches.Add(1)
		r.byRules++
	}
	r.records++
	envelope := r.Envelope(number)
	r.Clock.Wrapped(r.record.stamp, envelope.Stamp)
	label, object := r.record.label, ""
	r.event.Reset()
	if r.record.kind == plainText {
		label, object = cutJSON(label)
		r.addFields(label)
	}
	r.event.Line = number
	r.event.Label = label
	if r.record.kind != plainText || object != "" {
		done, err := r.addStructured(number, line, object)
		if done || err != nil {
			return err
		}
	}
	return r.addPlain(number, line, cmp.Or(r.record.stamp, envelope.Stamp))
}

// parse reports whether a line starts a record, and takes it apart if so. A wrapped line
// in no layout does, if systemd wrote it or its process logs only such lines.
func (r *reader) parse(number int, line string, into *record) bool {
	if r.parseLaidOut(line, into) {
		return true
	}
	envelope := r.Envelope(number)
	if !envelope.IsWrapped() || isIndented(line) || !envelope.Manager && !r.bare[r.Process(number)] {
		return false
	}
	into.takeHeader(" " + line)
	return true
}

// parseLaidOut tries JSON, the user's layouts and the usual ones, in that order.
func (r *reader) parseLaidOut(line string, into *record) bool {
	into.reset()
	if line[0] == '{' && strings.HasPrefix(trimSpace(line[1:]), `"`) {
		into.kind = jsonLine
		into.label = line
		return true
	}
	unreadTime := ""
	for i := range r.Lines {
		if r.Lines[i].split(line, r.clock, into) {
			return true
		}
		unreadTime = cmp.Or(unreadTime, into.unreadTime)
	}
	isRecord := r.split(line, into)
	into.unreadTime = unreadTime
	return isRecord
}
