package spans

import (
	"cmp"
	"slices"
	"strings"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/internal/model/value"
)

// readJaeger reads a reply of Jaeger's API, one trace of such a reply, or one span with its process in it.
func (r *reader) readJaeger(record []byte, top object) {
	if top.has("operationname") {
		r.jaegerSpan(record, "", nil)
	}
	traces := top.each("data")
	if traces == nil {
		traces = append(traces, record)
	}
	for _, raw := range traces {
		o := objectOf(raw)
		byID := map[string]*instance{}
		processes, _ := jsonval.Members(o.get("processes"))
		for _, p := range processes {
			byID[p.Key] = r.jaegerProcess(objectOf(p.Raw))
		}
		traceID := o.id("traceid")
		for _, span := range o.each("spans") {
			if r.stopped() {
				return
			}
			r.jaegerSpan(span, traceID, byID)
		}
	}
}

func (r *reader) jaegerProcess(o object) *instance {
	tags := r.jaegerTags(o)
	d := describe(tags)
	d.service = cmp.Or(o.text("servicename"), d.service)
	in := r.instances.of(d)
	in.isOTel = in.isOTel || slices.ContainsFunc(tags, showsOTel)
	return in
}

// showsOTel knows the tags that a span or a process gets on its way from OpenTelemetry
// to Jaeger. On that way an internal span loses its kind, and every parent becomes CHILD_OF.
func showsOTel(tag value.Field) bool {
	return strings.HasPrefix(tag.Name, "otel.") || strings.HasPrefix(tag.Name, "telemetry.") ||
		tag.Name == "service.instance.id" || tag.Name == "internal.span.format" && tag.Value.Text() == "otlp"
}

func (r *reader) jaegerTags(owner object) (fields []value.Field) {
	for _, raw := range owner.each("tags") {
		tag := objectOf(raw)
		fields = append(fields, value.Field{Name: tag.text("key"), Value: r.value(tag.get("value"))})
	}
	return fields
}

func (r *reader) jaegerSpan(raw []byte, traceID string, processes map[string]*instance) {
	o := objectOf(raw)
	s := r.newSpan(raw, ref{cmp.Or(o.id("traceid"), traceID), o.id("spanid")}, o.text("operationname"))
	s.instance = processes[o.text("processid")]
	if s.instance == nil {
		if o.object("process") == nil {
			r.fail(raw, `the span's process %q is not under "processes"; export the whole trace again`, o.text("processid"))
		}
		s.instance = r.jaegerProcess(o.object("process"))
	}
	s.attributes = r.jaegerTags(o)
	s.parentID = o.id("parentspanid")
	s.isOTel = s.isOTel || slices.ContainsFunc(s.attributes, showsOTel)
	s.kind = kindNamed(s.text("span.kind"))
	s.failed = s.isTaggedAsFailed()
	s.threw = slices.ContainsFunc(o.each("logs"), isJaegerErrorLog)
	r.setTimes(s, o.get("starttime"), o.get("duration"))
	s.takeReferences(o.each("references"))
}

// takeReferences makes the first CHILD_OF within the trace the parent, and every other reference a link.
func (s *Span) takeReferences(references []jx.Raw) {
	for _, raw := range references {
		reference := objectOf(raw)
		to := ref{cmp.Or(reference.id("traceid"), s.trace), reference.id("spanid")}
		isChild := !strings.EqualFold(reference.text("reftype"), "FOLLOWS_FROM")
		if isChild && to.key().trace == s.key().trace && (isAbsent(s.parentID) || s.parentID == to.span) {
			s.parentID = to.span
			s.childOf = true
			continue
		}
		s.links = append(s.links, to)
		if s.parentID == to.span && !s.childOf { // it only follows from the span that it names as its parent
			s.parentID = ""
		}
	}
}

// isJaegerErrorLog knows OpenTelemetry's exception event, and OpenTracing's error event.
func isJaegerErrorLog(log jx.Raw) bool {
	return slices.ContainsFunc(objectOf(log).each("fields"), func(raw jx.Raw) bool {
		field := objectOf(raw)
		key, text := field.text("key"), field.text("value")
		return key == "event" && (text == "exception" || text == "error") ||
			key == "error.object" || key == "error.kind" || key == "exception.type"
	})
}
