package doubt_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
)

type files = loadtest.Files

func spell(doubts []diag.Doubt) (text string) {
	for _, d := range doubts {
		text += fmt.Sprintf("%s; %s; undecides=%t\n", d.Sign, d.Remedy, d.Undecides)
	}
	return text
}

func doubts(t *testing.T, f files, options ingest.Options) string {
	return spell(trace.Of(f.With(t, options)).Remarks.Doubts)
}

// logged returns a logger's lines, which have a field with each of the values in turn, three times over.
func logged(field string, values ...string) string {
	var text strings.Builder
	for i := range 3 * len(values) {
		member := fmt.Sprintf(field, values[i%len(values)])
		fmt.Fprintf(&text, `{"time":"2026-01-05T10:00:%02dZ","msg":"tick","leader":%t,%s}`+"\n", i, i == 4, member)
	}
	return text.String()
}

func TestAFieldThatNamesProcesses(t *testing.T) {
	for key, text := range map[string]string{
		"replica":      logged(`"replica":%q`, "east", "west"),
		"ctx.serverID": logged(`"ctx":{"serverID":%s}`, "1", "2", "3"),
		"raft_id":      logged(`"raft_id":%q`, "a1f", "9bc"),
		"id":           logged(`"id":%s`, "0", "1"),
		"zork":         logged(`"zork":%q`, "kv-1", "kv-2"),
		"listen":       logged(`"listen":%q`, "10.0.0.1:7001", "10.0.0.1:7002"),
		"member":       logged(`"process":4711,"member":%q`, "a", "b"),
		"thread":       "2026-01-05 10:00:00,000 [n1] INFO up\n2026-01-05 10:00:01,000 [n2] INFO up\n2026-01-05 10:00:02,000 [n1] INFO down\n",
		"server":       "2026-01-05 10:00:00 INFO up server=a\n2026-01-05 10:00:01 INFO up server=b\n",
		"colour": `{"colour":"red","msg":"starting"}{"colour":"blue","msg":"starting"}` +
			`{"colour":"red","msg":"voted"}{"colour":"blue","msg":"voted"}`,
		"tag": `{"tag":"x","n":5}{"tag":"y","n":1}{"tag":"x","n":6}{"tag":"y","n":2}{"tag":"x","n":7}{"tag":"y","n":3}`,
	} {
		run := files{"run.log": text}
		assert.Regexp(t, `names several processes.*--field process=`+key+`;.*undecides=true`, doubts(t, run, ingest.Options{}), key)
		assert.Empty(t, doubts(t, run, ingest.Options{Fields: []string{"process=-"}}), key)
		told := run.With(t, ingest.Options{Fields: []string{"process=" + key}})
		assert.Greater(t, len(told.Final()), 1, key)
		assert.Empty(t, trace.Of(told).Remarks.Doubts, key)
	}
}

func TestFieldsThatNameSomethingElse(t *testing.T) {
	for _, text := range []string{
		logged(`"key":%q`, "k1", "k2"),
		logged(`"request_id":%q`, "r1", "r2"),
		logged(`"leader_node":%q`, "n1", "n2"),
		logged(`"remote-host":%q`, "h1", "h2"),
		logged(`"thread":%q`, "pool-1", "pool-2"),
		logged(`"logger":%q`, "raft", "http"),
		logged(`"phase":%q`, "prepare", "commit"),
		logged(`"load":%s`, "0.5", "0.7"),
		logged(`"replicas":%s`, "2", "3"),
		logged(`"process":"coordinator","replica":%q`, "r1", "r2"),
		`{"id":21215,"msg":"new state"}{"id":21358,"msg":"transition"}{"id":21215,"msg":"new state"}`,
		logged(`"n":%s`, "1", "2") + `{"replica":"r1"}{"replica":"r2"}`,
	} {
		assert.Empty(t, doubts(t, files{"run.log": text}, ingest.Options{}), text)
	}
}

func TestAFieldThatDividesSeveralProcesses(t *testing.T) {
	const field = `"replica":%q`
	divided := files{"east.log": logged(field, "r1", "r2"), "west.log": logged(field, "r3", "r4")}
	assert.Regexp(t, `--field process=replica;.*undecides=false`, doubts(t, divided, ingest.Options{}))

	peers := files{"r1.log": logged(field, "r2", "r3"), "r2.log": logged(field, "r1", "r3")}
	assert.Empty(t, doubts(t, peers, ingest.Options{}))
	shared := files{"c1.log": logged(field, "r1", "r2"), "c2.log": logged(field, "r2", "r1")}
	assert.Empty(t, doubts(t, shared, ingest.Options{}))
}

func TestALogThatSpeaksAsSeveralMembers(t *testing.T) {
	var groups string
	for _, id := range []string{"77", "81", "85"} {
		groups += "2026-01-05 10:00:00 INFO " + id + " became follower at term 7\n"
	}
	assert.Regexp(t, `now as "81" and now as "85".*undecides=true`, doubts(t, files{"store.log": groups}, ingest.Options{}))
}

func TestTooFewEvents(t *testing.T) {
	one := files{"run.log": `{"msg":"trace not found"}`}
	assert.Contains(t, doubts(t, one, ingest.Options{}), "a single event")
	assert.Empty(t, doubts(t, one, ingest.Options{Format: "native"}))
	assert.Contains(t, doubts(t, files{"run.log": `{"init":{"x":1}}`}, ingest.Options{}), "no event")
	assert.Contains(t, doubts(t, files{"run.log": "{\"x\":1}\n{\"x\":2}\nleads\nfollows\nleads\n"}, ingest.Options{}), "most lines")
}

func TestTimesThatSpanDecadesOrNone(t *testing.T) {
	at := func(times ...string) files {
		var text string
		for i, time := range times {
			text += fmt.Sprintf(`{"process":"p%d","ts":%q}`+"\n", i, time)
		}
		return files{"run.log": text}
	}
	const today = "2026-01-05T10:00:00Z"
	decades := at("1970-01-01T00:00:00Z", today)
	assert.Regexp(t, `"ts" span 56 years.*--field time=`, doubts(t, decades, ingest.Options{}))
	assert.Empty(t, doubts(t, decades, ingest.Options{Fields: []string{"time=-"}}))
	assert.Contains(t, doubts(t, at(today, today, today), ingest.Options{}), `"ts" are all the same`)
	assert.Empty(t, doubts(t, at(today, today, "2026-01-05T10:00:01Z"), ingest.Options{}))

	ordered := at(today, today, today)
	ordered["more.log"] = `{"process":"a","send":"m"}{"process":"b","receive":"m"}`
	assert.Empty(t, doubts(t, ordered, ingest.Options{}), "messages give the order")
}

func TestWhatIsKeptForAPredicateThatComparesProcesses(t *testing.T) {
	for text, want := range map[string]string{
		logged(`"zork":%q`, "alpha", "beta"):                   `if "zork" names them \(alpha, beta\).*undecides=true`,
		logged(`"n":%s`, "1", "2"):                             `or a line rule.*undecides=true`,
		logged(`"zork":%q`, "some prose", "more prose"):        `or a line rule.*undecides=true`,
		logged(`"zork":%q`, "alpha"):                           `or a line rule.*undecides=true`,
		`{"worker":1}{"worker":2}{"worker":1}{"x":1}`:          `if "worker" names them.*undecides=true`,
		`{"leader":true}{"leader":false}`:                      `or a line rule.*undecides=false`,
		`{"process":"a","zork":"x"}{"process":"a","zork":"y"}`: `only one, a; give the logs of the others too; undecides=false`,
	} {
		x := trace.Of(files{"run.log": text}.With(t, ingest.Options{}))
		assert.Empty(t, x.Remarks.Doubts, text)
		assert.Regexp(t, want, spell([]diag.Doubt{x.SoleProcess}), text)
	}
}

func TestTimesThatRunForwardOnlyWithinEachValue(t *testing.T) {
	at := func(seconds ...int) files {
		var text string
		for i, second := range seconds {
			text += fmt.Sprintf(`{"tag":%q,"time":"2026-01-05T10:00:%02dZ"}`, []string{"x", "y"}[i%2], second)
		}
		return files{"run.log": text}
	}
	assert.Contains(t, doubts(t, at(5, 1, 6, 2, 7, 3), ingest.Options{}), `"tag" names several processes (x, y)`)
	assert.Empty(t, doubts(t, at(1, 2, 3, 4, 5, 6), ingest.Options{}), "they run forward anyway")
	assert.Empty(t, doubts(t, at(5, 1, 6, 2, 7, 3, 4), ingest.Options{}), "they step back within x")
	assert.Empty(t, doubts(t, at(5, 1, 6, 2), ingest.Options{}), "chance could do that")
}

func TestAFieldThatNamesAnotherLoggedProcessIsAPeer(t *testing.T) {
	const field = `"replica":%q`
	assert.Empty(t, doubts(t, files{"east.log": logged(field, "west", "r2"), "west.log": logged(field, "r3", "r4")}, ingest.Options{}))
	assert.Empty(t, doubts(t, files{"east.log": logged(field, "r1", "r2"), "west.log": logged(`"n":%s`, "1")}, ingest.Options{}))
}
