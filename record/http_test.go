package record_test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/dev/recorded"
)

// get reads the whole response, so the handler has returned by then.
func get(t *testing.T, client *http.Client, url string) (body, caller string) {
	request, err := http.NewRequest(http.MethodGet, url, nil)
	require.NoError(t, err)
	response, err := client.Do(request)
	caller = recorded.Here(-1)
	require.NoError(t, err)
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	assert.Empty(t, request.Header, "the caller's request has been changed")
	return string(text), caller
}

type wrapped struct{ next http.RoundTripper }

func (w wrapped) RoundTrip(r *http.Request) (*http.Response, error) { return w.next.RoundTrip(r) }

func TestARequestAndItsResponseAreMessages(t *testing.T) {
	// Each handler returns where it wrote the header, or "" if it did not.
	for _, c := range []struct {
		status  int
		body    string
		respond func(http.ResponseWriter) string
	}{
		{200, "", func(http.ResponseWriter) string { return "" }},
		{200, "hi", func(w http.ResponseWriter) string { _, _ = fmt.Fprint(w, "hi"); return recorded.Here(0) }},
		{409, "no\n", func(w http.ResponseWriter) string { http.Error(w, "no", http.StatusConflict); return recorded.Here(0) }},
		{200, "", func(w http.ResponseWriter) string { w.(http.Flusher).Flush(); return recorded.Here(0) }},
		{200, "", func(w http.ResponseWriter) string { w.WriteHeader(http.StatusEarlyHints); return "" }},
		{200, "", func(w http.ResponseWriter) string {
			assert.NoError(t, http.NewResponseController(w).SetWriteDeadline(time.Now().Add(time.Hour)))
			w.Header().Set("Causal-Stamp", "copied from upstream")
			return ""
		}},
	} {
		l := recorded.NewLogs(t)
		a, b := l.Open("a", "step", 0), l.Open("b", "step", 0)
		var responded string
		server := httptest.NewServer(b.Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			b.Set("step", 2)
			responded = c.respond(w)
		})))
		installed := recorded.Here(-4)
		client := &http.Client{Transport: wrapped{a.Transport(nil)}, Timeout: time.Minute}
		a.Set("step", 1)
		body, requested := get(t, client, server.URL+"/lease?key=secret")
		a.Set("step", 3)
		server.Close()

		assert.Equal(t, c.body, body)
		l.Satisfy("never: b.step == 2 && a.step == 0", "never: a.step == 3 && b.step == 0", "delivered")
		reply := fmt.Sprintf(`STAMP,"label":"%d for GET /lease"`, c.status)
		keys, callers := l.Events("a")
		assert.Equal(t, []string{`"send":STAMP,"label":"GET /lease"`, `"receive":` + reply}, keys[1:3])
		assert.Equal(t, []string{requested, requested}, callers[1:3])
		if responded == "" {
			responded = installed
		}
		keys, callers = l.Events("b")
		assert.Equal(t, []string{`"receive":STAMP,"label":"GET /lease"`, `"state":{"step":2}`, `"send":` + reply}, keys)
		assert.Equal(t, []string{installed, responded}, []string{callers[0], callers[2]})
	}
}

func TestAClientThatDoesNotRecordGetsNoStamp(t *testing.T) {
	l := recorded.NewLogs(t)
	response := httptest.NewRecorder()
	l.Open("b").Middleware(http.NotFoundHandler()).ServeHTTP(response, httptest.NewRequest(http.MethodPut, "/x", nil))
	assert.Equal(t, http.StatusNotFound, response.Code)
	assert.NotContains(t, response.Header(), "Causal-Stamp")
	keys, _ := l.Events("b")
	assert.Equal(t, []string{`"label":"PUT /x"`}, keys)
}

func TestAHijackedConnectionSendsNoResponse(t *testing.T) {
	l := recorded.NewLogs(t)
	handler := l.Open("b").Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		conn, _, err := w.(http.Hijacker).Hijack()
		assert.NoError(t, err)
		_, _ = io.WriteString(conn, "HTTP/1.0 200 OK\r\n\r\nraw")
		assert.NoError(t, conn.Close())
	}))
	returned := make(chan struct{})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		defer close(returned)
		handler.ServeHTTP(w, r)
	}))
	defer server.Close()
	body, _ := get(t, &http.Client{Transport: l.Open("a").Transport(nil)}, server.URL)
	<-returned
	assert.Equal(t, "raw", body)
	keys, _ := l.Events("b")
	assert.Equal(t, []string{`"receive":STAMP,"label":"GET /"`}, keys)
	l.Satisfy("delivered")
}

type unplugged struct{ closed bool }

func (*unplugged) RoundTrip(*http.Request) (*http.Response, error) { return nil, errors.ErrUnsupported }
func (u *unplugged) CloseIdleConnections()                         { u.closed = true }

func TestARequestThatFailsIsOnlyASend(t *testing.T) {
	l := recorded.NewLogs(t)
	next := new(unplugged)
	transport := l.Open("a").Transport(next)
	_, err := transport.RoundTrip(new(http.Request)) //nolint:bodyclose // There is no response.
	require.ErrorIs(t, err, errors.ErrUnsupported)
	keys, _ := l.Events("a")
	assert.Equal(t, []string{`"send":STAMP,"label":"GET /"`}, keys)
	(&http.Client{Transport: transport}).CloseIdleConnections()
	assert.True(t, next.closed)
}
