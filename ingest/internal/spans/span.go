// Package spans reads distributed traces: OpenTelemetry's OTLP, with its log records,
// what the console exporters of OpenTelemetry's SDKs print, Jaeger's JSON and Zipkin's.
// Each format is read into one model, which Place turns into events.
//
// A process is one instance of a service, and a span is a start and an end event
// in it. Times order the events of one instance. Only the spans' references order
// those of two, as messages; their clocks may rule such a message out, and never add one.
//
// Reading begins at Recognise and ReadJSON, at ReadProtobuf, or at RecogniseConsole and
// ReadConsole. Each format has a file of its name, and fills in a Span. Placing begins at
// Place, whose steps are in these files, in order:
//
//   - resolve.go decides which records are of one instance.
//   - forest.go joins the records of one span, and finds each span's parent.
//   - tour.go and lanes.go put each instance's events in order, and logs.go adds its log records.
//   - messages.go turns references into calls and links, and replies.go says which calls were answered.
//   - clocks.go and cycles.go take back the messages that cannot be right.
//   - emit.go writes the events and their variables.
package spans

import (
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// kind is a span's part in a call or a message, as OpenTelemetry names them.
type kind uint8

const (
	// unstated is internal in every format but OpenTracing's, where the kind is optional.
	unstated kind = iota
	internal
	server
	client
	producer
	consumer
	// logRecord is no span, but shares a span's resource, ids and attributes. Its name
	// is its body, its start is its time, and its ids are of the span it was written in.
	logRecord
)

// kindNames are in the order of OTLP's numbers.
var kindNames = [...]string{"", "internal", "server", "client", "producer", "consumer"}

// kindNamed reads SERVER, Server, SPAN_KIND_SERVER and SpanKind.SERVER alike.
func kindNamed(name string) kind {
	name = name[strings.LastIndexAny(name, "._")+1:]
	for k, known := range kindNames {
		if strings.EqualFold(name, known) {
			return kind(k)
		}
	}
	return unstated
}

// kindNumbered reads OTLP's number, and takes one that it does not know as unstated.
func kindNumbered(number int64) kind {
	if number < 0 || number >= int64(len(kindNames)) {
		return unstated
	}
	return kind(number)
}

// ref names a span. Its ids are in lower case.
type ref struct{ trace, span string }

// key is equal for two spellings of one id: Jaeger drops leading zeros.
func (r ref) key() ref { return ref{strings.TrimLeft(r.trace, "0"), strings.TrimLeft(r.span, "0")} }

// isAbsent knows the zeros that some formats write for no id.
func isAbsent(id string) bool { return strings.TrimLeft(id, "0") == "" }

// Span is one operation, or one log record.
type Span struct {
	ref
	*instance
	source *assemble.Source
	line   int

	name       string
	start, end trace.OptionalInt
	attributes []value.Field
	port       string // which tells instances apart only where servers differ in it
	parentID   string
	links      []ref

	kind    kind
	failed  bool
	threw   bool // it recorded an exception or an error
	shared  bool // it is the server's half of a span whose id the client chose
	childOf bool // its reference is OpenTracing's CHILD_OF: the parent depends on its result

	placed
}

func (s *Span) pos() diag.Pos { return diag.Pos{File: s.source.File, Line: s.line} }

// text returns the first of these attributes that s has, as text, or "".
func (s *Span) text(names ...string) string {
	for _, name := range names {
		for _, f := range s.attributes {
			if f.Name == name && f.Value.Known() && f.Value.Text() != "" {
				return f.Value.Text()
			}
		}
	}
	return ""
}

// isTaggedAsFailed knows how the formats without a status say that a span failed.
func (s *Span) isTaggedAsFailed() bool {
	for _, f := range s.attributes {
		switch f.Name {
		case "error": // Zipkin's holds a message, which may be empty
			if text := f.Value.Text(); f.Value.Known() && !strings.EqualFold(text, "false") && text != "0" {
				return true
			}
		case "otel.status_code":
			if strings.EqualFold(f.Value.Text(), "error") {
				return true
			}
		}
	}
	return false
}
