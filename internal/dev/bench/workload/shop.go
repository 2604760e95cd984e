package workload

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Shop is the spans of three services, as a Collector's file exporter writes them in OTLP JSON.
//
// A request is a trace of eight spans. The gateway calls orders, which updates one key under a span
// named rmw, and meanwhile calls the store to prepare and then to commit. Requests overlap in time.
// About one in a thousand takes the key of the one before, and as many never prepare.
type Shop struct {
	Requests int
	Seed     uint64
}

// Faults are those that a Shop has planted, each list sorted.
type Faults struct {
	RacedKeys        []string
	UnpreparedTraces []string
}

const (
	shopKeys      = 5000
	oneFaultIn    = 1000
	requestGap    = 333_007 * time.Nanosecond // a third of a request's length, and never a whole microsecond
	spansInBatch  = 500                       // one line of a file
	batchesInFile = 100
)

// The kinds of span, as OTLP numbers them.
const (
	internalSpan = 1
	serverSpan   = 2
	clientSpan   = 3
)

type shopRun struct {
	*rand.Rand
	spans map[string][]string // by service, each as JSON

	// The request at hand.
	trace, key string
	start      time.Time
}

// Write puts each service's spans into files of its own.
func (s Shop) Write(folder string) (Faults, error) {
	r := &shopRun{Rand: rand.New(rand.NewPCG(s.Seed, 0)), spans: map[string][]string{}}
	faults := r.play(s.Requests)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return faults, err
	}
	for service, spans := range r.spans {
		for i, inFile := range slices.Collect(slices.Chunk(spans, spansInBatch*batchesInFile)) {
			path := filepath.Join(folder, fmt.Sprintf("%s-%04d.json", service, i))
			if err := os.WriteFile(path, export(service, inFile), 0o666); err != nil {
				return faults, err
			}
		}
	}
	return faults, nil
}

func (r *shopRun) play(requests int) (faults Faults) {
	raced := map[string]bool{}
	r.start = time.Date(2026, 3, 4, 0, 0, 0, 0, time.UTC)
	for i := range requests {
		r.trace = fmt.Sprintf("%016x%016x", r.Uint64(), r.Uint64())
		r.start = r.start.Add(requestGap)
		if i > 0 && r.IntN(oneFaultIn) == 0 {
			raced[r.key] = true
		} else {
			r.key = fmt.Sprint("k", i%shopKeys)
		}
		firstCall := "prepare"
		if r.IntN(oneFaultIn) == 0 {
			firstCall = "ping"
			faults.UnpreparedTraces = append(faults.UnpreparedTraces, r.trace)
		}
		r.request(firstCall)
	}
	slices.Sort(faults.UnpreparedTraces)
	faults.RacedKeys = slices.Sorted(maps.Keys(raced))
	return faults
}

func (r *shopRun) request(firstCall string) {
	checkout := r.span("gateway", "checkout", serverSpan, "", 0, 950)
	call := r.span("gateway", "call orders", clientSpan, checkout, 10, 940)
	order := r.span("orders", "order", serverSpan, call, 50, 900)
	update := r.span("orders", "rmw", internalSpan, order, 60, 890)
	for i, name := range []string{firstCall, "commit"} {
		from := 100 + 400*i
		call = r.span("orders", "call store", clientSpan, update, from, from+300)
		r.span("store", name, serverSpan, call, from+50, from+250)
	}
}

// span adds one to the request at hand, and returns its id. Its times are microseconds into the request.
func (r *shopRun) span(service, name string, kind int, parent string, from, to int) string {
	const format = `{"traceId":%q,"spanId":%q,"parentSpanId":%q,"name":%q,"kind":%d,"startTimeUnixNano":"%d","endTimeUnixNano":"%d",` +
		`"attributes":[{"key":"key","value":{"stringValue":%q}},{"key":"http.request.method","value":{"stringValue":"POST"}}],"status":{}}`
	id := fmt.Sprintf("%016x", r.Uint64())
	at := func(microseconds int) int64 { return r.start.UnixNano() + 1000*int64(microseconds) }
	span := fmt.Sprintf(format, r.trace, id, parent, name, kind, at(from), at(to), r.key)
	r.spans[service] = append(r.spans[service], span)
	return id
}

// export returns the lines of one file.
func export(service string, spans []string) []byte {
	const format = `{"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":%q}}]},` +
		`"scopeSpans":[{"scope":{"name":"shop"},"spans":[%s]}]}]}` + "\n"
	var file bytes.Buffer
	for batch := range slices.Chunk(spans, spansInBatch) {
		fmt.Fprintf(&file, format, service, strings.Join(batch, ","))
	}
	return file.Bytes()
}
