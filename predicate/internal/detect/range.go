package detect

import (
	"cmp"

	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
	"github.com/causal-debug/causal/predicate/internal/normal"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// Extreme is a value of the program, and a cut in which it has it.
type Extreme struct {
	Value value.Value
	Cut   []int
}

// Extent is the least and greatest value of a numeric program. Their cuts are
// nil if it never has one. With an error they are the best found so far.
type Extent struct {
	Answer
	Min, Max Extreme
}

// roundsBeforeBisecting is how often improve simply asks for more. A polynomial method
// answers with its maximum, so it is done in two rounds, and bisecting would only slow it.
const roundsBeforeBisecting = 3

// Range finds the extent of a numeric program.
//
// It asks "possibly greater than the best so far?" until the answer is no, and then the
// same for less, so every method of possibly serves it. The best so far is always a value
// that the plain evaluator gave in a consistent cut.
func (d *Detector) Range(enumerate bool) (extent Extent, err error) {
	d.maximise = true
	d.solver.literally = enumerate
	r := d.newRanging(enumerate)
	first, err := r.find(r.number.Known)
	extent.Min, extent.Max = first, first
	if first.Cut != nil {
		r.tasks = nil // the plan should tell of the comparisons, not of the search for any value
		err = r.improve(&extent.Max, 1)
		if err == nil {
			err = r.improve(&extent.Min, -1)
		}
	}
	if len(r.tasks) == 0 {
		r.tasks = []task{{method: constantCase, condition: d.factory.Truth(true)}}
	}
	extent.Method, extent.Plan = d.describe(r.tasks)
	d.addTemporalPlan(&extent.Answer)
	return extent, err
}

// ranging is the state of one call of Range.
type ranging struct {
	*Detector
	enumerate bool
	number    normal.Number // Value is nil if only the plain evaluator can compute it
	plain     *bind.Evaluator
	tasks     []task // of the first question that needed a detector
}

func (d *Detector) newRanging(enumerate bool) *ranging {
	number, lowered := d.factory.Number()
	if !lowered {
		equalsItself := compareExpr(syntax.Equal, d.program.Root, d.program.Root) // true wherever it is known
		number = normal.Number{Known: d.factory.Plainly(equalsItself)}
	}
	return &ranging{Detector: d, enumerate: enumerate, number: number, plain: d.program.NewEvaluator(d.ctx)}
}

func compareExpr(op syntax.Op, a, b *bind.Expr) *bind.Expr {
	return &bind.Expr{Op: op, Args: []*bind.Expr{a, b}, Kinds: value.KindBool}
}

// find returns a cut in which condition holds, with the value there, or no cut.
func (r *ranging) find(condition *normal.Node) (Extreme, error) {
	tasks := r.tasksFor(condition, r.enumerate)
	cut, err := r.Detector.find(tasks)
	if len(r.tasks) == 0 && tasks[0].method != constantCase {
		r.tasks = tasks
	}
	if cut == nil {
		return Extreme{}, err
	}
	found := Extreme{Value: r.plain.At(cut), Cut: cut}
	if found.Value.Kind() != value.KindNumber || !r.order.Consistent(cut) {
		err = errUnsound
	}
	if err = cmp.Or(r.factory.Err(), err); err != nil {
		return Extreme{}, err
	}
	return found, nil
}

// beyond is the condition that sign × (the value - limit) is above zero.
func (r *ranging) beyond(limit value.Value, sign int) *normal.Node {
	f := r.factory
	if r.number.Value == nil {
		op := syntax.Greater
		if sign < 0 {
			op = syntax.Less
		}
		literal := &bind.Expr{Op: syntax.Literal, Value: limit, Kinds: value.KindNumber}
		return f.Plainly(compareExpr(op, r.program.Root, literal))
	}
	weight := value.Int(int64(sign))
	excess := f.Sum(value.Neg(value.Mul(weight, limit)), normal.Term{Weight: weight, Node: r.number.Value})
	return f.And(r.number.Known, f.Compare(normal.Positive, excess))
}

// improve moves best as far as it goes in the direction of sign. A search that
// finds only a little more each time is hurried by asking halfway to the
// ceiling on every other round.
func (r *ranging) improve(best *Extreme, sign int) error {
	ceiling := r.ceiling(sign)
	for round := 0; ; round++ {
		limit := best.Value
		bisecting := false
		if round >= roundsBeforeBisecting && round%2 == 1 {
			limit, bisecting = r.halfway(best.Value, ceiling, sign)
		}
		found, err := r.find(r.beyond(limit, sign))
		switch {
		case err != nil || found.Cut == nil && !bisecting:
			return err
		case found.Cut == nil:
			ceiling = limit
		case value.Cmp(found.Value, limit) != sign:
			return errUnsound
		default:
			*best = found
		}
	}
}

// ceiling returns a bound that no value passes in the direction of sign. It may be unknown.
func (r *ranging) ceiling(sign int) value.Value {
	switch {
	case r.number.Value == nil:
		return value.Unknown
	case sign < 0:
		return r.number.Value.Range.Lo
	default:
		return r.number.Value.Range.Hi
	}
}

// halfway returns the middle of best and ceiling if that lies beyond best, and otherwise
// best and false.
func (r *ranging) halfway(best, ceiling value.Value, sign int) (value.Value, bool) {
	middle := value.Div(value.Add(best, ceiling), value.Int(2))
	if !middle.Known() {
		return best, false
	}
	if r.number.Value.Integral {
		middle = value.Floor(middle)
	}
	if value.Cmp(middle, best) != sign {
		return best, false
	}
	return middle, true
}
