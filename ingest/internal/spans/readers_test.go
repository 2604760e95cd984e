package spans_test

import (
	"encoding/binary"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	logs "go.opentelemetry.io/proto/slim/otlp/logs/v1"
	otlp "go.opentelemetry.io/proto/slim/otlp/trace/v1"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/ingest/internal/spans"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
)

// counters are the variables that every process of spans has. Most tests leave them out.
var counters = regexp.MustCompile(`(errors|open[^= ]*)=\d+ ?`)

// reading is what some files give: the error, or else their events with any remarks below.
func reading(t *testing.T, f files, format string) string {
	g, err := f.Read(t, ingest.Options{Format: format})
	if err != nil {
		return "error: " + err.Error()
	}
	text := counters.ReplaceAllString(loadtest.Transcript(trace.Of(g)), "")
	text = strings.NewReplacer(" {}", "", " }", "}").Replace(text)
	return strings.TrimSuffix(text+"\n"+remarks(g), "\n"+none)
}

func TestEachFormatReadsEveryPartOfASpan(t *testing.T) {
	all := []span{
		{id: 1, service: "a", kind: "client", end: 9, failed: true, attributes: object{"http.status_code": 500, "is.ok": true}},
		{id: 2, parent: 1, service: "b", kind: "server", start: 1, end: 2},
		{id: 3, service: "a", kind: "client", start: 10, end: 19, threw: true},
		{id: 4, parent: 3, service: "b", kind: "server", start: 11, end: 12, links: []int{1}},
	}
	want := meaning(one(otlpJSON(all...)).Strict(t))
	const console = "OpenTelemetry's console output "
	for _, c := range []struct {
		render renderer
		format string
	}{
		{otlpJSON, "OTLP JSON"}, {otlpProtobuf, "OTLP protobuf"}, {jaegerFromOTel, "Jaeger JSON"}, {zipkin, "Zipkin JSON"},
		{goStdout("", true), console + "(Go)"}, {goStdout(" ", false), console + "(Go)"}, {python, console + "(Python)"},
		{javaLogging, console + "(Java)"}, {javaJSONLogger, console + "(Java)"}, {javaScript(2), console + "(JavaScript)"},
		{dotnet(false), console + "(.NET)"}, {dotnet(true), console + "(.NET)"},
	} {
		g := one(c.render(all...)).Strict(t)
		wantMessages := []string{request, "1.start>4.start", "3.start>4.start", answer}
		if c.format == "Zipkin JSON" { // which has no links
			wantMessages = slices.Delete(wantMessages, 1, 2)
		}
		assert.Equal(t, want, meaning(g), c.format)
		assert.Equal(t, wantMessages, messages(g), c.format)
		assert.Equal(t, []string{c.format}, trace.Of(g).Formats)
		assert.Equal(t, none, remarks(g), c.format)
		assert.Equal(t, strings.Contains(c.format, "Script"), strings.Contains(fmt.Sprint(trace.Of(g).Assumptions), "whole milliseconds"))
	}
}

func TestWhichKeysShowAFormat(t *testing.T) {
	const zipkinSpan = `{"traceId":1,"id":1,"name":1}`
	for want, texts := range map[string][]string{
		spans.OTLP: {
			`{"resource_spans":1}`, `{"batches":[{"scopeSpans":1}]}`, `{"trace":{"resourceSpans":1}}`, `{"traces":[],"metrics":1}`,
			`{"traces":[{"rootTraceName":1}],"metrics":1}`,
		},
		spans.Jaeger: {
			`{"spans":[],"traceID":1}`, `{"operationName":1,"spanID":1,"traceID":1}`, `{"data":1,"total":1,"errors":1,"x":1}`,
			`{"result":[{"spans":[],"processes":1}]}`,
		},
		spans.Zipkin:  {zipkinSpan, `{"traceId":1,"id":1,"kind":1,"duration":1}`, strings.Repeat("{}\n", 9) + zipkinSpan},
		spans.Console: {`{"resource":1,"scopeLogs":1}`, `{"traceId":1,"id":1,"kind":1,"timestamp":1,"duration":1}`},
		spans.Native:  {`{"send":1}` + zipkinSpan},
		"": {
			`{"resource":1}`, `{"scopeSpans":1}`, `{"resourceSpan":1}`, `{"resourceSpansX":1}`, `{"batches":[],"x":1}`, `{"batches":[{}]}`,
			`{"spans":1,"traceID":1}`, `{"spans":[]}`, `{"operationName":1,"spanID":1}`, `{"operationName":1,"traceID":1}`,
			`{"spanID":1,"traceID":1}`, `{"traceId":1,"id":1}`, `{"traceId":1,"name":1}`, `{"id":1,"name":1}`,
			`{"traceId":1,"id":1,"name":1,"msg":1}`, `{"data":1,"total":1}`, `{"data":1,"errors":1}`, `{"total":1,"errors":1}`,
			`{"data":[1]}`, `{"data":[],"x":1}`, `{"errors":[{"text":1}]}`, `{"error":{"httpCode":1},"x":1}`, `{"traces":[]}`,
			`{"traces":[{}]}`, `{"traces":[],"metrics":1,"x":1}`, `{"metrics":1}`, `{"data":` + zipkinSpan + `}`,
			`{"data":{"data":{"resourceSpans":1}}}`, strings.Repeat("{}\n", 10) + zipkinSpan,
		},
	} {
		for _, text := range texts {
			assert.Equal(t, want, spans.Recognise(&budget.Poll{Ctx: t.Context()}, []byte(text)), text)
		}
	}
}

// inOTLP is an export of one span of service a, which has these members.
func inOTLP(members string) files {
	return one(`{"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"a"}},` +
		`{"key":"service.name","value":{"stringValue":"later"}}]},"scopeSpans":[{"spans":[` + members + `]}]}]}`)
}

const timed = `"startTimeUnixNano":"1767607201000000000","endTimeUnixNano":1767607202000000000`

func TestTheSpellingsOfAnID(t *testing.T) {
	for id, want := range map[string]string{"AB": "ab", "0xAB": "ab", "-_8=": "fbff", "?=": "?=", "": "span"} {
		g := inOTLP(fmt.Sprintf(`{"spanId":%q,%s}`, id, timed)).Strict(t)
		assert.Equal(t, want+".start", trace.Of(g).ID(trace.At(0, 1)))
	}
	assert.Len(t, labels(inOTLP("{"+timed+"},{"+timed+"}").Strict(t)), 4, "spans with no id are not each other's repeats")
}

func TestTheSpellingsOfAKindAndAStatus(t *testing.T) {
	for kind, hasReply := range map[string]bool{`2`: true, `"SPAN_KIND_SERVER"`: true, `"x"`: false, `-1`: false, `6`: false} {
		text := strings.Replace(otlpJSON(call()...), `"kind":2`, `"kind":`+kind, 1)
		assert.Equal(t, callMessages(hasReply), messages(one(text).Strict(t)), kind)
	}
	for code, fails := range map[string]bool{`2`: true, `"STATUS_CODE_ERROR"`: true, `1`: false} {
		assert.Equal(t, fails, possibly(t, inOTLP(`{"status":{"code":`+code+`},`+timed+`}`).Strict(t), "errors == 1"), code)
	}
}

func TestTimesInOTLP(t *testing.T) {
	for _, c := range []struct{ start, end, want string }{
		{`0`, `1`, "a @1970-01-01T00:00:00 start\na @1970-01-01T00:00:00.000000001 end"},
		{`1`, `null`, "a @1970-01-01T00:00:00.000000001 start\n" +
			"warning: run.log:1: span 1 has no end, so it stays open; export it when it has finished"},
		{`""`, `99999999999999999`, "a @1970-01-01T00:00:00 start\na @1973-03-03T09:46:39.999999999 end"},
		{`0`, `100000000000000000`, "error: run.log:1: no span has a start time, so there are no events; export finished spans, with " +
			"their timestamps (in Go, without WithoutTimestamps)"},
		{`0`, `0`, "error: run.log:1: no span has a start time, so there are no events; export finished spans, with their timestamps " +
			"(in Go, without WithoutTimestamps)"},
		{`1.5e3`, `4611686018427387902`, "a @1970-01-01T00:00:00.0000015 start\na @2116-02-20T23:53:38.427387902 end\n" +
			"warning: run.log:1: the times span 146 years, from 1970-01-01 here to 2116-02-20 at run.log:1; check the first and " +
			"the last, or give their layout in a time rule"},
		{`1`, `4611686018427387903`, "error: run.log:1: 4611686018427387903 is no count of nanoseconds; correct it"},
		{`-4611686018427387903`, `"soon"`, "error: run.log:1: -4611686018427387903 is no count of nanoseconds; correct it"},
	} {
		export := inOTLP(`{"spanId":"1","startTimeUnixNano":` + c.start + `,"endTimeUnixNano":` + c.end + "}")
		assert.Equal(t, c.want, reading(t, export, ""))
	}
}

func TestAttributesInEitherEncodingOfOTLP(t *testing.T) {
	nested := func(depth int, opener, closer string) string {
		return strings.Repeat(opener, depth) + `{"intValue":1}` + strings.Repeat(closer, depth)
	}
	const list, inList, kvlist, inKVList = `{"arrayValue":{"values":[`, `]}}`, `{"kvlistValue":{"values":[{"key":"k","value":`, `}]}}`
	for value, want := range map[string]string{
		`{"doubleValue":0.1234567891}`: " {attr.v=0.1234567891}",
		`{"doubleValue":"NaN"}`:        "",
		`{"bytesValue":"AQ=="}`:        "",
		nested(16, list, inList):       " {attr.v=" + strings.Repeat("[", 16) + "1" + strings.Repeat("]", 16) + "}",
		nested(17, list, inList):       " {attr.v=" + strings.Repeat("[", 16) + "null" + strings.Repeat("]", 16) + "}",
		nested(16, kvlist, inKVList):   " {attr.v" + strings.Repeat(".k", 16) + "=1}",
		nested(17, kvlist, inKVList):   "",
	} {
		export := inOTLP(`{"traceId":"AAAAAAAAAAAAAAAAAAAAAQ==","spanId":"AAAAAAAAAAE=","attributes":[{"key":"v","value":` + value + "}]," +
			timed + "}")
		var data otlp.TracesData
		require.NoError(t, protojson.Unmarshal([]byte(export["run.log"]), &data))
		want = "a @01 start" + want + "\na @02 end"
		assert.Equal(t, want, reading(t, export, ""))
		assert.Equal(t, want, reading(t, one(marshal(&data)), ""))
	}
}

func TestFaultsInAnExport(t *testing.T) {
	whole := otlpJSON(span{id: 1, service: "a"})
	for _, c := range []struct{ text, format, want string }{
		{inOTLP("7")["run.log"], "", "error: run.log:1: this span is not an object; repair or remove it"},
		{whole + `{"resourceSpans":[}` + "\n" + whole, "",
			"error: run.log:2: broken JSON: invalid character '}' looking for beginning of value; the line may be an event, so " +
				"repair or remove it"},
		{whole + `{"x":1}{"x":2}`, "", "a @00 start op1\na @00 end op1\n" +
			"note: run.log: skipped 2 records with no span or log record, such as metrics"},
		{`{"resourceMetrics":[]}{"resourceLogs":[]}`, "",
			"error: run.log: this is no event log: it looks like an export of OTLP metrics, which are no events; export traces " +
				"or logs"},
		{`{"x":1}`, "zipkin", "error: run.log: the file holds no events that --format zipkin can read; leave that flag out, or check " +
			"the file"},
		{`{"error":{"httpCode":404}}`, "", "error: run.log:1: this is no trace, but an error reply from Jaeger: “an error”; check " +
			"the trace id, and fetch it again"},
		{`{"error":{"httpCode":404,"message":"` + strings.Repeat("x", 101) + `"}}`, "",
			"error: run.log:1: this is no trace, but an error reply from Jaeger: " +
				"“xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx…”; check the " +
				"trace id, and fetch it again"},
		{`{"traceId":"1","id":"1","name":"a","tags":{"v":1e999999}}`, "",
			"error: run.log:1: the exponent of 1e999999 takes it past the limit of 2000 digits; shorten it"},
	} {
		assert.Equal(t, c.want, reading(t, one(c.text), c.format))
	}
}

func TestFrames(t *testing.T) {
	frame := func(text string) string { return string(binary.BigEndian.AppendUint32(nil, uint32(len(text)))) + text }
	for data, want := range map[string][]string{
		frame("{") + frame("x"): {"{", "x"},
		frame("\n"):             {"\n"},
		frame("("):              {"("},
		frame("x"):              {frame("x")},
		frame("{}")[:5]:         {frame("{}")[:5]},
		frame(""):               {frame("")},
	} {
		frames, err := spans.Unframe([]byte(data), "a.pb")
		require.NoError(t, err)
		assert.Equal(t, want, each(frames, func(frame []byte) string { return string(frame) }))
	}
	export := frame(otlpProtobuf(span{id: 1, service: "a"}))
	assert.Equal(t, "a @00 start op1\na @00 end op1\n"+
		"warning: run.log: skipped 1 record with no span or log record that can be read; they are metrics, or damaged",
		reading(t, one(export+frame("x")), ""))
	assert.Equal(t, "error: run.log: the data is damaged or cut short at byte 86; export it "+
		"again, or cut it off there", reading(t, one(export+"x"), ""))
}

func TestProtobufThatOnlyDecodesAsSpans(t *testing.T) {
	for _, s := range []*otlp.Span{{TraceId: make([]byte, 16), SpanId: []byte("a")}, {TraceId: []byte("a"), SpanId: make([]byte, 8)}} {
		data := &otlp.TracesData{ResourceSpans: []*otlp.ResourceSpans{{ScopeSpans: []*otlp.ScopeSpans{{Spans: []*otlp.Span{s}}}}}}
		read, err := spans.ReadProtobuf(&budget.Poll{Ctx: t.Context()}, "", [][]byte{[]byte(marshal(data)), {}}, assemble.NewSource(""))
		require.NoError(t, err)
		assert.Empty(t, read)
	}
}

func TestJaegersReferencesTagsAndLogs(t *testing.T) {
	const bare = `{"traceID":"1","spanID":"%d","operationName":"op","startTime":1,"duration":1,"process":{"serviceName":"%s"}%s}` + "\n"
	tag := func(key, value string) string { return fmt.Sprintf(`[{"key":%q,"value":%q}]`, key, value) }
	logged := func(key, value string) string { return `,"logs":[{"fields":` + tag(key, value) + "}]" }
	const childOf = `,"references":[{"spanID":"1"}]`
	for _, c := range []struct{ parent, child, want string }{
		{"", `,"parentSpanID":"1"`, request},
		{"", `,"parentSpanID":"1","references":[{"refType":"FOLLOWS_FROM","traceID":"2","spanID":"1"}]`, ""},
		{"", `,"references":[{"traceID":"01","spanID":"01"}]`, both},
		{"", `,"references":[{"traceID":"2","spanID":"1"}]`, ""},
		{"", `,"references":[{"spanID":"1"},{"spanID":"3"}]`, both + " 3.start>2.start"},
		{"", `,"parentSpanID":"1","references":[{"spanID":"3"}]`, request + " 3.start>2.start"},
		{`,"tags":` + tag("internal.span.format", "otlp"), childOf, request},
		{`,"tags":` + tag("internal.span.format", "proto"), childOf, both},
		{`,"tags":` + tag("other", "otlp"), childOf, both},
		{"", childOf + `,"tags":` + tag("service.instance.id", "i"), request},
		{logged("event", "error"), childOf, request},
		{logged("event", "retry"), childOf, both},
		{logged("message", "error"), childOf, both},
		{logged("error.object", "x"), childOf, request},
		{logged("error.kind", "x"), childOf, request},
		{logged("exception.type", "x"), childOf, request},
	} {
		g := one(fmt.Sprintf(bare+bare+bare, 1, "a", c.parent, 2, "b", c.child, 3, "c", "")).Strict(t)
		assert.Equal(t, c.want, strings.Join(messages(g), " "), "%+v", c)
	}
}

func TestWhichOfZipkinsRecordsAreOneSpan(t *testing.T) {
	record := func(kind, service string, start, duration int) string {
		text := fmt.Sprintf(`"id":"1","kind":%q,%s`, kind, in(service))
		return text + when(start > 0, fmt.Sprint(`,"timestamp":`, start)) + when(duration > 0, fmt.Sprint(`,"duration":`, duration))
	}
	for part, isJoined := range map[string]bool{
		record("SERVER", "a", 11, 10): true,
		record("SERVER", "a", 9, 10):  true,
		record("SERVER", "a", 12, 8):  false,
		record("SERVER", "a", 8, 12):  false,
		record("SERVER", "a", 10, 12): false,
		record("SERVER", "a", 10, 0):  true,
		record("", "a", 10, 10):       true,
		record("", "a", 50, 10):       false,
		record("", "a", 50, 0):        true,
		record("", "", 50, 0):         true,
		record("", "b", 50, 0):        false,
		record("", "b", 0, 0):         false,
	} {
		g := zipkinRecords(part, record("SERVER", "a", 10, 10)).Graph(t)
		assert.Equal(t, isJoined, strings.Contains(notes(g), "1 record only repeated a span or added to it, and made no events"), part)
	}
}

func TestALaterRecordAddsToItsSpan(t *testing.T) {
	client := `"id":"1","kind":"CLIENT",` + in("a") + "," + during(0, 9)
	server := `"id":"2","kind":"SERVER",` + in("b") + "," + during(1, 2)
	const parent, threw = `"id":"2","parentId":"1"`, `"id":"1","annotations":[{"value":"error"}]`
	assert.Equal(t, callMessages(true), messages(zipkinRecords(client, server, parent).Strict(t)))
	assert.Equal(t, callMessages(false), messages(zipkinRecords(client, server, parent, threw).Strict(t)))
}

func TestZipkinsEndpoints(t *testing.T) {
	for endpoints, want := range map[string]string{
		`"ipv4":"1"; "ipv4":"2"`:                                        "a@1 a@2",
		`"ipv6":"::1"; "ipv6":"::2"`:                                    "a@::1 a@::2",
		`"port":1; "port":1`:                                            "a",
		`"ipv4":"h","port":1; "ipv4":"h"`:                               "a",
		`"ipv4":"h","port":1; "ipv4":"h","port":2; "ipv4":"i","port":1`: "a@h/1 a@h/2 a@i",
	} {
		var records []string
		for i, endpoint := range strings.Split(endpoints, "; ") {
			records = append(records, fmt.Sprintf(`"id":"%d",%s,"localEndpoint":{"serviceName":"a",%s}`, i+1, during(0, 1), endpoint))
		}
		assert.Equal(t, want, strings.Join(zipkinRecords(records...).Strict(t).Processes(), " "), endpoints)
	}
}

func TestTheFieldsOfALogRecord(t *testing.T) {
	for members, want := range map[string]string{
		`"severityNumber":1`:                                       `{severity="TRACE" severity_number=1}`,
		`"severityNumber":4`:                                       `{severity="TRACE" severity_number=4}`,
		`"severityNumber":5`:                                       `{severity="DEBUG" severity_number=5}`,
		`"severityNumber":24,"severityText":"boom"`:                `{severity="boom" severity_number=24}`,
		`"severityNumber":25,"severityText":"boom"`:                `{severity="boom"}`,
		`"severityNumber":"SEVERITY_NUMBER_INFO"`:                  `{severity="INFO" severity_number=9}`,
		`"eventName":"tick"`:                                       `tick {event.name="tick"}`,
		`"eventName":"tick","body":{"intValue":7}`:                 `7 {event.name="tick"}`,
		`"attributes":[{"key":"open","value":{"boolValue":true}}]`: `{open=true}`,
	} {
		export := one(`{"resourceLogs":[{"scopeLogs":[{"logRecords":[{` + members + `}]}]}]}`)
		assert.Equal(t, "unknown "+want, reading(t, export, ""))
	}
}

func TestWhereALogRecordStandsAmongSpans(t *testing.T) {
	const whole = "1 a - 10-20"
	for _, c := range []struct {
		spans   string
		records []record
		want    string
	}{
		{whole, []record{{time: 10, body: "x"}, {time: 20, body: "y", attributes: object{"errors.n": 1, "n": 2}}},
			"a @00.01 start op1\na @00.01 x\na @00.02 end op1\na @00.02 y {attr.errors.n=1 n=2}"},
		{"1 b - 10-20; 2 a - 10-20", []record{{time: 9, span: 1, body: "x"}},
			"a @00.009 x\na @00.01 start op2\na @00.02 end op2\nb @00.01 start op1\nb @00.02 end op1"},
		{whole, []record{{time: 20, span: 1, body: "x"}}, "a @00.01 start op1\na @00.02 x\na @00.02 end op1"},
		{"1 a - 10-20; 2<1 a - 11-12", []record{{time: 20, span: 1, body: "x"}},
			"a @00.01 start op1\na @00.011 start op2\na @00.012 end op2\na @00.02 x\na @00.02 end op1"},
		{"1 a - 10-", []record{{time: 9, span: 1, body: "x"}},
			"a @00.01 start op1\na @00.009 x\n" +
				"warning: run.log:1: span 0000000000000001 has no end, so it stays open; export it when it has finished"},
		{whole, []record{{body: "x"}}, "a x\na @00.01 start op1\na @00.02 end op1\n" +
			"warning: logs.json:1: this log record of a has no time, so it is only taken to follow the one before it; export it " +
			"with a timestamp"},
		{"1 b - 10-20", []record{{body: "x"}, {time: 5, body: "y"}, {time: 1, body: "z"}},
			"a @00.001 z\na x\na @00.005 y\nb @00.01 start op1\nb @00.02 end op1\n" +
				"warning: logs.json:1: this log record of a has no time, so it is only taken to follow the one before it; export it " +
				"with a timestamp"},
	} {
		f := sketch(c.spans)
		f["logs.json"] = logsJSON(c.records...)
		assert.Equal(t, c.want, reading(t, f, ""))
	}
}

func TestALogRecordKnowsItsSpan(t *testing.T) {
	x := trace.Of(one(logsJSON(record{time: 1, span: 2}, record{time: 2})).Strict(t))
	assert.Equal(t, &trace.SpanRef{Trace: span{}.traceID(), ID: spanID(2), Logged: true}, x.SpanOf(trace.At(0, 1)))
	assert.Nil(t, x.SpanOf(trace.At(0, 2)))
}

func TestEachEnvelopeHoldsTheSameSpans(t *testing.T) {
	export := strings.TrimSpace(otlpJSON(plain))
	oneTrace := strings.TrimSuffix(strings.TrimPrefix(strings.Join(strings.Fields(openTracing(plain)), ""), `{"data":[`), "]}")
	for _, c := range []struct{ text, format string }{
		{`{"result":` + export + "}", ""},
		{`{"trace":` + export + "}", ""},
		{`{"batches":[]}` + spell(resourceSpans(plain), ""), spans.OTLP},
		{oneTrace, ""},
	} {
		got, _, _ := strings.Cut(reading(t, one(c.text), c.format), "\nnote: ")
		assert.Equal(t, plainEvents, got, c.text)
	}
}

func TestAnEmptyValueInAResourceSaysNothing(t *testing.T) {
	export := inOTLP("{" + timed + "}")["run.log"]
	assert.Equal(t, []string{"later"}, one(strings.Replace(export, `"a"`, `""`, 1)).Strict(t).Processes())
	assert.Equal(t, []string{"later"}, one(strings.Replace(export, `"stringValue":"a"`, "", 1)).Strict(t).Processes())
}

func TestAStatusWithNoValueSaysNothing(t *testing.T) {
	spans := call()
	spans[0].attributes = object{"http.status_code": nil}
	assert.Equal(t, callMessages(true), messages(one(otlpJSON(spans...)).Strict(t)))
}

func TestOneRecordThatShowsOpenTelemetrySpeaksForItsInstance(t *testing.T) {
	spans := call()
	spans[0].kind, spans[0].host = "", object{"hostname": "h"}
	for _, host := range []object{{"hostname": "h"}, {"hostname": "h", "ip": "1"}} {
		f := files{"1.json": openTracing(spans...), "2.json": jaegerFromOTel(span{id: 3, service: "a", host: host})}
		assert.Equal(t, callMessages(false), messages(f.Strict(t)), host)
	}
}

func TestALogRecordInProtobufNeedsATimeOrABody(t *testing.T) {
	for want, records := range [][]*logs.LogRecord{
		{{SeverityText: "INFO"}},
		{{TimeUnixNano: 1}},
		{{ObservedTimeUnixNano: 1}, {Body: protoValue("x")}},
	} {
		data := &logs.LogsData{ResourceLogs: []*logs.ResourceLogs{{ScopeLogs: []*logs.ScopeLogs{{LogRecords: records}}}}}
		read, err := spans.ReadProtobuf(&budget.Poll{Ctx: t.Context()}, "", [][]byte{[]byte(marshal(data))}, assemble.NewSource(""))
		require.NoError(t, err)
		assert.Len(t, read, want)
	}
}
