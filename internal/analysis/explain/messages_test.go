package explain_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/dev/testlog"
)

func TestAMessageHasItsOwnPayloadOnce(t *testing.T) {
	_, x := load(t, `{"process":"a","send":["m","n"],"payload":{"sum":5,"to":"b"}}{"process":"a","send":"o"}`)
	assert.Equal(t, `n {sum=5, to="b"}`, explain.Message(x, hb.Message{ID: "n", Send: event(0, 1)}))
	assert.Equal(t, "o", explain.Message(x, hb.Message{ID: "o", Send: event(0, 2)}))
}

func TestALongIDIsClipped(t *testing.T) {
	id := strings.Repeat("m", explain.NameWidth+1)
	_, x := load(t, testlog.Messages("a!"+id+" a!n"))
	assert.Equal(t, id[:explain.NameWidth-1]+"…", explain.Message(x, hb.Message{ID: id, Send: event(0, 1)}))
}

func TestChannelsGoBySenderAndThenByAddressee(t *testing.T) {
	_, x := load(t, testlog.Messages("a!m a!n>c b!o>a"))
	assert.Equal(t, []string{"in transit a → ?: m", "in transit a → c: n", "in transit b → a: o"}, explain.Transit(x, []hb.Message{
		{ID: "o", From: "b", To: "a", Send: event(1, 1)},
		{ID: "n", From: "a", To: "c", Send: event(0, 2)},
		{ID: "m", From: "a", Send: event(0, 1)},
	}))
}

func TestARepeatSaysWhichEndItIs(t *testing.T) {
	for steps, want := range map[string]string{
		"a!m>b a!m>b b?m": "m, sent again by a:2 (stdin:2)",
		"a!m>b b?m b?m":   "m, received again by b:2 (stdin:3)",
	} {
		_, x := load(t, testlog.Messages(steps))
		assert.Equal(t, want, explain.Repeat(x, x.Repeats[0]))
	}
}
