package spans

import (
	"math"
	"slices"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// reader reads one file. It keeps its first fault, and reads on harmlessly.
type reader struct {
	poll      *budget.Poll
	source    *assemble.Source
	posOf     func(piece []byte) diag.Pos
	values    jsonval.Decoder
	instances instances
	resources map[string]*instance // by the text of an OTLP resource, which every batch repeats
	spans     []*Span
	err       error
}

func newReader(poll *budget.Poll, source *assemble.Source) *reader {
	return &reader{poll: poll, source: source, instances: instances{}, resources: map[string]*instance{}}
}

// EmptyError is a sound export that holds nothing to read. Beside other files it does no harm.
type EmptyError struct{ What, Remedy string }

func (e *EmptyError) Error() string { return "this is " + e.What + "; " + e.Remedy }

// result leaves out the log records of a file that has spans too, unless they are asked
// for. They would shift the numbers of its events, which recorded cuts rely on.
func (r *reader) result(format string) []*Span {
	isLog := func(s *Span) bool { return s.kind == logRecord }
	if format == OTLPLogs || !slices.ContainsFunc(r.spans, func(s *Span) bool { return !isLog(s) }) {
		return r.spans
	}
	before := len(r.spans)
	r.spans = slices.DeleteFunc(r.spans, isLog)
	if n := before - len(r.spans); n > 0 {
		r.source.Remarks.Notes.Add(diag.Pos{File: r.source.File}, "skipped %s among the spans; --format %s makes events of those too",
			textfmt.Count(n, "log record"), OTLPLogs)
	}
	return r.spans
}

// fail keeps the first fault. at is the piece of the text that has it.
func (r *reader) fail(at []byte, format string, args ...any) {
	if r.err == nil {
		r.err = diag.At(r.posOf(at), format, args...)
	}
}

// stopped counts a unit of work, and reports whether reading is to end: one record may hold a whole export.
func (r *reader) stopped() bool {
	if r.err == nil {
		r.err = r.poll.Tick(1)
	}
	return r.err != nil
}

// newSpan adds a span that starts at raw. Its reader fills in the rest.
func (r *reader) newSpan(raw []byte, id ref, name string) *Span {
	s := &Span{ref: id, name: name, source: r.source, line: r.posOf(raw).Line}
	if raw[0] != '{' {
		r.fail(raw, "this span is not an object; repair or remove it")
	}
	r.spans = append(r.spans, s)
	return s
}

func (r *reader) value(raw []byte) value.Value {
	if raw == nil {
		return value.Unknown
	}
	d := jx.GetDecoder()
	defer jx.PutDecoder(d)
	d.ResetBytes(raw)
	v, err := r.values.Value(d, 0)
	if err != nil {
		r.fail(raw, "%v; shorten it", err)
	}
	return v
}

// fields reads attributes that are the members of an object.
func (r *reader) fields(o object) (fields []value.Field) {
	for _, m := range o {
		fields = append(fields, value.Field{Name: r.values.String(m.key).Text(), Value: r.value(m.raw)})
	}
	return fields
}

// unit is a length of time.
type unit struct {
	name        string
	nanoseconds int64
}

var nanoseconds, microseconds = unit{"nanoseconds", 1}, unit{"microseconds", 1000}

// count reads a number of units, as nanoseconds. It is absent if raw is.
func (r *reader) count(raw []byte, u unit) trace.OptionalInt {
	const limit = math.MaxInt64 / 2 // so that a start plus a duration cannot overflow
	if raw == nil || string(raw) == "null" || string(raw) == `""` {
		return trace.OptionalInt{}
	}
	text, _, _ := jsonval.Scalar(raw)
	if v, err := value.ParseNumber(text); err == nil {
		n, ok := value.Floor(value.Mul(v, value.Int(u.nanoseconds))).Int64()
		if ok && n > -limit && n < limit {
			return trace.OptionalInt{N: n, OK: true}
		}
	}
	r.fail(raw, "%s is no count of %s; correct it", textfmt.Clip(string(raw), 40), u.name)
	return trace.OptionalInt{}
}

// setTimes takes a start and a duration in microseconds.
func (r *reader) setTimes(s *Span, start, duration []byte) {
	s.start = r.count(start, microseconds)
	s.end = r.count(duration, microseconds)
	s.end.N += s.start.N
}

// hasException looks through the events of an OpenTelemetry span.
func hasException(span object) bool {
	return slices.ContainsFunc(span.each("events"), func(raw jx.Raw) bool { return objectOf(raw).text("name") == "exception" })
}

// contextOf reads the ids of a span context.
func contextOf(o object) ref { return ref{o.id("traceid"), o.id("spanid")} }
