package spans_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/spans"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/trace"
)

// The printed spans of these tests are all this one, and give those events.
var plain = span{id: 1, service: "a", kind: "internal", start: 1000, end: 2000}

const (
	plainEvents = "a @01 start op1\na @02 end op1"
	summaryLine = "'op' : 000000000000000000000000000000a1 00000000000000b2 SERVER [tracer: shop:] {}\n"
)

func damaged(line int) string {
	return fmt.Sprintf("\nwarning: run.log:%d: this span is cut short, or mixed up with other output, and is left out; "+
		"complete or remove it", line)
}

func skippedLines(count string) string {
	return plainEvents + "\nnote: run.log: skipped " + count + " of other output among the spans"
}

func TestWhatCountsAsPrintedSpans(t *testing.T) {
	inGo, blank := goStdout("", true)(plain), strings.Repeat(" ", 1<<20)+"\n"
	for name, c := range map[string]struct {
		text     string
		isExport bool
		want     spans.Printed
	}{
		"an export among text":        {otlpJSON(plain), false, spans.Spans},
		"an export that names a mark": {otlpJSON(plain) + `"SpanContext"`, true, spans.NoSpans},
		"an SDK's span after one":     {otlpJSON(plain) + inGo, true, spans.Spans},
		"past its first megabyte":     {blank + inGo, true, spans.NoSpans},
		"past that of other output":   {blank + inGo, false, spans.Spans},
		"a summary":                   {summaryLine, false, spans.Summaries},
		"a summary in an export":      {summaryLine, true, spans.NoSpans},
		"only its end":                {"a [tracer: shop:] {}", false, spans.NoSpans},
	} {
		output := spans.Output{Text: []byte(c.text), Container: func(int) string { return "" }}
		assert.Equal(t, c.want, spans.RecogniseConsole(&budget.Poll{Ctx: t.Context()}, output, c.isExport), name)
	}
}

func TestOtherOutputAmongObjects(t *testing.T) {
	line, block := goStdout("", true)(plain), python(plain)
	for name, c := range map[string]struct{ text, want string }{
		"an array's brackets":                  {"[\n" + strings.TrimSpace(block) + ",\n]\n", plainEvents},
		"a blank line inside":                  {strings.Replace(block, ",\n", ",\n\n", 1), plainEvents},
		"text after the closing brace":         {strings.TrimSpace(block) + " done\n", skippedLines("1 line")},
		"another object":                       {"{\n  a: {\n  }\n}\n" + line, skippedLines("4 lines")},
		"one that is never closed":             {"{\n  a: 1,\n" + block, skippedLines("2 lines")},
		"one that another follows on its line": {"{\n  a: 1,\nnext {\n}\n" + line, skippedLines("4 lines")},
		"one at the end":                       {line + "{\n  a: 1,\n", skippedLines("2 lines")},
		"seven braces before a span":           {strings.Repeat("{x} ", 7) + line, plainEvents},
		"eight":                                {line + strings.Repeat("{x} ", 8) + line, plainEvents + damaged(2)},
		"a torn span that opens more": {line + line[:120] + "{\n}\n", plainEvents + damaged(2) +
			"\nnote: run.log: skipped 2 lines of other output among the spans"},
		"a span before an opening one":  {strings.TrimSpace(line) + "{\n}\n", skippedLines("2 lines")},
		"a mark with no span":           {line + `the "SpanContext" is lost`, skippedLines("1 line")},
		"only the start of the heading": {line + "io.opentelemetry.exporter.logging.X\nwe export\n", skippedLines("2 lines")},
		"metrics":                       {line + `{"scopeMetrics":[],"scopeLogs":[]}`, skippedLines("1 line")},
		"two events": {line + "{\"send\":1}\n{\"send\":2}\n",
			"a @01 start op1\na @02 end op1\n" +
				"warning: run.log:2: this line looks like an event, but the file is read for its spans, and its other lines are " +
				"skipped; log events to a file of their own"},
		"two summaries": {line + summaryLine + summaryLine,
			"a @01 start op1\na @02 end op1\n" +
				"warning: run.log:2: left out 2 spans from Java's LoggingSpanExporter, which prints no span's times, parent or " +
				"service, so nothing can order them; export with OTEL_TRACES_EXPORTER=logging-otlp"},
		"no span": {"hello\n",
			"error: run.log: this is no event log: it looks like output with no span that can be read; check that the program's " +
				"spans were sampled, ended and flushed"},
		"a time that is none": {"\n" + strings.Replace(line, "10:00:01Z", "soon", 1),
			`error: run.log:2: "2026-01-05Tsoon" is no time in RFC 3339; correct it`},
	} {
		assert.Equal(t, c.want, reading(t, one(c.text), spans.Console), name)
	}
}

func TestSpansOfSeveralExportersAndPlaces(t *testing.T) {
	other := span{id: 2, service: "a", kind: "internal"}
	g := one(python(plain) + goStdout("", true)(other)).Strict(t)
	assert.Equal(t, []string{"OpenTelemetry's console output (Go, Python)"}, trace.Of(g).Formats)
	assert.Equal(t, "note: a printed spans in several "+
		"places, and each is taken as an instance of its own; if they are one, join the files",
		remarks(files{"x.log": python(plain), "y.log": python(other)}.Strict(t)))

	first := plain
	first.host, other.host = object{"service.instance.id": "i"}, object{"service.instance.id": "i"}
	line := goStdout("", true)
	assert.Equal(t, []string{"a@i/x", "a@i/y"}, one("x | "+line(first)+"y | "+line(other)).Strict(t).Processes())
}

func TestEarlierVersionsOfTheSDKs(t *testing.T) {
	const times = `"StartTime":"2026-01-05T10:00:01Z","EndTime":"2026-01-05T10:00:02Z"`
	const inGo = `{"SpanContext":{"TraceID":"1","SpanID":"2"},"SpanKind":1,` + times
	const inPython = `{"context":{"trace_id":"0x1","span_id":"0x2"},"kind":"SpanKind.INTERNAL",` + times
	for text, want := range map[string]string{
		inGo + `,"StatusCode":"Error"}`: "errors == 1",
		inGo + `,"Attributes":[{"Key":"v","Value":{"Type":"FLOAT64","Value":"1.5"}}]}`: "attr.v * 2 == 3",
		inGo + `,"Attributes":[{"Key":"v","Value":1}]}`:                                "attr.Value == 1",
		inGo + `,"Attributes":[{"Name":"v","Value":{"Type":"x"}}]}`:                    `attr.Name == "v"`,
		inGo + `,"Attributes":[{"Key":"v","Value":{"Type":"x"},"n":1}]}`:               "attr.n == 1",
		inPython + `,"status":{"canonical_code":"UNKNOWN"}}`:                           "errors == 1",
		"{ traceId: '1',\n  id: '2',\n  kind: 0,\n  timestamp: 1,\n  duration: 1 }\n":  "open.unnamed == 1",
	} {
		assert.True(t, possibly(t, one(text).With(t, ingest.Options{Format: spans.Console}), want), text)
	}
}

func TestTheLinesOfASpanFromDotnet(t *testing.T) {
	const (
		ids   = "Activity.TraceId: 1\nActivity.SpanId: 1\nActivity.DisplayName: op1\n"
		start = "Activity.StartTime: 2026-01-05T10:00:01.0000000Z\n"
		head  = ids + start + "Activity.Duration: 00:00:01\n"
		tags  = head + "Activity.Tags:\n"
		named = "Resource associated with Activity:\n    service.name: a\n"
	)
	second := strings.NewReplacer("SpanId: 1", "SpanId: 2", ":01.0", ":02.0").Replace(head)
	for name, c := range map[string]struct{ text, want string }{
		"a tag is four spaces in": {tags + "    a: 1\n     b: 2\nc: 3\nd.e: 4\n    f:\n" + named,
			"a @01 start op1 {attr.a=1 attr.d.e=4 attr.f=\"\"}\na @02 end op1\n" +
				"note: run.log: skipped 2 lines of other output among the spans"},
		"a tag named as the status": {tags + "    StatusCode: 200\n" + named, "a @01 start op1 {attr.StatusCode=200}\na @02 end op1"},
		"a log record's lines":      {tags + "LogRecord.Body: x\n    a: 1\n" + named, skippedLines("2 lines")},
		"an indented line after it": {head + named + "\n    b: 2\n", skippedLines("1 line")},
		"a line among its events":   {head + "Activity.Events:\nhello\n    tick\n" + named, skippedLines("1 line")},
		"a blank line inside":       {head + "\n" + named, plainEvents},
		"a word makes a key's numbers text": {tags + "    a: 1\n" + named + second + "Activity.Tags:\n    a: x\n" + named,
			"a @01 start op1 {attr.a=\"1\"}\na @02 end op1\na @02 start op1 {attr.a=\"x\"}\na @03 end op1"},
		"a prefix on one span only": {"db: " + strings.ReplaceAll(head+named, "\n", "\ndb: ") + "\n" + second + "db: Activity.DisplayName: x\n" +
			named, "a @01 start op1\na @02 end op1\na @02 start op1\na @03 end op1\n" +
			"note: run.log: skipped 1 line of other output among the spans"},
		"a key that is not read":       {head + "Activity.TraceFlags: Recorded\n" + named, plainEvents},
		"such a key outside a span":    {"Activity.Kind: Server\n" + head + named, skippedLines("1 line")},
		"the resource is printed once": {head + named + "\n" + second + "\n", plainEvents + "\na @02 start op1\na @03 end op1"},
		"the second is cut before it":  {head + named + "\n" + strings.Replace(second, "\n", "\n\n", 1), plainEvents + damaged(9)},
		"no span id":                   {head + named + strings.Replace(second, "SpanId", "Other", 1) + named, plainEvents + damaged(8)},
		"no duration":                  {head + named + ids + start + named, plainEvents + damaged(8)},
		"a bad duration": {head + named + ids + start + "Activity.Duration: 1s\n" + named,
			"a @01 start op1\na @02 end op1\n" +
				"warning: run.log:12: “1s” is no time as .NET's console exporter prints one; correct it" + damaged(8)},
		"a start in 2100": {head + named + strings.Replace(second, "2026", "2100", 1) + named,
			"a @01 start op1\na @02 end op1\n" +
				"warning: run.log:11: “2100-01-05T10:00:02.0000000Z” is no time as .NET's console exporter prints one; correct it" + damaged(8)},
	} {
		assert.Equal(t, c.want, reading(t, one(c.text), spans.Console), name)
	}
	assert.True(t, possibly(t, one(tags+"    otel.status_code: ERROR\n"+named).Strict(t), "errors == 1"))
	assert.False(t, possibly(t, one(head+"StatusCode: Ok\n"+named).Strict(t), "errors == 1"))
}
