package spans

import (
	"slices"
	"strings"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/internal/model/value"
)

// readOTLP reads an export request, a reply that wraps one, or one resource of it.
func (r *reader) readOTLP(_ []byte, top object) {
	if wrapped := top.get("result", "trace", "data"); wrapped != nil {
		top = objectOf(wrapped)
	}
	if top.isOTLPResource() {
		r.otlpResource(top, r.otlpInstance(top))
	}
	for _, raw := range slices.Concat(top.each("resourcespans", "batches"), top.each("resourcelogs")) {
		if r.stopped() {
			return
		}
		resource := objectOf(raw)
		r.otlpResource(resource, r.otlpInstance(resource))
	}
}

func (r *reader) otlpInstance(resource object) *instance {
	text := resource.get("resource")
	in := r.resources[string(text)]
	if in == nil {
		in = r.instances.of(r.otlpDescription(resource))
		r.resources[string(text)] = in
	}
	return in
}

func (r *reader) otlpDescription(resource object) description {
	return describe(r.otlpPairs(resource.object("resource"), "attributes", 0))
}

// otlpResource reads the spans and log records of one instance. Early versions call a scope an instrumentation library.
func (r *reader) otlpResource(resource object, in *instance) {
	read := func(scopes []string, key string, one func(raw []byte) *Span) {
		for _, scope := range resource.each(scopes...) {
			for _, raw := range objectOf(scope).each(key) {
				if r.stopped() {
					return
				}
				one(raw).instance = in
			}
		}
	}
	read([]string{"scopespans", "instrumentationlibraryspans"}, "spans", r.otlpSpan)
	read([]string{"scopelogs", "instrumentationlibrarylogs"}, "logrecords", r.otlpLog)
}

func (r *reader) otlpSpan(raw []byte) *Span {
	o := objectOf(raw)
	s := r.newSpan(raw, contextOf(o), o.text("name"))
	s.parentID = o.id("parentspanid")
	s.attributes = r.otlpPairs(o, "attributes", 0)
	s.setOTLPTimes(r.count(o.get("starttimeunixnano"), nanoseconds).N, r.count(o.get("endtimeunixnano"), nanoseconds).N)
	if number, ok := jsonval.Integer(o.get("kind")); ok {
		s.kind = kindNumbered(number)
	} else {
		s.kind = kindNamed(o.text("kind"))
	}
	code := o.object("status").text("code")
	s.failed = code == "2" || strings.HasSuffix(strings.ToUpper(code), "ERROR")
	s.threw = hasException(o)
	for _, raw := range o.each("links") {
		s.links = append(s.links, contextOf(objectOf(raw)))
	}
	return s
}

func (r *reader) otlpLog(raw []byte) *Span {
	o := objectOf(raw)
	s := r.newSpan(raw, contextOf(o), "")
	s.setLog(logFields{
		time: r.count(o.get("timeunixnano"), nanoseconds).N, observed: r.count(o.get("observedtimeunixnano"), nanoseconds).N,
		severity: severityNumbered(o.text("severitynumber")), severityText: o.text("severitytext"),
		eventName: o.text("eventname"), body: r.otlpValue(o.object("body"), 0), attributes: r.otlpPairs(o, "attributes", 0),
	})
	return s
}

// otlpPairs reads a list of keys and values.
func (r *reader) otlpPairs(owner object, key string, depth int) (fields []value.Field) {
	for _, raw := range owner.each(key) {
		pair := objectOf(raw)
		fields = append(fields, value.Field{Name: pair.text("key"), Value: r.otlpValue(pair.object("value"), depth)})
	}
	return fields
}

// mostNested bounds lists and maps in an attribute. What lies deeper is unknown.
const mostNested = 16

// otlpValue leaves bytes unknown.
func (r *reader) otlpValue(o object, depth int) value.Value {
	switch {
	case o.has("stringvalue", "boolvalue"):
		return r.value(o.get("stringvalue", "boolvalue"))
	case o.has("intvalue", "doublevalue"):
		return numberOf(o.text("intvalue", "doublevalue"))
	case depth == mostNested:
	case o.has("kvlistvalue"):
		return value.Object(r.otlpPairs(o.object("kvlistvalue"), "values", depth+1))
	case o.has("arrayvalue"):
		var items []value.Value
		for _, item := range o.object("arrayvalue").each("values") {
			items = append(items, r.otlpValue(objectOf(item), depth+1))
		}
		return value.List(items)
	}
	return value.Unknown
}

// numberOf leaves NaN and the infinities unknown.
func numberOf(text string) value.Value {
	if v := value.FromText(text); v.Kind() == value.KindNumber {
		return v
	}
	return value.Unknown
}
