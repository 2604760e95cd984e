package detect

import (
	"cmp"
	"slices"

	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// These keep evidence to a screen.
const (
	mostReasons = 3 // side by side
	reasonDepth = 2 // an operator, and those inside it
)

// Reasons explains the temporal operators on which the program's value in a consistent cut rests.
func (d *Detector) Reasons(cut []int) ([]probe.Reason, error) {
	reasons, err := d.reasonsIn([]*bind.Expr{d.program.Root}, bind.Env{}, cut, reasonDepth)
	return reasons, cmp.Or(d.factory.Err(), err)
}

// occurrence is an expression under some bindings, with its value in the state at hand.
type occurrence struct {
	expr  *bind.Expr
	env   bind.Env
	value value.Value
}

func (d *Detector) reasonsIn(exprs []*bind.Expr, env bind.Env, cut []int, depth int) (reasons []probe.Reason, err error) {
	if depth == 0 {
		return nil, nil
	}
	ev := d.evaluatorFor(exprs, env, cut)
	var operators []occurrence
	for _, e := range exprs {
		ev.Env = env
		operators = appendDecisive(operators, ev, occurrence{e, env, ev.Eval(e)})
	}
	for _, o := range operators {
		reason, err := d.reasonFor(o, cut, depth)
		if err != nil {
			return nil, err
		}
		reasons = append(reasons, reason)
	}
	return reasons, nil
}

// appendDecisive appends the first few outermost temporal operators that give o its value. One
// false term settles a conjunction and one true term a disjunction, so only that is followed.
// Otherwise every term counts, and those that a count has counted come first.
func appendDecisive(found []occurrence, ev *bind.Evaluator, o occurrence) []occurrence {
	e := o.expr
	if len(found) == mostReasons || !e.HasOperator() {
		return found
	}
	if e.Op == bind.Temporal {
		isSame := func(other occurrence) bool { return other.expr == e && e.Bindings(other.env) == e.Bindings(o.env) }
		if !o.value.Known() || slices.ContainsFunc(found, isSame) {
			return found
		}
		return append(found, o)
	}
	junction := cmp.Or(e.Fold, e.Op)
	oneSettles := junction == syntax.And && o.value.IsFalse() || junction == syntax.Or && o.value.IsTrue()
	var terms []occurrence
	ev.Env = o.env
	ev.EachTerm(e, func(term *bind.Expr) bool {
		t := occurrence{term, ev.Env, ev.Eval(term)}
		if !oneSettles || t.value == o.value {
			terms = append(terms, t)
		}
		return !oneSettles || terms == nil
	})
	if e.Fold == bind.Count {
		uncounted := func(t occurrence) bool { return !t.value.IsTrue() }
		if counted := slices.DeleteFunc(slices.Clone(terms), uncounted); len(counted) > 0 {
			terms = counted
		}
	}
	for _, term := range terms {
		found = appendDecisive(found, ev, term)
	}
	return found
}

func (d *Detector) reasonFor(o occurrence, cut []int, depth int) (reason probe.Reason, err error) {
	e, operator := o.expr, o.expr.Operator
	instance := d.factory.Instance(e, o.env)
	reason = probe.Reason{
		Operator: operator.Name, Formula: operator.Source, Operands: operator.Operands,
		Bindings: d.bindingsOf(o), Holds: o.value.IsTrue(), At: cut,
	}
	reason.Path, err = d.solver.pathFrom(instance.Formula, cut, reason.Holds != instance.Negated)
	if err = cmp.Or(d.factory.Err(), err); err != nil {
		return reason, err
	}
	operands, at := e.Args, cut
	if path := reason.Path; path != nil && path.Ending != probe.Exhausted {
		at = path.To
		reason.FailsAsUnknown = !d.valueAt(operands[0], o.env, at).Known() && (instance.Negated || path.Ending == probe.Broken)
		if path.Ending == probe.Settled {
			operands = operands[len(operands)-1:]
		}
		if err := d.verifyPathEnd(o, path, instance.Negated); err != nil {
			return reason, err
		}
	}
	reason.Inner, err = d.reasonsIn(operands, o.env, at, depth-1)
	return reason, err
}

// verifyPathEnd checks by the plain evaluator that the operands end a path as it says.
func (d *Detector) verifyPathEnd(o occurrence, path *probe.Path, negated bool) error {
	holds := func(operand *bind.Expr) bool { return d.valueAt(operand, o.env, path.To).IsTrue() }
	operands := o.expr.Args
	settled := holds(operands[len(operands)-1]) != negated
	asSaid := settled
	if path.Ending == probe.Broken {
		asSaid = !settled && !holds(operands[0])
	}
	if asSaid && d.order.Consistent(path.To) {
		return nil
	}
	return errUnsound
}

func (d *Detector) valueAt(e *bind.Expr, env bind.Env, cut []int) value.Value {
	return d.evaluatorFor([]*bind.Expr{e}, env, cut).Eval(e)
}

func (d *Detector) bindingsOf(o occurrence) (bindings []probe.Binding) {
	for slot, binder := range o.expr.Operator.Binders {
		if o.expr.Free&(1<<slot) == 0 {
			continue
		}
		binding := probe.Binding{Name: binder.Name}
		if binder.Message {
			binding.Value = d.x.Messages[d.x.Deliveries[o.env[slot]].Message].ID.Text
		} else {
			binding.Value = d.x.Processes[o.env[slot]].Name
		}
		bindings = append(bindings, binding)
	}
	return bindings
}
