package ingest_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/model/trace"
)

func TestWhichOfTwoFormatsReadsAFile(t *testing.T) {
	const (
		console = "OpenTelemetry's console output "
		printed = `{"SpanContext":{"TraceID":"1","SpanID":"2"},"SpanKind":1,"StartTime":"2026-01-05T10:00:01Z",` +
			`"EndTime":"2026-01-05T10:00:02Z"}` + "\n"
		resource = `{"resource":{},"scopeSpans":[{"spans":[{"spanId":"1","startTimeUnixNano":1,"endTimeUnixNano":2}]}]}`
		export   = `{"resourceSpans":[` + resource + "]}"
		summary  = "2026-01-05T10:00:01Z 'op' : 000000000000000000000000000000a1 00000000000000b2 SERVER [tracer: shop:] {}\n"
		inCRI    = "2026-01-05T10:00:01Z stdout F "
		akka     = `[INFO] [10:00] [x] [akka://s/user/a] {"a":1} won` + "\n"
	)
	ruled := func(text string) files { return files{"run.log": text, "rules.txt": "line /^> (?<label>.*)/"} }
	framed := func(text string) string { return "\x00\x00\x00" + string([]byte{byte(len(text))}) + text }
	for name, c := range map[string]struct {
		files
		format, want string
	}{
		"printed spans among records":   {one(logged(1) + printed), "", console + "(Go)"},
		"where OTLP is asked for":       {one(logged(1) + printed), "otlp", console + "(Go)"},
		"or its logs":                   {one(logged(1) + printed), "otlp-logs", console + "(Go)"},
		"an export, as its logs":        {one(export), "otlp-logs", "OTLP JSON"},
		"an export after a record":      {one(logged(1) + export), "", "OTLP JSON"},
		"an export before printed ones": {one(export + "\n" + printed), "", console + "(Go, OTLP)"},
		"one resource":                  {one(resource), "", console + "(Java)"},
		"summaries, with rules":         {files{"run.log": summary + summary, "rules.txt": "set /op/ x=1"}, "", "text"},
		"a line rule and spans":         {ruled("> a\n> b\nhello " + printed), "", "text"},
		"a line rule and a table":       {ruled("process,x\n> a,1\n"), "", "text"},
		"a line rule and a document":    {files{"run.log": `{"traceEvents":[]}` + "\n> won\n", "rules.txt": "line /^> /"}, "", "text"},
		"a line rule and a clock":       {ruled("a {\"a\":1}\n> won\n"), "", "text"},
		"a line rule and Maelstrom":     {ruled("> Sent {n0 n1 {}}\n"), "", "text"},
		"wrapped clocks":                {one(inCRI + "a {\"a\":1}\n" + inCRI + "won\n"), "", "ShiViz (clock line first)"},
		"wrapped lines of Akka":         {one(inCRI + akka + inCRI + strings.Replace(akka, "1}", "2}", 1)), "", "ShiViz"},
		"JSON in frames":                {one(framed(`{"x":1}`) + framed(`{"x":2}`)), "", "JSON"},
	} {
		g, err := c.Read(t, ingest.Options{Format: c.format})
		require.NoError(t, err, name)
		assert.Equal(t, []string{c.want}, trace.Of(g).Formats, name)
		assert.NotContains(t, warnings(g), "--format", name)
	}
	_, err := one(summary).Read(t, ingest.Options{})
	assert.ErrorContains(t, err, "these spans are from Java's LoggingSpanExporter")
	assert.Equal(t, "JSON: p=2", outcome(t, one(framed(authored[:31])+framed(authored[32:])), ingest.Options{}))
}

func TestAChosenFormatSeesInsideAWrapper(t *testing.T) {
	const line = "2026-01-05T10:00:01Z stdout F Sent {n0 n1 {}}\n"
	assert.Equal(t, "Sent {n0 n1 {}}", trace.Of(one(line+line).With(t, ingest.Options{Format: "text"})).Processes[0].Label(1))
}

func TestProgramsOfOneHostAreNamedWithTheirFileBesideOthers(t *testing.T) {
	const syslog = "2026-01-05T10:00:01Z h db[1]: a\n2026-01-05T10:00:01Z h web[2]: b\n"
	assert.Equal(t, []string{"db", "web"}, files{"n1.log": syslog, "n1.log.1": syslog}.Graph(t).Processes())
	assert.Equal(t, []string{"n1/db", "n1/web", "n2"}, files{"n1.log": syslog, "n2.log": logged(1)}.Graph(t).Processes())
}

func TestWhenASoleProcessMayBeSeveral(t *testing.T) {
	const loggers = `"level":"info","msg":"a","time":"2026-01-05T10:00:01Z"}`
	for name, c := range map[string]struct {
		line                 string
		fields               []string
		isUnnamed, undecides bool
	}{
		"a logger's, named by its file": {line: "{" + loggers, isUnnamed: true, undecides: true},
		"written for causal":            {line: `{"state":{"x":1},` + loggers, isUnnamed: true},
		"named by a pid":                {line: `{"process":4711,` + loggers, isUnnamed: true},
		"named by its lines":            {line: `{"process":"a",` + loggers},
		"said to be one":                {line: "{" + loggers, fields: []string{"process=-"}},
	} {
		doubt := trace.Of(one(c.line+"\n"+c.line).With(t, ingest.Options{Fields: c.fields})).SoleProcess
		assert.Equal(t, c.isUnnamed, strings.Contains(doubt.Remedy.String(), "say what names them"), name)
		assert.Equal(t, c.undecides, doubt.Undecides, name)
	}
}

func TestAProgramIsToldOfOptionsAndNotOfFlags(t *testing.T) {
	g, err := ingest.Load(t.Context(), []string{"-"}, ingest.Options{Stdin: strings.NewReader(`{"send":"m","x":NaN}{"receive":"m"}`)})
	require.NoError(t, err)
	assert.Contains(t, warnings(g), "Options.Fields")
	assert.NotContains(t, warnings(g), "--field")
	assert.Contains(t, notes(g), "stdin:1: NaN and Infinity")
}

func TestWhatOnlyAllTheFilesShow(t *testing.T) {
	const table, years = "time,msg\n2026-01-05T10:00:01Z,a\n", `{"ts":1262304000}{"ts":1767607201}`
	assert.Equal(t, []string{"n1", "n2"}, files{"n1/db.csv": table, "n2/db.csv": table}.Graph(t).Processes())
	assert.Equal(t, []string{"n2.log", "n10.log"}, trace.Of(files{"n10.log": logged(1), "n2.log": logged(1)}.Graph(t)).Files)
	assert.Contains(t, warnings(one(years).Graph(t)), `the times under "ts" span 16 years`)
	assert.Contains(t, notes(files{"node-logs/n0.log": "Sent {n0 c1 {}}", "jepsen.log": logged(1)}.Graph(t)), "no logs: jepsen.log")
	assert.Empty(t, notes(one("a {\"a\":1}\nx\n").Graph(t)), "one execution needs no note")
	assert.Empty(t, files{"a.log": "10h00 a\n10h01 b", "rules.txt": "time '%Hh%M'"}.Graph(t).Warnings(), "the time rule is used")
	assert.Equal(t, []string{"a", "p"}, files{"a.log": logged(1), "p.log": authored}.Graph(t).Processes(), "a .log is never passed over")
	assert.NotContains(t, warnings(one(`[{"x":1},{"x":2}]`).With(t, ingest.Options{Fields: []string{"label=x"}})), "no event log")
}
