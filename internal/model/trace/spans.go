package trace

// SpanRef is what a tracing system looks a span up by. The start and the end of one
// span share one SpanRef, by which they are paired.
type SpanRef struct {
	Trace, ID string
	Name      string
	// Logged says that the event is no start or end, but a log record written in the span.
	Logged bool
}

// SpanOf returns the span that e starts, ends or was logged in, or nil.
func (x *Execution) SpanOf(e Event) *SpanRef { return x.Processes[e.P].events.Spans.Get(int(e.K)) }

// OpenSpans returns the starts of the spans that are open after p's first k events,
// the latest first. A crash closes them all.
func (x *Execution) OpenSpans(p, k int) (starts []Event) {
	process := x.Processes[p]
	spans := process.events.Spans
	if len(spans) == 0 {
		return nil
	}
	startOf := map[*SpanRef]int{} // of the spans that have not ended
	for i := 1; i <= k; i++ {
		span := spans.Get(i)
		if span == nil || span.Logged || process.IsOutside(i) {
			continue
		}
		if _, isOpen := startOf[span]; isOpen {
			delete(startOf, span)
		} else {
			startOf[span] = i
		}
	}
	for i := k; i > 0 && len(starts) < len(startOf) && !process.Lifecycle(i).Ends(); i-- {
		if startOf[spans.Get(i)] == i {
			starts = append(starts, At(p, i))
		}
	}
	return starts
}
