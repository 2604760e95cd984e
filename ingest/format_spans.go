package ingest

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/causal-debug/causal/ingest/internal/document"
	"github.com/causal-debug/causal/ingest/internal/records"
	"github.com/causal-debug/causal/ingest/internal/spans"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
)

// spansFormat is what tracers export. OTLP in protobuf is no text, so reader.read tries that before any claim.
var spansFormat = logFormat{
	names: []string{spans.OTLP, spans.OTLPLogs, spans.Console, spans.Jaeger, spans.Zipkin},
	claim: (*textFile).claimSpans, read: (*textFile).readSpans,
}

func (f *textFile) claimSpans() claim {
	if format := f.recogniseSpans(); format != "" {
		return claim{format, certain, "has the keys of an export from a tracer"}
	}
	return claim{}
}

// recogniseSpans returns the format of the spans in the unwrapped text, or "".
func (f *textFile) recogniseSpans() string {
	format := f.spanFormat()
	if isOTLP(f.Options.Format) && (format == spans.OTLP || format == spans.Console) {
		return f.Options.Format // it fits
	}
	return format
}

func isOTLP(format string) bool { return format == spans.OTLP || format == spans.OTLPLogs }

func (f *textFile) spanFormat() string {
	export := ""
	isTextLog := f.shape.Records == 0 && f.survey.Records+f.survey.Claimed > 0
	if !isTextLog && records.Recognise(f.log.Text) {
		export = spans.Recognise(f.poll, f.log.Text)
	}
	if export == spans.Native {
		export = ""
	}
	if export == spans.Console || f.survey.Claimed > 0 { // the user's line rule asks for the program's own lines
		return export
	}
	printed := spans.RecogniseConsole(f.poll, f.output(), export != "")
	if printed == spans.Spans || printed == spans.Summaries && !f.rules.Chosen() {
		return spans.Console
	}
	return export
}

func (f *textFile) output() spans.Output {
	return spans.Output{Text: f.log.Text, Container: f.log.Process, Log: cmp.Or(f.Rotation, f.File), Name: f.process}
}

func (f *textFile) readSpans() (err error) {
	format := f.claim.format
	if format == spans.Console || isOTLP(f.Options.Format) && f.spanFormat() == spans.Console {
		f.spans, err = spans.ReadConsole(f.poll, format, f.output(), f.Source)
	} else {
		f.spans, err = spans.ReadJSON(f.poll, format, f.log.Text, f.Source)
	}
	if empty, isEmpty := errors.AsType[*spans.EmptyError](err); isEmpty {
		return &notALogError{f.File, &document.Kind{What: empty.What, Remedy: empty.Remedy, HasSignature: true}}
	}
	return err
}

// readProtobuf reports whether the frames are OTLP in protobuf, and then reads them into result.
func (r *reader) readProtobuf(poll *budget.Poll, frames [][]byte, result *parsed) (isOTLPData bool, err error) {
	if r.Format != "" && !isOTLP(r.Format) {
		return false, nil
	}
	result.spans, err = spans.ReadProtobuf(poll, r.Format, frames, result.Source)
	return result.spans != nil, err
}

// placeSpans makes events of the spans, which only all files together can order.
func (r *reader) placeSpans(ctx context.Context, files []*parsed) error {
	var all []*spans.Span
	for _, file := range files {
		all = append(all, file.spans...)
	}
	traces := slices.DeleteFunc(append([]string{r.Trace}, r.Traces...), func(id string) bool { return id == "" })
	switch {
	case len(all) > 0:
		return spans.Place(&budget.Poll{Ctx: ctx}, all, traces)
	case len(traces) > 0:
		return diag.Errorf("--trace picks among spans, and these logs hold none; leave it out")
	}
	return nil
}
