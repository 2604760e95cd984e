package bind

import (
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// Cycle returns processes each of which waits for the next, and the last for the first, or
// nil.
//
// It is a depth-first search of the wait-for graph. An edge back into the current path closes
// a cycle. A finished process leads to none, so each process is expanded once.
func (ev *Evaluator) Cycle(e *Expr) []int {
	finished := make([]bool, len(e.Inputs))
	var path []int
	var visit func(p int) bool
	visit = func(p int) bool {
		if i := slices.Index(path, p); i >= 0 {
			path = path[i:]
			return true
		}
		if finished[p] || e.Inputs[p] == nil {
			return false
		}
		path = append(path, p)
		if slices.ContainsFunc(Awaited(nil, ev.program.X, ev.read(e.Inputs[p])), visit) {
			return true
		}
		path = path[:len(path)-1]
		finished[p] = true
		return false
	}
	for p := range e.Inputs {
		if visit(p) {
			return path
		}
	}
	return nil
}

// bindCycle binds cycle(v), where v names the process or processes that each one waits for.
func (b *binder) bindCycle(arg *syntax.Node) (*Expr, error) {
	if arg.Op != syntax.Name {
		return nil, b.errorf(arg.Span, "cycle takes the name of a variable, as in cycle(waits_for)")
	}
	name := strings.Join(arg.Path, ".")
	inputs, owners := b.variables(name)
	if len(owners) == 0 {
		return nil, b.missingf(arg.Span, "no log has the variable %q; %s", name, b.suggest(arg.Span, name, false))
	}
	e := &Expr{Op: Cycle, Kinds: value.KindBool, Inputs: inputs}
	var kinds value.Kind
	for _, input := range inputs {
		if input != nil {
			b.use(input)
			b.noted[input.Name] = true // Unset means waiting for nobody, which needs no note.
			kinds |= input.Kinds()
		}
	}
	if kinds == value.KindBool && !b.isOutlined() {
		return nil, b.errorf(arg.Span, "%s is a truth value; "+
			"cycle needs a variable that names the process, or processes, that each one waits for", textfmt.Safe(name))
	}
	b.noteUnloggedProcess(e, name)
	return e, nil
}

// Awaited appends the processes that a value of cycle's variable names.
func Awaited(processes []int, x *trace.Execution, v value.Value) []int {
	for _, name := range awaitedNames(v) {
		if p, ok := x.Process(name.Text()); ok && name.Known() {
			processes = append(processes, p)
		}
	}
	return processes
}

func awaitedNames(v value.Value) []value.Value {
	if v.Kind() == value.KindList || !v.Known() {
		return v.Items()
	}
	return []value.Value{v}
}
