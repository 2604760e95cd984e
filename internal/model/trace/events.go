package trace

import (
	"slices"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// quoteWidth is how much of a text from the logs a message shows. It has room for a trace id.
const quoteWidth = 40

// Event names an event by process and position.
type Event = poset.Event

// At returns the kth event of process p.
func At(p, k int) Event { return Event{P: int32(p), K: int32(k)} }

// Token is an id, which a log may give as a string or as a number.
type Token struct {
	Text    string
	Numeric bool
}

// Value returns the id as a predicate sees it.
func (t Token) Value() value.Value {
	if t.Numeric {
		return value.FromText(t.Text)
	}
	return value.String(t.Text)
}

// Time returns e's wall-clock time, as it was logged.
func (x *Execution) Time(e Event) walltime.Time { return x.Processes[e.P].events.Times.Get(int(e.K)) }

// HasTimes reports whether any event has a wall-clock time.
func (x *Execution) HasTimes() bool {
	return slices.ContainsFunc(x.Processes, func(p *Process) bool { return len(p.events.Times) > 0 })
}

// RecordedLamport returns the Lamport time that the program logged for e.
func (x *Execution) RecordedLamport(e Event) OptionalInt {
	return x.Processes[e.P].events.Lamports.Get(int(e.K))
}

// RecordedClock returns the vector clock that the program logged for e, sorted
// by process, or nil.
func (x *Execution) RecordedClock(e Event) []Tick {
	return x.Processes[e.P].events.Clocks.Get(int(e.K))
}

// Address returns e's name of the form process:index.
func (x *Execution) Address(e Event) string {
	return x.Processes[e.P].Name + ":" + strconv.Itoa(int(x.ShownEvent(e).K))
}

// ID returns the id that the log gave e, or "".
func (x *Execution) ID(e Event) string { return x.Processes[e.P].events.IDs.Get(int(e.K)).Text }

// Name returns e's id if it has one, and otherwise its address.
func (x *Execution) Name(e Event) string {
	if id := x.ID(e); id != "" {
		return id
	}
	return x.Address(e)
}

// Pos returns where e was logged.
func (x *Execution) Pos(e Event) diag.Pos { return x.PosOf(x.Processes[e.P].events.Places[e.K]) }

// PosOf returns the file and the line that a place stands for.
func (x *Execution) PosOf(at Place) diag.Pos {
	return diag.Pos{File: x.Files[at.File], Line: int(at.Line)}
}

// Describe names e and its place, safe to print: "e12 (p1.jsonl:3)".
func (x *Execution) Describe(e Event) string {
	var details []string
	if x.ID(e) != "" {
		details = append(details, textfmt.Safe(x.Address(e)))
	}
	if pos := x.Pos(e); pos.File != "" {
		details = append(details, pos.String())
	}
	if span := x.SpanOf(e); span != nil && span.Trace != "" {
		details = append(details, "trace "+textfmt.Clip(span.Trace, quoteWidth))
		if span.Logged && span.ID != "" { // The name of a start or an end has the span's id already.
			details = append(details, "span "+textfmt.Clip(span.ID, quoteWidth))
		}
	}
	if details == nil {
		return textfmt.Safe(x.Name(e))
	}
	return textfmt.Safe(x.Name(e)) + " (" + strings.Join(details, ", ") + ")"
}

// CompareEvents orders events by process and then by position, which is not the causal order.
func CompareEvents(a, b Event) int {
	if a.P != b.P {
		return int(a.P - b.P)
	}
	return int(a.K - b.K)
}

// perEvent returns a table with an item for each process and position, from 0.
func perEvent[T any](x *Execution) [][]T {
	table := make([][]T, len(x.Processes))
	for p, process := range x.Processes {
		table[p] = make([]T, process.Len+1)
	}
	return table
}

// OptionalInt is an integer that a log line need not have.
type OptionalInt struct {
	N  int64
	OK bool
}
