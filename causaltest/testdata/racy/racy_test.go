// Package racy has a data race in each case of TestRace, and none in TestNoRace. ../../race_test.go runs it.
package racy

import (
	"errors"
	"log/slog"
	"math/big"
	"net/http"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/causal-debug/causal/causaltest"
	"github.com/causal-debug/causal/record"
)

type config struct {
	Peers map[string]int
	Since time.Time
	Size  *big.Int
	Err   error

	count *atomic.Int64
	log   []struct{ term int }
}

// shared is written by the first goroutine of a race, so a load that the detector saw would link the two.
var shared atomic.Int64

type noNetwork struct{ header http.Header }

func (noNetwork) RoundTrip(*http.Request) (*http.Response, error) { return &http.Response{}, nil }
func (n noNetwork) Header() http.Header                           { return n.header }
func (noNetwork) Write(body []byte) (int, error)                  { return len(body), nil }
func (noNetwork) WriteHeader(int)                                 {}

// use does everything that records. It repeats, since a sync.Pool under the detector drops items at random.
func use(p *record.Process) {
	for range 20 {
		p.Set("x", 1, "config", config{map[string]int{"a": 1}, time.Now(), new(big.Int).Lsh(big.NewInt(1), 999), errors.New("no"), &shared, nil})
		p.Receive(p.Send("", record.Payload("list", []float64{0.5})))
		p.Crash()
		p.Restart()
		slog.New(p.LogHandler(nil)).With("k", 1).WithGroup("g").Info("text", "d", time.Second)
		c := make(record.Chan[int], 1)
		c.Send(p, 1)
		c.Receive(p)
		_, _ = p.Transport(noNetwork{}).RoundTrip(&http.Request{})
		handler := p.Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusOK) }))
		handler.ServeHTTP(noNetwork{http.Header{}}, &http.Request{Header: http.Header{"Causal-Stamp": {"x"}}})
	}
}

// race writes a variable before first, and in another goroutine after second. The sleep orders
// the two in time, and not for the detector, so any link from first to second hides the race.
func race(variable *int, first, second func()) {
	var both sync.WaitGroup
	begin := make(chan struct{})
	both.Add(2)
	go func() {
		<-begin
		*variable++
		shared.Add(1)
		first()
		time.Sleep(200 * time.Millisecond)
		both.Done()
	}()
	go func() {
		<-begin
		time.Sleep(100 * time.Millisecond)
		second()
		*variable++
		both.Done()
	}()
	close(begin)
	both.Wait()
}

func TestRace(t *testing.T) {
	run := causaltest.Record(t)
	switch variable := new(int); os.Getenv("CASE") {
	case "two processes":
		race(variable, func() { use(run.Process("a", "x", 0)) }, func() { use(run.Process("b", "x", 0)) })
	case "one process":
		race(variable, func() { use(run.Process("a")) }, func() { use(run.Process("a")) })
	case "an assertion":
		race(variable, func() { use(run.Process("a")) }, func() { run.Never("a.x == 2") })
	case "many events":
		race(variable, func() {
			a := run.Process("a")
			for term := range 1000 {
				a.Set("role", "pre-candidate", "term", term)
			}
		}, func() {})
	case "files":
		folder := t.TempDir()
		a, _ := record.Open(folder, "a")
		b, _ := record.Open(folder, "b")
		race(variable, func() { use(a) }, func() {
			use(b)
			_, _ = os.ReadFile(folder + "/b.jsonl") // The detector takes any read to follow every earlier write.
		})
	case "a shared lock": // what the others would do if the recorder had one
		var lock sync.Mutex
		lock.Lock()
		race(variable, lock.Unlock, lock.Lock)
	}
}

func TestNoRace(t *testing.T) {
	run := causaltest.Record(t)
	run.Process("first").Set("x", 1)
	var all sync.WaitGroup
	for i := range 8 {
		all.Go(func() {
			var name strings.Builder // The detector sees these bytes being written.
			name.WriteByte('p')
			name.WriteByte(byte('0' + i%3))
			use(run.Process(name.String(), "y", 0))
			run.Never("first.x == 2")
		})
	}
	all.Wait()
}
