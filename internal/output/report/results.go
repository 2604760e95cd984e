package report

import (
	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/analysis/review"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// For reports on one execution.
type For struct{ *trace.Execution }

// On returns the reporter for g.
func On(g *hb.Graph) For { return For{trace.Of(g)} }

// Cut maps each process to its count of events.
func (x For) Cut(cut []int) Object { return x.named(x.ShownCut(cut)) }

func (x For) named(cut []int) Object {
	o := make(Object, len(cut))
	for p, k := range cut {
		o[p] = Member{x.Processes[p].Name, k}
	}
	return o
}

// Event names an event and says where it was logged.
func (x For) Event(event hb.Event) Object {
	e := explain.Event(event)
	o := Object{{"id", x.Name(e)}, {"process", x.Processes[e.P].Name}, {"index", int(x.ShownEvent(e).K)}}
	if label := x.Processes[e.P].Label(event.Index); label != "" {
		o = o.With("label", label)
	}
	pos := x.Pos(e)
	o = o.With("file", pos.File).With("line", pos.Line)
	return withIDs(o, x.SpanOf(e))
}

// LastEvents lists the last event of each process that has one in cut.
func (x For) LastEvents(cut []int) []Object {
	var events []Object
	for p, k := range cut {
		if k > 0 {
			events = append(events, x.Event(hb.Event{Process: p, Index: k}))
		}
	}
	return events
}

// Message gives null for a recipient that is unknown, a receive that never
// happened, and the id of a step that wall clocks gave.
func (x For) Message(m hb.Message) Object {
	var receive any
	if m.Receive.Index > 0 {
		receive = x.Event(m.Receive)
	}
	return Object{{"message", orNull(m.ID)}, {"from", m.From}, {"to", orNull(m.To)}, {"send", x.Event(m.Send)}, {"receive", receive}}
}

// Delivery is Message for a message as the execution stores it.
func (x For) Delivery(d trace.Delivery) Object {
	m := x.Messages[d.Message]
	return x.Message(hb.Message{
		ID: m.ID.Text, From: x.Party(m.Send.P), To: x.Party(d.To),
		Send: explain.Public(m.Send), Receive: explain.Public(d.Arrival()),
	})
}

func orNull(s string) any {
	if s == "" {
		return nil
	}
	return s
}

// Judgement is the report on one cut.
func (x For) Judgement(r *hb.CutReport) Object {
	transitless := len(r.InTransit) == 0
	o := Object{
		{"name", r.Name}, {"cut", x.Cut(r.Cut)},
		{"consistent", r.Consistent()}, {"transitless", transitless}, {"strongly_consistent", r.Consistent() && transitless},
		{"orphans", Map(r.Orphans, x.Message)}, {"in_transit", Map(r.InTransit, x.Message)},
		{"time", x.Cut(r.Time)}, {"below", x.Cut(r.Below)}, {"above", x.Cut(r.Above)},
		{"problems", r.Problems}, {"causes", r.Causes},
	}
	if r.Untimely != nil {
		o = o.With("untimely", Object{{"outside", x.Event(r.Untimely.Outside)}, {"inside", x.Event(r.Untimely.Inside)}})
	}
	return o
}

// Values maps what a predicate reads to its value.
func Values(readings []predicate.Reading) Object {
	o := Object{}
	for _, r := range readings {
		o = o.With(r.Name, r.Value)
	}
	return o
}

// Run names each event as process:index.
func (x For) Run(run []hb.Event) List {
	if x.ShowsWhole() && x.Part.ListsWholeRuns && len(run) == x.Order.Size() {
		return x.wholeRun(run)
	}
	return Map(run, func(e hb.Event) string { return x.Address(explain.Event(e)) })
}

// Verdict is the answer to possibly or definitely, with its evidence.
func Verdict(g *hb.Graph, p *predicate.Predicate, result predicate.Result, reviewed review.Witness) Object {
	x := On(g)
	o := Object{{"predicate", p.String()}, {"verdict", result.Verdict.String()}, {"method", result.Method}, {"plan", result.Plan}}
	if result.Reason != "" {
		o = o.With("reason", result.Reason)
	}
	if cut := result.Witness; cut != nil {
		witness := Object{{"cut", x.Cut(cut)}, {"values", Values(p.Readings(cut))}, {"events", x.LastEvents(cut)}}
		if p.ReadsTransit() {
			judged, _ := g.CheckCut(cut) // it is a cut of g
			witness = witness.With("in_transit", Map(judged.InTransit, x.Message))
		}
		witness = x.withReasons(witness, reviewed.Reasons)
		o = o.With("witness", x.WithOpenSpans(witness, cut))
	}
	if result.Run != nil {
		o = o.With("counterexample", x.withSpansOf(Object{
			{"run", x.Run(result.Run)}, {"possibly", reviewed.Avoidance.Possibly.String()},
			{"meaning", "One possible ordering of the events avoids it. " + reviewed.Avoidance.Sentence()},
		}, result.Run))
	}
	if reviewed.ByClocks != nil {
		o = o.With("by_clocks", len(reviewed.ByClocks.Episodes) > 0)
	}
	o = o.With("warnings", review.Doubts(p))
	return o.With("notes", append(p.Notes(), reviewed.Notes()...))
}
