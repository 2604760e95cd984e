package spans

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
)

const otlpExporter, javaScriptExporter = "OTLP", "JavaScript"

// readExported reads an object if some exporter printed it, and returns the name of that one.
func (p *printer) readExported(raw []byte, o object) (exporter string) {
	switch {
	case o.object("spancontext").has("spanid") && o.has("spankind") && o.has("starttime"):
		p.goSpan(raw, o)
		return "Go"
	case o.object("context").has("spanid") && strings.HasPrefix(o.text("kind"), "SpanKind."):
		p.pythonSpan(raw, o)
		return "Python"
	case o.isJavaScriptSpan():
		p.javaScriptSpan(raw, o)
		return javaScriptExporter
	case o.isOTLPResource() && !o.has("scopemetrics"):
		p.otlpResource(o, p.instanceOf(p.otlpDescription(o)))
		return "Java"
	case o.has("resourcespans", "resourcelogs"):
		p.readOTLP(raw, o)
	}
	return otlpExporter
}

// instant reads a time in RFC 3339. Go's zero time is absent.
func (r *reader) instant(raw []byte) trace.OptionalInt {
	text, _, _ := jsonval.Scalar(raw)
	if len(text) == 0 || strings.HasPrefix(string(text), "0001-01-01T") {
		return trace.OptionalInt{}
	}
	n, ok := walltime.Parse(text)
	if !ok {
		r.fail(raw, "%s is no time in RFC 3339; correct it", textfmt.Clip(string(raw), 40))
	}
	return trace.OptionalInt{N: n, OK: ok}
}

// goSpan reads what stdouttrace prints: a tracetest.SpanStub, as encoding/json spells it.
func (p *printer) goSpan(raw []byte, o object) {
	s := p.newSpan(raw, contextOf(o.object("spancontext")), o.text("name"))
	s.instance = p.instanceOf(describe(p.goAttributes(o, "resource")))
	s.parentID = cmp.Or(o.object("parent").id("spanid"), o.id("parentspanid"))
	number, _ := jsonval.Integer(o.get("spankind"))
	s.kind = kindNumbered(number)
	s.attributes = p.goAttributes(o, "attributes")
	s.start = p.instant(o.get("starttime"))
	s.end = p.instant(o.get("endtime"))
	s.failed = cmp.Or(o.object("status").text("code"), o.text("statuscode")) == "Error"
	s.threw = hasException(o)
	for _, raw := range o.each("links") {
		link := objectOf(raw)
		if link.has("spancontext") {
			link = link.object("spancontext")
		}
		s.links = append(s.links, contextOf(link))
	}
}

// goAttributes reads a list of {"Key":…,"Value":{"Type":…,"Value":…}}, or plain objects.
func (p *printer) goAttributes(owner object, key string) (fields []value.Field) {
	for _, raw := range owner.each(key) {
		pair := objectOf(raw)
		typed := pair.object("value")
		if len(pair) != 2 || !pair.has("key") || !typed.has("type") {
			fields = append(fields, p.fields(pair)...)
			continue
		}
		v := p.value(typed.get("value"))
		if typed.text("type") == "FLOAT64" {
			v = numberOf(v.Text())
		}
		fields = append(fields, value.Field{Name: pair.text("key"), Value: v})
	}
	return fields
}

// pythonPair matches an attribute in the repr of a dict or an OrderedDict.
var pythonPair = regexp.MustCompile(`'([\w.]+)'[:,] (?:'([^']*)'|(\d+))`)

// pythonSpan reads ReadableSpan.to_json.
func (p *printer) pythonSpan(raw []byte, o object) {
	s := p.newSpan(raw, contextOf(o.object("context")), o.text("name"))
	s.parentID = o.id("parentid")
	s.kind = kindNamed(o.text("kind"))
	s.attributes = p.fields(o.object("attributes"))
	s.start = p.instant(o.get("starttime"))
	s.end = p.instant(o.get("endtime"))
	status := o.object("status")
	s.failed = status.text("statuscode") == "ERROR" || cmp.Or(status.text("canonicalcode"), "OK") != "OK"
	s.threw = hasException(o)
	for _, raw := range o.each("links") {
		s.links = append(s.links, contextOf(objectOf(raw).object("context")))
	}

	resource := o.object("resource")
	if resource.object("attributes") != nil {
		resource = resource.object("attributes")
	}
	attributes := p.fields(resource)
	for _, match := range pythonPair.FindAllStringSubmatch(o.text("resource"), -1) {
		attributes = append(attributes, value.Field{Name: match[1], Value: value.String(match[2] + match[3])})
	}
	s.instance = p.instanceOf(describe(attributes))
}

// isJavaScriptSpan is false of Zipkin's spans, which have the same ids and times but name their kind.
func (o object) isJavaScriptSpan() bool {
	_, isNumber, _ := jsonval.Scalar(o.get("kind"))
	return isNumber && o.has("traceid") && o.has("id") && o.has("timestamp") && o.has("duration")
}

// javaScriptSpan reads what ConsoleSpanExporter gives to console.dir. Before version 2
// of the SDK it has parentId, and early on no resource.
func (p *printer) javaScriptSpan(raw jx.Raw, o object) {
	s := p.newSpan(raw, ref{o.id("traceid"), o.id("id")}, o.text("name"))
	s.instance = p.instanceOf(describe(p.fields(o.object("resource").object("attributes"))))
	s.parentID = cmp.Or(o.object("parentspancontext").id("spanid"), o.id("parentid", "parentspanid"))
	number, _ := jsonval.Integer(o.get("kind"))
	s.kind = kindNumbered(number + 1) // its kinds count from 0 for INTERNAL
	s.attributes = p.fields(o.object("attributes"))
	s.failed = o.object("status").text("code") == "2"
	s.threw = hasException(o)
	p.setTimes(s, o.get("timestamp"), o.get("duration"))
	for _, raw := range o.each("links") {
		context := objectOf(raw).object("context")
		if context == nil {
			p.source.Remarks.Warnings.Add(s.pos(), "a link of this span is printed without its ids, so it orders nothing; "+
				"export with a later SDK, or as OTLP")
		}
		s.links = append(s.links, contextOf(context))
	}
}
