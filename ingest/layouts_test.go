package ingest_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/delivery"
	"github.com/causal-debug/causal/internal/model/trace"
)

// These tests have a small log of our own for each layout of the public logs in public_test.go.

// In every layout, a asks, b answers and a hears that. Only b's first event is concurrent with another.
func TestEachLayoutWithClocks(t *testing.T) {
	run := func(layout string) string {
		var log strings.Builder
		for _, e := range [][3]string{
			{"a", `{"a":1}`, "ask"}, {"b", `{"b":1}`, "wait"}, {"b", `{"a":1, "b":2}`, "answer"}, {"a", `{"a":2, "b":2}`, "hear"},
		} {
			escaped := strings.ReplaceAll(e[1], `"`, `\"`)
			log.WriteString(strings.NewReplacer("HOST", e[0], "CLOCK", e[1], "ESCAPED", escaped, "TEXT", e[2]).Replace(layout) + "\n")
		}
		return log.String()
	}
	twice := func(text string) string { return "=== one ===\n" + text + "=== two ===\n" + text }
	const usual = `(?<host>\S+) (?<clock>{.+})`
	for name, c := range map[string]struct {
		log     files
		options ingest.Options
	}{
		"clock first":         {log: one(run("HOST CLOCK\nTEXT"))},
		"with its expression": {log: one(usual + `\n(?<event>.+)` + "\n\n" + run("HOST CLOCK\nTEXT"))},
		"a file each": {log: files{
			"a-Log.txt": "a {\"a\":1}\nask\na {\"a\":2, \"b\":2}\nhear\n",
			"b-Log.txt": "b {\"b\":1}\nwait\nb {\"a\":1, \"b\":2}\nanswer\n",
		}},
		"text first":             {log: one(run("TEXT\nHOST CLOCK"))},
		"a logger's line first":  {log: one(run("[2026-01-05 10:00:00,120 shop.Till] INFO TEXT\nHOST CLOCK"))},
		"a time before the text": {log: one(run("1767607200000000000 TEXT\nHOST CLOCK"))},
		"described by a flag": {one(run("1767607200000000000 TEXT\nHOST CLOCK")),
			ingest.Options{Regex: `(?<timestamp>\d+) (?<event>.+)\n` + usual}},
		"Akka": {log: one(run("[INFO] [01/05/2026 10:00:00.120] [pool-1] [akka://Shop/user/HOST] CLOCK TEXT"))},
		"TLC, twice": {one(twice(run("State 2: <TEXT line 1>\n/\\ Host = HOST\n/\\ Clock = \"ESCAPED\"\n/\\ stock = 1\n"))),
			ingest.Options{Execution: 2}},
		"requests, twice": {one(twice(run("10.0.0.1 1/5/2026 10:00:00 AM GET TEXT\nHOST CLOCK"))), ingest.Options{Execution: 2}},
		"a delimiter by a flag": {one(twice(run("TEXT\nHOST CLOCK"))),
			ingest.Options{Execution: 2, Regex: `(?<event>.+)\n` + usual, Delimiter: `^=== \w+ ===$`}},
		"JSON after a header": {one(`{"size":2}` + "\n" + run(`{"node":"HOST","msg":"TEXT","pkt":{"vc":CLOCK}}`)),
			ingest.Options{Fields: []string{"clock=pkt.vc"}}},
	} {
		t.Run(name, func(t *testing.T) {
			g := c.log.With(t, c.options)
			require.EqualValues(t, []int{2, 2}, g.Final())
			assert.Equal(t, "6", states(t, g))
			assert.Contains(t, trace.Of(g).Processes[1].Label(2), "answer")
			requireRecordedClocks(t, g)
		})
	}
}

func requireRecordedClocks(t *testing.T, g *hb.Graph) {
	x := trace.Of(g)
	for _, e := range x.Order.Between(x.Order.Bottom(), x.Order.Lens) {
		recorded := x.Order.Bottom()
		for _, tick := range x.RecordedClock(e) {
			recorded[tick.Host] = int(tick.N)
		}
		require.Equal(t, recorded, x.Order.Vector(e), x.Describe(e))
	}
}

func TestEachLayoutOfSpans(t *testing.T) {
	jaegerTrace := strings.TrimSuffix(strings.TrimPrefix(jaegerJSON(call...), `{"data":[`), "]}")
	queued := []span{{id: 1, service: "a", kind: "producer", end: 5}, {id: 2, parent: 1, service: "b", kind: "consumer", start: 9, end: 12}}
	shared := span{id: 1, service: "b", kind: "server", start: 10, end: 60}
	const laterPart = `,{"traceId":"00000000000000000000000000000001","id":"0000000000000002",` +
		`"localEndpoint":{"serviceName":"b"},"tags":{"rows":"3"}}]`
	for name, c := range map[string]struct {
		log              string
		events, messages int
	}{
		"OTLP, a batch to a line":      {otlpJSON(call...), 4, 2},
		"OTLP, indented":               {strings.ReplaceAll(otlpJSON(call...), `{"`, "{\n  \""), 4, 2},
		"Jaeger's response":            {jaegerJSON(call...), 4, 2},
		"Jaeger, one trace under data": {`{"data":` + jaegerTrace + "}", 4, 2},
		"Jaeger, a bare trace":         {jaegerTrace, 4, 2},
		"Jaeger, a child that is long": {jaegerJSON(call[0], span{id: 2, parent: 1, service: "b", kind: "server", end: 500}), 4, 1},
		"Zipkin, a shared span":        {zipkinJSON(call[0], shared), 4, 2},
		"Zipkin, a queue":              {zipkinJSON(queued...), 4, 1},
		"Zipkin, a span with no end":   {strings.Replace(zipkinJSON(call...), `"duration":50,`, "", 1), 3, 1},
		"Zipkin, a span in parts":      {strings.TrimSuffix(zipkinJSON(call...), "]") + laterPart, 4, 2},
	} {
		t.Run(name, func(t *testing.T) {
			g := one(c.log).With(t, ingest.Options{})
			assert.Equal(t, []string{"a", "b"}, g.Processes())
			assert.Equal(t, c.events, trace.Of(g).Order.Size())
			assert.Len(t, trace.Of(g).Messages, c.messages)
			assert.Equal(t, meaning(g), meaning(converted(t, g)))
		})
	}
}

func TestAStoreOfMaelstrom(t *testing.T) {
	g := files{
		"jepsen.log": "2026-01-05 10:00:00 INFO whatever",
		"node-logs/n0.log": `2025/06/03 19:51:01 Received {c1 n0 {"type":"init","msg_id":1}}
2025/06/03 19:51:01 Sent {"src":"n0","dest":"n1","body":{"type":"gossip","n":1}}
2025/06/03 19:51:01 Sent {"src":"n0","dest":"n1","body":{"type":"gossip","n":2}}
2025/06/03 19:51:01 Sent {"src":"n0","dest":"n1","body":{"type":"gossip","n":2}}`,
		"node-logs/n1.log": `received {"dest":"n1","src":"n0","body":{"n":2,"type":"gossip"}}
became leader in term 4
starting over
sending {"dest":"c1","src":"n1","body":{"type":"ok"}}`,
	}.With(t, ingest.Options{Strict: true, Extract: []string{`term (?<term>\d+)`}})
	assert.EqualValues(t, []int{4, 3}, g.Final())
	assert.Equal(t, "before", relation(t, g, "n0:3", "n1:1"))
	assert.Equal(t, "concurrent", relation(t, g, "n0:4", "n1:1"))
	assert.True(t, possibly(t, g, `term == 4 && sum(m in transit: m.n) == 3`))
	assert.Len(t, delivery.TrafficOf(trace.Of(g)).Lost, 2)
	assert.Contains(t, notes(g), "skipped 1 line")
	assert.Equal(t, meaning(g), meaning(converted(t, g)))
}
