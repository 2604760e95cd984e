package ingest_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/ingest"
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
