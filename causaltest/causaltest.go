// Package causaltest finds the races of a distributed program from inside go test. The test records what its
// processes do, and then asserts a property of every order of those events that their messages allow, and not
// only of the order that happened.
//
//	func TestOneLeader(t *testing.T) {
//		run := causaltest.Record(t)
//		a, b := run.Process("a"), run.Process("b")
//		a.Set("leader", true)
//		stamp := a.Send("b") // a string, to carry in any message
//		a.Set("leader", false)
//		b.Receive(stamp)
//		b.Set("leader", true)
//		run.Never("count(p: p.leader) > 1") // fails: a steps down too late
//	}
//
// Begin with [Record], and see package record for what a process can do. The predicates are those of the causal command.
//
// An assertion judges what has been recorded when it is called, even while processes go on recording, and
// reports whether it passed. If it fails or is undecided it marks the test as failed, as t.Error does, and prints
// the evidence with the line of the call that made each event. It also writes the log and the debugger's page
// to t.ArtifactDir(), which go test -artifacts keeps.
//
// Recording does not order goroutines in the eyes of the race detector, and no process waits for another.
package causaltest

import (
	"path"
	"sync"
	"testing"
	"time"

	"github.com/causal-debug/causal/internal/base/journal"
	"github.com/causal-debug/causal/record"
)

// Run is the processes of one test, and their events. Any number of goroutines may use it.
type Run struct {
	// Timeout is how long an assertion may search before it is undecided. Record sets it to a minute, and 0 is no
	// limit. Inside a bubble of testing/synctest the clock stands still, so only the limit on memory applies.
	Timeout time.Duration
	// Strict makes an assertion fail if it has a warning, such as that no event sets a variable that it reads.
	// Otherwise it passes, and only go test -v shows the warning.
	Strict bool

	t       testing.TB
	journal *journal.Run
	folder  string // of the test's source

	reportedFaults sync.Map // their texts, as a set
}

// Record begins a run. A mistake in a call that records, such as a name with no value, fails
// the next assertion or, if there is none, the test.
//
//go:noinline
func Record(t testing.TB) *Run {
	t.Helper()
	folder := path.Dir(journal.CallerAt(journal.CallerPC()).File)
	r := &Run{Timeout: time.Minute, t: t, journal: journal.NewRun(), folder: folder}
	t.Cleanup(func() {
		t.Helper()
		r.reportFaults()
	})
	return r
}

// Process returns the process of that name, and adds it if it is new. The variables, as names and values
// in turn, are those that it has before its first event.
//
//go:noinline
func (r *Run) Process(name string, variables ...any) *record.Process {
	return journal.Public(r.journal.Process(journal.CallerPC(), name, variables)).(*record.Process)
}

// Never asserts that the predicate holds in no consistent state.
func (r *Run) Never(predicate string) bool { r.t.Helper(); return r.assertKind("never", predicate) }

// Always asserts that the predicate is false in no consistent state. It may be unknown in some, as
// where it reads a variable that is not set yet.
func (r *Run) Always(predicate string) bool { r.t.Helper(); return r.assertKind("always", predicate) }

// Possibly asserts that the predicate holds in some consistent state.
func (r *Run) Possibly(predicate string) bool {
	r.t.Helper()
	return r.assertKind("possibly", predicate)
}

// Definitely asserts that every order of the events passes through a state in which the predicate holds.
func (r *Run) Definitely(predicate string) bool {
	r.t.Helper()
	return r.assertKind("definitely", predicate)
}

// FIFO asserts that no message overtakes an earlier one from the same sender to the same receiver.
func (r *Run) FIFO() bool { r.t.Helper(); return r.assertKind("fifo", "") }

// Causal asserts that no message overtakes one to the same receiver whose send happened before its own.
func (r *Run) Causal() bool { r.t.Helper(); return r.assertKind("causal", "") }

// Total asserts that any two processes receive the multicasts that they share in the same order.
func (r *Run) Total() bool { r.t.Helper(); return r.assertKind("total", "") }

// Delivered asserts that no message is lost, or received twice by one process. One that is still on its way counts
// as lost, and so does one whose addressee is no process of the run. A stamp that several receive is a multicast.
func (r *Run) Delivered() bool { r.t.Helper(); return r.assertKind("delivered", "") }

// Check asserts properties that are written as in checks.txt, one a line. It reaches the kinds that
// have no method, and can name a property:
//
//	run.Check(`finally "all agree": all(p, q: p.value == q.value)`)
func (r *Run) Check(properties string) bool { r.t.Helper(); return r.assertText(properties) }
