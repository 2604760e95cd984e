package spans

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// emitter writes one lane's events to their sources.
type emitter struct {
	*lane
	record       assemble.Record
	open, errors counter
	operations   map[string]*counter
	prefixed     map[string]string // the variable of each attribute
}

// counter is a variable that counts spans: those that are open, in all or of one operation, or those that have failed.
type counter struct {
	name  string
	n     int64
	isSet bool
}

func (f *forest) emit() error {
	for _, l := range f.lanes {
		out := &emitter{
			lane: l, open: counter{name: "open"}, errors: counter{name: "errors"},
			operations: map[string]*counter{}, prefixed: map[string]string{},
		}
		out.initialise()
		for _, e := range l.events {
			if err := f.poll.Tick(1); err != nil {
				return err
			}
			out.add(e)
		}
	}
	return nil
}

func (s *Span) operation() string { return cmp.Or(s.name, "unnamed") }

// initialise sets every counter to 0 before the first event.
func (out *emitter) initialise() {
	if !out.hasSpans {
		return
	}
	for _, e := range out.events {
		if e.kind != logRecord && out.operations[e.operation()] == nil {
			out.operations[e.operation()] = &counter{name: "open." + e.operation()}
		}
	}
	zero := value.Int(0)
	initial := []value.Field{{Name: out.errors.name, Value: zero}, {Name: out.open.name, Value: zero}}
	for _, operation := range slices.Sorted(maps.Keys(out.operations)) {
		initial = append(initial, value.Field{Name: out.operations[operation].name, Value: zero})
	}
	first := out.events[0]
	first.source.Lane(out.name).Init(first.line, initial)
}

func (out *emitter) add(e *event) {
	r := &out.record
	r.Reset()
	r.Line = e.line
	r.Seq = trace.OptionalInt{N: int64(e.position), OK: true}
	r.Time = walltime.Time{N: e.time, OK: e.start.OK}
	if e.kind == logRecord {
		out.fillFromLog(e.Span)
	} else {
		out.fillFromSpan(e)
	}
	e.source.Lane(out.name).Add(r)
}

func (out *emitter) fillFromSpan(e *event) {
	r := &out.record
	if e.lookup == nil {
		e.lookup = &trace.SpanRef{Trace: e.trace, ID: e.span, Name: e.operation()}
	}
	r.ID = trace.Token{Text: e.unique + "." + e.side()}
	r.Label = e.label()
	r.Span = e.lookup
	r.Sends = appendIDs(r.Sends, e.sends)
	r.Receives = appendIDs(r.Receives, e.receives)
	step := int64(1)
	if e.isEnd {
		step = -1
	}
	out.count(&out.open, step)
	out.count(out.operations[e.operation()], step)
	isLastEvent := e.isEnd == e.end.OK // a span with no end fails at its start
	if e.failed && isLastEvent {
		out.count(&out.errors, 1)
	} else if !out.errors.isSet {
		out.count(&out.errors, 0) // a count that no event sets would look like one that was not read
	}
	if e.isEnd {
		return
	}
	for _, a := range e.attributes {
		if a.Value.Known() {
			r.State = value.Flatten(r.State, out.variableOf(a.Name), a.Value)
		}
	}
}

func (out *emitter) fillFromLog(s *Span) {
	r := &out.record
	r.Label = s.name
	if !isAbsent(s.trace) {
		r.Span = &trace.SpanRef{Trace: s.trace, ID: s.span, Logged: true}
	}
	for _, a := range s.attributes {
		name := a.Name
		root, _, _ := strings.Cut(name, ".")
		if out.hasSpans && (root == out.open.name || root == out.errors.name) { // it would overwrite a counter
			name = out.variableOf(name)
		}
		r.State = value.Flatten(r.State, name, a.Value)
	}
}

func (out *emitter) count(c *counter, by int64) {
	c.n += by
	c.isSet = true
	out.record.State = append(out.record.State, value.Field{Name: c.name, Value: value.Int(c.n)})
}

func (out *emitter) variableOf(attribute string) string {
	name, seen := out.prefixed[attribute]
	if !seen {
		name = "attr." + attribute
		out.prefixed[attribute] = name
	}
	return name
}

func appendIDs(ids []trace.Token, messages []*message) []trace.Token {
	for _, m := range messages {
		if !m.dropped {
			ids = append(ids, trace.Token{Text: m.id})
		}
	}
	return ids
}
