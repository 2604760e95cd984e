package detect

import (
	"context"
	"slices"

	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// evaluatorFor returns a plain evaluator at cut, for checking or explaining the values of expressions there.
//
// A witness needs only one case of a predicate, and the operators of another may need a lattice
// that does not fit. So if the operators that are at hand settle all the expressions, the
// evaluator takes the others to be unknown.
func (d *Detector) evaluatorFor(exprs []*bind.Expr, env bind.Env, cut []int) *bind.Evaluator {
	ev := d.program.With(d.solver.valuesAtHand).NewEvaluator(d.ctx)
	copy(ev.Cut, cut)
	isOpen := func(e *bind.Expr) bool {
		ev.Env = env
		return absorbsUnknown(e) || !ev.Eval(e).Known()
	}
	if slices.ContainsFunc(exprs, isOpen) {
		ev = d.program.NewEvaluator(d.ctx)
		copy(ev.Cut, cut)
	}
	ev.Env = env
	return ev
}

// absorbsUnknown reports whether e counts a temporal operator or tests one for null. Taking
// that to be unknown would then give e a wrong value, and not an unknown one.
func absorbsUnknown(e *bind.Expr) bool {
	if e.Fold == bind.Count || e.Op == bind.IsNull {
		return e.HasOperator()
	}
	return slices.ContainsFunc(e.Args, absorbsUnknown)
}

// valuesAtHand evaluates the temporal operators that need no further labelling.
func (s *solver) valuesAtHand(ctx context.Context) bind.TemporalFunc {
	ev := s.factory.NewEvaluator(ctx)
	return func(e *bind.Expr, env bind.Env, cut []int) value.Value {
		condition := s.factory.Instance(e, env).Node
		needsLabelling := func(formula *normal.Formula) bool {
			_, isKnown := s.historyOf(formula).recall(cut, formula.Past)
			return formula.Table == nil && !isKnown && needsLattice(formula)
		}
		if slices.ContainsFunc(condition.Formulas(), needsLabelling) {
			return value.Unknown
		}
		copy(ev.Cut, cut)
		return value.Bool(ev.Holds(condition))
	}
}

// needsLattice reports whether a formula may have to be labelled to be decided in a single state.
func needsLattice(formula *normal.Formula) bool {
	if formula.OneStep {
		return slices.ContainsFunc(formula.Goal.Formulas(), needsLattice)
	}
	return !isReachability(formula) || len(formula.Goal.Formulas()) > 0
}
