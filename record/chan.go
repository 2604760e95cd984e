package record

import "github.com/causal-debug/causal/internal/base/journal"

// Chan is a channel whose values carry their stamps. Make it, close it and select on it as any other:
//
//	case m := <-inbox:
//		p.Receive(m.Stamp, "balance", balance+m.Value)
//
// To send in a select, make the value yourself. Its send is recorded even if another case is chosen, and
// then counts as lost:
//
//	case outbox <- record.Stamped[int]{Stamp: p.Send(""), Value: 30}:
//
// A value is a message one way. That an unbuffered channel also holds the sender back is not recorded.
type Chan[T any] chan Stamped[T]

// Stamped is a value, and the stamp of its send.
type Stamped[T any] struct {
	Stamp string
	Value T
}

// Send records a send by a process, and then puts the value on the channel.
//
//go:noinline
func (c Chan[T]) Send(by *Process, value T, variables ...any) {
	c <- Stamped[T]{by.journal().Send(journal.CallerPC(), nil, variables), value}
}

// Receive waits for a value, and records its receipt by a process. If the channel
// is closed and empty, ok is false and nothing is recorded.
//
//go:noinline
func (c Chan[T]) Receive(by *Process, variables ...any) (value T, ok bool) {
	m, ok := <-c
	if ok {
		by.journal().Record(journal.CallerPC(), journal.Receive, m.Stamp, variables)
	}
	return m.Value, ok
}
