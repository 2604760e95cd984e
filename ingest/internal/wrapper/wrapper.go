// Package wrapper takes off what Docker, Kubernetes, journald and syslog put around
// the lines that a program wrote, however those are nested.
//
// Each kind of wrapper is a function that opens one line. Unwrap tries them on the
// first lines, peels off the one that fits, and starts again. Every line keeps its
// number, and what the wrappers said of it is kept beside the text.
//
// Begin at Unwrap. detect.go decides whether a kind fits a file, and peel.go takes it off.
// The kinds are in containers.go, journal.go, syslog.go and timestamps.go. origin.go
// names processes after the hosts, programs and containers that the wrappers gave.
package wrapper

import (
	"bytes"
	"slices"

	"github.com/causal-debug/causal/ingest/internal/stamp"
)

// Envelope is what wrappers say of one line.
type Envelope struct {
	Stamp stamp.Stamp // when it was collected
	// Manager says that systemd wrote the line about the program.
	Manager bool
	wrapped bool
	origin
}

// opened is one line, out of one wrapper.
type opened struct {
	Envelope
	text     []byte
	stream   string
	partial  bool // the next line of its stream goes on with it
	evidence evidence
}

// kind is one sort of wrapper. open reports false for a line that is not so wrapped.
type kind struct {
	name string
	open func(line []byte) (opened, bool)
	// isJSON says that its lines start with a brace, which those of the other kinds never do.
	isJSON bool
}

// Log is a file without its wrappers.
type Log struct {
	Text     []byte
	Wrappers []string // their names, from the outside in

	envelopes []Envelope // by line, from 0
	names     map[origin]string
}

// Envelope returns that of a line, counted from 1.
func (l *Log) Envelope(line int) Envelope {
	if line < 1 || line > len(l.envelopes) {
		return Envelope{}
	}
	return l.envelopes[line-1]
}

// IsWrapped reports whether some wrapper was taken off a line.
func (e Envelope) IsWrapped() bool { return e.wrapped }

// Program recognises a program's own lines, where they could be taken for a wrapper's.
type Program struct {
	// Starts reports whether a line has a layout with a date of its own.
	Starts func(line []byte) bool
	// Claims reports whether the user has described the line as it stands.
	Claims func(line []byte) bool
}

// logs reports whether text is plainly a whole line of a log, so that what stood before it was a wrapper.
func (p Program) logs(text []byte) bool { return bytes.HasPrefix(text, []byte(`{"`)) || p.Starts(text) }

// Unwrap takes every wrapper off a file. The Log holds text itself, if that has none.
func Unwrap(text []byte, program Program) *Log {
	const mostNested = 8 // more than any real chain of collectors; each costs a pass over the file
	// The kinds with a signature come first, and those that a mere time gives away last.
	kinds := []kind{
		{name: "Docker", open: openDocker, isJSON: true},
		{name: "journald", open: openJournal, isJSON: true},
		{name: "CRI", open: openCRI},
		{name: "kubectl", open: openPod},
		{name: compose, open: openCompose},
		{name: "syslog", open: program.openSyslog},
		{name: "timestamps", open: program.openCollected},
		{name: "timestamps", open: program.openTimestamp},
	}
	l := &Log{Text: text}
	sample := make([][]byte, 0, sampleLines)
	for len(l.Wrappers) < mostNested && !isBareJSON(l.Text) {
		sample = sampleOf(l.Text, sample[:0])
		i := slices.IndexFunc(kinds, func(k kind) bool { return k.fits(sample, program.Claims) })
		if i < 0 {
			break
		}
		l.peel(kinds[i])
		if kinds[i].name == compose { // a second bar is the program's own
			kinds = slices.Delete(kinds, i, i+1)
		}
	}
	return l
}
