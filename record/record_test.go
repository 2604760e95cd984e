package record_test

import (
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/dev/recorded"
	"github.com/causal-debug/causal/record"
)

func TestEachCallIsOneLine(t *testing.T) {
	l := recorded.NewLogs(t)
	a, b := l.Open("a", "x", 0), l.Open("b")
	a.Set("x", 1, record.Label("up"), "y", "z")
	stamp := a.Send("b", record.Payload("n", 1), "x", 2, record.Payload("k", true))
	a.Receive(a.Multicast([]string{"a", "", "b"}))
	a.Send("")
	a.Crash()
	a.Restart("x", 3)
	a.Receive("", "x", 4)
	keys, callers := l.Events("a")
	for i, line := range []int{1, 2, 3, 3, 4, 5, 6, 7} {
		assert.Equal(t, recorded.Here(line-10), callers[i])
	}
	assert.Equal(t, []string{
		`"state":{"x":1,"y":"z"},"label":"up"`,
		`"send":STAMP,"to":"b","state":{"x":2},"payload":{"n":1,"k":true}`,
		`"send":STAMP,"to":["a","b"]`, `"receive":STAMP`, `"send":STAMP`,
		`"lifecycle":"crash"`, `"lifecycle":"start","state":{"x":3}`, `"state":{"x":4}`,
	}, keys)
	assert.Regexp(t, `^\{"process":"a","init":\{"x":0\}\}\n`, l.Text("a"))
	b.Receive(stamp, "got", true)
	l.Satisfy("possibly: a.x == 0", "never: b.got && a.x < 2", "definitely: !up(a)")
	assert.NoError(t, a.Close())
}

func TestARestartAppendsANewLife(t *testing.T) {
	l := recorded.NewLogs(t)
	a, b := l.Open("a", "life", 1, "leader", true), l.Open("b")
	first := a.Send("b")
	require.NoError(t, a.Close())
	second := l.Open("a", "life", 2).Send("b")
	b.Receive(second, "got", 2)
	b.Receive(first, "got", 1)
	l.Satisfy("never: b.got == 2 && a.life == 1", "finally: a.life == 2 && a.leader == null", "definitely: !up(a)", "delivered")
}

func TestANilProcessRecordsNothing(t *testing.T) {
	var p *record.Process
	p.Set("x", 1)
	p.Receive(p.Multicast(nil))
	p.Crash()
	p.Restart()
	assert.Empty(t, p.Send("b"))
	assert.NoError(t, p.Close())
	next, mux := slog.NewTextHandler(io.Discard, nil), http.NewServeMux()
	assert.Same(t, next, p.LogHandler(next))
	assert.Equal(t, slog.DiscardHandler, p.LogHandler(nil))
	assert.Same(t, http.DefaultTransport, p.Transport(nil))
	assert.Same(t, mux, p.Middleware(mux))
	assert.Same(t, http.DefaultServeMux, p.Middleware(nil))
	assert.Empty(t, new(record.Process).Send("b"))
}

func TestMiddlewareServesTheDefaultMuxForNil(t *testing.T) {
	response := httptest.NewRecorder()
	recorded.NewLogs(t).Open("a").Middleware(nil).ServeHTTP(response, httptest.NewRequest(http.MethodGet, "/absent", nil))
	assert.Equal(t, http.StatusNotFound, response.Code)
}

func TestAChannelCarriesStamps(t *testing.T) {
	l := recorded.NewLogs(t)
	a, b := l.Open("a", "token", true), l.Open("b", "token", false)
	c := make(record.Chan[string], 1)
	c.Send(a, "hello", "token", false)
	close(c)
	value, ok := c.Receive(b, "token", true)
	assert.Equal(t, []any{"hello", true}, []any{value, ok})
	_, ok = c.Receive(b, "token", false)
	assert.False(t, ok)
	_, sent := l.Events("a")
	_, received := l.Events("b")
	assert.Equal(t, []string{recorded.Here(-8), recorded.Here(-6)}, append(sent, received...))
	l.Satisfy("always: count(p: p.token) + count(transit) == 1", "delivered")
}
