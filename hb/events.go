package hb

import (
	"context"
	"iter"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// Events yields every event, by process and then by index.
func (g *Graph) Events() iter.Seq[Event] {
	return func(yield func(Event) bool) {
		for p, process := range trace.Of(g).Processes {
			for k := 1; k <= process.Len; k++ {
				if !yield(Event{p, k}) {
					return
				}
			}
		}
	}
}

// Vectors yields every event with its vector time, in the order of [Graph.Events]. All of them
// together cost about one pass over the messages for each process. The cut is reused.
func (g *Graph) Vectors() iter.Seq2[Event, Cut] {
	return func(yield func(Event, Cut) bool) {
		order := trace.Of(g).Order
		unlimited := budget.With(context.Background(), budget.NewMeter(math.MaxInt64))
		clocks, _ := order.Clocks(unlimited, budget.Open(unlimited), nil) // only a limit can stop it
		vector := order.Bottom()
		for e := range g.Events() {
			clocks.Vector(e.internal(), vector)
			if !yield(e, vector) {
				return
			}
		}
	}
}

// Step returns what e did, or the zero Step if g has no such event.
//
// State holds the variables that e changed, by their dotted names, with nil for one that it unset. Values
// are as in [Graph.Variables]. To, From and Payload are set where all the messages that e sent, or
// received, agree on them; [Graph.Messages] tells them apart.
func (g *Graph) Step(e Event) Step {
	if !g.has(e) {
		return Step{}
	}
	x := trace.Of(g)
	process := x.Processes[e.Process]
	effects := g.effects.of(x, e.internal())
	step := Step{
		ID:    x.ID(e.internal()),
		Label: process.Label(e.Index),
		State: fromFields(effects.Changes),
		Crash: process.Lifecycle(e.Index).Ends(),
		Start: process.Lifecycle(e.Index) == trace.Start,
	}
	if t := x.Time(e.internal()); t.OK {
		step.Time = time.Unix(0, t.N).UTC()
	}
	step.Send, step.To = idsAndPeers(effects.Sends)
	var senders []string
	step.Receive, senders = idsAndPeers(effects.Receives)
	if len(senders) > 0 {
		step.From = senders[0]
	}
	if agree(effects.Sends, samePayload) {
		step.Payload = fromFields(effects.Sends[0].Payload)
	}
	return step
}

// idsAndPeers returns the ids of some messages, and their other ends if those are the same for all.
func idsAndPeers(exchanges []trace.Exchange) (ids, peers []string) {
	for _, exchange := range exchanges {
		ids = append(ids, exchange.ID.Text)
	}
	if agree(exchanges, func(a, b trace.Exchange) bool { return slices.Equal(a.Peers, b.Peers) }) {
		peers = exchanges[0].Peers
	}
	return ids, peers
}

// agree reports whether there are exchanges, and all are the same in some respect.
func agree(exchanges []trace.Exchange, same func(a, b trace.Exchange) bool) bool {
	differs := func(other trace.Exchange) bool { return !same(exchanges[0], other) }
	return len(exchanges) > 0 && !slices.ContainsFunc(exchanges[1:], differs)
}

func samePayload(a, b trace.Exchange) bool {
	return slices.EqualFunc(a.Payload, b.Payload, func(f, g value.Field) bool {
		return f.Name == g.Name && value.Same(f.Value, g.Value)
	})
}

// effectIndex is built at the first call of Step, since most graphs are never asked.
type effectIndex struct {
	mutex sync.Mutex
	index *trace.EffectIndex
}

func (i *effectIndex) of(x *trace.Execution, e trace.Event) trace.Effects {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	if i.index == nil {
		i.index = x.IndexEffects()
	}
	return i.index.Of(e)
}

// Place returns where e was logged. A crash that no line records has the place of the event
// before it, and an event from a [Builder] has none.
func (g *Graph) Place(e Event) (file string, line int) {
	if !g.has(e) {
		return "", 0
	}
	pos := trace.Of(g).Pos(e.internal())
	return pos.File, pos.Line
}

// Span returns the ids of the trace and the span that e starts, ends or was logged in, if any.
func (g *Graph) Span(e Event) (traceID, spanID string) {
	if !g.has(e) {
		return "", ""
	}
	if span := trace.Of(g).SpanOf(e.internal()); span != nil {
		return span.Trace, span.ID
	}
	return "", ""
}

// Variables yields every variable that e's process ever has, in natural order of name, with its value
// just after e. An Index of 0 gives the initial values, so those of process p in a cut are at Event{p, cut[p]}.
//
// A value is nil if it is unset, and otherwise a bool, a string, a json.Number, an []any or, within that,
// a map[string]any. Numbers are exact: one from a [Builder] that no decimal can spell is a *big.Rat.
func (g *Graph) Variables(e Event) iter.Seq2[string, any] {
	return func(yield func(string, any) bool) {
		processes := trace.Of(g).Processes
		isInitial := e.Index == 0 && e.Process >= 0 && e.Process < len(processes)
		if !isInitial && !g.has(e) {
			return
		}
		for _, v := range processes[e.Process].Variables {
			if !yield(v.Name, fromValue(v.Get(e.Index))) {
				return
			}
		}
	}
}

// Messages yields each message once for each of its recipients, by sender and then in the order
// sent. Retransmissions, duplicates and receives with no send show only in their [Graph.Step].
func (g *Graph) Messages() iter.Seq[Message] {
	return func(yield func(Message) bool) {
		x := trace.Of(g)
		for _, d := range x.Deliveries {
			if !yield(g.message(&x.Messages[d.Message], d.Arrival())) {
				return
			}
		}
	}
}

// Payload returns the fields of a message of g, with values as in [Graph.Variables], or nil if it has none.
func (g *Graph) Payload(m Message) map[string]any {
	if !g.has(m.Send) {
		return nil
	}
	for _, sent := range trace.Of(g).SentBy(m.Send.internal()) {
		if sent.ID.Text == m.ID {
			return fromFields(sent.Payload)
		}
	}
	return nil
}
