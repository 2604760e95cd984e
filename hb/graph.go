package hb

import (
	"fmt"
	"slices"

	"github.com/causal-debug/causal/internal/model/trace"
)

// Graph is an execution: its processes, events, messages and variables.
type Graph struct {
	execution //nolint:unused // trace.Of reads it
	effects   effectIndex
}

type execution = trace.Handle //nolint:unused // as above

// Event is the event at Index, from 1, of the process at that place in
// [Graph.Processes].
type Event struct{ Process, Index int }

// Cut gives the number of events done by each process, in the order of
// [Graph.Processes]. A vector timestamp is the cut that holds an event and its past.
type Cut []int

func public(e trace.Event) Event { return Event{int(e.P), int(e.K)} }

func (e Event) internal() trace.Event { return trace.At(e.Process, e.Index) }

// Processes returns the processes' names in natural order: p2 before p10.
func (g *Graph) Processes() []string { return trace.Of(g).Names() }

// Final returns the cut that holds every event.
func (g *Graph) Final() Cut { return slices.Clone(trace.Of(g).Order.Lens) }

// Event finds an event by its id, or as "process:index".
func (g *Graph) Event(name string) (Event, error) {
	e, err := trace.Of(g).FindEvent(name)
	return public(e), g.publish(err)
}

func (g *Graph) has(e Event) bool {
	lens := trace.Of(g).Order.Lens
	return e.Process >= 0 && e.Process < len(lens) && e.Index >= 1 && e.Index <= lens[e.Process]
}

// Describe names e and says where it was logged.
func (g *Graph) Describe(e Event) string {
	if !g.has(e) {
		return "no event"
	}
	return trace.Of(g).Describe(e.internal())
}

// Lamport returns e's Lamport time, from 1, or 0 if g has no such event.
func (g *Graph) Lamport(e Event) int {
	if !g.has(e) {
		return 0
	}
	return int(trace.Of(g).Order.Lamport(e.internal()))
}

// Vector returns e's vector time, or nil if g has no such event. It costs a pass
// over the messages in e's past.
func (g *Graph) Vector(e Event) Cut {
	if !g.has(e) {
		return nil
	}
	return trace.Of(g).Order.Vector(e.internal())
}

// Warnings returns what was amiss in the logs, each with its place, cause and remedy.
func (g *Graph) Warnings() []string { return trace.Of(g).Remarks.Warnings.Lines() }

// Notes returns what was assumed, guessed or skipped in reading the logs.
func (g *Graph) Notes() []string {
	return slices.Concat(trace.Of(g).Assumptions, trace.Of(g).Remarks.Notes.Lines())
}

// Message is a message on its way to one recipient.
type Message struct {
	ID       string
	From, To string // To is empty if no recipient is known
	// Receive is the recipient's first. Its Index is 0 if the message never arrived.
	Send, Receive Event
	// Marker names the snapshot that this is a control message of, if it is one.
	Marker string
}

func (g *Graph) message(m *trace.Message, arrival trace.Event) Message {
	x := trace.Of(g)
	out := Message{ID: m.ID.Text, From: x.Party(m.Send.P), To: x.Party(arrival.P), Send: public(m.Send), Marker: m.Marker}
	if arrival.K > 0 {
		out.Receive = public(arrival)
	}
	return out
}

// Relation says how one event stands to another.
type Relation int

// The relations. The zero Relation is none of them.
const (
	Before Relation = iota + 1
	After
	Concurrent
	Same
)

// String returns "before", "after", "concurrent" or "same".
func (r Relation) String() string {
	if r < Before || r > Same {
		return fmt.Sprintf("Relation(%d)", int(r))
	}
	return [...]string{"before", "after", "concurrent", "same"}[r-1]
}

// Order says whether a happened before or after b. The chain is as few messages
// as lead from the earlier to the later, and is empty within one process. A
// step that wall clocks give, under a bound on their skew, has no ID. The
// relation is zero if g lacks either event.
func (g *Graph) Order(a, b Event) (relation Relation, chain []Message) {
	if !g.has(a) || !g.has(b) {
		return 0, nil
	}
	if a == b {
		return Same, nil
	}
	x := trace.Of(g)
	// Only the event with the smaller Lamport time can be the earlier one.
	relation = Before
	if g.Lamport(a) > g.Lamport(b) {
		relation = After
		a, b = b, a
	}
	// A chain of messages is better evidence than wall clocks, so it is tried first.
	edges, ordered := x.Causal.Chain(a.internal(), b.internal())
	if !ordered && x.Skew != nil {
		edges, ordered = x.Order.Chain(a.internal(), b.internal())
	}
	if !ordered {
		return Concurrent, nil
	}
	for _, edge := range edges {
		m := x.MessageOn(edge)
		if m == nil { // wall clocks give this step
			m = &trace.Message{Send: edge.From}
		}
		chain = append(chain, g.message(m, edge.To))
	}
	return relation, chain
}
