package ingest_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/internal/model/trace"
)

func TestTheHintForLogsWithNoOrder(t *testing.T) {
	for _, c := range []struct{ a, b, want string }{
		{`"k":{"a":1}`, `"k":{"b":1}`, "--field clock=k"},
		{`"pkt":{"vts":{"0":1}}`, `"x":1`, "--field clock=pkt.vts"},
		{`"vec":[1,0]`, `"vec":[1,1]`, "--field clock=vec"},
		{`"stamp":"{\"a\":1}"`, `"x":1`, "--field clock=stamp"},
		{`"tx":"m1"`, `"rx":"m1"`, "--field send=tx --field receive=rx"},
		{`"op":"send","rpc_id":1`, `"op":"recv","rpc_id":1`, "--field type=op --field msg_id=rpc_id"},
		{`"msg":"sent","msg_id":1`, `"msg":"received","msg_id":1`, "--field type=msg"},
		{`"rpc_id":1`, `"rpc_id":1`, "--field msg_id=rpc_id"},
		{`"op":"send","dst":"b"`, `"op":"recv","src":"a"`, "--field type=op --match fifo"},
		{`"to":["b"]`, `"x":1`, "--match fifo"},
		{`"op":"send"`, `"op":"recv"`, "--field type=op --field msg_id=PATH"},
		{`"tx":"m1"`, `"x":1`, ""},
		{`"tx":1`, `"rx":"m1"`, ""},
		{`"tx":"m1"`, `"rx":1`, ""},
		{`"vc":1`, `"k":{"b":"text"}`, ""},
		{`"k":[1]`, `"stamp":"{\"a\":1}"`, ""},
		{`"v":{"a":1},"w":{"a":1}`, `"x":1`, "--field clock=v"},
		{`"to":"b"`, `"x":1`, "--match fifo"},
		{`"from":"term 3"`, `"tx":7`, ""},
		{`"k":{"n":1}`, `"vec":"text"`, ""},
	} {
		g := one(fmt.Sprintf(`{"process":"a",%s}{"process":"b",%s}`, c.a, c.b)).With(t, ingest.Options{})
		if c.want == "" {
			assert.Empty(t, g.Warnings(), c.a)
			assert.Contains(t, notes(g), `log "send" and "receive" ids`, c.a)
		} else {
			assert.Regexp(t, "; try "+c.want+"$", warnings(g), c.a)
		}
	}
}

const (
	nothingOrders = "the logs yield no message and no clock, so nothing orders one process against another; "

	noOrder         = "note: " + nothingOrders + `log "send" and "receive" ids or a "clock", or say where they are with --field`
	noOrderButTimes = "note: " + nothingOrders + "--skew 50ms orders them by wall clocks that differ by at most that, " +
		"and causal when takes those at their word"
)

func TestWhatIsSaidWhenNothingOrdersProcesses(t *testing.T) {
	const a, b = `{"process":"a","time":1767607201,"msg":"x"}`, `{"process":"b","time":1767607202}`
	const idle, sent = `{"process":"a"}`, `{"process":"a","msg":"sent"}`
	for name, c := range map[string]struct {
		files
		options ingest.Options
		want    string
	}{
		"there are times":           {files: one(a + b), want: noOrderButTimes},
		"and a bound on skew":       {files: one(a + b), options: ingest.Options{Skew: new(time.Second)}, want: loadtest.None},
		"and rules":                 {files: files{"a.log": a + b, "rules.txt": "set /x/ y=1"}, want: loadtest.None},
		"rules, but no times":       {files: files{"a.csv": "process,msg\na,x\nb,x\n", "rules.txt": "set /x/ y=1"}, want: noOrder},
		"one process that is named": {files: one(a + a), want: loadtest.None},
		"one that sends to itself": {files: one(`{"send":"m"}{"receive":"m"}`),
			want: `warning: all events are taken as those of one process, "run", which sends to itself; if there are several, ` +
				"say which key names them with --field process=PATH"},
		"which is named":      {files: one(`{"process":"a","send":"m"}{"process":"a","receive":"m"}`), want: loadtest.None},
		"one that only sends": {files: one(`{"send":"m"}{"send":"n"}`), want: loadtest.None},
		"one that names a peer": {files: one(`{"dst":"x"}{"dst":"x"}`),
			want: "warning: the logs yield no message and no clock, so nothing orders one process against another; try --match " +
				"fifo"},
		"a receive from outside": {files: one(b + `{"process":"a","receive":"m","from":"x"}`),
			want: `warning: run.log:1: message "m" comes from "x", which is no logged process, so it orders nothing; add ` +
				"that log, or correct the name, if it should"},
		"the 100th label is a hint": {files: one(strings.Repeat(idle, 99) + sent),
			want: "warning: " + nothingOrders + "try --field type=msg --field msg_id=PATH"},
		"the 101st is not looked at": {files: one(strings.Repeat(idle, 100) + sent), want: loadtest.None},
	} {
		assert.Equal(t, c.want, loadtest.Remarks(trace.Of(c.With(t, c.options))), name)
	}
}
