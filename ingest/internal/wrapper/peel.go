package wrapper

import (
	"bytes"
	"cmp"
	"slices"
)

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
	unfinished := map[stream]int{} // the line at which each stream's split line starts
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
			lines[first] = append(lines[first], o.text...)
			lines[i] = nil
		} else {
			first = i
			lines[i] = slices.Clip(o.text) // so that a part joined on does not overwrite the file's next line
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
	l.Text = WithoutColours(bytes.Join(lines, []byte{'\n'}))
	l.Wrappers = append(l.Wrappers, k.name)
}

// take adds what an inner wrapper says. It stood nearer to the program, so its
// time is the better, unless that says less.
func (e *Envelope) take(inner Envelope) {
	saysAsMuch := inner.Stamp.Gaps == 0 && (e.Stamp.WholeSeconds || !inner.Stamp.WholeSeconds)
	if inner.Stamp.OK && (!e.Stamp.OK || saysAsMuch) {
		e.Stamp = inner.Stamp
	}
	e.wrapped = true
	e.Manager = e.Manager || inner.Manager
	e.container = cmp.Or(e.container, inner.container)
	e.host = cmp.Or(inner.host, e.host)
	e.program = cmp.Or(inner.program, e.program)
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
