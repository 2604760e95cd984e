package spans_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// call has a server whose clock is far behind, which must not matter.
func call() []span {
	return []span{
		{id: 1, service: "a", kind: "client", start: 9000, end: 9100},
		{id: 2, parent: 1, service: "b", kind: "server", start: 10, end: 60},
	}
}

const request, answer = "1.start>2.start", "2.end>1.end"

func callMessages(hasReply bool) []string {
	return append([]string{request}, when(hasReply, []string{answer})...)
}

func TestWhichKindsReply(t *testing.T) {
	kinds := []string{"", "server", "client", "producer", "consumer"}
	inOpenTracing := []string{"client>server", "client>", "client>client", ">server", ">", ">client", "server>client"}
	for _, parent := range kinds {
		for _, child := range kinds {
			spans, pair := call(), parent+">"+child
			spans[0].kind, spans[1].kind = parent, child
			for name, render := range exports {
				assert.Equal(t, callMessages(pair == "client>server"), messages(one(render(spans...)).Strict(t)), "%s in %s", pair, name)
			}
			assert.Equal(t, callMessages(slices.Contains(inOpenTracing, pair)), messages(one(openTracing(spans...)).Strict(t)), pair)
		}
	}
	spans := call()
	spans[0].kind, spans[0].attributes = "", object{"otel.library.name": "x"}
	assert.Equal(t, callMessages(false), messages(one(openTracing(spans...)).Strict(t)), "a span's tag shows OpenTelemetry too")
}

func TestWhichOutcomesReply(t *testing.T) {
	const http, rpc = "http.response.status_code", "rpc.response.status_code"
	for _, c := range []struct {
		client, server   object
		failed, hasReply bool
	}{
		{client: object{http: 200}, server: object{"http.status_code": "200"}, hasReply: true},
		{client: object{http: 404, "error.type": "404"}, failed: true, hasReply: true},
		{client: object{"http.status_code": 500}, server: object{http: 500}, failed: true, hasReply: true},
		{client: object{http: 200}, server: object{"error.type": "TimeoutError"}, hasReply: true},
		{client: object{"error": false, "response_flags": "-"}, hasReply: true},
		{failed: true},
		{client: object{http: 200}, failed: true},
		{client: object{http: 500}, server: object{http: 200}},
		{client: object{http: 500, "error.type": "java.net.SocketTimeoutException"}},
		{client: object{http: 504}}, {client: object{"http.status_code": "499"}}, {client: object{http: 524}}, {client: object{http: 0}},
		{client: object{http: 101}},
		{client: object{"error": true}}, {client: object{"otel.status_code": "ERROR"}}, {client: object{"error.type": "_OTHER"}},
		{client: object{"response_flags": "UT"}},
		{server: object{http: 499}},

		{client: object{rpc: "OK"}, server: object{"rpc.grpc.status_code": 0}, hasReply: true},
		{client: object{rpc: "NOT_FOUND", "error.type": "NOT_FOUND"}, failed: true, hasReply: true},
		{client: object{"rpc.grpc.status_code": 10}, failed: true, hasReply: true},
		{client: object{rpc: "INTERNAL"}, server: object{"rpc.grpc.status_code": 13}, failed: true, hasReply: true},
		{client: object{rpc: "INTERNAL"}, server: object{rpc: "OK"}},
		{client: object{rpc: "RESOURCE_EXHAUSTED"}},
		{client: object{rpc: "OK"}, failed: true},
		{client: object{rpc: "DEADLINE_EXCEEDED"}}, {client: object{rpc: "CANCELLED"}}, {client: object{rpc: "UNAVAILABLE"}},
		{client: object{"rpc.status_code": "DEADLINE_EXCEEDED"}}, {client: object{"rpc.grpc.status_code": "4"}},
		{client: object{"rpc.connect_rpc.error_code": "canceled"}}, {client: object{rpc: "CLIENT_TIMEOUT"}},
		{client: object{"grpc.code": "DeadlineExceeded", http: 200}},
		{client: object{rpc: "OK", "rpc.grpc.status_code": 4}},
		{server: object{rpc: "CANCELLED"}},

		{client: object{"messaging.system": "rabbitmq"}}, {server: object{"messaging.operation.type": "process"}},
	} {
		spans := call()
		spans[0].attributes, spans[0].failed, spans[1].attributes = c.client, c.failed, c.server
		for name, render := range exports {
			assert.Equal(t, callMessages(c.hasReply), messages(one(render(spans...)).Strict(t)), "%+v in %s", c, name)
		}
	}
}

func TestWhatElseRulesOutAReply(t *testing.T) {
	for name, change := range map[string]func(spans []span) []span{
		"an exception":   func(s []span) []span { s[0].threw = true; return s },
		"a longer child": func(s []span) []span { s[1].end = 111; return s },
		"FOLLOWS_FROM":   func(s []span) []span { s[1].links = []int{1}; return s },
		"a retry": func(s []span) []span {
			return append(s, span{id: 3, parent: 1, service: "b", kind: "server", start: 70, end: 80})
		},
		"a mirrored call": func(s []span) []span { return append(s, span{id: 3, parent: 1, service: "c", kind: "server", end: 5}) },
	} {
		for _, render := range []renderer{otlpJSON, jaegerFromOTel, openTracing} {
			found := messages(one(render(change(call())...)).Strict(t))
			assert.Contains(t, found, request, name)
			assert.NotContains(t, strings.Join(found, " "), ".end", name)
		}
	}
}

func TestZipkinsSharedSpans(t *testing.T) {
	client, server := call()[0], span{id: 1, service: "b", kind: "server", start: 10, end: 60}
	inServer := span{id: 3, parent: 1, service: "b", kind: "client", start: 20, end: 30}
	assert.Equal(t, []string{"1.start>1.server.start", "1.server.end>1.end"}, messages(one(zipkin(client, server, inServer)).Strict(t)))
	assert.Equal(t, []string{"1.start>3.start"}, messages(one(zipkin(client, inServer)).Strict(t)), "the server's half is lost")

	orphan := strings.Replace(zipkin(call()...), `"kind":"SERVER"`, `"kind":"SERVER","shared":true`, 1)
	assert.Equal(t, callMessages(false), messages(one(orphan).Strict(t)), "the client's half is lost")
}

func TestClocksMayDropAReply(t *testing.T) {
	// Span 4 is short enough for its parent, but runs long after it.
	late := []span{{id: 3, service: "a", kind: "client", start: 20, end: 60},
		{id: 4, parent: 3, service: "b", kind: "server", start: 900, end: 910}}
	witness := func(from, to string, start int) []span {
		return []span{
			{id: 1, service: from, kind: "client", start: start, end: start + 10},
			{id: 2, parent: 1, service: to, kind: "server", start: start + 1, end: start + 9},
		}
	}
	for name, c := range map[string]struct {
		others   []span
		ahead    int // b's clock
		host     string
		hasReply bool
	}{
		"nothing says how the clocks stand":  {hasReply: true},
		"an earlier call":                    {others: witness("a", "b", 0)},
		"a later call":                       {others: witness("a", "b", 2000)},
		"a call the other way":               {others: witness("b", "a", 0)},
		"a call that shows b ahead":          {others: witness("a", "b", 0), ahead: 5000},
		"a call that shows b behind":         {others: witness("a", "b", 0), ahead: -5000},
		"a call so old that clocks drift":    {others: witness("a", "b", -3_600_000), hasReply: true},
		"a call to another service":          {others: witness("a", "c", 0), hasReply: true},
		"one host":                           {host: "h"},
		"a name that every host may have":    {host: "localhost", hasReply: true},
		"one name, but clocks that disagree": {host: "h", others: witness("b", "a", -3_600_000), ahead: 880, hasReply: true},
	} {
		spans := slices.Concat(late, c.others)
		for i := range spans {
			shift := when(spans[i].service == "b", c.ahead)
			spans[i].start, spans[i].end, spans[i].host = spans[i].start+shift, spans[i].end+shift, object{"host.name": c.host}
		}
		g := one(otlpJSON(spans...)).Strict(t)
		assert.Equal(t, c.hasReply, slices.Contains(messages(g), "4.end>3.end"), name)
		assert.Equal(t, !c.hasReply, strings.Contains(notes(g), "no reply is assumed from “op4” in b"), name)
		assert.Equal(t, c.others != nil, slices.Contains(messages(g), answer), name)
	}
}

func TestAnOffsetCostsNoTrueReply(t *testing.T) {
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 1))
		offsets := map[string]int{"a": 0, "b": rng.IntN(9000) - 4500, "c": rng.IntN(20) - 10}
		var spans []span
		for id := 1; id < 30; id += 2 {
			pair := pick(rng, "ab", "ba", "ac", "ca", "bc", "cb")
			from, to, times := pair[:1], pair[1:], []int{rng.IntN(500)}
			for range 3 {
				times = append(times, times[len(times)-1]+1+rng.IntN(40))
			}
			spans = append(spans,
				span{id: id, service: from, kind: "client", start: times[0] + offsets[from], end: times[3] + offsets[from]},
				span{id: id + 1, parent: id, service: to, kind: "server", start: times[1] + offsets[to], end: times[2] + offsets[to]})
		}
		require.Len(t, messages(one(otlpJSON(spans...)).Strict(t)), len(spans), "seed %d", seed)
	}
}

func TestWhereAMessageArrives(t *testing.T) {
	operation := func(name string) object { return object{"messaging.operation.type": name} }
	send := span{id: 1, service: "a", kind: "producer", start: 50, end: 55}
	receive := span{id: 2, parent: 1, service: "b", kind: "consumer", end: 100, attributes: operation("receive")}
	process := span{id: 3, parent: 2, service: "b", kind: "consumer", start: 60, end: 90, attributes: operation("process")}
	changed := func(s span, change func(*span)) span {
		change(&s)
		return s
	}
	linked := changed(receive, func(s *span) { s.parent, s.links = 0, []int{1} })
	for name, c := range map[string]struct {
		spans []span
		want  string
	}{
		"a receive span":           {[]span{receive}, "2.end"},
		"its child that processes": {[]span{receive, process}, "3.start"},
		"by a link":                {[]span{linked, process}, "3.start"},
		"a grandchild": {[]span{receive, {id: 4, parent: 2, service: "b", start: 5, end: 95},
			changed(process, func(s *span) { s.parent = 4 })}, "3.start"},
		"a child that only polls": {[]span{receive, {id: 3, parent: 2, service: "b", kind: "client", start: 5, end: 70}}, "2.end"},
		"a child after its end":   {[]span{receive, changed(process, func(s *span) { s.start, s.end = 110, 120 })}, "2.end"},
		"another message's child": {[]span{linked, changed(process, func(s *span) { s.links = []int{9} })}, "2.end"},
		"a batch":                 {[]span{changed(linked, func(s *span) { s.links = []int{1, 9} }), process}, "2.end"},
		"the old attribute": {[]span{changed(receive,
			func(s *span) { s.attributes = object{"messaging.operation": "receive"} })}, "2.end"},
		"only a name": {[]span{changed(receive,
			func(s *span) { s.name, s.attributes = "poll orders", object{"messaging.system": "kafka"} })}, "2.end"},
		"a consumer, its clock slow": {[]span{changed(linked, func(s *span) { s.attributes = nil })}, "2.start"},
		"a link from the start":      {[]span{{id: 2, service: "b", kind: "internal", start: 60, end: 70, links: []int{1}}}, "2.start"},
		"a link added later":         {[]span{{id: 2, service: "b", kind: "internal", start: 10, end: 70, links: []int{1}}}, "2.end"},
		"a consumer shown to wait": {[]span{
			changed(linked, func(s *span) { s.attributes = nil }),
			{id: 5, service: "b", kind: "client", start: -20, end: -19}, {id: 6, parent: 5, service: "a", kind: "server", start: -19, end: -9},
		}, "2.end"},
	} {
		found := messages(one(otlpJSON(append(c.spans, send)...)).Strict(t))
		found = slices.DeleteFunc(found, func(m string) bool { return !strings.HasPrefix(m, "1.") })
		assert.Equal(t, []string{"1.start>" + c.want}, found, name)
	}
	unfinished := changed(receive, func(s *span) { s.end = -1 })
	assert.Empty(t, messages(one(otlpJSON(send, unfinished)).Graph(t)), "a receive span that never ends")
}
