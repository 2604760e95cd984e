package spans

import (
	"cmp"
	"slices"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/records"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// The formats, by the names that --format has for them.
const (
	OTLP = "otlp"
	// OTLPLogs is OTLP with its log records, even in a file that has spans too.
	OTLPLogs = "otlp-logs"
	Jaeger   = "jaeger"
	Zipkin   = "zipkin"
	Console  = "otel-console"
	Native   = "native"
)

// Recognise returns OTLP, Jaeger, Zipkin or Console if one of text's first records is such.
// It returns Native if an event comes before any such record.
func Recognise(poll *budget.Poll, text []byte) (format string) {
	const mostRecords = 10 // an export starts with its spans, or with a few records of another signal
	seen := 0
	records.Sample(poll, text, func(record []byte, _ []jsonval.Member, _ string) bool {
		format = formatOf(objectOf(record))
		seen++
		return format == "" && seen < mostRecords
	})
	return format
}

// formatOf goes by the keys of one record. It looks into one envelope, such as "data", and no deeper.
func formatOf(o object) string {
	switch {
	case o.has("resourcespans", "resourcemetrics", "resourcelogs"):
		return OTLP
	case o.has("resource") && o.has("scopespans", "scopelogs"), o.isJavaScriptSpan():
		return Console
	case o.has("spans") && o.has("traceid", "processes") && o.get("spans")[0] == '[':
		return Jaeger
	case o.has("operationname") && o.has("spanid") && o.has("traceid"), o.isJaegerReply():
		return Jaeger
	case o.has("process", "send", "receive", "clock", "init", "msgid"):
		return Native
	case o.isZipkinSpan():
		return Zipkin
	case len(o) == 1 && string(o.get("batches")) == "[]", o.isTempoSearch(), o.isGatewayError():
		return OTLP
	}
	for _, raw := range o.each("batches") {
		if objectOf(raw).isOTLPResource() {
			return OTLP
		}
	}
	for _, raw := range o.each("data", "result", "trace") {
		if inner := objectOf(raw); !inner.has("data", "result", "trace") {
			if format := formatOf(inner); format == OTLP || format == Jaeger {
				return format
			}
		}
	}
	return ""
}

// isOTLPResource knows one element of resourceSpans or resourceLogs, which Java prints on its own.
func (o object) isOTLPResource() bool {
	return o.has("scopespans", "instrumentationlibraryspans", "scopelogs", "instrumentationlibrarylogs", "scopemetrics")
}

// isZipkinSpan is false of a logger's line that carries a trace id.
func (o object) isZipkinSpan() bool {
	return o.has("traceid") && o.has("id") && !o.has("state", "msg", "message", "level", "type") &&
		o.has("localendpoint", "annotations", "kind", "duration", "parentid", "name", "binaryannotations")
}

// isJaegerReply knows the envelope of Jaeger's HTTP API, whatever it holds.
func (o object) isJaegerReply() bool {
	if o.has("data") && o.has("total") && o.has("errors") {
		return true
	}
	isForeign := func(m member) bool {
		return !slices.ContainsFunc([]string{"data", "total", "limit", "offset", "errors"}, m.is)
	}
	if len(o) == 0 || slices.ContainsFunc(o, isForeign) {
		return false
	}
	data := o.get("data")
	return len(data) > 0 && data[0] == '[' && len(o.each("data")) == 0 ||
		slices.ContainsFunc(o.each("errors"), func(raw jx.Raw) bool { return objectOf(raw).has("msg") })
}

// isGatewayError knows how version 3 of Jaeger's API fails.
func (o object) isGatewayError() bool { return len(o) == 1 && o.object("error").has("httpcode") }

// isTempoSearch knows the reply to a search in Grafana's Tempo, which lists traces without their spans.
func (o object) isTempoSearch() bool {
	if !o.has("traces") || len(o) > 2 {
		return false
	}
	found := o.each("traces")
	if len(found) == 0 {
		return o.has("metrics")
	}
	return objectOf(found[0]).has("rootservicename", "roottracename")
}

// errorIn returns the failure that a reply from a tracing system reports, or "".
func errorIn(o object) string {
	const longest = 100 // enough for a sentence; a reply may hold a whole stack trace
	quoted := func(message string) string { return "“" + textfmt.Clip(cmp.Or(message, "an error"), longest) + "”" }
	if o.isGatewayError() {
		return quoted(o.object("error").text("message"))
	}
	if errs := o.each("errors"); len(errs) > 0 && o.isJaegerReply() {
		return quoted(objectOf(errs[0]).text("msg", "message"))
	}
	return ""
}

const checkExporter = "check that the program's spans were sampled, ended and flushed"

// whatElse says what a record with no span is, and what to do about it.
func whatElse(o object) *EmptyError {
	switch {
	case o.has("resourcemetrics", "scopemetrics"):
		return &EmptyError{"an export of OTLP metrics, which are no events", "export traces or logs"}
	case o.has("resourcelogs", "scopelogs"):
		return &EmptyError{"an export of OTLP logs with no record", "check that the program logged"}
	case o.isTempoSearch():
		return &EmptyError{"the reply to a search in Tempo, which only lists traces", "save each from /api/traces/ID"}
	case o.isJaegerReply():
		return &EmptyError{"a reply from Jaeger with no span", "widen the search, or save a trace from /api/traces/ID"}
	}
	return &EmptyError{"an export with no span", checkExporter}
}
