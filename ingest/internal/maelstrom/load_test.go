package maelstrom_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/ingest/internal/maelstrom"
	"github.com/causal-debug/causal/internal/model/trace"
)

func TestASendAsEachLanguagePrintsIt(t *testing.T) {
	const message = `{"dest":"n1","body":{"type":"go","n":[1,null],"ok":true}}`
	for _, send := range []string{
		`Sent {:dest=>"n1", :src=>"n0", :body=>{:type=>:go, "n"=>[1, nil], :ok=>true}}`,
		`Sending { src: 'n0', dest: 'n1', body: { type: 'go', n: [ 1, null ], ok: true } }`,
		"Sending {\n  src: 'n0',\n  dest: 'n1',\n  body: {\n    type: 'go',\n    n: [ 1, null ],\n    ok: true\n  }\n}\nwaiting",
		"Sent " + message + " at 1693593204984 ms",
		`Sent to n1: {'src': 'n0', 'dest': 'n1', 'body': {'type': 'go', 'n': [1, None], 'ok': True}}`,
		`Sent Message { src: "n0", dest: "n1", body: Body { type: "go", n: [1, None], ok: true } }`,
		"Sending " + message + "\nSent " + message + "\n" + `Failed to send {"dest":"n1","body":{}}`,
	} {
		x, err := loadtest.Files{
			"node-logs/n0.log": send,
			"node-logs/n1.log": `Got {"src":"n0","dest":"n1","body":{"ok":true,"n":[1,null],"type":"go"}}` + "\nReceived {c1 n1 [123 125]}",
			"node-logs/n2.log": "Node n2 initialized",
		}.Load(t, ingest.Options{})
		require.NoError(t, err, send)
		assert.EqualValues(t, []int{1, 2, 0}, x.Order.Lens, send)
		assert.Equal(t, trace.At(1, 1), x.Deliveries[0].Arrival(), send)
	}
}

func TestLinesOfANode(t *testing.T) {
	const got, sent = "Received {c1 n0 {}}", `Sent {n0 c1 {"n":1}}`
	log := loadtest.Log
	loadtest.Run(t, []loadtest.Case{
		{Name: "a time", Files: log("2026/01/05 10:00:01 "+got, "2026/01/05 10:00:02", sent), Want: "n0 @01 " + got + "\nn0 " + sent},
		{Name: "other lines", Files: log(got, "term 4", "idle", "Got {x}"), Options: ingest.Options{Extract: []string{`term (?<t>\d)`}},
			Want: "n0 " + got + "\nn0 term 4 {t=4}", Note: "skipped 2 lines with no message"},
		{Name: "sent twice", Files: log(sent, sent), Want: "n0 " + sent + "\nn0 " + sent},
		{Name: "sending, and another sent", Files: log("Sending {n0 c1 {}}", sent), Want: "n0 Sending {n0 c1 {}}\nn0 " + sent},
		{Name: "no verb", Files: log(got, "Sent", `{"dest":"c1",`, ` "body":{}}`, `saw {"dest":"n0","body":{}}`),
			Want: "n0 " + got + "\n" + `n0 Sent {"dest":"c1", "body":{}}`, Warning: "run.log:5: this line shows a message"},
		{Name: "torn", Files: log(got, `Sent {"de`), Want: "n0 " + got, Warning: "run.log:2: the last line is cut short"},
		{Name: "broken", Files: log(got, `Sent {"de`, got), Error: "run.log:2: this message cannot be read"},
		{Name: "no source", Files: log(`Got {"dest":"n0","body":{}}`, got), Error: "run.log:1: this message cannot be read"},
		{Name: "no object", Files: log(`Sent {"dest":"n0","body":1}`, got), Error: "run.log:1: this message cannot be read"},
	})
}

func TestTheBodyIsThePayload(t *testing.T) {
	x, err := loadtest.Log(`Sent {n0 n1 {"a":{"b":1}}}`).Load(t, ingest.Options{})
	require.NoError(t, err)
	assert.True(t, strings.HasSuffix(loadtest.Outline(x), "n0:1→n1 {a.b=1}"), loadtest.Outline(x))
}

func TestALogThatIsMostlyJSONIsNoNodes(t *testing.T) {
	assert.False(t, maelstrom.Recognise([]byte("Sent {n0 n1 {}}\n{}")))
	assert.False(t, maelstrom.Recognise([]byte("Sent {torn")))
	assert.False(t, maelstrom.Recognise([]byte(strings.Repeat("idle\n", 200)+"Sent {n0 n1 {}}")))
}

func TestWhereAMessageStartsAndEnds(t *testing.T) {
	const got, message = "Received {c1 n0 {}}", `{"dest":"c1","body":{}}`
	prefix := strings.Repeat("x", 200-len(" Sent ")) + " Sent "
	log := func(lines ...string) loadtest.Files { return loadtest.Log(append([]string{got}, lines...)...) }
	first := "n0 " + got
	loadtest.Run(t, []loadtest.Case{
		{Name: "a verb 200 bytes in", Files: log(prefix + message), Want: first + "\nn0 " + prefix + message},
		{Name: "further in", Files: log("x" + prefix + message), Want: first, Warning: "run.log:2: this line shows a message"},
		{Name: "a closed message takes no more lines", Files: log("Sent "+message, " idle", "{}"), Want: first + "\nn0 Sent " + message,
			Remarks: "note: run.log: skipped 2 lines with no message; a rule or --extract makes events of those that it matches"},
		{Name: "nor does a verb with no message below", Files: log("Sent", "x"), Want: first, Note: "skipped 2 lines"},
		{Name: "a line may end in an inner brace", Files: log(`Sent {"body":{}`, ` ,"dest":"c1"}`),
			Want: first + "\n" + `n0 Sent {"body":{} ,"dest":"c1"}`},
		{Name: "a remark after it", Files: log("Sent {n0 c1 {}} x"), Want: first + "\nn0 Sent {n0 c1 {}} x"},
		{Name: "half an envelope", Files: log("", `Sent {"dest":"c1"}`), Want: first, Note: "skipped 1 line"},
		{Name: "a last line of one letter", Files: loadtest.One(got + "\nx"), Want: first, Note: "skipped 1 line"},
	})
}

func TestMessagesThatAreAlikeArePairedInOrder(t *testing.T) {
	x, err := loadtest.Files{
		"n0.log": "idle\nSent {n0 n1 {}}\nSent {n0 n1 {}}", "n1.log": "Got {n0 n1 {}}\nGot {n0 n1 {}}",
	}.Load(t, ingest.Options{})
	require.NoError(t, err)
	assert.Equal(t, "n0 Sent {n0 n1 {}}\nn0 Sent {n0 n1 {}}\nn1 Got {n0 n1 {}} {←n0:1}\nn1 Got {n0 n1 {}} {←n0:2}", loadtest.Transcript(x))
	assert.Equal(t, "n0.log:3", x.Pos(trace.At(0, 2)).String())
	assert.Equal(t, []string{"Maelstrom"}, x.Formats)
	assert.Equal(t, "Messages are paired by source, destination and body, in order where those "+
		"are alike. Clients and services are outside the run.", strings.Join(x.Assumptions, "\n"))
}

func TestANodeIsDoubtedForThreeLinesAndNoMessage(t *testing.T) {
	const sent = "Sent {n0 c1 {}}\n"
	for text, want := range map[string]int{"a\nb\n": 0, "a\nb\nc\n": 1, "a\nb\nc\n" + sent: 0} {
		g := loadtest.Files{"node-logs/n0.log": text, "node-logs/n1.log": strings.Repeat("Sent {n1 c1 {}}\n", 2)}.Graph(t)
		assert.Len(t, trace.Of(g).Remarks.Doubts, want, text)
	}
}

func TestWhatNodeJSAbridgesCannotTellMessagesApart(t *testing.T) {
	list := func(length, item int) string {
		return "[" + strings.Repeat(fmt.Sprint(item, ","), length-1) + "0]"
	}
	for _, c := range []struct {
		sent, got string
		arrives   bool
	}{
		{list(100, 1), list(100, 2), false},
		{list(101, 1), list(101, 2), true},
		{"[1]", "[2]", false},
		{"[[1]]", "[[2]]", true},
		{`[{"a":1}]`, `[{"a":2}]`, true},
		{"[[1]]", "[1]", false},
		{`[{"a":1}]`, "[{}]", false},
		{"[[]]", "[null]", false},
	} {
		g, err := loadtest.Files{
			"n0.log": "Sending { src: 'n0', dest: 'n1', body: { v: " + c.sent + " } }",
			"n1.log": `Got {"src":"n0","dest":"n1","body":{"v":` + c.got + "}}\nSending { src: 'n1', dest: 'c1', body: {} }",
		}.Read(t, ingest.Options{Partial: true})
		require.NoError(t, err)
		assert.Equal(t, c.arrives, len(trace.Of(g).Unsent) == 0, c.sent)
	}
}
