package report

import (
	"slices"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/model/trace"
)

// WithOpenSpans adds to o the spans that are open in cut, if there are any.
func (x For) WithOpenSpans(o Object, cut []int) Object {
	var open []Object
	for p, k := range cut {
		for _, start := range x.OpenSpans(p, k) {
			span := x.SpanOf(start)
			open = append(open, withIDs(Object{{"process", x.Processes[p].Name}, {"name", span.Name}}, span))
		}
	}
	if open == nil {
		return o
	}
	return o.With("open_spans", open)
}

func withIDs(o Object, span *trace.SpanRef) Object {
	if span == nil {
		return o
	}
	return o.With("trace_id", orNull(span.Trace)).With("span_id", orNull(span.ID))
}

// withSpansOf adds to o the ids of the spans that some events belong to, if any does. A run gives only addresses.
func (x For) withSpansOf(o Object, events []hb.Event) Object {
	hasSpan := func(e hb.Event) bool { return x.SpanOf(explain.Event(e)) != nil }
	if !slices.ContainsFunc(events, hasSpan) {
		return o
	}
	return o.With("spans", List(func(yield func(any) bool) {
		for _, event := range events {
			e := explain.Event(event)
			if hasSpan(event) && !yield(withIDs(Object{{"event", x.Address(e)}}, x.SpanOf(e))) {
				return
			}
		}
	}))
}

// withLastSpans is withSpansOf for the last event of each process in a cut.
func (x For) withLastSpans(o Object, cut []int) Object {
	last := make([]hb.Event, len(cut))
	for p, k := range cut {
		last[p] = hb.Event{Process: p, Index: k}
	}
	return x.withSpansOf(o, last)
}
