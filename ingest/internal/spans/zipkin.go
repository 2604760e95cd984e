package spans

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/internal/model/value"
)

// zipkinError matches an annotation for an error, as Brave and OpenTelemetry's exporters spell it.
var zipkinError = regexp.MustCompile(`^"?(?:exception|error)\b`)

// readZipkin reads one span of Zipkin's version 2.
func (r *reader) readZipkin(raw []byte, o object) {
	if !o.has("id") {
		return
	}
	if o.has("binaryannotations") {
		r.fail(raw, "this is a span of Zipkin's version 1; export it from /api/v2")
	}
	s := r.newSpan(raw, ref{o.id("traceid"), o.id("id")}, o.text("name"))
	s.parentID = o.id("parentid")
	s.kind = kindNamed(o.text("kind"))
	s.shared = string(o.get("shared")) == "true"
	s.attributes = r.fields(o.object("tags"))
	s.failed = s.isTaggedAsFailed()
	s.threw = slices.ContainsFunc(o.each("annotations"), func(raw jx.Raw) bool {
		text, _, _ := jsonval.Scalar(objectOf(raw).get("value"))
		return zipkinError.Match(text)
	})
	r.setTimes(s, o.get("timestamp"), o.get("duration"))

	endpoint := o.object("localendpoint")
	d := describe(resourceAmong(s.attributes))
	d.service = cmp.Or(endpoint.text("servicename"), unknownService)
	d.facets[ipv4] = endpoint.text("ipv4")
	d.facets[ipv6] = endpoint.text("ipv6")
	s.instance = r.instances.of(d)
	s.port = endpoint.text("port")
}

// resourceAmong picks out the resource that OpenTelemetry puts among a span's tags. Only
// its dotted names are safe: a tag "ip" or "hostname" may be about anyone.
func resourceAmong(tags []value.Field) (resource []value.Field) {
	for _, tag := range tags {
		if _, isFacet := facetOfAttribute[tag.Name]; isFacet && strings.Contains(tag.Name, ".") {
			resource = append(resource, tag)
		}
	}
	return resource
}
