package normal

import (
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// Number is a numeric expression. Value means nothing where Known is false.
type Number struct{ Known, Value *Node }

// lowering turns bound expressions into nodes, under the env of its evaluator.
type lowering struct {
	*Factory
	plain   *bind.Evaluator
	tables  map[instance]*table
	truths  map[instance]*Node
	numbers map[instance]Number

	codes     map[value.Value]value.Value // see codeOf
	spellings map[string]value.Value      // the same codes, by how the value is written

	open     *openMessage // or nil
	doubling int          // how many of the enclosing terms need this one both true and false
}

// instance is an expression with its quantified names filled in.
type instance struct {
	expr *bind.Expr
	env  bind.Env
	want bool
}

func (f *Factory) newLowering() *lowering {
	return &lowering{
		Factory: f, plain: f.Program.NewEvaluator(f.poll.Ctx),
		tables: map[instance]*table{}, truths: map[instance]*Node{}, numbers: map[instance]Number{},
		codes: map[value.Value]value.Value{}, spellings: map[string]value.Value{},
	}
}

// Condition returns the condition that the program is true.
func (f *Factory) Condition() *Node { return f.newLowering().truth(f.Program.Root, true) }

// Number returns the program's value. It fails for the rare expression that
// only the plain evaluator can compute.
func (f *Factory) Number() (Number, bool) {
	n := f.newLowering().number(f.Program.Root)
	return n, n.Value != nil
}

// Plainly returns the condition that e, an expression over the program's
// inputs, is true.
func (f *Factory) Plainly(e *bind.Expr) *Node { return f.newLowering().opaque(e, true) }

// instance keeps only the names that e depends on, so that a term which ignores a quantifier
// is lowered once for all its bindings.
func (l *lowering) instance(e *bind.Expr, want bool) instance {
	return instance{expr: e, env: e.Bindings(l.plain.Env), want: want}
}

// truth returns the condition that e is want. Where e is unknown it is neither.
//
// That is how three values become two: "is true" and "is false" are separate conditions, and a
// negation only swaps which is asked for. Each instance is lowered once, so the cost is that
// of the predicate with its quantifiers written out, times the changes in its tables.
func (l *lowering) truth(e *bind.Expr, want bool) *Node {
	key := l.instance(e, want)
	if !l.spend(1, 0) {
		return l.Truth(false)
	}
	if l.truths[key] == nil {
		l.spend(0, instanceBytes)
		l.truths[key] = l.lowerTruth(e, want)
	}
	return l.truths[key]
}

func (l *lowering) lowerTruth(e *bind.Expr, want bool) *Node {
	if t := l.table(e); t != nil {
		return l.where(t, func(v value.Value) bool { return v == value.Bool(want) })
	}
	var lowered *Node
	switch e.Op {
	case syntax.Not:
		lowered = l.truth(e.Args[0], !want)
	case syntax.And, syntax.Or, bind.OverProcesses:
		var parts []*Node
		l.eachOperand(e, func(operand *bind.Expr) { parts = append(parts, l.truth(operand, want)) })
		lowered = l.junction(junctionOf(e, want), parts)
	case bind.OverMessages:
		lowered = l.messageTruth(e, want)
	case bind.IsNull:
		lowered = l.known(e.Args[0])
		if lowered != nil && want {
			lowered = l.Not(lowered)
		}
	case syntax.Equal, syntax.NotEqual:
		lowered = l.countAsAny(e, want)
		if lowered == nil {
			lowered = l.equality(e.Args[0], e.Args[1], want == (e.Op == syntax.Equal))
		}
	case syntax.Less, syntax.LessEqual, syntax.Greater, syntax.GreaterEqual:
		lowered = l.countAsAny(e, want)
		if lowered == nil {
			lowered = l.extremeAsAny(e, want)
		}
		if lowered == nil {
			lowered = l.inequality(e, want)
		}
	case syntax.In:
		lowered = l.membership(e.Args[0], e.Args[1], want)
	case bind.Temporal, bind.Initial, bind.Final:
		lowered = l.temporalTruth(e, want)
	}
	if lowered == nil {
		return l.opaque(e, want)
	}
	return lowered
}

// junctionOf returns how the operands of an and, or, all or any combine to make it want.
func junctionOf(e *bind.Expr, want bool) Op {
	if (e.Op == syntax.And || e.Fold == syntax.And) == want {
		return And
	}
	return Or
}

// eachOperand visits e's arguments or, for a quantifier, its body under each binding.
func (l *lowering) eachOperand(e *bind.Expr, visit func(*bind.Expr)) {
	if e.Op == bind.OverProcesses {
		e.Each(&l.plain.Env, func() bool {
			visit(e.Args[0])
			return l.spend(1, 8)
		})
		return
	}
	for _, arg := range e.Args {
		visit(arg)
	}
}

// known returns the condition that e is not unknown, or nil.
func (l *lowering) known(e *bind.Expr) *Node {
	if t := l.table(e); t != nil {
		return l.where(t, value.Value.Known)
	}
	if e.Kinds == value.KindBool {
		return l.twice(func() *Node { return l.Or(l.truth(e, true), l.truth(e, false)) })
	}
	return l.number(e).Known
}

// twice is for lowering a condition both ways, which doubles the time to evaluate
// it. It returns nil if that has been done too often already.
func (l *lowering) twice(lower func() *Node) *Node {
	if l.doubling == maxSplitDepth {
		return nil
	}
	l.doubling++
	defer func() { l.doubling-- }()
	return lower()
}

// number returns the zero Number if only the plain evaluator can compute e.
func (l *lowering) number(e *bind.Expr) Number {
	key := l.instance(e, false)
	n, done := l.numbers[key]
	if !done && l.spend(1, instanceBytes) {
		n = l.lowerNumber(e)
		l.numbers[key] = n
	}
	return n
}

func (l *lowering) lowerNumber(e *bind.Expr) Number {
	if t := l.table(e); t != nil {
		return l.numberOf(t)
	}
	if e.Op == bind.OverMessages {
		return l.messageNumber(e)
	}
	var known, args []*Node
	possible := true
	l.eachOperand(e, func(operand *bind.Expr) {
		n := Number{Known: l.Truth(true)}
		if e.Fold == bind.Count {
			n.Value = l.truth(operand, true)
		} else {
			n = l.number(operand)
		}
		known = append(known, n.Known)
		args = append(args, n.Value)
		possible = possible && n.Value != nil
	})
	if !possible || len(args) == 0 {
		return Number{}
	}
	op := e.Op
	if op == bind.OverProcesses {
		op = e.Fold
	}
	if op == syntax.Div || op == syntax.Mod {
		known = append(known, l.Compare(NonZero, args[1]))
	}
	return Number{l.And(known...), l.arithmetic(op, args)}
}

// arithmetic applies an operator of the language to numbers. Any that it does not name, Add or
// Count, is a sum.
func (l *lowering) arithmetic(op syntax.Op, args []*Node) *Node {
	switch op {
	case syntax.Neg:
		return l.Negate(args[0])
	case syntax.Mul:
		return l.binary(Product, args[0], args[1])
	case syntax.Div:
		return l.binary(Quotient, args[0], args[1])
	case syntax.Mod:
		return l.binary(Remainder, args[0], args[1])
	case bind.Abs:
		return l.inner(&Node{Op: Abs, Args: args})
	case bind.Min:
		return l.extreme(Min, args)
	case bind.Max:
		return l.extreme(Max, args)
	}
	terms := make([]Term, len(args))
	for i, arg := range args {
		terms[i] = Term{one, arg}
	}
	return l.Sum(zero, terms...)
}

// opaque leaves the condition that e is want to the plain evaluator.
func (l *lowering) opaque(e *bind.Expr, want bool) *Node {
	if l.open != nil && e.Free&(1<<l.open.slot) != 0 {
		l.open.opaque = true
		return l.Truth(false)
	}
	plain := &Plain{Expr: e, Env: l.plain.Env, Want: want, Changes: map[int][]int32{}}
	seen := map[*bind.Input]bool{}
	complete := l.eachInput(e, func(input *bind.Input) bool {
		if !seen[input] {
			seen[input] = true
			plain.Changes[input.Process] = value.Union(plain.Changes[input.Process], input.At)
		}
		return true
	})
	if !complete { // It reads messages in transit or the lattice, so whatever changes the program may change it.
		for p, at := range l.Program.Changes() {
			if at != nil {
				plain.Changes[p] = at
			}
		}
	}
	l.addNeeds(plain)
	return l.Factory.opaque(plain, false)
}
