package ingest_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/model/trace"
)

const clean = `{"process":"a","init":{"x":0}}
{"process":"a","send":9007199254740993,"to":"b","payload":{"n":5},"state":{"x":1.5},"time":"2026-01-05T10:00:00.120Z"}
{"process":"a","send":9007199254740992,"to":"b","label":"café"}
{"process":"b","receive":9007199254740993,"state":{"y":2}}
`

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

func zstded(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	lines := strings.SplitAfter(strings.TrimSpace(clean), "\n")
	replaced := func(pairs ...string) files { return one(strings.NewReplacer(pairs...).Replace(clean)) }
	prefixed := func(prefix string) files {
		return one(regexp.MustCompile(`(?m)^\{"process":"(\w)",`).ReplaceAllString(clean, prefix+"{"))
	}
	encoded := func(e encoding.Encoding) files {
		text, err := e.NewEncoder().String(clean)
		require.NoError(t, err)
		return one(text)
	}
	inDocker := func(line string) string { return fmt.Sprintf(`{"log":%q,"stream":"stdout"}`, line+"\n") }
	want := meaning(one(clean).With(t, ingest.Options{Strict: true}))
	for name, variant := range map[string]files{
		"byte-order mark":   one("\uFEFF" + clean),
		"UTF-16":            encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16, no mark":   encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":      encoded(charmap.Windows1252),
		"CRLF, blank lines": replaced("\n", "\r\n\r\n"),
		"pretty-printed":    replaced(`{"`, "{\n  \"", `,"`, ",\n  \"", `":`, `": `),
		"an array":          one("[\n" + strings.Join(lines, ",") + "\n]"),
		"banner and trace":  one("Starting up\n" + lines[0] + "panic: oh\n\tmain.go:12 +0x1d\n" + strings.Join(lines[1:], "")),
		"docker compose":    prefixed("$1  | "),
		"kubectl":           prefixed("[pod/$1/app] 2026-01-05T10:00:00.000000000Z "),
		"Node's stack trace": one(lines[0] + "Error: x\n    at f {\n  errors: [\n" +
			"    { a: 1 },\n    {\n      b: 'x'\n    }\n  ]\n}\n{ port: 80 }\n" + strings.Join(lines[1:], "")),
		"truncated in place": one(strings.Repeat("\x00", 4096) + clean),
		"gzip":               {"run.jsonl.gz": gzipped(clean)},
		"zstd":               {"run.jsonl.zst": zstded(clean)},
		"rotated":            {"run.log.10.gz": gzipped(lines[0] + lines[1]), "run.log.2": lines[2], "run.log": lines[3]},
		"rotated by date":    {"run.log-20260104": lines[0] + lines[1], "run.log-20260105": lines[2], "run.log": lines[3]},
		"rotated by lumberjack": {"a-2026-01-04T10-00-00.000.log": strings.ReplaceAll(lines[0]+lines[1], `"process":"a",`, ""),
			"a.log": lines[2], "b.log": lines[3]},
		"Python's logger": one("INFO:root:" + lines[0] + "  File \"a.py\"\n    log({\"send\": mid})\n{'level': 1}\n" +
			strings.Join(lines[1:], "")),
		"text like other formats": one(clean + `retries {"retries":3}` + "\n" + `Received {"dest":"web","body":"x"}`),
		"Docker's file":           one(regexp.MustCompile(`(?m)^.+$`).ReplaceAllStringFunc(clean, inDocker)),
		"ids as strings":          replaced(`"receive":9007199254740993`, `"receive":"9007199254740993"`),
		"torn last line":          one(clean + `{"process":"b","rec`),
		"among other files": {"run.log": clean, "README.md": "# hello", ".DS_Store": "\x00\x01", "notes.txt": "later",
			"run.png": "x", "package.json": `{"name":"x"}`},
		"type and msg_id": replaced(`"send":`, `"type":"send","msg_id":`, `"receive":`, `"kind":"recv","message_id":`,
			`"label"`, `"msg"`),
		"loose variables":    replaced(`"state":{"y":2}`, `"y":2`),
		"other letter case":  replaced(`"process"`, `"Process"`, `"send"`, `"Send"`, `"state"`, `"STATE"`, `"time"`, `"Time"`),
		"node and ts":        replaced(`"process"`, `"node"`, `"time"`, `"ts"`),
		"host and timestamp": replaced(`"process"`, `"host"`, `"time"`, `"@timestamp"`),
		"shuffled, with seq": one(lines[3] + "\n" + strings.Replace(lines[2], "{", `{"seq":"20",`, 1) +
			strings.Replace(lines[1], "{", `{"seq":3,`, 1) + lines[0]),
		"a document each": {
			"a.json": `{"process":"a","init":{"x":0},"events":[` + lines[1] + "," + lines[2] + "]}",
			"b.json": `{"events":[{"receive":9007199254740993,"state":{"y":2}}]}`,
		},
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, want, meaning(variant.With(t, ingest.Options{}))) })
	}
}

func TestBadInputIsAnErrorWithItsPlace(t *testing.T) {
	for want, input := range map[string]files{
		`run.log:2: broken JSON.*may be an event`:           one("{\"x\":1}\n{\"x\":,}\n{\"x\":3}\n"),
		`run.log:2: broken JSON.*part of an event`:          one("{\"x\":1}\nss\":\"p1\",\"send\":\"m\"}\n{\"x\":3}\n"),
		`run.log:1: message "m" is received but.*--partial`: one(`{"receive":"m"}`),
		`b.log:1: message "m" has two senders.*"from"`:      {"a.log": `{"send":"m"}`, "b.log": `{"send":"m"}`},
		`(?s)causal cycle.*a:2 .* sends n.*b:2 .* sends m`: {
			"a.log": `{"receive":"m"}` + "\n" + `{"send":"n"}`, "b.log": `{"receive":"n"}` + "\n" + `{"send":"m"}`,
		},
		`run.log:2: .*part of an event`:                       one(`{"node":"a"}` + "\n" + `Starting...{"node":"b","type":"recv","msg_id":1}`),
		`n0.log:1: .*2000`:                                    {"n0.log": `Sent {"src":"n0","dest":"n1","body":{"x":1e999999999}}`},
		`n0.log:2: this message cannot be read`:               {"n0.log": "Received {c n0 {}}\nSent {\"\nReceived {c n0 {}}"},
		`run.log:2: broken JSON.*repair`:                      one("{\"x\":1}\n{ send: 'm' }\n{\"x\":3}\n"),
		`no logs here`:                                        {},
		`run.log: the file holds no events`:                   one(""),
		`null.json: the file holds no events`:                 {"null.json": "null\n"},
		`cuts.json:1: cut "C": run=5 is past the end`:         {"run.log": `{"x":1}`, "cuts.json": `{"C":{"run":5}}`},
		`run.log:1: .*nests more than 100`:                    one(`{"x":` + strings.Repeat("[", 5000) + strings.Repeat("]", 5000) + "}"),
		`run.log:1: .*2000`:                                   one(`{"x":1e999999999}`),
		`run.gz: .*damaged or cut short`:                      {"run.gz": gzipped(clean)[:60]},
		`run.log:1: this is in no format`:                     one("hello\n"),
		`ambiguous which key names the process: host, pid`:    one(`{"host":"a","pid":1}` + "\n" + `{"host":"b","pid":2}`),
		`two runs of Maelstrom`:                               {"1/node-logs/n0.log": "", "2/node-logs/n0.log": ""},
		`arrays of 3, and nothing shows which entry is whose`: one(`{"process":"a","clock":[1,1,0]}` + "\n" + `{"process":"b","clock":[1,1,0]}`),
	} {
		_, err := input.Read(t, ingest.Options{})
		require.Error(t, err, want)
		assert.Regexp(t, want, err.Error())
	}
}

func TestWarningsAndStrict(t *testing.T) {
	for want, input := range map[string]files{
		`if you meant "receive"`:                one(`{"recieve":"m"}`), //nolint:misspell // the typo is the case
		`"client", which is no logged process`:  one(`{"receive":"m","from":"client"}`),
		`run.log:1: skipped 2 lines`:            one("hello\n{\"x\":1}\nworld\n"),
		`run.log:2: the last line is cut short`: one("{\"x\":1}\n{\"x\":"),
		`empty.log: the file holds no events`:   {"run.log": `{"x":1}`, "empty.log": ""},
		`both "timestamp" and "ts"`:             one(`{"ts":1767607200,"timestamp":1767607201}`),
		`try --field clock=pkt.v`:               one(`{"node":0,"pkt":{"v":{"0":1}}}`),
		`--field type=op --field msg_id=req_id`: one(`{"op":"send","req_id":7}`),
		`run.log:2: this line names no process`: one(`{"process":"a"}` + "\n" + `{"x":1}`),
		`so it is taken as one of "db-1"`:       one(`db-1 | {"x":1}` + "\n" + `db-1 | {"node":"n1"}`),
		`both a-1 and b-1 name the process "1"`: one(`a-1 | {"process":1}` + "\n" + `b-1 | {"process":1}`),
		`if it is a pid`:                        one(`{"process":1,"node":"a"}{"process":1,"node":"b"}`),
		`as after a restart`:                    {"a.log": `{"pid":1}{"pid":3}`, "b.log": `{"pid":2}`},
		`another; try --field type=msg`:         one(`{"process":"a","msg":"send","msg_id":1}`),
		`try --field clock=VCString`:            one(`{"process":"a","VCString":"{\"a\":1}"}`),
		`try --match fifo`:                      one(`{"process":"a","to":"b"}`),
		`its "snapshot" is read as a variable`:  one(`{"snapshot":120,"leader":true}`),
		`so its "leader" is ignored`:            one(`{"snapshot":"s","leader":true,"level":"INFO"}`),
		`sent again with another payload`:       one(`{"send":"m","payload":{"v":1}}` + "\n" + `{"send":"m","payload":{"v":2}}`),
		`run.log:1: "5 Jan 10:00" is no time`:   one(`{"time":"5 Jan 10:00"}`),
		`which sends to itself`:                 one(`{"who":"a","send":"m"}` + "\n" + `{"who":"b","receive":"m"}`),
		`the events of "app" are spread over`:   {"n1/app.log": `{"time":1767607200}`, "n2/app.log": `{"time":1767607201}`},
		`the events of "run" are spread over`:   {"run.log": `{"x":1}`, "run.log.gz": gzipped(`{"x":1}`)},
		`as if it numbered messages`: {
			"a.log": `{"send":1,"seq":1}{"send":2,"seq":2}`, "b.log": `{"receive":2,"seq":2}{"receive":1,"seq":1}`,
		},
		`"m" is taken as a marker`: {
			"a.log": `{"send":"k","marker":"s"}{"receive":"m"}`, "b.log": `{"receive":"k","marker":"s","send":"m"}`,
		},
		`several files have the "pid" 1`: {"a.log": `{"pid":1}`, "b.log": `{"pid":1}`},
	} {
		assert.Contains(t, warnings(input.With(t, ingest.Options{})), want)
		_, err := input.Read(t, ingest.Options{Strict: true})
		assert.ErrorContains(t, err, want)
	}
}

func TestKeysThatMeanSomethingElseAreVariables(t *testing.T) {
	g := one(`{"state":"leader","id":7,"ts":3,"log":{"len":1},"to":"x"}
{"id":7,"send":"m","state":{"log":null}}`).With(t, ingest.Options{})
	assert.True(t, possibly(t, g, `state == "leader" && id == 7 && ts == 3 && run.log.len == 1 && to == "x"`))
	assert.True(t, possibly(t, g, `done(run:2) && run.log.len == null`))
}

func TestStringsStayStringsWhereNumbersWouldLoseSomething(t *testing.T) {
	g := one(`{"process":"1","n":"10","version":"1.1","code":"007","peer":"2"}
{"process":"2","n":"9","version":"1.10"}`).With(t, ingest.Options{})
	assert.True(t, possibly(t, g, "`1`.n > `2`.n && `2`.n == '9' && `2`.n in ['9'] && "+
		"`1`.version != `2`.version && code == '007' && peer == '2'"))
}

func TestProcessesKeepTheNamesThatMessagesUse(t *testing.T) {
	for want, input := range map[string]files{
		"a b":   {"a.log": `{"pid":11,"send":"m","to":"b"}`, "b.log": `{"pid":12,"receive":"m"}`},
		"n1 n2": {"a.log": `{"node":"n1","pid":1,"send":"m","to":"n2"}`, "b.log": `{"node":"n2","pid":1,"receive":"m"}`},
		"11 12": one(`{"hostname":"h","pid":11,"send":"m"}` + "\n" + `{"hostname":"h","pid":12,"receive":"m"}`),
	} {
		assert.Equal(t, strings.Fields(want), input.With(t, ingest.Options{Strict: true}).Processes())
	}
}

func TestFieldsExtractAndInit(t *testing.T) {
	g := one(`{"N":2}
{"who":{"name":"a"},"pkt":{"vc":{"a":1}},"text":"won term 3"}
{"who":{"name":"b"},"pkt":{"vc":{"a":1,"b":1}},"text":"nothing"}`).With(t, ingest.Options{
		Fields: []string{"process=who.name", "clock=pkt.vc", "label=text"}, Extract: []string{`term (?<term>\d+)`}, Init: []string{"term=0"},
	})
	assert.Equal(t, "before", relation(t, g, "a:1", "b:1"))
	assert.True(t, possibly(t, g, "term + 1 == 4") && possibly(t, g, "term == 0"))
	assert.Contains(t, warnings(g), "run.log:1: skipped 1 line")
}

func TestClocksAsArrays(t *testing.T) {
	for _, order := range [][]string{{"p2", "p10"}, {"server", "client"}} {
		g := one(strings.NewReplacer("A", order[0], "B", order[1]).Replace(`{"process":"A","vc":[1,0]}
{"process":"A","vc":[2,0]}
{"process":"B","vc":[0,1]}
{"process":"B","vc":[1,2]}`)).With(t, ingest.Options{Strict: true})
		assert.Equal(t, "before", relation(t, g, order[0]+":1", order[1]+":2"))
		assert.Equal(t, "8", states(t, g))
	}
}

func TestMatchingByChannel(t *testing.T) {
	g := files{
		"a.log": `{"type":"send","to":"c"}` + "\n" + `{"send":true,"to":["b","c"]}`,
		"b.log": `{"from":"a"}` + "\n" + `{"to":"c"}`,
		"c.log": `{"type":"recv","from":"a"}` + "\n" + `{"type":"recv","from":"b"}`,
	}.With(t, ingest.Options{Match: "fifo", Strict: true})
	assert.Equal(t, "concurrent", relation(t, g, "a:2", "c:1"))
	assert.Equal(t, "before", relation(t, g, "a:1", "c:1"))
	assert.Equal(t, "before", relation(t, g, "a:2", "c:2"))
	assert.True(t, possibly(t, g, `done(c:2) && count(transit) == 1`))
}

func TestSkew(t *testing.T) {
	handOver := one(`{"process":"a","init":{"leader":true}}
{"process":"b","init":{"leader":false}}
{"process":"a","leader":false,"time":"2026-01-05T10:00:02.000Z"}
{"process":"b","leader":true,"time":"2026-01-05T10:00:02.030Z"}`)
	for skew, want := range map[time.Duration]bool{10: false, 29: false, 30: true, 50: true} {
		g := handOver.With(t, ingest.Options{Skew: new(skew * time.Millisecond)})
		assert.Equal(t, want, possibly(t, g, "a.leader && b.leader"), skew)
		assert.Empty(t, trace.Of(g).Deliveries, "these orderings are no messages")
	}
	backwards := one(`{"process":"a","send":"m","time":1767607200500}` + "\n" + `{"process":"b","receive":"m","time":1767607200380}`)
	_, err := backwards.Read(t, ingest.Options{Skew: new(119 * time.Millisecond)})
	assert.ErrorContains(t, err, "the least bound that fits is --skew 120ms")
	backwards.With(t, ingest.Options{Skew: new(120 * time.Millisecond)})
}

func TestALinesMarkerIsOnlyForItsMarkers(t *testing.T) {
	for _, receives := range []string{`{"receive":["m","k"],"marker":"s"}`, `{"receive":"m","send":"k2","marker":"s"}`} {
		g := files{"a.log": `{"send":"m"}{"send":"k","marker":"s"}`, "b.log": receives}.With(t, ingest.Options{Strict: true})
		assert.True(t, possibly(t, g, "count(transit) == 1"), receives)
		assert.Equal(t, meaning(g), meaning(converted(t, g)))
	}
}

func TestADefaultOfAnotherTypeIsSuspect(t *testing.T) {
	assert.Contains(t, warnings(one(`{"l":true}`).With(t, ingest.Options{Init: []string{"l=False"}})), "the logs make it a truth value")
}
