package bind

import (
	"context"
	"fmt"
	"slices"

	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// Definitions evaluates temporal operators as they are defined: by a search of the paths
// from a state, one event at a time. It shares nothing with the normal form, the projection
// or the labelling, so it can check what they find.
//
// An operator's value in a state is remembered, so the cost is the states reached, times the
// processes, times one pass over the messages to see that a step is allowed. That suits only
// a small execution. Once it has spent its allowance it gives up, and its values mean nothing.
// It is not safe for concurrent use.
type Definitions struct {
	// Program is the program with its temporal operators evaluated so.
	Program *Program

	allowance int
	stepCost  int
	values    map[occasion]bool
}

// occasion is a temporal expression under some bindings in some state.
type occasion struct {
	expr *Expr
	env  Env
	cut  string
}

// NewDefinitions returns definitions that may look at about so many events and messages in all.
func NewDefinitions(p *Program, allowance int) *Definitions {
	d := &Definitions{allowance: allowance, values: map[occasion]bool{}}
	order := p.X.Order
	d.stepCost = order.Size() + len(order.Chains)
	for _, edges := range order.In {
		d.stepCost += len(edges)
	}
	d.Program = p.With(func(ctx context.Context) TemporalFunc {
		operands := d.Program.NewEvaluator(ctx)
		return func(e *Expr, env Env, cut []int) value.Value { return value.Bool(d.holds(operands, e, env, cut)) }
	})
	return d
}

// GaveUp reports whether the allowance ran out.
func (d *Definitions) GaveUp() bool { return d.allowance < 0 }

func (d *Definitions) holds(operands *Evaluator, e *Expr, env Env, cut []int) bool {
	key := occasion{e, env, fmt.Sprint(cut)}
	holds, known := d.values[key]
	if !known && !d.GaveUp() {
		holds = d.unfold(operands, e, env, cut)
		d.values[key] = holds
	}
	return holds
}

// unfold gives an operator's value from its operands in cut, and from the states one step away.
func (d *Definitions) unfold(operands *Evaluator, e *Expr, env Env, cut []int) bool {
	operand := func(i int, cut []int) bool {
		copy(operands.Cut, cut)
		operands.Env = env
		before := operands.Work
		holds := operands.Eval(e.Args[i]).IsTrue()
		d.allowance -= operands.Work - before
		return holds
	}
	neighbours := d.neighbours(cut, e.Operator.Past)
	onPaths := func(holds func(next []int) bool) bool {
		if e.Operator.Every {
			return !slices.ContainsFunc(neighbours, func(next []int) bool { return !holds(next) })
		}
		return slices.ContainsFunc(neighbours, holds)
	}
	again := func(next []int) bool { return d.holds(operands, e, env, next) }
	atEnd := len(neighbours) == 0
	switch e.Operator.Tense {
	case syntax.Sometime:
		return operand(0, cut) || !atEnd && onPaths(again)
	case syntax.Throughout:
		return operand(0, cut) && (atEnd || onPaths(again))
	case syntax.Until:
		return operand(1, cut) || operand(0, cut) && !atEnd && onPaths(again)
	default:
		return onPaths(func(next []int) bool { return operand(0, next) })
	}
}

// neighbours returns the consistent cuts that are one event after cut, or one before it.
func (d *Definitions) neighbours(cut []int, past bool) (found [][]int) {
	order := d.Program.X.Order
	d.allowance -= len(cut) * d.stepCost
	step := 1
	if past {
		step = -1
	}
	for p := 0; p < len(cut) && !d.GaveUp(); p++ {
		next := slices.Clone(cut)
		next[p] += step
		if next[p] >= 0 && next[p] <= order.Lens[p] && order.Consistent(next) {
			found = append(found, next)
		}
	}
	return found
}
