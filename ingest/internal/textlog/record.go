package textlog

import (
	"github.com/causal-debug/causal/ingest/internal/stamp"
)

// record is a line, taken apart.
type record struct {
	stamp   stamp.Stamp
	label   string
	fields  []field // of the header
	process string  // if a line rule names it
	kind    recordKind

	rule *LineRule // that read it, if any
	// unreadTime is what a line rule took for the time, if that looks like one and could not be read.
	unreadTime string
}

type recordKind uint8

const (
	plainText  recordKind = iota
	jsonLine              // label is the whole line, which is one object
	logfmtLine            // label is the whole line, which is all pairs
)

type field struct{ name, text string }

func (r *record) reset() { *r = record{fields: r.fields[:0]} }

// hasDate is false of a record with no time, or with only a bare number or time of day.
func (r *record) hasDate() bool { return r.stamp.OK && !r.stamp.Weak }

// add adds a field, unless it is empty.
func (r *record) add(name, text string) {
	if text != "" {
		r.fields = append(r.fields, field{name, text})
	}
}
