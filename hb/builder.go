package hb

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// Step is what one event does, as a [Builder] is told it and as [Graph.Step] returns it.
// Its fields mean what the keys of those names mean in a log.
//
// A value in State or Payload is nil, a bool, a string, a number (a *big.Int,
// *big.Rat or json.Number too), a slice of values, or a map from strings to values.
// A float stands for its shortest decimal spelling, so 0.1 is exactly one tenth.
type Step struct {
	ID, Label     string
	Send, Receive []string
	To            []string
	From          string
	Payload       map[string]any
	State         map[string]any

	// Time is what the process's wall clock showed. The zero Time is none.
	Time time.Time
	// Crash ends a life of the process, and unsets its variables. Start begins one; if the
	// process is up and has done something, a crash is put just before.
	Crash, Start bool
}

// Builder makes a [Graph] without logs, as in a test. The zero value is ready to
// use. Processes may be added in any order, and a receive before its send.
//
// It is safe for concurrent use, and a process's events are in the order in which they were
// added. Its one lock can hide a data race among its callers from the race detector.
type Builder struct {
	mutex sync.Mutex
	draft draft
}

// draft is what a builder has been told.
type draft struct {
	source *assemble.Source
	ids    map[string]bool // of the steps so far
	err    error           // the first fault, which Build returns
}

// lane returns a process's lane, and takes note of a fault in what is about to go there.
func (d *draft) lane(process string, fault error) *assemble.Lane {
	if d.source == nil {
		d.source = assemble.NewSource("")
		d.ids = map[string]bool{}
	}
	if process == "" {
		fault = errors.New("a process has no name; give it one")
	}
	d.err = cmp.Or(d.err, fault)
	return d.source.Lane(process)
}

// Init sets variables of a process before its first event.
func (b *Builder) Init(process string, variables map[string]any) {
	fields, fault := toFields(variables)
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.draft.lane(process, fault).Init(0, fields)
}

// Add appends an event to a process. It keeps nothing of step, which may be changed afterwards.
func (b *Builder) Add(process string, step Step) {
	record, fault := step.record()
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.draft.ids[step.ID] {
		fault = fmt.Errorf("two steps have the ID %q; give each its own, or none", step.ID)
	}
	b.draft.lane(process, fault).Add(record)
	if step.ID != "" {
		b.draft.ids[step.ID] = true
	}
}

// record returns as much of the step as can be converted, and the first fault.
func (s Step) record() (*assemble.Record, error) {
	payload, payloadFault := toFields(s.Payload)
	state, stateFault := toFields(s.State)
	when, timeFault := toTime(s.Time)
	r := &assemble.Record{
		ID:       trace.Token{Text: s.ID},
		Label:    s.Label,
		Time:     when,
		Sends:    tokens(s.Send),
		Receives: tokens(s.Receive),
		To:       s.To,
		From:     s.From,
		Payload:  payload,
		State:    state,
	}
	switch {
	case s.Crash && s.Start:
		return r, errors.New("a step is both a crash and a start; make it two steps")
	case s.Crash:
		r.Lifecycle = trace.Crash
	case s.Start:
		r.Lifecycle = trace.Start
	}
	return r, cmp.Or(payloadFault, stateFault, timeFault)
}

func toTime(t time.Time) (walltime.Time, error) {
	// Outside these years, nanoseconds since 1970 do not fit in an int64.
	const firstYear, lastYear = 1678, 2261
	switch {
	case t.IsZero():
		return walltime.Time{}, nil
	case t.Year() < firstYear || t.Year() > lastYear:
		return walltime.Time{}, fmt.Errorf("a step's time is in the year %d; give one from %d to %d", t.Year(), firstYear, lastYear)
	}
	return walltime.Time{N: t.UnixNano(), OK: true}, nil
}

func tokens(ids []string) (out []trace.Token) {
	for _, id := range ids {
		out = append(out, trace.Token{Text: id})
	}
	return out
}

// toFields converts variables in order of name, and flattens maps to dotted names.
func toFields(variables map[string]any) (fields []value.Field, _ error) {
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		v, err := toValue(variables[name], 0)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", name, err)
		}
		fields = value.Flatten(fields, name, v)
	}
	return fields, nil
}

// Build returns the graph, or the first fault: a value of the wrong type, an ID
// that repeats, a receive with no send, or a cycle. It leaves the builder empty.
func (b *Builder) Build() (*Graph, error) {
	b.mutex.Lock()
	built := b.draft
	b.draft = draft{}
	b.mutex.Unlock()
	g, err := built.build()
	return g, diag.Publish[Error](diag.Library, err)
}

func (d draft) build() (*Graph, error) {
	if d.err != nil {
		return nil, d.err
	}
	source := cmp.Or(d.source, assemble.NewSource(""))
	// A receive with no send is let through, since the error for that speaks of logs and their options.
	x, err := assemble.Build([]*assemble.Source{source}, assemble.Options{Partial: true})
	if err != nil {
		return nil, err
	}
	for _, u := range x.Unsent {
		if _, isProcess := x.Process(u.From); u.From == "" || isProcess {
			return nil, unsentError(x, u)
		}
	}
	x.Audience = diag.Library
	x.Remarks.Address(x.Audience)
	return trace.Wrap(new(Graph), x), nil
}

func unsentError(x *trace.Execution, u trace.Unsent) error {
	sender := ""
	if u.From != "" {
		sender = fmt.Sprintf(" of %q", u.From)
	}
	return fmt.Errorf("%s receives message %q, but no step%s sends it; add the send, or correct the id",
		x.Describe(u.Event), u.ID, sender)
}
