package bind

import (
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// This file records what a group lacks, so that no answer holds quietly for want of anything to read.

func (b *binder) addLack(lack probe.Lack) {
	if !slices.ContainsFunc(b.Lacks, lack.Is) {
		b.Lacks = append(b.Lacks, lack)
	}
}

// lack records that the group lacks the name at a place. The cause may be nil.
func (b *binder) lack(at syntax.Span, cause error) {
	lack := probe.Lack{Kind: probe.Missing, Name: b.text(at), Err: func() error { return cause }}
	if cause == nil {
		lack.Err = b.inNoGroup(at, "only events that are in no group have %s; log the %s on those events too, or ask of the whole run")
	}
	b.addLack(lack)
}

// inNoGroup returns a Lack's Err. The format takes the name at a place, and then what a group is called.
func (b *binder) inNoGroup(at syntax.Span, format string) func() error {
	name, source, noun := b.text(at), b.source, b.X.Part.Noun // The binder would keep the group in memory.
	return func() error { return syntax.Errorf(source, at, format, name, textfmt.Safe(noun)) }
}

// setter says what sets a variable.
type setter int

const (
	noEvent setter = iota
	someEvent
	openSpans // it counts them
)

// setterOf returns what sets the variable that e reads, in any of its processes.
func (b *binder) setterOf(e *Expr) setter {
	for _, input := range e.Inputs {
		event, isSet := b.firstSetting(input)
		if !isSet {
			continue
		}
		isCount := input.variable == "open" || strings.HasPrefix(input.variable, "open.")
		if span := b.X.SpanOf(event); isCount && span != nil && !span.Logged {
			return openSpans
		}
		return someEvent
	}
	return noEvent
}

// firstSetting returns the first event that gives a value to an input, which may be nil or no variable.
func (b *binder) firstSetting(input *Input) (_ trace.Event, isSet bool) {
	if input == nil || input.variable == "" {
		return trace.Event{}, false
	}
	if v := b.X.Processes[input.Process].Variable(input.variable); v != nil {
		for k, to := range v.Assigned() {
			if to.Known() {
				return trace.At(input.Process, k), true
			}
		}
	}
	return trace.Event{}, false
}

// lackChanges records a variable that has a value in the group, but that only events outside it set. A count
// of open spans starts at 0 though no log says so, so it is an error that no group has one of its spans.
func (b *binder) lackChanges(at syntax.Span, e *Expr, inWhole setter) {
	if inWhole == noEvent || b.setterOf(e) != noEvent {
		return
	}
	lack := probe.Lack{Kind: probe.Unchanged, Name: b.text(at)}
	if slices.ContainsFunc(b.Lacks, probe.Lack{Kind: probe.Missing, Name: lack.Name}.Is) {
		return
	}
	if inWhole == openSpans {
		lack.Err = b.inNoGroup(at, "only spans that are in no group count in %s; give those spans the attribute %s too, or ask of the whole run")
	}
	b.addLack(lack)
}

// lackMatches records a call of seen that matches no event. If it matches none in the whole, that has a note already.
func (b *binder) lackMatches(call *syntax.Node) {
	switch {
	case b.sketch != nil:
		b.sketch.unmatched[call] = true
	case b.isOutlined() && !b.outline.unmatched[call]:
		b.addLack(probe.Lack{Kind: probe.Unmatched, Name: b.text(call.Span)})
	}
}

// lackCrossings records that transit is without the messages between traces.
func (b *binder) lackCrossings() {
	if b.ReadsTransit && b.X.Part != nil && b.X.Part.HasCrossings {
		b.addLack(probe.Lack{Kind: probe.Crossing, Name: "transit"})
	}
}
