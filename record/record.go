// Package record lets a Go program tell causal what it does: which variables it changes, and
// which messages it sends and receives.
//
// Begin with [Open], which gives a [Process] that writes a native log for the causal command. In a test,
// package causaltest gives the same Process, and judges the run on the spot. A send returns a stamp, a short
// string to carry in the message and hand to [Process.Receive]. [Process.Transport], [Process.Middleware]
// and [Chan] carry it for you, and [Process.LogHandler] makes events of the log calls that you already have.
//
// Record a send before the message leaves, and a receive before acting on it. Where goroutines
// share a process, record under the lock that guards the state, so that the events are in their true order.
//
// # Variables
//
// Each method takes the variables that its event changes, as names and values in turn. They change together:
//
//	p.Set("role", "leader", "term", 3)
//
// A value is copied at the call, and replaces the whole of the old one. Booleans, numbers and strings are
// themselves, a slice is a list, and nil unsets the variable. An error, or a value with a String method, is its text.
//
// A struct is a text of all its fields, so == compares them, and each exported field is a variable too, such as
// "config.Size". So is each entry of a map. A map of bool or struct{} is the sorted list of its members. On any
// other, len and == work, and in is an error. A channel or a function cannot be recorded.
//
// A [Label] or a [Payload] may stand among the pairs.
package record

import (
	"github.com/causal-debug/causal/internal/base/journal"
)

// Process records the events of one node, actor or other sequential part of a program. Any number of
// goroutines may use it. A nil *Process records nothing, so the calls can stay in code that runs unrecorded.
type Process struct{ events *journal.Process }

func init() { journal.Public = func(p *journal.Process) any { return &Process{p} } }

// Open returns a process that logs to dir/name.jsonl, with its variables' initial values. Each event is in the
// file, as a whole line, before its call returns. If the file has lines already, Open records a restart and
// appends, so give each run a folder of its own.
//
//go:noinline
func Open(dir, name string, variables ...any) (*Process, error) {
	p, err := journal.Open(journal.CallerPC(), dir, name, variables)
	if err != nil {
		return nil, err
	}
	return &Process{p}, nil
}

// Set records an event that changes variables.
//
//go:noinline
func (p *Process) Set(variables ...any) {
	p.journal().Record(journal.CallerPC(), journal.Local, "", variables)
}

// Send records a message to the process of that name or, if to is empty, to whoever receives it.
// The stamp is a few dozen letters and digits, so it is safe in a header, a URL or JSON.
//
//go:noinline
func (p *Process) Send(to string, variables ...any) (stamp string) {
	return p.journal().Send(journal.CallerPC(), []string{to}, variables)
}

// Multicast records one message to several processes, which all receive the same stamp.
//
//go:noinline
func (p *Process) Multicast(to []string, variables ...any) (stamp string) {
	return p.journal().Send(journal.CallerPC(), to, variables)
}

// Receive records that the message with that stamp has arrived. For one process to receive it again is a
// duplicate delivery, while a stamp that several receive is a multicast.
// With a stamp that is empty, damaged or of another run, the variables change but the event orders nothing.
//
//go:noinline
func (p *Process) Receive(stamp string, variables ...any) {
	p.journal().Record(journal.CallerPC(), journal.Receive, stamp, variables)
}

// Crash records that the process has died. Its variables become unset, and up(p) is false until [Process.Restart].
//
//go:noinline
func (p *Process) Crash() {
	p.journal().Record(journal.CallerPC(), journal.Crash, "", nil)
}

// Restart records that the process begins a new life, with only these variables set.
//
//go:noinline
func (p *Process) Restart(variables ...any) {
	p.journal().Record(journal.CallerPC(), journal.Start, "", variables)
}

// Close closes the file that [Open] opened, and later events are dropped. It returns the first failure to write,
// and the first mistake in a call, such as a name with no value. For a process of a test it does nothing.
func (p *Process) Close() error { return p.journal().Close() }

// Detail is what [Label] and [Payload] return. It stands alone among the names and values of a call.
type Detail struct{ detail }

// detail is embedded for the unexported method by which the journal knows it.
type detail = journal.Detail

// Label gives an event a text, which evidence shows and label(p) reads. Pass it among the variables.
func Label(text string) Detail { return Detail{journal.Label(text)} }

// Payload gives a message fields, as names and values in turn, for predicates such as
// sum(m in transit: m.amount). Pass it among the variables of a send.
func Payload(fields ...any) Detail { return Detail{journal.Payload(fields)} }

func (p *Process) journal() *journal.Process {
	if p == nil {
		return nil
	}
	return p.events
}
