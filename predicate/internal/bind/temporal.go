package bind

import (
	"context"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// The operators that read the place of a state in the lattice.
const (
	Temporal syntax.Op = "temporal"
	Initial  syntax.Op = "initial"
	Final    syntax.Op = "final"
)

// Operator is a temporal operator as it stands in a predicate.
type Operator struct {
	syntax.Modality
	Name     string   // such as AF
	Source   string   // the whole call, as it was written
	Operands []string // likewise
	Binders  []Binder // the quantified names in scope, by slot
}

// Binder is a quantified name.
type Binder struct {
	Name    string
	Message bool // it stands for a delivery, and not for a process
}

// TemporalFunc returns the value of a Temporal expression in a consistent cut.
type TemporalFunc func(e *Expr, env Env, cut []int) value.Value

// Temporality says what a program reads of the lattice, beyond the values in one state.
type Temporality struct {
	HasOperators bool // it has a temporal operator
	HasSteps     bool // one of them is EX, AX, EY or AY, which every event can change
	HasEnds      bool // it has initial or final

	newTemporal func(context.Context) TemporalFunc
}

// With returns p with a way to evaluate its temporal operators, which is called once for each
// evaluator. Without one they are unknown.
func (p *Program) With(newTemporal func(context.Context) TemporalFunc) *Program {
	with := *p
	with.newTemporal = newTemporal
	return &with
}

// HasOperator reports whether e is a temporal operator, or has one inside it.
func (e *Expr) HasOperator() bool {
	return e.Op == Temporal || slices.ContainsFunc(e.Args, (*Expr).HasOperator)
}

// Bindings returns env with only the names that e depends on.
func (e *Expr) Bindings(env Env) Env {
	for slot := range env {
		if e.Free&(1<<slot) == 0 {
			env[slot] = 0
		}
	}
	return env
}

// bindTemporal returns nil for a node that is neither a temporal operator, initial nor final.
func (b *binder) bindTemporal(n *syntax.Node) (*Expr, error) {
	if n.Op == syntax.Name {
		return b.bindEnd(n), nil
	}
	if syntax.IsEnd(n.Function) {
		if len(n.Args) > 0 {
			return nil, b.errorf(n.Span, "%s takes no argument; write %[1]s && a to ask for a in that state", n.Function)
		}
		return b.end(n.Function), nil
	}
	modality, isOperator := syntax.ModalityOf(n.Function)
	if !isOperator {
		return nil, nil
	}
	if len(n.Args) != modality.Operands() {
		return nil, b.errorf(n.Span, "%s cannot take %s; give it %s, as in %s", n.Function,
			textfmt.Count(len(n.Args), "argument"), textfmt.Count(modality.Operands(), "condition"), modality.Example(n.Function))
	}
	operator := &Operator{Modality: modality, Name: n.Function, Source: b.source[n.Start:n.End]}
	for _, s := range b.scopes {
		operator.Binders = append(operator.Binders, Binder{Name: s.name, Message: s.messages})
	}
	var args []*Expr
	for _, arg := range n.Args {
		b.operators++
		e, err := b.bind(arg)
		b.operators--
		if err != nil {
			return nil, err
		}
		args = append(args, e)
		operator.Operands = append(operator.Operands, b.source[arg.Start:arg.End])
	}
	b.HasOperators = true
	b.HasSteps = b.HasSteps || modality.Tense == syntax.OneStep
	e := apply(Temporal, value.KindBool, args...)
	e.Operator = operator
	return e, b.require(value.KindBool, "compare it with something", args...)
}

func (b *binder) end(name string) *Expr {
	b.HasEnds = true
	return &Expr{Op: syntax.Op(name), Kinds: value.KindBool}
}

// bindEnd binds the bare word initial or final, and returns nil for any other name. A process
// of that name keeps it, and so does a variable that one process alone has.
func (b *binder) bindEnd(n *syntax.Node) *Expr {
	word := b.source[n.Start:n.End]
	if !syntax.IsEnd(word) || b.slotOf(word) != NoSlot {
		return nil
	}
	owners := 0
	for _, process := range b.X.Processes {
		if process.Variable(word) != nil {
			owners++
		}
	}
	if _, isProcess := b.X.Process(word); isProcess || owners == 1 {
		b.noteOnce(word, "%s is a name in these logs, and means that here; write %[1]s() for the %[1]s state", word)
		return nil
	}
	if owners > 1 {
		b.noteOnce(word, "%s means the %[1]s state here; for the variable, name its process, as in any(p: p.%[1]s)", word)
	}
	return b.end(word)
}

// temporalMeaning returns the remedy for an unknown name that seems meant as a temporal word, or "".
func temporalMeaning(name string) string {
	if modality, isOperator := syntax.ModalityOf(name); isOperator {
		return "the temporal operator needs brackets, as in " + modality.Example(name)
	}
	if lower := strings.ToLower(name); syntax.IsEnd(lower) {
		return "for the " + lower + " state, write " + lower + "()"
	}
	return ""
}

func (b *binder) noteOnce(subject, format string, args ...any) {
	if key := "word " + subject; !b.noted[key] {
		b.noted[key] = true
		b.notes.Add(diag.Pos{}, format, args...)
	}
}

// evalTemporal evaluates Temporal, Initial and Final.
func (ev *Evaluator) evalTemporal(e *Expr) value.Value {
	switch {
	case e.Op == Initial:
		return value.Bool(!slices.ContainsFunc(ev.Cut, func(k int) bool { return k > 0 }))
	case e.Op == Final:
		return value.Bool(slices.Equal(ev.Cut, ev.program.X.Order.Lens))
	case ev.program.newTemporal == nil:
		return value.Unknown
	}
	if ev.temporal == nil {
		ev.temporal = ev.program.newTemporal(ev.ctx)
	}
	return ev.temporal(e, e.Bindings(ev.Env), ev.Cut)
}

// EachTerm visits e's arguments or, for a quantifier, its body with Env set to each binding that
// it has in Cut, until visit returns false.
func (ev *Evaluator) EachTerm(e *Expr, visit func(*Expr) bool) {
	switch e.Op {
	case OverProcesses:
		e.Each(&ev.Env, func() bool { return ev.proceed() && visit(e.Args[0]) })
	case OverMessages:
		for _, d := range slices.Sorted(slices.Values(ev.inTransit())) {
			ev.Env[e.Slots[0]] = d
			if !ev.proceed() || e.inRange[d] && !visit(e.Args[0]) {
				return
			}
		}
	default:
		for _, arg := range e.Args {
			if !visit(arg) {
				return
			}
		}
	}
}

// temporalChanges returns the positions of a process with n events at which the program's value
// can change even if nothing that it reads does, after a 0. It is nil if there are none.
func (t Temporality) temporalChanges(n int) (at []int32) {
	switch {
	case t.HasSteps:
		for k := range int32(n + 1) {
			at = append(at, k)
		}
	case t.HasEnds:
		at = slices.Compact([]int32{0, int32(min(1, n)), int32(n)})
	}
	return at
}
