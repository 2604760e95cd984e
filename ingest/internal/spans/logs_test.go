package spans_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	logs "go.opentelemetry.io/proto/slim/otlp/logs/v1"
	metrics "go.opentelemetry.io/proto/slim/otlp/metrics/v1"
	resource "go.opentelemetry.io/proto/slim/otlp/resource/v1"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/causal-debug/causal/ingest"
)

// record has times in milliseconds, where 0 is none, and is of service a.
type record struct {
	time, observed, span int
	severity             logs.SeverityNumber
	body                 any
	attributes           object
}

func logsData(records ...record) *logs.LogsData {
	nanoseconds := func(ms int) uint64 { return when(ms != 0, uint64(at(ms).UnixNano())) }
	return &logs.LogsData{ResourceLogs: []*logs.ResourceLogs{{
		Resource: &resource.Resource{Attributes: protoPairs(object{"service.name": "a"})},
		ScopeLogs: each(records, func(r record) *logs.ScopeLogs {
			return &logs.ScopeLogs{LogRecords: []*logs.LogRecord{{
				TimeUnixNano: nanoseconds(r.time), ObservedTimeUnixNano: nanoseconds(r.observed), SeverityNumber: r.severity,
				TraceId: when(r.span > 0, unhex(span{}.traceID())), SpanId: when(r.span > 0, unhex(spanID(r.span))),
				Body: protoValue(r.body), Attributes: protoPairs(r.attributes),
			}}}
		}),
	}}}
}

func logsJSON(records ...record) string {
	return protojson.MarshalOptions{}.Format(logsData(records...)) + "\n"
}

func TestLogRecordsAreEvents(t *testing.T) {
	records := []record{
		{time: 3, observed: 1, body: "third", severity: logs.SeverityNumber_SEVERITY_NUMBER_WARN2, attributes: object{"holder": true}},
		{observed: 2, body: object{"msg": "second", "lease": object{"term": 7}}},
		{time: 3, body: "fourth", attributes: object{"holder": false}},
		{time: 1, body: 1},
	}
	g := one(logsJSON(records...)).Strict(t)
	assert.Equal(t, []string{"a"}, g.Processes())
	assert.Equal(t, []string{"1", "second", "third", "fourth"}, labels(g))
	assert.True(t, possibly(t, g, `holder && severity == "WARN" && severity_number == 14 && a.lease.term == 7`))
	assert.Equal(t, meaning(g), meaning(files{"logs.pb": marshal(logsData(records...))}.Strict(t)))
}

func TestLogRecordsWithNoTime(t *testing.T) {
	assert.Equal(t, []string{"y", "x"}, labels(one(logsJSON(record{body: "y"}, record{body: "x"})).Strict(t)))
	g := one(logsJSON(record{time: 5, body: "y"}, record{body: "z"}, record{time: 1, body: "x"})).Graph(t)
	assert.Equal(t, []string{"x", "y", "z"}, labels(g))
	assert.Contains(t, warnings(g), "has no time")
}

func TestLogsAndSpansOfOneServiceAreOneProcess(t *testing.T) {
	spans := otlpJSON(span{id: 1, service: "a", start: 10, end: 20})
	records := logsJSON(
		record{time: 5, body: "before"}, record{time: 9, span: 1, body: "coarse"}, record{time: 9, body: "next"},
		record{time: 20, span: 1, body: "last", attributes: object{"open": "door"}}, record{time: 25, span: 1, body: "after"})
	want := []string{"before", "start op1", "coarse", "next", "last", "end op1", "after"}

	apart := files{"logs.json": records, "traces.json": spans}
	g := apart.Strict(t)
	assert.Equal(t, want, labels(g))
	assert.True(t, possibly(t, g, `open == 1 && attr.open == "door"`))
	assert.Equal(t, []string{"start op1", "coarse", "last", "end op1", "after"}, labels(apart.With(t, ingest.Options{Trace: "1"})))

	together := one(records + spans)
	assert.Equal(t, want, labels(together.With(t, ingest.Options{Format: "otlp-logs", Strict: true})))
	g = together.Strict(t)
	assert.Equal(t, []string{"start op1", "end op1"}, labels(g))
	assert.Contains(t, notes(g), "skipped 5 log records among the spans; --format otlp-logs")
}

func TestMetricsAreNoLogRecords(t *testing.T) {
	gauge := &metrics.Metric{Name: strings.Repeat("m", 16), Unit: "s", Data: &metrics.Metric_Gauge{Gauge: &metrics.Gauge{}}}
	data := &metrics.MetricsData{ResourceMetrics: []*metrics.ResourceMetrics{{
		ScopeMetrics: []*metrics.ScopeMetrics{{Metrics: []*metrics.Metric{gauge}}},
	}}}
	_, err := one(marshal(data)).Read(t, ingest.Options{})
	assert.Error(t, err)
}
