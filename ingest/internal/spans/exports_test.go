package spans_test

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	common "go.opentelemetry.io/proto/slim/otlp/common/v1"
	otlp "go.opentelemetry.io/proto/slim/otlp/trace/v1"
	"google.golang.org/protobuf/proto"

	"github.com/causal-debug/causal/ingest"
)

// zipkinRecords makes an export of records that are given without their trace id.
func zipkinRecords(records ...string) files {
	for i, record := range records {
		records[i] = `{"traceId":"0000000000000001",` + record + `}`
	}
	return one("[" + strings.Join(records, ",\n") + "]")
}

func in(service string) string { return fmt.Sprintf(`"localEndpoint":{"serviceName":%q}`, service) }

func during(start, end int) string {
	return fmt.Sprintf(`"timestamp":%d,"duration":%d`, at(start).UnixMicro(), 1000*(end-start))
}

func TestRecordsOfOneSpanAreJoined(t *testing.T) {
	whole := `"id":"1","kind":"SERVER",` + in("a") + "," + during(0, 10)
	for name, c := range map[string]struct {
		part     string
		isJoined bool
	}{
		"sent twice":         {whole, true},
		"late tags":          {`"id":"1",` + in("a"), true},
		"tags of no service": {`"id":"1"`, true},
		"another time":       {`"id":"1","kind":"SERVER",` + in("a") + "," + during(2, 10), false},
		"another kind":       {`"id":"1","kind":"CONSUMER",` + in("a") + "," + during(0, 10), false},
		"another service":    {`"id":"1","kind":"SERVER",` + in("b") + "," + during(0, 10), false},
	} {
		g := zipkinRecords(c.part+`,"name":"get","tags":{"error":"boom"}`, whole).Graph(t)
		assert.Equal(t, c.isJoined, strings.Contains(notes(g), "1 record only repeated a span"), name)
		if c.isJoined {
			assert.Equal(t, []string{"start get", "end get"}, labels(g), name)
			assert.True(t, possibly(t, g, `a.errors == 1 && a.attr.error == "boom"`), name)
		}
	}
}

func TestWhichOfSeveralSpansAnIDMeans(t *testing.T) {
	client := `"id":"1","kind":"CLIENT",` + in("a") + "," + during(0, 90)
	server := `"id":"1","kind":"SERVER","shared":true,` + in("b") + "," + during(10, 80)
	child := func(service string) string {
		return `"id":"2","parentId":"1","kind":"SERVER",` + in(service) + "," + during(20, 30)
	}
	g := zipkinRecords(client, server, child("c")).Strict(t)
	assert.Equal(t, "before", order(t, g, "a:1", "c:1"), "the client's half is safe")
	assert.Equal(t, "concurrent", order(t, g, "b:1", "c:1"))
	assert.Equal(t, "concurrent", order(t, g, "c:2", "a:2"), "but it gives no reply")
	assert.Len(t, messages(zipkinRecords(client, server, child("b")).Strict(t)), 2, "the half in its own process gives no message")

	other := `"id":"1","kind":"SERVER",` + in("a") + "," + during(0, 90)
	g = zipkinRecords(other, server, child("c")).Graph(t)
	assert.Empty(t, messages(g))
	assert.Contains(t, warnings(g), "several spans have the id")
}

func TestSpansWithNoStartThatAreEachOthersParents(t *testing.T) {
	g := zipkinRecords(`"id":"1","parentId":"2",`+in("a"), `"id":"2","parentId":"1",`+in("a"),
		`"id":"3","parentId":"1",`+in("b")+","+during(0, 1)).Graph(t)
	assert.Equal(t, []string{"b"}, g.Processes())
	assert.Contains(t, warnings(g), "has no start time")
}

func TestWhatTellsZipkinsInstancesApart(t *testing.T) {
	for _, c := range []struct {
		format    string
		processes int
	}{
		{`"kind":"SERVER","localEndpoint":{"serviceName":"a","ipv4":"10.0.0.1","port":800%d}`, 2},
		{`"kind":"CLIENT","parentId":"9","localEndpoint":{"serviceName":"a","ipv4":"10.0.0.1","port":800%d}`, 1},
		{in("a") + `,"tags":{"host.name":"h%d"}`, 2},
		{in("a") + `,"tags":{"hostname":"h%d"}`, 1},
	} {
		record := func(n int) string { return fmt.Sprintf(`"id":"%d",%s,`, n, during(0, 1)) + fmt.Sprintf(c.format, n) }
		assert.Len(t, zipkinRecords(record(1), record(2)).Graph(t).Processes(), c.processes, c.format)
	}
}

func TestJaegersOtherShapes(t *testing.T) {
	const bare = `{"traceID":"1","spanID":"%d","operationName":"op","startTime":1767607200000000,"duration":%d,%s}` + "\n"
	parent := fmt.Sprintf(bare, 1, 90, `"process":{"serviceName":"a"}`)
	child := func(reference string) string {
		return fmt.Sprintf(bare, 2, 10,
			`"process":{"serviceName":"b"},"parentSpanID":"1","references":[{"refType":"`+reference+`","spanID":"1"}]`)
	}
	assert.Equal(t, callMessages(true), messages(one(parent+child("CHILD_OF")).Strict(t)))
	assert.Equal(t, callMessages(false), messages(one(parent+child("FOLLOWS_FROM")).Strict(t)))

	_, err := one(`{"data":[{"processes":{},"spans":[`+fmt.Sprintf(bare, 1, 1, `"processID":"p9"`)+`]}]}`).Read(t, ingest.Options{})
	assert.ErrorContains(t, err, `the span's process "p9" is not under "processes"`)
}

func TestZipkinsFirstVersionIsRefused(t *testing.T) {
	_, err := zipkinRecords(`"id":"1","name":"a","binaryAnnotations":[],`+during(0, 1)).Read(t, ingest.Options{Format: "zipkin"})
	assert.ErrorContains(t, err, "version 1")
}

const oneResource = `{"scopeSpans":[{"spans":[{"traceId":"01","spanId":"01","name":"op","startTimeUnixNano":"1767607200000000000",` +
	`"endTimeUnixNano":"1767607201000000000","attributes":[{"key":"v","value":{"arrayValue":{"values":[{"doubleValue":0.5}]}}}]}]}]}`

func TestOTLPInEachEnvelope(t *testing.T) {
	for _, text := range []string{`{"resourceSpans":[` + oneResource + `]}`, `{"batches":[` + oneResource + `]}`, oneResource} {
		assert.True(t, possibly(t, one(text).Graph(t), "any(p: p.attr.v == [0.5])"), text)
	}
	g := one(`{"resourceSpans":[` + oneResource + "]}\n" + `{"resourceMetrics":[]}`).Graph(t)
	assert.Contains(t, notes(g), "skipped 1 record with no span")
}

func TestProtobufAsTheCollectorFramesIt(t *testing.T) {
	half := &common.AnyValue{Value: &common.AnyValue_DoubleValue{DoubleValue: 0.5}}
	halves := &common.AnyValue{Value: &common.AnyValue_ArrayValue{ArrayValue: &common.ArrayValue{Values: []*common.AnyValue{half}}}}
	frame := func(id byte) []byte {
		s := &otlp.Span{
			TraceId: append(make([]byte, 15), 1), SpanId: append(make([]byte, 7), id), Name: "op",
			StartTimeUnixNano: uint64(at(0).UnixNano()), EndTimeUnixNano: uint64(at(5).UnixNano()),
			Attributes: []*common.KeyValue{{Key: "v", Value: halves}},
		}
		scopes := []*otlp.ScopeSpans{{Spans: []*otlp.Span{s}}}
		data, err := proto.Marshal(&otlp.TracesData{ResourceSpans: []*otlp.ResourceSpans{{ScopeSpans: scopes}}})
		require.NoError(t, err)
		return append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), data...)
	}
	both := slices.Concat(frame(1), frame(2))
	assert.True(t, possibly(t, one(string(both)).Graph(t), "any(p: p.open == 2 && p.attr.v == [0.5])"))

	_, err := one(string(both[:len(both)-1])).Read(t, ingest.Options{})
	assert.ErrorContains(t, err, fmt.Sprint("damaged or cut short at byte ", len(both)/2))
}

func TestPickingATraceByTheStartOfItsID(t *testing.T) {
	record := func(trace string, id int) string {
		return fmt.Sprintf(`{"traceId":%q,"id":"%d",%s,%s}`, trace, id, in("a"), during(0, 1))
	}
	export := one("[" + record("ab10000000000000", 1) + "," + record("ab20000000000000", 2) + "]")
	assert.Equal(t, []int{2}, []int(export.With(t, ingest.Options{Trace: "0xAB2"}).Final()))
	_, err := export.Read(t, ingest.Options{Trace: "ab"})
	assert.ErrorContains(t, err, "2 traces start so")
	_, err = export.Read(t, ingest.Options{Trace: "c"})
	assert.ErrorContains(t, err, "no span has that trace id; the first is ab10000000000000")
}

func TestOneLogRecordAmongSpansIsNoted(t *testing.T) {
	const logs = `{"resourceLogs":[{"scopeLogs":[{"logRecords":[{"timeUnixNano":"1767607200500000000","eventName":"tick"}]}]}]}`
	export := one(`{"resourceSpans":[` + oneResource + "]}\n" + logs)
	assert.Contains(t, notes(export.Graph(t)), "skipped 1 log record among the spans")
	assert.True(t, possibly(t, export.With(t, ingest.Options{Format: "otlp-logs"}), `any(p: p.event.name == "tick" && p.open == 1)`))
}
