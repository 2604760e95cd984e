package record

import (
	"bufio"
	"cmp"
	"net"
	"net/http"
	"runtime"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/internal/base/journal"
)

// stampHeader carries the stamp of a request or a response.
const stampHeader = "Causal-Stamp"

// Transport returns a RoundTripper that records each request as a send and each response as a receive. The
// stamps travel in the header Causal-Stamp, to and from [Process.Middleware]. A nil next is [http.DefaultTransport].
func (p *Process) Transport(next http.RoundTripper) http.RoundTripper {
	if next == nil {
		next = http.DefaultTransport
	}
	if p == nil {
		return next
	}
	return &transport{p, next}
}

type transport struct {
	process *Process
	next    http.RoundTripper
}

func (t *transport) RoundTrip(request *http.Request) (*http.Response, error) {
	pc := callerOutsideHTTP(0)
	stamp := t.process.journal().Send(pc, nil, []any{requestLabel(request)})
	stamped := *request // A RoundTripper may not change the request that it is given.
	stamped.Header = request.Header.Clone()
	if stamped.Header == nil {
		stamped.Header = http.Header{}
	}
	stamped.Header[stampHeader] = []string{stamp}
	response, err := t.next.RoundTrip(&stamped)
	if err != nil || response == nil {
		return response, err
	}
	label := responseLabel(request, response.StatusCode)
	t.process.journal().Record(pc, journal.Receive, stampIn(response.Header), []any{label})
	return response, nil
}

// CloseIdleConnections lets the method of that name on http.Client reach the next transport.
func (t *transport) CloseIdleConnections() {
	if closer, ok := t.next.(interface{ CloseIdleConnections() }); ok {
		closer.CloseIdleConnections()
	}
}

// Middleware returns a handler that records each request as a receive, and then calls next. If the request
// had a stamp, the response is a send, made when next writes its header or else when it returns. So record
// what the client may rely on before writing the response. A hijacked response has no stamp.
// A nil next is [http.DefaultServeMux].
//
//go:noinline
func (p *Process) Middleware(next http.Handler) http.Handler {
	if next == nil {
		next = http.DefaultServeMux
	}
	if p == nil {
		return next
	}
	installed := journal.CallerPC() // The server calls the handler, so no line of the user's is on its stack.
	return http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		stamp := stampIn(request.Header)
		p.journal().Record(installed, journal.Receive, stamp, []any{requestLabel(request)})
		if stamp == "" {
			next.ServeHTTP(w, request)
			return
		}
		r := &response{ResponseWriter: w, process: p, request: request, installed: installed}
		next.ServeHTTP(r, request)
		r.send(installed, http.StatusOK)
	})
}

// response adds a stamp just before the header is written.
type response struct {
	http.ResponseWriter
	process   *Process
	request   *http.Request
	installed uintptr
	done      bool // the header is written, or the connection is no longer HTTP's
}

func (r *response) send(pc uintptr, status int) {
	if r.done {
		return
	}
	r.done = true
	stamp := r.process.journal().Send(pc, nil, []any{responseLabel(r.request, status)})
	r.Header()[stampHeader] = []string{stamp}
}

func (r *response) sendFromHandler(status int) {
	if !r.done {
		r.send(callerOutsideHTTP(r.installed), status)
	}
}

func (r *response) WriteHeader(status int) {
	isInterim := status < http.StatusOK && status != http.StatusSwitchingProtocols
	if !isInterim {
		r.sendFromHandler(status)
	}
	r.ResponseWriter.WriteHeader(status)
}

func (r *response) Write(body []byte) (int, error) {
	r.sendFromHandler(http.StatusOK)
	return r.ResponseWriter.Write(body)
}

// Handlers ask for Flush and Hijack by type assertion, and http.ResponseController for the others.

func (r *response) Flush() { _ = r.FlushError() }

func (r *response) FlushError() error {
	r.sendFromHandler(http.StatusOK)
	return http.NewResponseController(r.ResponseWriter).Flush()
}

func (r *response) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	conn, buffered, err := http.NewResponseController(r.ResponseWriter).Hijack()
	r.done = r.done || err == nil
	return conn, buffered, err
}

func (r *response) Unwrap() http.ResponseWriter { return r.ResponseWriter }

// stampIn does without Header.Get, whose table of common keys is behind a sync.Once that all processes share.
func stampIn(header http.Header) string {
	if values := header[stampHeader]; len(values) > 0 {
		return values[0]
	}
	return ""
}

// requestLine leaves out the query, which may hold secrets.
func requestLine(request *http.Request) string {
	path := ""
	if request.URL != nil {
		path = request.URL.Path
	}
	return cmp.Or(request.Method, http.MethodGet) + " " + cmp.Or(path, "/")
}

func requestLabel(request *http.Request) any { return Label(requestLine(request)) }

func responseLabel(request *http.Request, status int) any {
	return Label(strconv.Itoa(status) + " for " + requestLine(request))
}

// plumbing is the packages through which a program makes a request or writes a response.
var plumbing = []string{
	"github.com/causal-debug/causal/record.", "net/http.", "net/http/", "runtime.",
	"io.", "bufio.", "bytes.", "strings.", "fmt.", "encoding/", "compress/", "text/template.", "html/template.",
}

// callerOutsideHTTP returns the nearest call on the stack that is not in the plumbing, or else the fallback.
// It looks past other RoundTrippers too, since one that wraps this is not where the request was made.
func callerOutsideHTTP(fallback uintptr) uintptr {
	var stack [32]uintptr // The plumbing is seldom ten calls deep.
	for _, pc := range stack[:runtime.Callers(2, stack[:])] {
		frame, _ := runtime.CallersFrames([]uintptr{pc}).Next()
		if !isPlumbing(frame.Function) {
			return pc
		}
	}
	return fallback
}

func isPlumbing(function string) bool {
	for _, prefix := range plumbing {
		if strings.HasPrefix(function, prefix) {
			return true
		}
	}
	return strings.HasSuffix(function, ".RoundTrip")
}
