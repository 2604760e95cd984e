package spans_test

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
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

func pick[T any](rng *rand.Rand, items ...T) T { return items[rng.IntN(len(items))] }

// randomForest has calls that fit their parents and calls that do not, with every kind and outcome.
func randomForest(rng *rand.Rand, hasLinks bool) (forest []span) {
	for id := 1; id <= 14; id++ {
		s := span{
			id: id, service: pick(rng, "a", "b", "c"), start: 10 * rng.IntN(30), failed: rng.IntN(8) == 0, threw: rng.IntN(8) == 0,
			kind: pick(rng, "client", "client", "server", "internal", "producer", "consumer"), name: pick(rng, "GET /x", "it's {", "a: b", ""),
			attributes: pick(rng, nil, object{"n": id, "ok": true}, object{"text": `say "}", it's`}, object{"http.response.status_code": 500},
				object{"messaging.operation.type": "receive"}, object{"rpc.response.status_code": "DEADLINE_EXCEEDED"}),
		}
		s.end = s.start + 10*rng.IntN(10)
		if id > 1 && rng.IntN(5) > 0 {
			parent := pick(rng, forest...)
			s.parent = parent.id
			if parent.kind == "client" {
				s.kind, s.start, s.end = "server", parent.start, parent.end
			}
		}
		if hasLinks && rng.IntN(4) == 0 {
			s.links = []int{1 + rng.IntN(14)}
		}
		forest = append(forest, s)
	}
	return forest
}

// chatter is what programs print beside their spans.
var chatter = []string{
	"listening on :8080\n", "2026-01-05 10:00:00,001 INFO it's up {\n", `{"level":"info","msg":"hi","traceId":"1","process":"web"}` + "\n",
	"{\n  user: 'ann',\n  traceId: 'abc'\n}\n", "Error: boom\n    at f (a.js:1:1) {\n  code: 'E'\n}\n", "\n", "}\n", "[ 1, 2 ]\n", "", "",
}

func printed(rng *rand.Rand, render renderer, spans []span) string {
	text := pick(rng, chatter...)
	for _, s := range spans {
		text += render(s) + pick(rng, chatter...)
	}
	return text
}

// composed lets the lines of the services' outputs alternate, each behind its container's name.
func composed(rng *rand.Rand, outputs files, stamp string) string {
	var text strings.Builder
	for len(outputs) > 0 {
		name := pick(rng, slices.Sorted(maps.Keys(outputs))...)
		line, rest, _ := strings.Cut(outputs[name], "\n")
		fmt.Fprintf(&text, "%s  | %s%s\n", strings.TrimSuffix(name, ".log"), stamp, line)
		outputs[name] = rest
		if rest == "" {
			delete(outputs, name)
		}
	}
	return text.String()
}

func TestEveryFormatGivesTheSameGraph(t *testing.T) {
	names, replies := slices.Sorted(maps.Keys(consoles)), 0
	for seed := range uint64(8) {
		rng, hasLinks := rand.New(rand.NewPCG(seed, 0)), seed%2 == 0
		forest := randomForest(rng, hasLinks)
		want := one(otlpJSON(forest...)).Graph(t)
		replies += strings.Count(strings.Join(messages(want), " "), ".end>")
		same := func(name string, input files) {
			g, err := input.Read(t, ingest.Options{})
			require.NoError(t, err, "seed %d, %s", seed, name)
			require.Equal(t, meaning(want), meaning(g), "seed %d, %s", seed, name)
			others := slices.DeleteFunc(g.Warnings(), func(w string) bool { return strings.Contains(w, "name no service") })
			require.Len(t, others, len(want.Warnings()), "seed %d, %s", seed, name)
		}
		rng.Shuffle(len(forest), func(i, j int) { forest[i], forest[j] = forest[j], forest[i] })
		for name, render := range exports {
			if name != "Zipkin" || !hasLinks {
				same(name, one(render(forest...)))
			}
		}
		byService := map[string][]span{}
		for _, s := range forest {
			byService[s.service] = append(byService[s.service], s)
		}
		outputs := func(choose func() renderer) files {
			all := files{}
			for _, service := range slices.Sorted(maps.Keys(byService)) {
				all[service+".log"] = printed(rng, choose(), byService[service])
			}
			return all
		}
		for _, name := range names {
			same(name, outputs(func() renderer { return consoles[name] }))
		}
		anyConsole := func() renderer { return consoles[pick(rng, names...)] }
		same("Compose", one(composed(rng, outputs(anyConsole), "")))
		same("Compose, with times", one(composed(rng, outputs(anyConsole), "2026-01-05T10:00:00.000000000Z ")))
	}
	assert.Greater(t, replies, 2, "the forests must have replies to compare")
}

func TestAnExportWithNoSpanIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		`{"data":null,"errors":[{"code":404,"msg":"trace not found"}]}`:       "error reply from Jaeger: “trace not found”",
		`{"data":[],"total":0,"errors":[{"code":500,"msg":"store is down"}]}`: "store is down",
		`{"errors":[{"code":400,"msg":"bad id"}]}`:                            "bad id",
		`{"error":{"httpCode":404,"message":"No traces found"}}`:              "No traces found",
		`{"data":[],"total":0,"limit":0,"offset":0,"errors":null}`:            "reply from Jaeger with no span",
		`{"data":["web","stock"],"total":2,"errors":null}`:                    "reply from Jaeger with no span",
		`{"data":[{"traceID":"1","spans":[],"processes":{}}]}`:                "export with no span",
		`{"data":[]}`:          "reply from Jaeger with no span",
		`{"resourceSpans":[]}`: "export with no span",
		`{"result":{"resourceSpans":[{"scopeSpans":[]}]}}`: "export with no span",
		`{"batches":[]}`:         "export with no span",
		`{"resourceMetrics":[]}`: "OTLP metrics",
		`{"resourceLogs":[{"scopeLogs":[{"logRecords":[]}]}]}`:   "OTLP logs with no record",
		`{"traces":[{"traceID":"1","rootServiceName":"web"}]}`:   "search in Tempo",
		`{"resource":{},"scopeSpans":[{"scope":{},"spans":[]}]}`: "no span",
	} {
		_, err := files{"trace.json": text}.Read(t, ingest.Options{})
		assert.ErrorContains(t, err, want, text)
	}
	beside := files{"metrics.json": `{"resourceMetrics":[]}`, "traces.json": otlpJSON(call()...)}.Graph(t)
	assert.Contains(t, warnings(beside), "OTLP metrics")
	partial := strings.Replace(openTracing(call()...), "{", `{"errors":[{"msg":"trace not found"}],`, 1)
	assert.Contains(t, warnings(one(partial).Graph(t)), "also says “trace not found”")
}

func TestTracesArePicked(t *testing.T) {
	log := one(otlpJSON(span{id: 1, trace: 0xa1, service: "a"}, span{id: 2, trace: 0xa2, service: "b"}, span{id: 3, trace: 3, service: "c"}))
	assert.Equal(t, []string{"a", "c"}, log.With(t, ingest.Options{Traces: []string{"3", "0xA1", "a1"}}).Processes())
	assert.Equal(t, []string{"a", "b"}, log.With(t, ingest.Options{Trace: "a2", Traces: []string{"a1"}}).Processes())
	_, err := log.Read(t, ingest.Options{Traces: []string{"a1", "77"}})
	assert.ErrorContains(t, err, "--trace 77: no span has that trace id")
	_, err = log.Read(t, ingest.Options{Traces: []string{"0000"}})
	assert.ErrorContains(t, err, "3 traces start so")
}

func TestReadingStopsInsideOneRecord(t *testing.T) {
	var many []span
	for id := range 1100 {
		many = append(many, span{id: id + 1, service: "a", kind: "internal"})
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	poll, source := func() *budget.Poll { return &budget.Poll{Ctx: ctx} }, assemble.NewSource("")
	export := []byte(spell(object{"resourceSpans": each(many, resourceSpans)}, ""))

	_, err := spans.ReadJSON(poll(), spans.OTLP, export, source)
	assert.ErrorIs(t, err, context.Canceled, "OTLP")
	_, err = spans.ReadJSON(poll(), spans.Jaeger, []byte(openTracing(many...)), source)
	assert.ErrorIs(t, err, context.Canceled, "Jaeger")
	_, err = spans.ReadProtobuf(poll(), "", [][]byte{[]byte(otlpProtobuf(many...))}, source)
	assert.ErrorIs(t, err, context.Canceled, "protobuf")
	_, err = spans.ReadConsole(poll(), "", spans.Output{Text: []byte(python(many...)), Container: func(int) string { return "" }}, source)
	assert.ErrorIs(t, err, context.Canceled, "console")

	read, err := spans.ReadJSON(&budget.Poll{Ctx: t.Context()}, spans.OTLP, export, source)
	require.NoError(t, err)
	assert.ErrorIs(t, spans.Place(poll(), read, nil), context.Canceled)
}

func TestARunWithNoFailureHasItsErrorsCounted(t *testing.T) {
	for _, process := range trace.Of(one(otlpJSON(call()...)).Strict(t)).Processes {
		assert.Positive(t, process.Variable("errors").Assignments, "or a check on them would be doubted")
	}
}
