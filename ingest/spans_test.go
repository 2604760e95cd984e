package ingest_test

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	common "go.opentelemetry.io/proto/slim/otlp/common/v1"
	resource "go.opentelemetry.io/proto/slim/otlp/resource/v1"
	otlp "go.opentelemetry.io/proto/slim/otlp/trace/v1"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/trace"
)

// span has times in microseconds, and belongs to trace 1 unless it says otherwise.
type span struct {
	id, parent    int
	service, kind string
	start, end    int
	link, trace   int
	failed        bool
	instance      string
}

const epoch = 1767607200_000000

func (s span) ids() (trace, id, parent string) {
	if s.parent > 0 {
		parent = fmt.Sprintf("%016x", s.parent)
	}
	return fmt.Sprintf("%032x", max(s.trace, 1)), fmt.Sprintf("%016x", s.id), parent
}

func (s span) kindNumber() int {
	return map[string]int{"internal": 1, "server": 2, "client": 3, "producer": 4, "consumer": 5}[s.kind]
}

func (s span) statusCode() int {
	if s.failed {
		return int(otlp.Status_STATUS_CODE_ERROR)
	}
	return 0
}

func spell(spans []span, separator string, one func(span) string) string {
	var all []string
	for _, s := range spans {
		all = append(all, one(s))
	}
	return strings.Join(all, separator)
}

func otlpJSON(spans ...span) string {
	return spell(spans, "\n", func(s span) string {
		trace, id, parent := s.ids()
		return fmt.Sprintf(`{"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":%q}},`+
			`{"key":"host.name","value":{"stringValue":%q}}]},`+
			`"scopeSpans":[{"spans":[{"traceId":%q,"spanId":%q,"parentSpanId":%q,"name":"op%d","kind":%d,`+
			`"startTimeUnixNano":"%d000","endTimeUnixNano":%d000,`+
			`"status":{"code":%d},"droppedEventsCount":-1,"links":[{"traceId":%[3]q,"spanId":"%016[11]x"}]}]}]}]}`,
			s.service, s.instance, trace, id, parent, s.id%100, s.kindNumber(), epoch+s.start, epoch+s.end, s.statusCode(), s.link)
	})
}

func otlpMessage(spans ...span) *otlp.TracesData {
	data := &otlp.TracesData{}
	raw := func(text string) []byte {
		b, _ := hex.DecodeString(text)
		return b
	}
	for _, s := range spans {
		trace, id, parent := s.ids()
		service := &common.AnyValue{Value: &common.AnyValue_StringValue{StringValue: s.service}}
		data.ResourceSpans = append(data.ResourceSpans, &otlp.ResourceSpans{
			Resource: &resource.Resource{Attributes: []*common.KeyValue{{Key: "service.name", Value: service}}},
			ScopeSpans: []*otlp.ScopeSpans{{Spans: []*otlp.Span{{
				TraceId: raw(trace), SpanId: raw(id), ParentSpanId: raw(parent),
				Name: fmt.Sprint("op", s.id%100), Kind: otlp.Span_SpanKind(s.kindNumber()),
				StartTimeUnixNano: uint64(epoch+s.start) * 1000, EndTimeUnixNano: uint64(epoch+s.end) * 1000,
			}}}},
		})
	}
	return data
}

func jaegerJSON(spans ...span) string {
	return `{"data":[{"traceID":"1","spans":[` + spell(spans, ",\n", func(s span) string {
		_, id, _ := s.ids()
		return fmt.Sprintf(`{"traceID":"1","spanID":%q,"operationName":"op%d","startTime":%d,"duration":%d,"processID":%q,`+
			`"references":[{"refType":"CHILD_OF","spanID":"%x"}],"tags":[{"key":"span.kind","value":%q}]}`, id, s.id%100,
			epoch+s.start, s.end-s.start, s.service, s.parent, s.kind)
	}) + `],"processes":{"a":{"serviceName":"a"},"b":{"serviceName":"b"}}}]}`
}

func zipkinJSON(spans ...span) string {
	return "[" + spell(spans, ",\n", func(s span) string {
		trace, id, parent := s.ids()
		return fmt.Sprintf(`{"traceId":%q,"id":%q,"parentId":%q,"name":"op%d","kind":%q,"timestamp":%d,"duration":%d,`+
			`"localEndpoint":{"serviceName":%q}}`,
			trace, id, parent, s.id%100, strings.ToUpper(s.kind), epoch+s.start, s.end-s.start, s.service)
	}) + "]"
}

// The server's clock is far behind, which must not matter.
var call = []span{{id: 1, service: "a", kind: "client", start: 1000, end: 1100},
	{id: 2, parent: 1, service: "b", kind: "server", start: 10, end: 60}}

func TestEveryFormatOfOneCall(t *testing.T) {
	binaryOf := func(spans ...span) string {
		data, err := proto.Marshal(otlpMessage(spans...))
		require.NoError(t, err)
		return string(data)
	}
	framed := func(frame string) string {
		return string(binary.BigEndian.AppendUint32(nil, uint32(len(frame)))) + frame
	}
	mapped, err := protojson.MarshalOptions{Multiline: true, UseProtoNames: true}.Marshal(otlpMessage(call...))
	require.NoError(t, err)
	g := one(otlpJSON(call...)).With(t, ingest.Options{Strict: true})
	require.Equal(t, "before", relation(t, g, "a:1", "b:1"))
	require.Equal(t, "before", relation(t, g, "b:2", "a:2"))
	for name, variant := range map[string]files{
		"protobuf":              {"trace.pb": binaryOf(call...)},
		"protobuf, gzip":        {"trace.pb.gz": gzipped(binaryOf(call...))},
		"protobuf, framed":      {"trace.bin": framed(binaryOf(call[0])) + framed(zstded(binaryOf(call[1])))},
		"base64 and enum names": one(string(mapped)),
		"batches":               one("\uFEFF" + strings.ReplaceAll(otlpJSON(call...), "resourceSpans", "batches")),
		"among metrics":         one(`{"resourceMetrics":[]}` + "\n" + otlpJSON(call...)),
		"after a log line":      one(`{"level":"info"}` + "\n" + otlpJSON(call...)),
		"exported twice":        one(otlpJSON(call[0], call[1], call[0])),
		"two files and formats": {"a.json": otlpJSON(call[0]), "b.json": zipkinJSON(call[1])},
		"Zipkin":                one(zipkinJSON(call...)),
		"Zipkin, list of lists": one("[" + zipkinJSON(call...) + "]"),
	} {
		assert.Equal(t, meaning(g), meaning(variant.With(t, ingest.Options{Strict: true})), name)
	}
	jaeger := one(jaegerJSON(call...)).With(t, ingest.Options{Strict: true})
	assert.Equal(t, states(t, g), states(t, jaeger))
	assert.True(t, possibly(t, jaeger, `b.attr.span.kind == "server" && a.open.op1 == 1`))

	shared := one(zipkinJSON(call[0], span{id: 1, service: "b", kind: "server", start: 10, end: 60})).With(t,
		ingest.Options{Strict: true})
	assert.Equal(t, states(t, g), states(t, shared))
}

func TestNoReplyIsInvented(t *testing.T) {
	for name, change := range map[string]func(parent, child *span){
		"a consumer":              func(parent, child *span) { parent.kind, child.kind = "producer", "consumer" },
		"work that is handed off": func(parent, _ *span) { parent.kind = "internal" },
		"outliving the caller":    func(_, child *span) { child.end = 500 },
		"a caller that gave up":   func(parent, _ *span) { parent.failed = true },
		"a link":                  func(_, child *span) { child.parent, child.link = 0, 1 },
	} {
		parent, child := call[0], call[1]
		change(&parent, &child)
		g := one(otlpJSON(parent, child)).With(t, ingest.Options{Strict: true})
		assert.Equal(t, "before", relation(t, g, "a:1", "b:1"), name)
		assert.Equal(t, "concurrent", relation(t, g, "b:2", "a:2"), name)
	}
	g := one(strings.ReplaceAll(jaegerJSON(call...), "CHILD_OF", "FOLLOWS_FROM")).With(t, ingest.Options{})
	assert.Len(t, trace.Of(g).Messages, 1)
	for _, tag := range []string{`"value":"server"}`, `"value":"client"},{"key":"error.type","value":"timeout"}`,
		`"value":"client"},{"key":"rpc.grpc.status_code","value":1}`} {
		g := one(strings.Replace(jaegerJSON(call...), `"value":"client"}`, tag, 1)).With(t, ingest.Options{})
		assert.Len(t, trace.Of(g).Messages, 1, tag)
	}
}

func TestInstancesAndTraces(t *testing.T) {
	log := one(otlpJSON(span{id: 1, service: "a", instance: "h1", end: 5, failed: true},
		span{id: 2, service: "a", instance: "h2", start: 900, end: 905, trace: 0xab}))
	g := log.With(t, ingest.Options{Strict: true})
	assert.Equal(t, []string{"a@h1", "a@h2"}, g.Processes())
	assert.True(t, possibly(t, g, "sum(p: p.open) == 2"), "two hosts' clocks are never compared")
	assert.True(t, possibly(t, g, "sum(p: p.errors) == 1"))
	assert.Equal(t, []int{2}, []int(log.With(t, ingest.Options{Trace: "AB"}).Final()))
	_, err := log.Read(t, ingest.Options{Trace: "77"})
	assert.ErrorContains(t, err, "no span has that trace id")

	ports := strings.NewReplacer(`"a"}`, `"kv","port":1}`, `"b"}`, `"kv","port":2}`).Replace(zipkinJSON(call...))
	assert.Len(t, one(ports).With(t, ingest.Options{}).Processes(), 2)
}

func TestSpansThatTouchDoNotOverlap(t *testing.T) {
	g := one(otlpJSON(span{id: 3, service: "a", start: 5, end: 9}, span{id: 2, parent: 1, service: "a", start: 5, end: 5},
		span{id: 1, service: "a", end: 5}, span{id: 4, service: "a", start: 9, end: 12})).
		With(t, ingest.Options{Strict: true})
	assert.False(t, possibly(t, g, "open.op3 + open.op4 + open.op1 > 1"))
	assert.False(t, possibly(t, g, "open.op2 > open.op1"))
}

func TestACycleLosesItsLeastCertainMessage(t *testing.T) {
	// By b's clock the second call came and went before the first, which a waited for.
	g := one(otlpJSON(call[0], call[1], span{id: 3, service: "a", kind: "client", start: 2000, end: 2100},
		span{id: 4, parent: 3, service: "b", kind: "server", start: 1, end: 5})).
		With(t, ingest.Options{})
	assert.Regexp(t, `run.log:1: dropped the reply from end op2 in b to end op1 in a`, warnings(g))
	assert.Len(t, trace.Of(g).Messages, 3)
}

func TestAnySpansLoadInAnyOrder(t *testing.T) {
	for seed := range testlog.Seeds(12) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var spans []span
		for id := 1; id <= 12; id++ {
			start := rng.IntN(12)
			spans = append(spans, span{
				id: id, parent: rng.IntN(13), link: rng.IntN(13), start: start, end: start + rng.IntN(6),
				service: fmt.Sprint("s", rng.IntN(3)), kind: []string{"client", "server", "internal"}[rng.IntN(3)],
			})
		}
		g := one(otlpJSON(spans...)).With(t, ingest.Options{})
		require.False(t, possibly(t, g, "any(p: p.open < 0)"))
		rng.Shuffle(len(spans), func(i, j int) { spans[i], spans[j] = spans[j], spans[i] })
		require.Equal(t, meaning(g), meaning(one(otlpJSON(spans...)).With(t, ingest.Options{})), "seed %d", seed)
	}
}

func TestInstancesThatShareAnIDStayApart(t *testing.T) {
	const resource = `{"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"a"}},` +
		`{"key":"service.instance.id","value":{"stringValue":"i"}},{"key":"process.pid","value":{"intValue":%d}}]},` +
		`"scopeSpans":[{"spans":[{"traceId":"1","spanId":"%[1]d","startTimeUnixNano":%[1]d0,"endTimeUnixNano":%[1]d5}]}]}]}`
	const tagged = `{"traceId":"1","id":"%d","timestamp":%[1]d0,"duration":5,` +
		`"localEndpoint":{"serviceName":"a"},"tags":{"host.name":"h%[1]d"}}`
	for want, format := range map[string]string{"a@i/1 a@i/2": resource, "a@h1 a@h2": tagged} {
		g := one(fmt.Sprintf(format, 1)+"\n"+fmt.Sprintf(format, 2)).With(t, ingest.Options{Strict: true})
		assert.Equal(t, strings.Fields(want), g.Processes())
		assert.True(t, possibly(t, g, "sum(p: p.open) == 2"))
	}
}

func TestACallerThatThrewGetsNoReply(t *testing.T) {
	call := otlpJSON(span{id: 1, service: "a", kind: "client", start: 10, end: 19},
		span{id: 2, parent: 1, service: "b", kind: "server", start: 10, end: 15})
	assert.Equal(t, "before", relation(t, one(call).With(t, ingest.Options{}), "b:2", "a:2"))
	threw := strings.Replace(call, `"spanId"`, `"events":[{"name":"exception"}],"spanId"`, 1)
	assert.Equal(t, "concurrent", relation(t, one(threw).With(t, ingest.Options{}), "b:2", "a:2"))
}
