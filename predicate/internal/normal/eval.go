package normal

import (
	"context"

	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
)

// Evaluator computes nodes exactly. It is not safe for concurrent use.
type Evaluator struct {
	Cut   []int
	Group int // the position of Factory.Message

	factory *Factory
	plain   *bind.Evaluator
	hints   []int32 // by node: the index of the value that a Local had last
}

// NewEvaluator returns an evaluator at the initial cut.
func (f *Factory) NewEvaluator(ctx context.Context) *Evaluator {
	plain := f.Program.NewEvaluator(ctx)
	return &Evaluator{Cut: plain.Cut, factory: f, plain: plain}
}

// position returns where the position of p is kept. p may be Factory.Message.
func (ev *Evaluator) position(p int) *int {
	if p < len(ev.Cut) {
		return &ev.Cut[p]
	}
	return &ev.Group
}

// Holds reports whether a condition is true in Cut.
func (ev *Evaluator) Holds(n *Node) bool { return ev.Eval(n) == one }

// Eval returns n's value in Cut.
func (ev *Evaluator) Eval(n *Node) value.Value {
	switch n.Op {
	case Const:
		return n.Value
	case Local:
		for n.ID >= len(ev.hints) {
			ev.hints = append(ev.hints, 0)
		}
		i := n.Series.IndexNear(*ev.position(n.Processes[0]), int(ev.hints[n.ID]))
		ev.hints[n.ID] = int32(i)
		return n.Series.Values[i]
	case Sum:
		total := n.Value
		for i, arg := range n.Args {
			total = value.Add(total, Scale(n.Weights[i], ev.Eval(arg)))
		}
		return total
	case And, Or:
		for _, arg := range n.Args {
			if ev.Holds(arg) == (n.Op == Or) {
				return bit(n.Op == Or)
			}
		}
		return bit(n.Op == And)
	case Opaque:
		if formula := n.Plain.Formula; formula != nil {
			return bit(ev.formulaHolds(formula) != n.Negated)
		}
		ev.plain.Env = n.Plain.Env
		asWanted := ev.plain.Eval(n.Plain.Expr) == value.Bool(n.Plain.Want)
		return bit(asWanted != n.Negated)
	}
	result := ev.Eval(n.Args[0])
	for _, arg := range n.Args[1:] {
		result = combine(n.Op, result, ev.Eval(arg))
	}
	switch n.Op {
	case Abs:
		return value.Abs(result)
	case ChannelsEmpty:
		return bit((result.Sign() == 0) != n.Negated)
	case Positive, NonNegative, Zero, NonZero:
		return bit(n.Op.Accepts(result.Sign()))
	default:
		return result
	}
}

// Scale returns weight × v, at no cost for the usual weight of 1.
func Scale(weight, v value.Value) value.Value {
	if weight == one {
		return v
	}
	return value.Mul(weight, v)
}

// combine applies Min, Max, Product, Quotient or Remainder. Dividing by 0 gives 0: lowering
// has put the condition that the divisor is not 0 beside it.
func combine(op Op, a, b value.Value) value.Value {
	switch {
	case op == Min:
		return value.Min(a, b)
	case op == Max:
		return value.Max(a, b)
	case op == Product:
		return value.Mul(a, b)
	case b.Sign() == 0:
		return zero
	case op == Quotient:
		return value.Div(a, b)
	default:
		return value.Mod(a, b)
	}
}
