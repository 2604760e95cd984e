package ingest_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/internal/base/presets"
	"github.com/causal-debug/causal/internal/model/trace"
)

const (
	textLine  = "2026-01-05 10:00:01 up"
	tableText = "time,x\n2026-01-05 10:00:01,1\n2026-01-05 10:00:02,2\n"
)

func TestEachFormatIsRecognisedAndCanBeChosen(t *testing.T) {
	samples := map[string]struct{ log, readAs string }{
		"native":    {clean, "JSON"},
		"text":      {textLine, "text"},
		"csv":       {tableText, "CSV"},
		"shiviz":    {"a {\"a\":1}\nup", "ShiViz"},
		"otlp":      {otlpJSON(call...), "OTLP"},
		"jaeger":    {jaegerJSON(call...), "Jaeger"},
		"zipkin":    {zipkinJSON(call...), "Zipkin"},
		"maelstrom": {"Sent {n0 n1 {}}", "Maelstrom"},
	}
	for name, sample := range samples {
		assert.Contains(t, ingest.Formats(), name)
		for _, format := range []string{"", "auto", name} {
			g := one(sample.log).With(t, ingest.Options{Format: format})
			assert.Contains(t, trace.Of(g).Formats[0], sample.readAs, name)
			assert.NotContains(t, warnings(g), "as --format", name)
		}
	}
}

func TestNoTwoFormatsShareAName(t *testing.T) {
	seen := map[string]bool{}
	for _, name := range ingest.Formats() {
		assert.False(t, seen[name], name)
		seen[name] = true
	}
}

func TestWhichFilesAreReadAndHow(t *testing.T) {
	log := loadtest.Log
	type logs = loadtest.Files
	const authored, logged = `{"state":{"x":1}}`, `{"time":"2026-01-05 10:00:02","msg":"on"}`
	loadtest.RunOutlines(t, []loadtest.Case{
		{Name: "text beside authored JSON", Files: log(textLine, textLine, authored), Want: "run {x=1}", Warning: "skipped 2 lines"},
		{Name: "text beside a logger's JSON", Files: log(textLine, logged, logged), Want: "run @01 up | run @02 on | run @02 on"},
		{Name: "as much text as other JSON", Files: log(textLine, `{"x":1}`), Want: "run {x=1}", Warning: "skipped 1 line"},
		{Name: "text in any file", Files: logs{"a.txt": textLine, "b.txt": "prose\nprose\nprose\n" + textLine}, Want: "a @01 up",
			Note: "passed over as no logs: b.txt"},
		{Name: "notes beside authored logs", Files: logs{"a.log": authored, "b.txt": textLine, "c.csv": tableText}, Want: "a {x=1}",
			Note: "passed over as no logs: b.txt, c.csv"},
		{Name: "a table beside text", Files: logs{"a.log": textLine, "c.csv": tableText}, Want: "a @01 up | c @01 {x=1} | c @02 {x=2}"},
		{Name: "a table with no known column", Files: logs{"a.log": "x,y\n1,2\n3,4\n", "b.csv": "x,y\n1,2\n3,4\n"},
			Want: "a {x=1 y=2} | a {x=3 y=4}", Note: "passed over as no logs: b.csv"},
		{Name: "a process called license", Files: logs{"license.jsonl": authored, "README": authored, "a.yml": authored, "b.log~": authored},
			Want: "license {x=1}"},
		{Name: "dots in a name", Files: logs{"10.0.0.1.log": authored, "a.b.log": authored}, Want: "10.0.0.1 {x=1} | a {x=1}"},
		{Name: "numbered backups", Files: logs{"a.2.log": `{"x":1}`, "a.1.log": `{"x":2}`, "a.log": `{"x":3}`, "b.1.log": `{"x":4}`},
			Want: "a {x=1} | a {x=2} | a {x=3} | b.1 {x=4}"},
		{Name: "NaN", Files: log(authored, `{"x":NaN}`), Want: "run {x=1} | run {x=null}", Note: "run.log:2: NaN and Infinity"},
		{Name: "a binary file beside logs", Files: logs{"a.log": authored, "b.bin": "\x01\x00\x02\x03\x00\x00\x04"}, Want: "a {x=1}"},
		{Name: "a binary log", Files: log("\x01\x00\x02\x03\x00\x00\x04"), Error: "this is binary data"},
		{Name: "only other files", Files: logs{"a.md": ""}, Error: ".: no logs here (passed over: a.md)"},
		{Name: "--regex passes over what it does not match", Files: logs{"a.log": `a {"a":1}`, "b.txt": "prose"},
			Options: ingest.Options{Regex: `(?<host>a) (?<clock>.*)`}, Want: "a [1]"},
		{Name: "overruled", Files: log(`{"traceEvents":1}`), Options: ingest.Options{Format: "native"}, Want: "run {traceEvents=1}",
			Warning: "this is read as --format native says, but it looks like a Chrome"},
		{Name: "a lone event with nested variables", Files: log(`{"a":{"b":1},"c":2,"d":3}`), Want: "run {a.b=1 c=2 d=3}"},
		{Name: "a first record that is broken", Files: logs{"a.txt": "{\"x\":,}\n{}"}, Error: "a.txt:1: broken JSON"},
		{Name: "prose that is said to be text", Files: log("hello"), Options: ingest.Options{Format: "text"}, Error: "this is in no format"},
		{Name: "a node that only starts", Files: logs{"node-logs/n0.log": "Sent {n0 c1 {}}", "node-logs/n1.log": textLine},
			Want: "n0 Sent {n0 c1 {}} | n0#1 n0:1→c1", Note: "n1.log: skipped 1 line with no message"},
		{Name: "a line rule", Files: logs{"a.log": "a,b\nc,d\n", "rules.txt": "line /^(?<process>.),(?<n>.)/"},
			Want: `a a,b {n="b"} | c c,d {n="d"}`},
		{Name: "processes go by what messages call them", Files: logs{"a.log": `{"pid":1,"send":"m","to":"b"}`, "b.log": `{"pid":2}`},
			Want: "a | b | m a:1→b", Note: "processes go by their files' names"},
		{Name: "no table", Files: log(textLine), Options: ingest.Options{Format: "csv"}, Error: "run.log:1: this is no header of CSV"},
		{Name: "nothing in that format", Files: log(""), Options: ingest.Options{Format: "csv"}, Error: "no events that --format csv can read"},
		{Name: "executions that differ", Files: logs{"a.log": "a {\"a\":1}\nx\n=== 2 ===\na {\"a\":1}\ny", "b.log": "b {\"b\":1}\nx"},
			Want: "a x [1 0] | b x [0 1]", Warning: "b.log: the file holds 1 execution but a.log holds 2"},
	})
}

func TestEachPresetHasItsText(t *testing.T) {
	require.NotEmpty(t, presets.Names())
	for _, name := range presets.Names() {
		text, found := presets.Text(name)
		assert.True(t, found && text != "", name)
	}
}

func TestBadOptions(t *testing.T) {
	for want, options := range map[string]ingest.Options{
		"--format document: expected one of native, text, csv": {Format: "document"},
		"--regex: ":               {Regex: "("},
		"executions count from 1": {Execution: -1},
		"there is no execution 2: the log holds 1 execution": {Execution: 2},
		"--time-unit h: expected one of s, ms":               {TimeUnit: "h"},
		"--init x: expected NAME=VALUE":                      {Init: []string{"x"}},
		"--init =1: expected NAME=VALUE":                     {Init: []string{"=1"}},
		"--init x: ":                                         {Init: []string{"x=1e999999999"}},
		"--trace picks among spans":                          {Traces: []string{"1"}},
		"no-such-preset":                                     {Rules: []string{"no-such-preset"}},
		"missing.json":                                       {Cuts: "missing.json"},
	} {
		_, err := one(clean).Read(t, options)
		assert.ErrorContains(t, err, want)
	}
}

func TestPaths(t *testing.T) {
	for want, paths := range map[string][]string{"no logs given": nil, "needs Options.Stdin": {"-"}, "missing.log": {"missing.log"}} {
		_, err := ingest.Load(t.Context(), paths, ingest.Options{})
		assert.ErrorContains(t, err, want)
	}
	options := ingest.Options{Stdin: strings.NewReader(`{"x":1,"y":2}`), Init: []string{" x = 'a' ", "y=0"}}
	g, err := ingest.Load(t.Context(), []string{"-", "-"}, options)
	require.NoError(t, err)
	assert.Equal(t, `stdin {x=1 y=2} | stdin init {x="a" y=0}`, loadtest.Outline(trace.Of(g)))

	x, err := loadtest.Files{"a.log": clean, "checks.txt": "fifo", "rules.txt": "", "cuts.json": "{}"}.Load(t, ingest.Options{})
	require.NoError(t, err)
	assert.Equal(t, [][]string{{"checks.txt"}, {"cuts.json"}}, [][]string{x.CheckFiles, x.CutFiles})
	assert.Contains(t, x.RuleFiles, "rules.txt")
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("a.log", []byte(clean), 0o666))
	g, err = ingest.Load(t.Context(), []string{"a.log", "./a.log"}, ingest.Options{})
	require.NoError(t, err)
	assert.EqualValues(t, []int{2, 1}, g.Final(), "a file that is given twice is read once")
}

func TestFilesOfCuts(t *testing.T) {
	with := func(cuts string) loadtest.Files {
		return loadtest.Files{"a.log": `{"id":"2"}{"id":"e"}{}{"snapshot":"s"}`, "cuts.json": cuts}
	}
	const events = "a #2 | a #e | a | "
	other := with(`{"C":{}}`)
	other["other.md"] = `{"D":{"a":1}}`
	loadtest.RunOutlines(t, []loadtest.Case{
		{Name: "counts and ids", Files: with(`{"C":{"a":2},"D":{"a":"e"},"E":{"a":"2"},"F":{"a":"3"},"G":{}}`),
			Want: events + "cut C [2] | cut D [2] | cut E [1] | cut F [3] | cut G [0] | cut s [3]"},
		{Name: "--cuts replaces all", Files: other, Options: ingest.Options{Cuts: "other.md"}, Want: events + "cut D [1]"},
		{Name: "broken", Files: with("{\n,"), Error: "cuts.json:2: broken JSON"},
		{Name: "a list", Files: with("[]"), Error: "a cuts file is an object"},
		{Name: "one name twice", Files: with(`{"C":{},"C":{}}`), Error: `two cuts are named "C"`},
		{Name: "no object", Files: with(`{"C":1}`), Error: `cut "C" is not an object`},
		{Name: "one process twice", Files: with(`{"C":{"a":1,"a":2}}`), Error: `it names "a" twice`},
		{Name: "no such process", Files: with(`{"C":{"z":1}}`), Error: `cuts.json:1: cut "C": `},
		{Name: "no position", Files: with(`{"C":{"a":true}}`), Error: "neither a count nor an event's id"},
	})
}

func TestHintsWhereNothingGivesAnOrder(t *testing.T) {
	for log, want := range map[string]string{
		`{"process":"a","pkt":{"vec":{"x":1}}}`:      "try --field clock=pkt.vec",
		`{"process":"a","vts":[1]}`:                  "try --field clock=vts",
		`{"process":"a","tx":"m","rx":"n"}`:          "try --field send=tx --field receive=rx",
		`{"process":"a","req_id":1}`:                 "try --field msg_id=req_id",
		`{"process":"a","op":"send","dest":"b"}`:     "try --field type=op --match fifo",
		`{"process":"a","op":"send"}`:                "try --field type=op --field msg_id=PATH",
		`{"process":"a","dest":"b"}{"process":"b"}`:  "try --match fifo",
		`{"process":"a","dest":"x"}{"process":"b"}`:  `log "send" and "receive" ids or a "clock", or say where they are with --field`,
		`{"process":"a","tx":1,"rx":2}{"process":2}`: `log "send" and "receive" ids or a "clock", or say where they are with --field`,
		`{"time":1767607200}`:                        "and causal when takes those at their word",
	} {
		g := one(log).With(t, ingest.Options{})
		assert.Contains(t, warnings(g)+"\n"+notes(g)+"\n", want+"\n", log)
	}
	for _, log := range []string{`{"process":"a"}{"process":"a"}`, textLine, clean} {
		assert.NotContains(t, notes(one(log).With(t, ingest.Options{})), "nothing orders", log)
	}
}
