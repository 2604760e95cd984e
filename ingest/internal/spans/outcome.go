package spans

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// outcome is what one side of a call says of how it went.
type outcome struct {
	http    int    // the status, or 0
	rpc     string // the name of gRPC's status, another protocol's own code, or ""
	failed  bool
	aborted bool // by a timeout, a cancellation or a broken connection
}

// rpcCodes are gRPC's, in the order of their numbers.
var rpcCodes = strings.Fields(`OK CANCELLED UNKNOWN INVALIDARGUMENT DEADLINEEXCEEDED NOTFOUND ALREADYEXISTS PERMISSIONDENIED
	RESOURCEEXHAUSTED FAILEDPRECONDITION ABORTED OUTOFRANGE UNIMPLEMENTED INTERNAL UNAVAILABLE DATALOSS UNAUTHENTICATED`)

// abortion matches the errors of a caller that did not wait.
var abortion = regexp.MustCompile(`(?i)time[d ]*out|deadline|cancel|aborterror|reset|broken ?pipe`)

// outcomeOf reads the attributes that OpenTelemetry's conventions, OpenTracing's and Envoy have for how a call went.
func outcomeOf(s *Span) outcome {
	o := outcome{failed: s.failed || s.threw || s.isTaggedAsFailed()}
	for _, a := range s.attributes {
		if !a.Value.Known() {
			continue
		}
		switch a.Name {
		case "http.response.status_code", "http.status_code":
			o.addHTTP(a.Value.Text())
		case "rpc.status_code", "rpc.response.status_code", "rpc.grpc.status_code", "rpc.connect_rpc.error_code",
			"grpc.status_code", "grpc.status", "grpc.code":
			o.addRPC(a.Value.Text())
		case "error.type", "error.kind", "exception.type":
			o.failed = o.failed || a.Value.Text() != ""
			o.aborted = o.aborted || abortion.MatchString(a.Value.Text())
		case "canceled", "cancelled":
			o.aborted = o.aborted || a.Value.Text() == "true"
		case "response_flags": // Envoy's reasons for answering in the server's stead
			o.aborted = o.aborted || a.Value.Text() != "-" && a.Value.Text() != ""
		}
	}
	return o
}

// addHTTP takes a status. Two that differ mean that someone answered in between.
func (o *outcome) addHTTP(text string) {
	// What a proxy answers when it gives up; those from 520 are some proxies' own. 0 is no answer at all.
	const firstUnofficial = 520
	status, _ := strconv.Atoi(text)
	isGivenUp := status < 200 || status >= firstUnofficial || slices.Contains([]int{408, 444, 460, 499, 502, 503, 504}, status)
	o.aborted = o.aborted || isGivenUp || o.http != 0 && o.http != status
	o.http = status
}

// addRPC reads 4, DEADLINE_EXCEEDED, deadline_exceeded, DeadlineExceeded and StatusCode.DEADLINE_EXCEEDED alike.
func (o *outcome) addRPC(text string) {
	code := strings.ToUpper(strings.ReplaceAll(text[strings.LastIndexByte(text, '.')+1:], "_", ""))
	if n, err := strconv.Atoi(code); err == nil && n >= 0 && n < len(rpcCodes) {
		code = rpcCodes[n]
	}
	o.aborted = o.aborted || code == "UNAVAILABLE" || abortion.MatchString(code) || o.rpc != "" && o.rpc != code
	o.rpc = code
}

// cameFrom reports whether the caller's outcome, o, is the callee's answer.
func (o outcome) cameFrom(callee outcome) bool {
	if o.aborted || callee.wasAbandoned() {
		return false
	}
	if o.http != 0 && callee.http != 0 && o.http != callee.http || o.rpc != "" && callee.rpc != "" && o.rpc != callee.rpc {
		return false // someone else answered
	}
	switch o.rpc {
	case "", "OK":
		// A failure with a good status is the caller's own, such as a body that it did not read to the end.
		return !o.failed || o.http >= 400
	case "INVALIDARGUMENT", "NOTFOUND", "ALREADYEXISTS", "FAILEDPRECONDITION", "ABORTED", "OUTOFRANGE", "DATALOSS":
		return true // gRPC's library never makes these
	case "PERMISSIONDENIED", "UNAUTHENTICATED", "UNIMPLEMENTED":
		return true // where it makes these, no handler runs
	}
	// It makes the rest also for a broken stream or a message too large, while the handler goes on.
	return callee.rpc == o.rpc || callee.failed
}

// wasAbandoned reports whether a callee saw its caller leave. Its other timeouts are its own affair.
func (o outcome) wasAbandoned() bool {
	return o.http == 499 || o.rpc == "CANCELLED" || o.rpc == "CANCELED" || o.rpc == "DEADLINEEXCEEDED"
}
