package record_test

import (
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/internal/dev/recorded"
)

type pair struct{}

func (pair) LogValue() slog.Value { return slog.GroupValue(slog.Int("n", 1)) }

func TestLogCallsBecomeEvents(t *testing.T) {
	l := recorded.NewLogs(t)
	var text strings.Builder
	log := slog.New(l.Open("a").LogHandler(slog.NewTextHandler(&text, nil)))
	list := []int{3}
	base := log.With("a", 1, "b", 2, "c", list).WithGroup("raft")
	list[0] = 4
	one, other := base.With("term", 1), base.With("term", 2)
	one.Info("elected", "role", "leader", slog.Group("log", "len", 3), slog.Group("", "inline", true), slog.Group("empty"))
	other.Debug("quiet", "p", pair{}, slog.Attr{})
	log.Warn("", "send", "m1", "process", "b")

	keys, callers := l.Events("a")
	assert.Equal(t, []string{recorded.Here(-5), recorded.Here(-4), recorded.Here(-3)}, callers)
	assert.Equal(t, []string{
		`"state":{"a":1,"b":2,"c":[3],"raft.term":1,"raft.role":"leader","raft.log.len":3,"raft.inline":true},"label":"elected"`,
		`"state":{"a":1,"b":2,"c":[3],"raft.term":2,"raft.p":"{n:1}","raft.p.n":1},"label":"quiet"`,
		`"state":{"send":"m1","process":"b"}`,
	}, keys)
	assert.Contains(t, text.String(), "msg=elected a=1 b=2 c=[3] raft.term=1 raft.role=leader")
	assert.NotContains(t, text.String(), "quiet")
}
