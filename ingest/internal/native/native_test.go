package native_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
)

type (
	cases = []loadtest.Case
	files = loadtest.Files
)

var (
	log  = loadtest.Log
	fifo = ingest.Options{Match: "fifo"}
)

func fields(mappings ...string) ingest.Options { return ingest.Options{Fields: mappings} }

func TestVariables(t *testing.T) {
	loadtest.RunOutlines(t, cases{
		{Name: "nested, and unset", Files: log(`{"log":{"len":1}}`, `{"state":{"log":null,"y":[1]}}`),
			Want: "run {log.len=1} | run {log.len=null y=[1]}"},
		{Name: "state wins", Files: log(`{"state":{"x":1},"x":2}`), Want: "run {x=1}"},
		{Name: "keys that mean something else", Files: log(`{"state":"leader","seq":"a","init":3,"lifecycle":"up","events":2,"payload":1}`),
			Want: `run {events=2 init=3 lifecycle="up" payload=1 seq="a" state="leader"}`},
		{Name: "an id that repeats", Files: log(`{"id":7}`, `{"id":7}`), Want: "run {id=7} | run"},
		{Name: "init is no event", Files: log(`{"init":{"x":0},"y":2}`, `{"x":1}`), Want: "run {x=1} | run init {x=0 y=2}"},
		{Name: "init on an event", Files: log(`{"init":{"x":0},"state":{"x":1},"y":2}`), Want: "run {x=1 y=2} | run init {x=0}"},
		{Name: "a slip", Files: log(`{"clok":1}`), Want: "run {clok=1}", Warning: `if you meant "clock"`},
		{Name: "no slips", Files: log(`{"lock":1,"sent":2,"cluster":3}`), Want: "run {cluster=3 lock=1 sent=2}"},
		{Name: "sent with an id", Files: log(`{"sent":"m"}`), Want: `run {sent="m"}`, Warning: `if you meant "send"`},
		{Name: "too deep to parse", Files: log(strings.Repeat(`{"a":`, 20000) + "1" + strings.Repeat("}", 20000)), Error: "nests more than 100"},
		{Name: "too deep", Files: log(strings.Repeat(`{"a":`, 103) + "1" + strings.Repeat("}", 103)), Error: "nests more than 100"},
		{Name: "too long in state", Files: log(`{"STATE":{"x":1e999999999}}`), Error: "shorten it, or log it as a string"},
		{Name: "too long in a payload", Files: log(`{"send":1,"payload":{"x":1e999999999}}`), Error: "run.log:1: "},
		{Name: "too long in init", Files: log(`{"init":{"x":1e999999999}}`), Error: "run.log:1: "},
	})
}

func TestDetailsOfAnEvent(t *testing.T) {
	loadtest.RunOutlines(t, cases{
		{Name: "the first text", Files: log(`{"id":"e1","label":"","msg":"a","message":"b"}`), Want: `run a {message="b"} #e1`},
		{Name: "structlog's text", Files: log(`{"event":"up"}`), Want: `run up {event="up"}`},
		{Name: "a type is no text", Files: log(`{"type":"up"}`, `{"kind":"Internal"}`), Want: `run {type="up"} | run`},
		{Name: "an aliased text", Files: log(`{"@m":"up"}`, `{"@mt":"on","id":"e"}`), Want: `run up {@m="up"} | run on {@mt="on"} #e`},
		{Name: "seq", Files: log(`{"seq":"20","msg":"b"}`, `{"seq":3,"msg":"a"}`), Want: "run a | run b"},
		{Name: "lifecycle", Files: log(`{"lifecycle":"crash"}`, `{"lifecycle":"start"}`), Want: "run {crash} | run {start}"},
		{Name: "lamport", Files: log(`{"lamport":1}`, `{"lamport":"x"}`), Want: `run | run {lamport="x"}`, Note: "is not audited there"},
		{Name: "a clock in a string", Files: log(`{"process":"a","clock":"{\"a\":1}"}`, `{"process":"b","clock":{"a":1,"b":1}}`),
			Want: "a [1 0] | b [1 1]"},
		{Name: "clocks as arrays", Files: log(`{"process":"s","vc":[1,0]}`, `{"process":"c","vc":[1,1]}`),
			Want: "c [1 1] | s [0 1]", Note: `"vc" is read as "clock"`},
		{Name: "no clock", Files: log(`{"clock":{"a":"x"}}`), Want: `run {clock.a="x"}`, Warning: `"clock" is read as a variable, because`},
	})
}

func TestMessages(t *testing.T) {
	const delivered = "a | b {←a:1} | m a:1→b"
	pair := func(a, b string) files { return files{"a.log": a, "b.log": b} }
	loadtest.RunOutlines(t, cases{
		{Name: "recv", Files: pair(`{"send":"m"}`, `{"recv":"m","from":"a","send":null}`), Want: delivered},
		{Name: "type and msg_id", Files: pair(`{"type":"Sent","msg_id":"m"}`, `{"kind":"recv","message_id":"m"}`), Want: delivered},
		{Name: "type beside an id", Files: pair(`{"type":"send","send":"m","msg_id":2}`, `{"receive":"m"}`),
			Want: "a {msg_id=2} | b {←a:1} | m a:1→b"},
		{Name: "lists", Files: pair(`{"send":["m",2],"to":["b"]}`, `{"receive":[2]}`), Want: "a | b {←a:1} | m a:1→b | 2 a:1→b"},
		{Name: "a list of no ids", Files: log(`{"send":["m",true]}`), Want: `run {send=["m", true]}`},
		{Name: "payloads", Files: pair(`{"send":"m","to":"b","payload":{"n":{"k":5}}}`, `{"send":"n","to":"a","payload":7}`),
			Want: "a | b | m a:1→b {n.k=5} | n b:1→a {payload=7}"},
		{Name: "a receiver's payload", Files: pair(`{"send":"m"}`, `{"receive":"m","payload":1}`),
			Want: "a | b {payload=1 ←a:1} | m a:1→b"},
		{Name: "markers", Files: pair(`{"send":"m","to":"b","marker":true}`, `{"send":"n","to":"a","marker":"s"}`),
			Want: "a | b | m a:1→b marker true | n b:1→a marker s | cut s [0 0] | cut true [0 0]"},
		{Name: "a send with no id", Files: log(`{"type":"send"}`), Want: `run {type="send"}`, Warning: `this send has no "msg_id"`},
		{Name: "an unknown sender", Files: log(`{"receive":"m","from":"c"}`), Want: "run", Warning: `"c", which is no logged process`},
	})
}

func TestMatchingByChannel(t *testing.T) {
	loadtest.Run(t, cases{
		{Name: "each way to say it", Options: fifo, Want: "a\na\na\nb {←a:2}\nb\nc {←a:1}\nc {←b:2}", Files: files{
			"a.log": `{"type":"send","to":"c"}{"send":true,"to":["b","c"]}{"send":false}`,
			"b.log": `{"src":"a","dst":"b"}{"dst":["c"]}`,
			"c.log": `{"receive":1,"from":"a"}{"recv":true,"from":"b"}`,
		}},
		{Name: "a log that marks its messages has no others", Options: fifo, Want: "a\na\nb {←a:1}\nb {from=\"a\" type=\"timeout\"}",
			Files: files{
				"a.log": `{"type":"send","to":"b"}{"type":"send","to":"b"}`,
				"b.log": `{"type":"recv","from":"a"}{"type":"timeout","from":"a"}`,
			}},
		{Name: "no such way", Files: log("{}"), Options: ingest.Options{Match: "lifo"}, Error: "--match lifo: expected id or fifo"},
	})
}

func TestSnapshotsAndDocuments(t *testing.T) {
	loadtest.RunOutlines(t, cases{
		{Name: "a snapshot", Files: log(`{"x":1}`, `{"snapshot":"s","level":"INFO","recorded":null,"channels":null}`, `{"x":2}`),
			Want: "run {x=1} | run {x=2} | cut s [1]"},
		{Name: "named by a number", Files: log(`{"x":1}`, `{"snapshot":1}`), Want: "run {x=1} | cut 1 [1]"},
		{Name: "a log's index", Files: log(`{"snapshot":120,"leader":true}`),
			Want: "run {leader=true snapshot=120}", Warning: `its "snapshot" is read as a variable`},
		{Name: "on an event", Files: log(`{"snapshot":"s","state":{}}`), Want: `run {snapshot="s"}`, Warning: "this line is an event"},
		{Name: "a variable beside it", Files: log(`{"x":1}`, `{"snapshot":1,"leader":true,"recorded":{"x":1}}`),
			Want: "run {x=1} | cut 1 [1]", Warning: `so its "leader" is ignored`},
		{Name: "channels", Files: log(`{"send":"m","to":"run"}`, `{"snapshot":"s","channels":{"run":["m"]}}`),
			Want: "run | m run:1→run | cut s [1]"},
		{Name: "too long in recorded", Files: log(`{"snapshot":"s","recorded":{"x":1e999999999}}`), Error: "run.log:1: "},
		{Name: "bad recorded", Files: log(`{"snapshot":"s","recorded":1}`), Error: `run.log:1: "recorded" is not an object`},
		{Name: "bad channels", Files: log(`{"snapshot":"s","channels":{"a":[true]}}`), Error: `run.log:1: "channels" does not map`},
		{Name: "a document", Files: log(`{"process":"a","init":{"x":0},"y":1,"events":[{"x":1},{"x":2}]}`),
			Want: "a {x=1} | a {x=2} | a init {x=0 y=1}"},
		{Name: "an empty document", Files: log(`{"events":[]}`, `{"x":1}`), Want: "run {x=1}"},
		{Name: "lists that are variables", Files: log(`{"events":[],"x":1}`, `{"events":[1]}`), Want: "run {events=[] x=1} | run {events=[1]}"},
	})
}

func TestWhichKeyNamesTheProcess(t *testing.T) {
	const python = `Jan  5 10:00:0%d db%[1]d app[7]: {"time":"2026-01-05 10:00:0%[1]d","process":7,"thread":1,"message":"up"}`
	loadtest.RunOutlines(t, cases{
		{Name: "an alias", Files: log(`{"Node_ID":"a"}`, `{"Node_ID":"b"}`), Want: "a | b", Note: `"Node_ID" is read as "process"`},
		{Name: "a strong name goes first", Files: log(`{"node":"a","pid":1}`, `{"node":"a","pid":2}`),
			Want: "a {pid=1} | a {pid=2}", Warning: `"node" is taken to name the process, but "pid" could too`},
		{Name: "the one that varies", Files: log(`{"host":"h","pid":1}`, `{"host":"h","pid":2}`), Want: `1 {host="h"} | 2 {host="h"}`},
		{Name: "one that varies late", Files: log(strings.Repeat(`{"host":"h","pid":1,"init":{}}`, 30), `{"host":"h","pid":2}`),
			Want: `2 {host="h"} | 1 init {host="h"}`},
		{Name: "none varies", Files: log(`{"host":"h","pid":1}`), Want: `run {host="h" pid=1}`, Note: "none of host, pid varies"},
		{Name: "both vary", Files: log(`{"host":"a","pid":1}`, `{"host":"b","pid":2}`), Error: "which key names the process: host, pid"},
		{Name: "after a header", Files: log(`{"msg":"starting"}`, `{"hostname":"h1"}`, `{"hostname":"h2"}`),
			Want: "h1 | h2", Warning: "run.log:1: skipped 1 line of JSON with no process"},
		{Name: "a peer's host", Files: log(`{"msg":"a"}`, `{"host":"h"}`), Want: `run a | run {host="h"}`},
		{Name: "a host on some lines", Files: log(`{"host":"h"}{"host":"h"}{}`), Want: `run {host="h"} | run | run`},
		{Name: "a rare node", Files: log(`{"node":"n"}{}{}`), Want: `run {node="n"} | run | run`},
		{Name: "prose", Files: log(`{"node":"is up"}{}`), Want: `run {node="is up"} | run`},
		{Name: "a container outranks a host", Files: log(`a | {"host":"h"}`, `b | {"host":"h"}`), Want: `a {host="h"} | b {host="h"}`},
		{Name: "Python's pid", Files: log(fmt.Sprintf(python, 1), fmt.Sprintf(python, 2)),
			Want: "db1 @01 up {process=7 thread=1} | db2 @02 up {process=7 thread=1}", Note: "the pid that Python's logger adds"},
		{Name: "perhaps a pid", Files: log(`{"process":1,"node":"a"}{"process":1,"node":"b"}`),
			Want: `1 {node="a"} | 1 {node="b"}`, Warning: "if it is a pid, pass --field process=node"},
		{Name: "a line with none", Files: log(`{"process":"a"}`, `{}`, `{}`), Want: "a | run | run", Warning: "run.log:2: this line names no"},
		{Name: "one name in two containers", Files: log(`a-1 | {"process":1}`, `b-1 | {"process":1}`),
			Want: "1 | 1", Warning: `both a-1 and b-1 name the process "1"`},
	})
}

func TestWhichKeyIsTheTime(t *testing.T) {
	loadtest.RunOutlines(t, cases{
		{Name: "an alias", Files: log(`{"ts":1767607201}`), Want: "run @01", Note: `"ts" is read as "time"`},
		{Name: "its own name goes first", Files: log(`{"ts":1767607202,"time" : 1767607201}`), Want: "run @01 {ts=1767607202}"},
		{Name: "two aliases", Files: log(`{"ts":1767607200,"timestamp":1767607201}`),
			Want: "run @00 {timestamp=1767607201 ts=1767607200}", Warning: `both "timestamp" and "ts"`},
		{Name: "a second alias, late", Files: log(strings.Repeat(`{"init":{},"ts":1767607200}`, 20), `{"timestamp":1}`),
			Want: "run {timestamp=1}", Warning: `both "timestamp" and "ts"`},
		{Name: "a duration called time", Files: log(`{"time":5,"ts":1767607201}`), Want: "run @01 {time=5}"},
		{Name: "a guess stays a variable", Files: log(`{"t":1767607201}`), Want: "run @01 {t=1767607201}"},
		{Name: "a count is no date", Files: log(`{"t":1}{"t":1767607201}`), Want: "run {t=1} | run {t=1767607201}"},
		{Name: "a counter", Files: log(`{"ts":3}`), Want: "run @1970-01-01T00:00:03 {ts=3}"},
		{Name: "in parts", Files: log(`{"time":{"seconds":1767607201,"nanos":5}}`), Want: "run @01.000000005"},
		{Name: "too many nanoseconds", Files: log(`{"time":{"seconds":1,"nanos":1000000000}}`),
			Want: "run {time.nanos=1000000000 time.seconds=1}"},
		{Name: "unreadable", Files: log(`{"time":"5 Jan 10:00"}`), Want: `run {time="5 Jan 10:00"}`, Warning: `"5 Jan 10:00" is no time`},
		{Name: "a collector's", Files: log(`{"log":"{\"x\":1}\n","stream":"stdout","time":"2026-01-05T10:00:03Z"}`), Want: "run @03 {x=1}"},
	})
}

func TestFieldMappings(t *testing.T) {
	loadtest.RunOutlines(t, cases{
		{Name: "nested", Options: fields("process=who.name", "label=text"),
			Files: log(`{"who":{"name":"a","age":1},"text":"up","label":2}`), Want: "a up {label=2 who.age=1}"},
		{Name: "dots in the key", Options: fields("process=who.name"), Files: log(`{"who.name":"a"}`), Want: "a"},
		{Name: "inside state", Options: fields("process=state.me"), Files: log(`{"state":{"me":"a"}}`), Want: `a {me="a"}`},
		{Name: "nowhere", Options: fields("process=-", "time=-"), Files: log(`{"node":"a","ts":1767607200}`),
			Want: `run {node="a" ts=1767607200}`},
		{Name: "in a text log", Options: fields("process=who"), Files: log("2026-01-05 10:00:01 up who=a"),
			Want: `a @01 up who=a {who="a"}`},
		{Name: "no path", Options: fields("process"), Files: log("{}"), Error: "expected KEY=PATH"},
		{Name: "no key", Options: fields("clok=c"), Files: log("{}"), Error: `the nearest is "clock"`},
		{Name: "an empty key", Options: fields("=c"), Files: log("{}"), Error: `the format has no key ""`},
		{Name: "twice", Options: fields("send=a", "to=a"), Files: log("{}"), Error: "that path is given twice"},
		{Name: "unused", Options: fields("send=a"), Files: log("{}"), Error: "--field send=a: no line of the logs has that path"},
	})
}
