package spans

import (
	"bytes"
	"encoding/hex"
	"slices"
	"strconv"

	common "go.opentelemetry.io/proto/slim/otlp/common/v1"
	logs "go.opentelemetry.io/proto/slim/otlp/logs/v1"
	otlp "go.opentelemetry.io/proto/slim/otlp/trace/v1"
	"google.golang.org/protobuf/proto"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// ReadProtobuf returns no spans for what is not OTLP in protobuf.
func ReadProtobuf(poll *budget.Poll, format string, frames [][]byte, source *assemble.Source) ([]*Span, error) {
	r := newReader(poll, source)
	others := 0
	for _, frame := range frames {
		// Nothing in a message says which signal it is, so each is tried.
		before := len(r.spans)
		r.protobufSpans(frame)
		if len(r.spans) == before {
			r.protobufLogs(frame)
		}
		if r.stopped() {
			return nil, r.err
		}
		others += count(len(r.spans) == before)
	}
	if r.spans == nil {
		return nil, nil
	}
	source.Format = "OTLP protobuf"
	if others > 0 {
		source.Remarks.Warnings.Add(diag.Pos{File: source.File}, "skipped %s with no span or log record that can be read; "+
			"they are metrics, or damaged", textfmt.Count(others, "record"))
	}
	return r.result(format), nil
}

// firstField is the tag of field number 1 with a length, with which every export starts.
const firstField = '\n'

func unmarshal(frame []byte, into proto.Message) bool {
	options := proto.UnmarshalOptions{RecursionLimit: value.MaxDepth}
	return len(frame) > 0 && frame[0] == firstField && options.Unmarshal(frame, into) == nil
}

func (r *reader) protobufSpans(frame []byte) {
	var data otlp.TracesData
	if !unmarshal(frame, &data) {
		return
	}
	for _, resource := range data.GetResourceSpans() {
		in := r.instances.of(describe(protobufPairs(resource.GetResource().GetAttributes(), 0)))
		for _, scope := range resource.GetScopeSpans() {
			for _, span := range scope.GetSpans() {
				if r.stopped() {
					return
				}
				// Metrics and logs nest alike, and may decode as spans with other ids.
				if len(span.GetTraceId()) == 16 && len(span.GetSpanId()) == 8 {
					r.protobufSpan(span, in)
				}
			}
		}
	}
}

func hexRef(traceID, spanID []byte) ref {
	return ref{hex.EncodeToString(traceID), hex.EncodeToString(spanID)}
}

func (r *reader) protobufSpan(span *otlp.Span, in *instance) {
	s := &Span{
		ref: hexRef(span.GetTraceId(), span.GetSpanId()), parentID: hex.EncodeToString(span.GetParentSpanId()),
		instance: in, source: r.source, name: span.GetName(), kind: kindNumbered(int64(span.GetKind())),
		attributes: protobufPairs(span.GetAttributes(), 0),
		failed:     span.GetStatus().GetCode() == otlp.Status_STATUS_CODE_ERROR,
		threw:      slices.ContainsFunc(span.GetEvents(), func(e *otlp.Span_Event) bool { return e.GetName() == "exception" }),
	}
	s.setOTLPTimes(int64(span.GetStartTimeUnixNano()), int64(span.GetEndTimeUnixNano()))
	for _, link := range span.GetLinks() {
		s.links = append(s.links, hexRef(link.GetTraceId(), link.GetSpanId()))
	}
	r.spans = append(r.spans, s)
}

func (r *reader) protobufLogs(frame []byte) {
	var data logs.LogsData
	if !unmarshal(frame, &data) {
		return
	}
	for _, resource := range data.GetResourceLogs() {
		in := r.instances.of(describe(protobufPairs(resource.GetResource().GetAttributes(), 0)))
		for _, scope := range resource.GetScopeLogs() {
			for _, record := range scope.GetLogRecords() {
				if r.stopped() {
					return
				}
				if isLogRecord(record) {
					r.protobufLog(record, in)
				}
			}
		}
	}
}

// isLogRecord is false of a metric or a span that decoded as one. Their first field is
// a string, where a log record has its time, and so is left over as unknown.
func isLogRecord(record *logs.LogRecord) bool {
	hasContent := record.GetTimeUnixNano() > 0 || record.GetObservedTimeUnixNano() > 0 || record.GetBody() != nil
	return hasContent && !bytes.HasPrefix(record.ProtoReflect().GetUnknown(), []byte{firstField})
}

func (r *reader) protobufLog(record *logs.LogRecord, in *instance) {
	s := &Span{ref: hexRef(record.GetTraceId(), record.GetSpanId()), instance: in, source: r.source}
	s.setLog(logFields{
		time: int64(record.GetTimeUnixNano()), observed: int64(record.GetObservedTimeUnixNano()),
		severity: int64(record.GetSeverityNumber()), severityText: record.GetSeverityText(), eventName: record.GetEventName(),
		body: protobufValue(record.GetBody(), 0), attributes: protobufPairs(record.GetAttributes(), 0),
	})
	r.spans = append(r.spans, s)
}

// setOTLPTimes takes 0 for absent, except as the start of a made-up trace.
func (s *Span) setOTLPTimes(start, end int64) {
	const madeUpBefore = 1e17 // nanoseconds since 1970, which is in 1973
	s.start = trace.OptionalInt{N: start, OK: start > 0 || start == 0 && end > 0 && end < madeUpBefore}
	s.end = trace.OptionalInt{N: end, OK: end > 0}
}

func protobufPairs(pairs []*common.KeyValue, depth int) (fields []value.Field) {
	for _, pair := range pairs {
		fields = append(fields, value.Field{Name: pair.GetKey(), Value: protobufValue(pair.GetValue(), depth)})
	}
	return fields
}

func protobufValue(v *common.AnyValue, depth int) value.Value {
	switch v.GetValue().(type) {
	case *common.AnyValue_StringValue:
		return value.String(v.GetStringValue())
	case *common.AnyValue_BoolValue:
		return value.Bool(v.GetBoolValue())
	case *common.AnyValue_IntValue:
		return value.Int(v.GetIntValue())
	case *common.AnyValue_DoubleValue:
		return numberOf(strconv.FormatFloat(v.GetDoubleValue(), 'g', -1, 64))
	}
	switch {
	case depth == mostNested:
	case v.GetKvlistValue() != nil:
		return value.Object(protobufPairs(v.GetKvlistValue().GetValues(), depth+1))
	case v.GetArrayValue() != nil:
		var items []value.Value
		for _, item := range v.GetArrayValue().GetValues() {
			items = append(items, protobufValue(item, depth+1))
		}
		return value.List(items)
	}
	return value.Unknown
}
