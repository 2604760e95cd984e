package normal

import (
	"context"
	"slices"

	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
	"github.com/causal-debug/causal/predicate/internal/labelling"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// Formula is a temporal operator over conditions in normal form. Equal formulas are one formula.
//
// The sixteen operators reduce to the six rules of package labelling. EF and AF are an until
// whose Hold is true, AG is "not EF not", EG is "not AF not" and AX is "not EX not", and the same
// goes for the past. Those negations are of a condition that is true or not, so an operand that
// is unknown counts as false throughout: AG(a) looks for a state in which a is anything but true.
type Formula struct {
	labelling.Rule
	Hold, Goal *Node
	Expr       *bind.Expr // the first that was lowered to it, for the plan to name

	// Table, once it is set, gives the formula's value. It must be set before an Opaque that
	// stands for the formula is evaluated on several cores, or in a cut that is only placed.
	Table *labelling.Table

	node *Node // what the solver reduced it to
}

// Solver is what a factory needs for temporal operators, which take a search to decide.
type Solver interface {
	// Reduce returns a condition that holds exactly where the formula does.
	Reduce(formula *Formula) *Node
	// Ask decides a formula that has no table in one consistent cut.
	Ask(formula *Formula, cut []int) (bool, error)
}

// Instance is a temporal expression with its quantified names filled in.
type Instance struct {
	Formula *Formula
	Negated bool  // the expression holds where the formula does not
	Node    *Node // the condition that the expression holds
}

type formulaKey struct {
	rule       labelling.Rule
	hold, goal *Node
}

// Solve gives the factory its solver. It returns the program whose evaluators ask that solver too.
func (f *Factory) Solve(solver Solver) *bind.Program {
	f.solver = solver
	f.formulas = map[formulaKey]*Formula{}
	f.instances = map[instance]Instance{}
	f.Program = f.Program.With(func(ctx context.Context) bind.TemporalFunc {
		ev := f.NewEvaluator(ctx)
		return func(e *bind.Expr, env bind.Env, cut []int) value.Value {
			copy(ev.Cut, cut)
			return value.Bool(ev.Holds(f.Instance(e, env).Node))
		}
	})
	f.evaluator = f.NewEvaluator(f.poll.Ctx)
	return f.Program
}

// Instance returns a Temporal expression under some bindings. It only reads the factory if
// that instance is among the Needs of an Opaque, and so may then be called on any core.
func (f *Factory) Instance(e *bind.Expr, env bind.Env) Instance {
	if known, ok := f.instances[instance{expr: e, env: e.Bindings(env)}]; ok {
		return known
	}
	l := f.newLowering()
	l.plain.Env = env
	return l.temporal(e)
}

func (l *lowering) temporal(e *bind.Expr) Instance {
	key := l.instance(e, false)
	if known, ok := l.instances[key]; ok {
		return known
	}
	operator := e.Operator
	rule := labelling.Rule{OneStep: operator.Tense == syntax.OneStep, Every: operator.Every, Past: operator.Past}
	hold, goal := l.Truth(true), l.truth(e.Args[len(e.Args)-1], true)
	if operator.Tense == syntax.Until {
		hold = l.truth(e.Args[0], true)
	}
	negated := operator.Tense == syntax.Throughout || rule.OneStep && rule.Every
	if negated {
		rule.Every = !rule.Every
		goal = l.Not(goal)
	}
	formula := l.Formula(rule, hold, goal, e)
	made := Instance{Formula: formula, Negated: negated, Node: l.Reduced(formula)}
	if negated {
		made.Node = l.Not(made.Node)
	}
	l.spend(1, instanceBytes)
	l.instances[key] = made
	return made
}

// temporalTruth lowers Temporal, Initial and Final, none of which is ever unknown.
func (l *lowering) temporalTruth(e *bind.Expr, want bool) *Node {
	var holds *Node
	switch order := l.Program.X.Order; {
	case e.Op == bind.Initial:
		holds = l.Exactly(order.Bottom())
	case e.Op == bind.Final:
		holds = l.Exactly(order.Lens)
	case l.open != nil && e.Free&(1<<l.open.slot) != 0:
		return nil // It reads a message that is not fixed.
	default:
		holds = l.temporal(e).Node
	}
	if want {
		return holds
	}
	return l.Not(holds)
}

// Exactly returns the condition that holds in one cut alone.
func (f *Factory) Exactly(cut []int) *Node {
	everyProcess := f.Program.X.Order.Processes()
	return f.And(f.NoEarlierThan(cut, everyProcess), f.NoLaterThan(cut, everyProcess))
}

// NoEarlierThan returns the condition that the given processes have done all that they have in cut.
func (f *Factory) NoEarlierThan(cut, processes []int) *Node {
	var parts []*Node
	for _, p := range processes {
		parts = append(parts, f.Reached(p, cut[p]))
	}
	return f.And(parts...)
}

// NoLaterThan returns the condition that the given processes have done no more than they have in cut.
func (f *Factory) NoLaterThan(cut, processes []int) *Node {
	var parts []*Node
	for _, p := range processes {
		if cut[p] < f.Program.X.Order.Lens[p] {
			parts = append(parts, f.Not(f.Reached(p, cut[p]+1)))
		}
	}
	return f.And(parts...)
}

// Formula returns the one formula of that rule and those operands.
func (f *Factory) Formula(rule labelling.Rule, hold, goal *Node, e *bind.Expr) *Formula {
	key := formulaKey{rule, hold, goal}
	if f.formulas[key] == nil {
		f.spend(1, nodeBytes)
		f.formulas[key] = &Formula{Rule: rule, Hold: hold, Goal: goal, Expr: e}
	}
	return f.formulas[key]
}

// Reduced returns the condition that a formula holds.
func (f *Factory) Reduced(formula *Formula) *Node {
	if f.err != nil {
		return f.Truth(false)
	}
	if formula.node == nil {
		formula.node = f.solver.Reduce(formula)
	}
	return formula.node
}

// Irreducible returns an Opaque that stands for a formula whose value only the events of
// these axes can change. If there is one axis, it returns the Local.
func (f *Factory) Irreducible(formula *Formula, axes []walk.Axis) *Node {
	plain := &Plain{Expr: formula.Expr, Want: true, Formula: formula, Changes: map[int][]int32{}}
	for _, axis := range axes {
		plain.Changes[axis.Process] = axis.Kept
	}
	return f.opaque(plain, false)
}

// Fail makes the factory give up, unless err is nil.
func (f *Factory) Fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

// Formula returns the formula that n stands for, or stands for the negation of, or nil.
func (n *Node) Formula() *Formula {
	if n.Op != Opaque {
		return nil
	}
	return n.Plain.Formula
}

// Formulas returns those that an evaluation of n may ask about, without those inside their operands.
func (n *Node) Formulas() (formulas []*Formula) {
	for _, node := range n.Nodes() {
		if node.Op != Opaque {
			continue
		}
		if node.Plain.Formula != nil {
			formulas = append(formulas, node.Plain.Formula)
		}
		for _, needed := range node.Plain.Needs {
			formulas = append(formulas, needed.Formulas()...)
		}
	}
	return formulas
}

// AxesOf returns the events that can change any of the nodes.
func AxesOf(nodes ...*Node) []walk.Axis {
	all := &Node{Op: And, Args: nodes}
	for _, n := range nodes {
		all.Processes = append(all.Processes, n.Processes...)
	}
	slices.Sort(all.Processes)
	all.Processes = slices.Compact(all.Processes)
	return all.Axes()
}

// addNeeds lowers every instance of a temporal operator that the plain evaluator may come to
// in plain, so that it will find them ready, and adds the events that can change them.
func (l *lowering) addNeeds(plain *Plain) {
	defer func(env bind.Env) { l.plain.Env = env }(l.plain.Env)
	seen := map[*Node]bool{}
	var visit func(e *bind.Expr)
	visit = func(e *bind.Expr) {
		switch {
		case !e.HasOperator() || !l.spend(1, 0):
		case e.Op == bind.Temporal:
			if n := l.temporal(e).Node; !seen[n] {
				seen[n] = true
				plain.Needs = append(plain.Needs, n)
			}
		case e.Op == bind.OverMessages:
			for _, d := range e.Ranges[0] {
				l.plain.Env[e.Slots[0]] = d
				visit(e.Args[0])
			}
		default:
			l.eachOperand(e, visit)
		}
	}
	visit(plain.Expr)
	for _, axis := range AxesOf(plain.Needs...) {
		plain.Changes[axis.Process] = value.Union(plain.Changes[axis.Process], axis.Kept)
	}
}

// formulaHolds decides a formula in Cut.
func (ev *Evaluator) formulaHolds(formula *Formula) bool {
	if formula.Table != nil {
		return formula.Table.Holds(ev.Cut)
	}
	if ev.factory.err != nil {
		return false
	}
	holds, err := ev.factory.solver.Ask(formula, slices.Clone(ev.Cut))
	ev.factory.Fail(err)
	return holds
}
