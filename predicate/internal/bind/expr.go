package bind

import (
	"regexp"

	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// The operators that binding makes. The rest are those of package syntax.
const (
	Read          syntax.Op = "read"    // a variable, label, up or done
	ProcessName   syntax.Op = "process" // a quantifier's process, as a string
	MessageField  syntax.Op = "field"
	IsNull        syntax.Op = "is null"
	Abs           syntax.Op = "abs"
	Len           syntax.Op = "len"
	Min           syntax.Op = "min"
	Max           syntax.Op = "max"
	Count         syntax.Op = "count" // only as a Fold
	Cycle         syntax.Op = "cycle"
	OverProcesses syntax.Op = "over processes"
	OverMessages  syntax.Op = "over messages"

	// The conversions of numerals. Each leaves any other value as it is.
	AsNumber       syntax.Op = "as number"
	AsText         syntax.Op = "as text"
	ItemsAsNumbers syntax.Op = "items as numbers"
)

// MaxBinders is how many quantified names can be in scope at once. Expr.Free has a bit for
// each.
const MaxBinders = 8

// Env gives each quantified name in scope its process or delivery.
type Env [MaxBinders]int32

// NoSlot is the Slot of a Read that names its process outright.
const NoSlot = -1

// Expr is a well-typed expression.
type Expr struct {
	Op    syntax.Op
	Args  []*Expr
	Kinds value.Kind // the types it can have; it can always be unknown too
	Free  uint8      // a bit for each slot of Env that it depends on
	Span  syntax.Span

	Value    value.Value    // of a Literal
	Pattern  *regexp.Regexp // of a Match
	Slot     int            // of a Read, ProcessName or MessageField
	Field    string         // of a MessageField, or of a Read with a slot
	Operator *Operator      // of a Temporal
	// Inputs has one entry for a Read with no slot, and otherwise one for each
	// process, which is nil where the process lacks the variable.
	Inputs []*Input
	// isInOperator says that a temporal operator lies between a Read and the quantifier of its slot.
	isInOperator bool

	Fold    syntax.Op // of a quantifier: And, Or, Count, Add, Min or Max
	Slots   []int     // the places in Env of the names that it binds
	Ranges  [][]int32 // for each slot, its processes or deliveries
	inRange []bool    // by delivery: whether it is in Ranges[0]
}

// Input is something that one process's events change.
type Input struct {
	Name    string // as a predicate spells it
	Process int
	*value.Series

	variable string // "" for label, up and done
	isUp     bool   // it is up(p)
	neverSet bool   // its process's log gives it no value, though a default may
	id       int    // dense among those that the program reads, and -1 until it is read
}

// Variable returns the variable that the input is, or "" for label, up and done.
func (in *Input) Variable() string { return in.variable }

// Input returns what a Read reads under env.
func (e *Expr) Input(env *Env) *Input {
	if e.Slot == NoSlot {
		return e.Inputs[0]
	}
	return e.Inputs[env[e.Slot]]
}

// Program is a bound predicate or numeric expression.
type Program struct {
	X                 *trace.Execution
	Root              *Expr
	Inputs            []*Input // all that it reads, by process
	ReadsTransit      bool
	Variables         []string // the names that it reads
	ComparesProcesses bool     // it counts, sums or pairs them
	Notes             []string // what a user should know before trusting an answer
	Temporality

	// Lacks has what a group lacks, and Events the events that done names.
	Lacks  []probe.Lack
	Events []trace.Event

	endpoints [][]endpoint // by process, in order; only if ReadsTransit
}

// endpoint is a position at which a delivery enters or leaves transit.
type endpoint struct{ k, delivery int32 }

// Changes returns, for each process, the positions at which the program's value
// can change, after a 0.
func (p *Program) Changes() [][]int32 {
	changes := make([][]int32, len(p.X.Processes))
	for _, input := range p.Inputs {
		changes[input.Process] = value.Union(changes[input.Process], input.At)
	}
	for process, endpoints := range p.endpoints {
		at := []int32{0}
		for _, e := range endpoints {
			if e.k != at[len(at)-1] {
				at = append(at, e.k)
			}
		}
		changes[process] = value.Union(changes[process], at)
	}
	for process, n := range p.X.Order.Lens {
		changes[process] = value.Union(changes[process], p.temporalChanges(n))
	}
	return changes
}

// Each calls visit with env set to each tuple of a process quantifier, until it
// returns false. The processes of a tuple are distinct.
func (e *Expr) Each(env *Env, visit func() bool) { e.each(env, 0, visit) }

func (e *Expr) each(env *Env, i int, visit func() bool) bool {
	if i == len(e.Slots) {
		return visit()
	}
candidates:
	for _, candidate := range e.Ranges[i] {
		for _, earlier := range e.Slots[:i] {
			if env[earlier] == candidate {
				continue candidates
			}
		}
		env[e.Slots[i]] = candidate
		if !e.each(env, i+1, visit) {
			return false
		}
	}
	return true
}

// FieldOf returns a field of a message in transit.
func FieldOf(x *trace.Execution, d trace.Delivery, field string) value.Value {
	m := &x.Messages[d.Message]
	switch field {
	case "id":
		return m.ID.Value()
	case "from":
		return x.PartyValue(m.Send.P)
	case "to":
		return x.PartyValue(d.To)
	}
	found := value.Unknown
	for _, f := range m.Payload {
		// Comparing the lengths first saves joining the strings for nearly every field.
		if f.Name == field || len(field) == len(payloadPrefix)+len(f.Name) && field == payloadPrefix+f.Name {
			found = f.Value
		}
	}
	return found
}

// payloadPrefix reaches a payload field that id, from or to would hide.
const payloadPrefix = "payload."
