// Package wrapper takes off what Docker, Kubernetes, journald and syslog put around
// the lines that a program wrote, however those are nested.
//
// Each kind of wrapper is a function that opens one line. Unwrap tries them on the
// first lines, peels off the one that fits, and starts again. Every line keeps its
// number, and what the wrappers said of it is kept beside the text.
package wrapper

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/internal/base/textfile"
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

// evidence says how well a line shows that it is wrapped, and is not a program's own.
type evidence uint8

const (
	sure evidence = iota
	// likely counts only if nearly all lines are at least that.
	likely
	// doubtful does not count, but the line is opened if the others are.
	doubtful
)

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

// Unwrap returns text itself, if it has no wrapper.
func Unwrap(text []byte, program Program) *Log {
	const mostNested = 8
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
	for len(l.Wrappers) < mostNested {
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

// sampleLines is how many lines decide a wrapper. It is enough to get past a banner or a stack trace.
const sampleLines = 200

// sampleOf appends the first lines that say something to an empty slice.
func sampleOf(text []byte, lines [][]byte) [][]byte {
	for len(text) > 0 && len(lines) < sampleLines {
		var line []byte
		line, text = textfile.Cut(text)
		if len(bytes.TrimSpace(line)) > 0 && !isToolsRemark(line) {
			lines = append(lines, WithoutColours(line))
		}
	}
	return lines
}

// isToolsRemark knows the lines that journalctl adds of itself, such as "-- Boot 1f3c… --".
func isToolsRemark(line []byte) bool {
	return bytes.HasPrefix(line, []byte("-- ")) && bytes.HasSuffix(line, []byte(" --"))
}

// fits reports whether at least half of the lines are so wrapped. A wrapper that the
// user's own rule describes is left on, unless the rule fits what is inside as well.
func (k kind) fits(sample [][]byte, claims func([]byte) bool) bool {
	var lines [doubtful + 1]int
	unindented, claimed, claimedInside := 0, 0, 0
	containers := map[string]bool{}
	for _, line := range sample {
		if !isIndented(line) {
			unindented++
		}
		if bytes.HasPrefix(line, []byte{'{'}) != k.isJSON { // much quicker than failing to open it
			continue
		}
		o, ok := k.open(line)
		if !ok {
			continue
		}
		lines[o.evidence]++
		containers[o.container] = true
		if claims(line) && !isIndented(o.text) {
			claimed++
		}
		if claims(o.text) {
			claimedInside++
		}
	}
	// journalctl indents the further lines of a message, and so they do not count against it.
	isWrapped := lines[sure] > 0 && 2*lines[sure] >= unindented || lines[likely] > 0 && 10*(lines[sure]+lines[likely]) >= 9*unindented
	// What differs on nearly every line is an id, not a container.
	const fewLines = 20
	isID := lines[sure] > fewLines && len(containers) > lines[sure]*9/10
	return isWrapped && !isID && (claimed == 0 || 2*claimedInside > claimed)
}

func isIndented(line []byte) bool { return len(line) > 0 && (line[0] == ' ' || line[0] == '\t') }

// peel opens every line. The parts of a split line are joined at the first of
// them, and lines that are not so wrapped stay as they are.
func (l *Log) peel(k kind) {
	type stream struct {
		origin
		name string
	}
	lines := bytes.Split(WithoutColours(l.Text), []byte{'\n'})
	if l.envelopes == nil {
		l.envelopes = make([]Envelope, len(lines))
	}
	unfinished := map[stream]int{}
	for i, line := range lines {
		o, ok := k.open(line)
		if !ok {
			if isToolsRemark(line) {
				lines[i] = nil
			}
			continue
		}
		l.envelopes[i].take(o.Envelope)
		s := stream{l.envelopes[i].origin, o.stream}
		first, goesOn := unfinished[s]
		if goesOn {
			lines[first], lines[i] = append(lines[first], o.text...), nil
		} else {
			first, lines[i] = i, o.text[:len(o.text):len(o.text)]
		}
		if o.partial {
			unfinished[s] = first
		} else if goesOn {
			delete(unfinished, s)
		}
	}
	for i, line := range lines {
		lines[i] = asOneLine(line)
	}
	l.Text, l.Wrappers = WithoutColours(bytes.Join(lines, []byte{'\n'})), append(l.Wrappers, k.name)
}

// take adds what an inner wrapper says. It stood nearer to the program, so its
// time is the better, unless that says less.
func (e *Envelope) take(inner Envelope) {
	if inner.Stamp.OK && (!e.Stamp.OK || inner.Stamp.Gaps == 0 && (e.Stamp.WholeSeconds || !inner.Stamp.WholeSeconds)) {
		e.Stamp = inner.Stamp
	}
	e.Manager, e.wrapped = e.Manager || inner.Manager, true
	e.origin = origin{cmp.Or(e.container, inner.container), cmp.Or(inner.host, e.host), cmp.Or(inner.program, e.program)}
}

// asOneLine keeps all of a record that is JSON, and the first line of any other:
// the rest, such as a stack trace, belongs to it.
func asOneLine(text []byte) []byte {
	text = bytes.Trim(text, "\r\n")
	end := bytes.IndexAny(text, "\r\n")
	if end < 0 {
		return text
	}
	if text[0] != '{' {
		return text[:end]
	}
	return bytes.Join(bytes.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' }), []byte{' '})
}
