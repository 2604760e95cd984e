package normal

import (
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
)

// table is an expression that reads at most one process, as the plain evaluator
// computes it. Its values can be of any kind.
type table struct {
	process int
	*value.Series
}

// eachInput visits what e reads. It returns false if visit did, or if e reads
// messages in transit or the place of a state in the lattice.
func (l *lowering) eachInput(e *bind.Expr, visit func(*bind.Input) bool) bool {
	complete := true
	switch e.Op {
	case bind.Read:
		return visit(e.Input(&l.plain.Env))
	case bind.MessageField:
		return l.open == nil || e.Slot != l.open.slot || visit(l.open.input)
	case bind.Temporal, bind.Initial, bind.Final:
		return false
	case bind.OverMessages:
		return len(e.Ranges[0]) == 0
	case bind.OverProcesses:
		e.Each(&l.plain.Env, func() bool {
			complete = l.spend(1, 0) && l.eachInput(e.Args[0], visit)
			return complete
		})
		return complete
	case bind.Cycle:
		for _, input := range e.Inputs {
			complete = complete && (input == nil || visit(input))
		}
	}
	for _, arg := range e.Args {
		complete = complete && l.eachInput(arg, visit)
	}
	return complete
}

// table returns e as a table, or nil if e reads several processes or messages in transit.
func (l *lowering) table(e *bind.Expr) *table {
	if e.Op == bind.Read {
		input := e.Input(&l.plain.Env)
		return &table{input.Process, input.Series}
	}
	process := -1
	isLocal := l.eachInput(e, func(input *bind.Input) bool {
		if process < 0 {
			process = input.Process
		}
		return input.Process == process
	})
	if !isLocal {
		return nil
	}
	key := l.instance(e, false)
	if l.tables[key] == nil {
		l.tables[key] = l.tabulateExpr(e, max(process, 0))
	}
	return l.tables[key]
}

// tabulateExpr evaluates e at each position at which something that it reads changes.
func (l *lowering) tabulateExpr(e *bind.Expr, process int) *table {
	changes := []int32{0}
	l.eachInput(e, func(input *bind.Input) bool {
		changes = value.Union(changes, input.At)
		return true
	})
	t := &table{process, &value.Series{}}
	for _, k := range changes {
		if process == l.Message() {
			l.plain.Env[l.open.slot] = l.open.groups[k][0]
		} else {
			l.plain.Cut[process] = int(k)
		}
		t.Set(int(k), l.plain.Eval(e))
		if !l.spend(1, 0) {
			break
		}
	}
	l.spend(0, instanceBytes+changeBytes*len(t.At))
	return t
}

// where returns the condition that t's value passes test.
func (l *lowering) where(t *table, test func(value.Value) bool) *Node {
	return l.local(t.process, t.Map(func(v value.Value) value.Value { return bit(test(v)) }))
}

// numberOf returns t as a Number, which is unknown where t is of another kind.
func (l *lowering) numberOf(t *table) Number {
	return l.encode(t, func(v value.Value) value.Value {
		if v.Kind() != value.KindNumber {
			return value.Unknown
		}
		return v
	})
}

// encode makes a Number of the numbers that code gives for t's values.
func (l *lowering) encode(t *table, code func(value.Value) value.Value) Number {
	last := value.Unknown // It starts as the first known code.
	unchanged := true
	for _, v := range t.Values {
		coded := code(v)
		unchanged = unchanged && coded == v && v.Known()
		if !last.Known() {
			last = coded
		}
	}
	if unchanged {
		return Number{l.Truth(true), l.local(t.process, *t.Series)}
	}
	if !last.Known() {
		return Number{l.Truth(false), l.Constant(zero)}
	}
	// Where it is unknown it keeps its last value, which adds no change and no range.
	filled := t.Map(func(v value.Value) value.Value {
		if coded := code(v); coded.Known() {
			last = coded
		}
		return last
	})
	known := l.where(t, func(v value.Value) bool { return code(v).Known() })
	return Number{known, l.local(t.process, filled)}
}
