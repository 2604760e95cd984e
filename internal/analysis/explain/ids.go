package explain

import (
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
)

// spanIDs gives the ids to look up an event's span by, or "" if it has none.
func spanIDs(x *trace.Execution, e trace.Event) string {
	span := x.SpanOf(e)
	if span == nil || span.Trace == "" {
		return ""
	}
	return " (trace " + textfmt.Clip(span.Trace, NameWidth) + ", span " + textfmt.Clip(span.ID, NameWidth) + ")"
}

// runSpeller names the events of a run. The name of a span's event has the span's id, and it adds the
// trace's wherever that differs from the last one given.
type runSpeller struct {
	x     *trace.Execution
	trace string
}

func (s *runSpeller) name(e trace.Event) string {
	name := textfmt.Safe(s.x.Name(e))
	if span := s.x.SpanOf(e); span != nil && span.Trace != "" && span.Trace != s.trace {
		s.trace = span.Trace
		name += " (trace " + textfmt.Clip(span.Trace, NameWidth) + ")"
	}
	return name
}
