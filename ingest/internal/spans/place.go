package spans

import (
	"fmt"
	"strings"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
)

// placed is what Place works out about a span.
type placed struct {
	direct      bool  // the parent is the very span that made the call
	callees     int32 // how many of its children in other processes could have answered it
	parent      *Span
	children    []*Span // by their starts
	unique      string  // an id that no other span has
	first, last event
	lookup      *trace.SpanRef
}

// event is a span's start or end, or a log record.
type event struct {
	*Span
	isEnd    bool
	early    bool  // of the events at one time, it goes before any start
	heard    int32 // how many of its receives breakCycles has passed
	tour     int32 // its place in a walk round the tree of spans, which breaks other ties
	position int32
	time     int64

	sends, receives []*message
}

func (e *event) side() string {
	if e.isEnd {
		return "end"
	}
	return "start"
}

func (e *event) label() string { return strings.TrimSpace(e.side() + " " + e.name) }

// Place adds the events of spans and log records to the sources that they came from.
// With traces' ids, or the starts of them, it leaves out the other traces. It uses all up.
func Place(poll *budget.Poll, all []*Span, traceIDs []string) error {
	all, err := pickTraces(all, traceIDs)
	if err != nil {
		return err
	}
	source := all[0].source
	f := &forest{poll: poll, remarks: &source.Remarks}
	steps := []func() error{
		func() error { return resolveInstances(poll, all, f.remarks) },
		func() error { return f.add(all) },
		f.findParents, f.dropUntimed, f.tour, f.makeLanes, f.findMessages, f.emit,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
		if err := poll.Flush(); err != nil {
			return err
		}
	}
	f.assume(source)
	return nil
}

// assume tells the user what was taken for granted.
func (f *forest) assume(source *assemble.Source) {
	traces := map[string]bool{}
	for _, s := range f.spans {
		traces[s.key().trace] = true
	}
	if len(f.spans) > 0 {
		source.Assume(fmt.Sprintf("%s in %s; each gives a start and an end event, ordered by its own instance's clock.",
			textfmt.Count(len(f.spans), "span"), textfmt.Count(len(traces), "trace")))
		source.Assume("Calls between instances, their replies and links are messages. Clocks never order two instances.")
	}
	if f.unanswered > 0 {
		source.Assume(fmt.Sprintf("No reply is assumed for %s: asynchronous, outliving the caller, or given up.",
			textfmt.Count(f.unanswered, "call")))
	}
	if len(f.logs) > 0 {
		source.Assume(fmt.Sprintf("%s; each is an event, ordered by its own instance's clock, and none is a message.",
			textfmt.Count(len(f.logs), "log record")))
	}
}
