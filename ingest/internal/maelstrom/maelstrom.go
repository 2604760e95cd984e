// Package maelstrom reads what Maelstrom's nodes write to standard error.
//
// Its messages often have no id. Source, destination and body tell them apart,
// and those that are alike are paired in order. entries.go finds the messages in a log,
// and message.go reads one.
package maelstrom

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"github.com/causal-debug/causal/ingest/internal/skipped"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
)

var (
	stamp    = regexp.MustCompile(`^\[?(\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:\d\d:\d\d[\d.,]*(?:Z|[+-]\d\d:?\d\d)?)\]? *`)
	nodeName = regexp.MustCompile(`^n\d+$`)
)

// Recognise reports whether the first lines log messages as a node does, and are
// not mostly JSON.
func Recognise(text []byte) bool {
	const sample = 200 // entries; a node logs its init message among the first
	seen, messages, objects := 0, 0, 0
	for e := range entries(text) {
		message, _, _ := split(e.text)
		if message != nil && (findGoForm(message) != nil || hasEnvelope(message)) {
			messages++
		} else if e.text[0] == '{' {
			objects++
		}
		seen++
		if seen == sample {
			break
		}
	}
	return messages > objects
}

type reader struct {
	source   *assemble.Source
	node     string // whose log this is, as far as it has shown
	abridges bool   // it logs only so much of what it sends
	event    assemble.Record
	others   int // lines that log no message
	messages int
	lastSend logged
	// logsArrivals says that a receive has been logged with another verb than "Handling".
	logsArrivals bool
}

// logged is one end of a message, and the verb that it was logged with.
type logged struct{ verb, peer, key string }

// Read adds a node's sends and receives to source. Its other lines are events
// only where source makes variables of them.
func Read(poll *budget.Poll, text []byte, source *assemble.Source, node string) error {
	source.Format = "Maelstrom"
	source.IsClient = func(name string) bool { return !nodeName.MatchString(name) }
	source.Assume("Messages are paired by source, destination and body, in order where those are alike. " +
		"Clients and services are outside the run.")
	r := &reader{source: source, node: node, abridges: isInspected(text)}
	for e := range entries(text) {
		if err := cmp.Or(r.read(e), poll.Tick(1)); err != nil {
			return err
		}
	}
	if r.others == 0 {
		return nil
	}
	source.Lane(r.node)
	pos := diag.Pos{File: source.File}
	source.Remarks.Notes.Add(pos, "skipped %s with no message; a rule or --extract makes events of those that it matches",
		textfmt.Count(r.others, "line"))
	// A node that was only started logs a line or two.
	const mostWhenIdle = 2
	if r.messages == 0 && r.others > mostWhenIdle {
		source.Remarks.Doubt(diag.Doubt{
			Pos: pos, Sign: "no line of " + textfmt.Safe(r.node) + " logs a message",
			Remedy: diag.Textf("have the node log each with Sent or Received before it, or pass --format text"),
		})
	}
	return nil
}

func (r *reader) read(e entry) error {
	const longestStamp = 50
	line, pos := e.text, diag.Pos{File: r.source.File, Line: e.line}
	r.event.Reset()
	if match := stamp.FindSubmatch(line[:min(len(line), longestStamp)]); match != nil {
		r.event.Time = walltime.Read(match[1])
		line = line[len(match[0]):]
	}
	r.event.Line = e.line
	r.event.Label = string(line)
	text, verb, isSend := split(line)
	switch {
	case len(line) == 0:
	case text == nil && r.source.Wanted != nil && r.source.Wanted(r.event.Label):
		r.source.Lane(r.node).Add(&r.event)
	case text == nil && hasEnvelope(line):
		r.source.Remarks.Warnings.Add(pos, "this line shows a message, but not that it was sent or received, so it is skipped; "+
			"log such with Sent or Received before them")
	case text == nil:
		r.others++
	default:
		err := r.add(text, verb, isSend)
		if errors.Is(err, errUnreadable) && e.isLast {
			skipped.WarnTorn(r.source, pos)
		} else if err != nil {
			return diag.At(pos, "%v; repair or remove the line", err)
		}
	}
	return nil
}

func (r *reader) add(text []byte, verb string, isSend bool) error {
	m, err := parseMessage(text)
	if err != nil {
		return err
	}
	if !isSend && m.from == "" {
		return errUnreadable
	}
	identity := m.body
	if r.abridges {
		identity = abridge(m.body, 1)
	}
	e := &r.event
	key := trace.Token{Text: identity.String()}
	if r.isRepeat(isSend, logged{verb, m.from + " " + m.to, key.Text}) {
		return nil
	}
	if isSend {
		r.node = cmp.Or(m.from, r.node)
		e.Sends = append(e.Sends, key)
		e.To = append(e.To, m.to)
		for _, f := range value.Flatten(nil, "", m.body) {
			e.Payload = append(e.Payload, value.Field{Name: strings.TrimPrefix(f.Name, "."), Value: f.Value})
		}
	} else {
		r.node = m.to
		e.Receives = append(e.Receives, key)
		e.From = m.from
	}
	e.InOrder = true
	r.messages++
	r.source.Lane(r.node).Add(e)
	return nil
}

// isRepeat reports whether this end was logged already in other words: "Sending" and
// then "Sent", or "Received" and then "Handling".
func (r *reader) isRepeat(isSend bool, end logged) bool {
	if isSend {
		before := r.lastSend
		r.lastSend = end
		return before.verb == "sending" && end.verb == "sent" && before.peer == end.peer && before.key == end.key
	}
	// A node that logs both may handle a message long after others have come.
	r.logsArrivals = r.logsArrivals || end.verb != "handling"
	return r.logsArrivals && end.verb == "handling"
}
