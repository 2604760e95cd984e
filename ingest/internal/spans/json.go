package spans

import (
	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/records"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
)

var formatTitles = map[string]string{OTLP: "OTLP JSON", OTLPLogs: "OTLP JSON", Jaeger: "Jaeger JSON", Zipkin: "Zipkin JSON"}

// ReadJSON returns the spans and log records in text.
func ReadJSON(poll *budget.Poll, format string, text []byte, source *assemble.Source) ([]*Span, error) {
	r := newReader(poll, source)
	read := map[string]func(raw []byte, o object){
		OTLP: r.readOTLP, OTLPLogs: r.readOTLP, Jaeger: r.readJaeger, Zipkin: r.readZipkin,
	}[format]
	source.Format = formatTitles[format]
	var firstOther *EmptyError
	others := 0
	scanner := records.NewScanner(poll, text, source, func(record []byte, _ string) error {
		if record[0] != '{' || !jx.Valid(record) {
			return records.ErrSyntax
		}
		o := objectOf(record)
		before := len(r.spans)
		read(record, o)
		r.checkReply(record, o, len(r.spans) > before)
		if len(r.spans) == before {
			others++
			if firstOther == nil && formatTitles[formatOf(o)] == source.Format {
				firstOther = whatElse(o)
			}
		}
		return r.err
	})
	r.posOf = scanner.Lines.Pos
	if err := scanner.Scan(); err != nil {
		return nil, err
	}
	if len(r.spans) == 0 && firstOther != nil {
		return nil, firstOther
	}
	if others > 0 {
		source.Remarks.Notes.Add(diag.Pos{File: source.File}, "skipped %s with no span or log record, such as metrics",
			textfmt.Count(others, "record"))
	}
	return r.result(format), nil
}

// checkReply speaks up where a tracing system says that it could not give what was asked for.
func (r *reader) checkReply(record []byte, o object, hasSpans bool) {
	failure := errorIn(o)
	switch {
	case failure == "":
	case hasSpans:
		r.source.Remarks.Warnings.Add(r.posOf(record), "this reply from Jaeger also says %s, so spans may be missing; "+
			"fetch them again", failure)
	default:
		r.fail(record, "this is no trace, but an error reply from Jaeger: %s; check the trace id, and fetch it again", failure)
	}
}
