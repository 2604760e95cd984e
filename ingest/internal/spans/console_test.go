package spans_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/spans"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
)

func local() []span {
	return []span{
		{id: 2, parent: 1, service: "run", kind: "internal", start: 2, end: 5, attributes: object{"a.b": 3}},
		{id: 1, service: "run", kind: "server", start: 1, end: 9, failed: true},
	}
}

func TestOutputAsItIsSaved(t *testing.T) {
	want := meaning(one(otlpJSON(local()...)).Strict(t))
	everyLine := func(pattern, to string) func(string) string {
		return func(text string) string { return regexp.MustCompile("(?m)"+pattern).ReplaceAllString(text, to) }
	}
	for change, save := range map[string]func(string) string{
		"CRLF":                everyLine(`\n`, "\r\n"),
		"indented":            everyLine(`^`, "      "),
		"with no indentation": everyLine(`^[ \t]+`, ""),
		"coloured":            everyLine(`\b(\d+),$`, "\x1b[33m$1\x1b[39m,"),
		"a line after each":   everyLine(`\n`, "\nGET /health 200\n"),
		"after a prompt":      everyLine(`^\{`, "> {"),
		"by a task runner":    everyLine(`^`, "api:dev: "),
		"with a time on each line": func(text string) string {
			return regexp.MustCompile(`(?m)^.*$`).ReplaceAllStringFunc(text, func(line string) string {
				return fmt.Sprintf("[2026-01-05T10:00:00.%03dZ] %s", len(line)%1000, line)
			})
		},
		"by kubectl":            everyLine(`^`, "[pod/run/app] "),
		"after a long prologue": func(text string) string { return strings.Repeat("2026-01-05 10:00:00 INFO warming up\n", 300) + text },
	} {
		for name, render := range consoles {
			g, err := one(save(render(local()...))).Read(t, ingest.Options{Strict: true})
			if assert.NoError(t, err, "%s, %s", name, change) {
				assert.Equal(t, want, meaning(g), "%s, %s", name, change)
			}
		}
	}
}

func TestASpanCutShortIsLeftOutAloud(t *testing.T) {
	for name, render := range consoles {
		whole, torn := render(local()[0]), render(local()[1])
		torn = torn[:len(torn)*17/20] + "\n"
		for _, text := range []string{whole + torn, whole + torn + whole} {
			g := one(text).Graph(t)
			assert.Equal(t, []string{"start op2", "end op2"}, labels(g), name)
			assert.Regexp(t, `run.log:\d+: this span is cut short`, warnings(g), name)
		}
	}
}

func TestWhatAnExporterLacksIsSaid(t *testing.T) {
	const summary = "INFO: 'GET /x' : 000000000000000000000000000000a1 00000000000000b2 SERVER [tracer: shop:] {}\n"
	_, err := one("Jan 05, 2026 10:00:00 AM io.opentelemetry.exporter.logging.LoggingSpanExporter export\n"+summary).Read(t, ingest.Options{})
	assert.Regexp(t, `run.log:2: .*LoggingSpanExporter.*times, parent or service.*logging-otlp`, err)
	asText := one("2026-01-05 10:00:00 "+summary+"2026-01-05 10:00:01 "+summary).With(t, ingest.Options{Format: "text"})
	assert.Len(t, labels(asText), 2)
	assert.Contains(t, warnings(one(summary+python(local()...)).Graph(t)), "left out 1 span from Java's LoggingSpanExporter")

	untimed := regexp.MustCompile(`2026-[^"]*`).ReplaceAllString(goStdout("", true)(local()...), "0001-01-01T00:00:00Z")
	_, err = one(untimed).Read(t, ingest.Options{})
	assert.ErrorContains(t, err, "WithoutTimestamps")

	assert.Contains(t, notes(one(javaScript(1)(local()...)).Strict(t)), "name no service")
	assert.Contains(t, warnings(one(javaScript(1)(call()...)).Graph(t)), "one process, run, which calls itself")
	abridged := strings.Replace(javaScript(1)(local()...), "links: []", "links: [ { context: [Object] } ]", 1)
	assert.Contains(t, warnings(one(abridged).Graph(t)), "printed without its ids")

	assert.Contains(t, notes(one("hello\n"+python(local()...)).Strict(t)), "skipped 1 line of other output")
	assert.Contains(t, warnings(one(`{"send":"m1"}`+"\n"+python(local()...)).Graph(t)), "run.log:1: this line looks like an event")
}

func TestALogThatMentionsSpansStaysALog(t *testing.T) {
	const line = `{"process":"p","msg":"scopeSpans, traceId: 'a'","SpanContext":{"SpanID":"1"},"x":1}` + "\n"
	assert.Equal(t, []string{"JSON"}, trace.Of(one(line+line).Graph(t)).Formats)
}

func TestAttributesKeepTheirValues(t *testing.T) {
	spans := local()
	spans[0].attributes, spans[1].attributes = object{"v": "FIRST"}, object{"v": "SECOND"}
	for _, c := range []struct {
		render               renderer
		first, second, holds string
	}{
		{dotnet(false), "1.1", "1.10", `attr.v == "1.10"`},
		{dotnet(false), "1.5", "2", `attr.v * 2 == 3`},
		{dotnet(false), "True", "false", `attr.v == true`},
		{dotnet(false), `["a","b"]`, "[]", `"b" in attr.v`},
		{dotnet(false), "NaN", "1", `attr.v == 1 && open.op2 == 1`},
		{python, "NaN", "1", `attr.v == 1 && open.op2 == 1`},
		{javaScript(2), "-Infinity", "1", `attr.v == 1 && open.op2 == 1`},
		{javaScript(2), `'a\n' +` + "\n    'b'", "'c'", `attr.v == "a\nb"`},
	} {
		text := regexp.MustCompile(`['"]?FIRST['"]?`).ReplaceAllLiteralString(c.render(spans...), c.first)
		text = regexp.MustCompile(`['"]?SECOND['"]?`).ReplaceAllLiteralString(text, c.second)
		assert.True(t, possibly(t, one(text).Strict(t), c.holds), "%s, %s", c.first, c.holds)
	}
}

func TestPythonsEarlierResources(t *testing.T) {
	current := regexp.MustCompile(`(?s)"resource": \{.*?\}\s*\}`)
	for _, resource := range []string{`{"service.name": "web"}`, `"BoundedAttributes({'service.name': 'web'}, maxlen=None)"`} {
		text := current.ReplaceAllLiteralString(python(local()...), `"resource": `+resource)
		require.Equal(t, []string{"web"}, one(text).Strict(t).Processes(), resource)
	}
}

func TestDamagedOutputNeverPanics(t *testing.T) {
	rng, names, read := rand.New(rand.NewPCG(3, 0)), slices.Sorted(maps.Keys(consoles)), 0
	for range 600 {
		text := consoles[pick(rng, names...)](randomForest(rng, true)[:3]...)
		for range 1 + rng.IntN(4) {
			from := rng.IntN(len(text) + 1)
			to := min(from+pick(rng, 0, 1, 5, 60), len(text))
			text = text[:from] + pick(rng, "", "\n", "{", "}", "[", "'", `"`, `\`, `\u`, ": ", "null", "-") + text[to:]
		}
		poll, output := &budget.Poll{Ctx: t.Context()}, spans.Output{Text: []byte(text), Container: func(int) string { return "" }}
		all, err := spans.ReadConsole(poll, "", output, assemble.NewSource(""))
		if err == nil && spans.Place(poll, all, nil) == nil {
			read++
		}
	}
	assert.Greater(t, read, 400, "the spans that are whole are still read")
}
