package bind

import (
	"context"
	"regexp"
	"sort"
	"unicode/utf8"

	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// Evaluator computes expressions in a cut, consistent or not. It is quickest
// when each cut is near the one before. It is not safe for concurrent use.
type Evaluator struct {
	Cut []int
	Env Env
	// Work counts the terms that quantifiers have gone through.
	Work int

	ctx     context.Context
	program *Program
	hints   []int          // by input: the index of the value that it had last
	dead    int            // one more than the process that is supposed to have crashed, or 0
	matches map[match]bool // the remembered outcomes of =~

	temporal TemporalFunc // nil until a temporal operator is evaluated

	transit   []int32 // the deliveries in transit at synced
	transitAt []int32 // each delivery's index in transit, plus one
	synced    []int   // the cut in which transit was last brought up to date
}

const (
	// maxRememberedMatches holds the memo of =~ to a few megabytes where every label differs.
	maxRememberedMatches = 1 << 16
	// termsPerPoll makes the look at the context cheap beside the terms between two looks.
	termsPerPoll = 4096
)

type match struct {
	pattern *regexp.Regexp
	text    value.Value
}

// NewEvaluator returns an evaluator at the initial cut. Nested quantifiers can
// take very long, so they give up when ctx ends: a value counts only if ctx was
// still live after it was computed.
func (p *Program) NewEvaluator(ctx context.Context) *Evaluator {
	return &Evaluator{
		Cut: p.X.Order.Bottom(), ctx: ctx, program: p,
		hints: make([]int, len(p.Inputs)), matches: map[match]bool{},
	}
}

// At returns the program's value in cut.
func (ev *Evaluator) At(cut []int) value.Value {
	copy(ev.Cut, cut)
	return ev.Eval(ev.program.Root)
}

// Holds reports whether the program is true in cut.
func (ev *Evaluator) Holds(cut []int) bool { return ev.At(cut).IsTrue() }

// HoldsIfDead reports whether the program would be true in cut if process p had crashed.
func (ev *Evaluator) HoldsIfDead(cut []int, p int) bool {
	ev.dead = p + 1
	defer func() { ev.dead = 0 }()
	return ev.Holds(cut)
}

// Eval returns e's value in Cut under Env.
func (ev *Evaluator) Eval(e *Expr) value.Value {
	x := ev.program.X
	switch e.Op {
	case syntax.Literal:
		return e.Value
	case Read:
		return ev.read(e.Input(&ev.Env))
	case ProcessName:
		return x.PartyValue(ev.Env[e.Slot])
	case MessageField:
		return FieldOf(x, x.Deliveries[ev.Env[e.Slot]], e.Field)
	case syntax.And, syntax.Or, syntax.Add, Min, Max:
		f := fold{op: e.Op}
		for _, arg := range e.Args {
			if !f.add(ev.Eval(arg)) {
				break
			}
		}
		return f.result()
	case OverProcesses, OverMessages:
		return ev.quantify(e)
	case Cycle:
		return value.Bool(ev.Cycle(e) != nil)
	case Temporal, Initial, Final:
		return ev.evalTemporal(e)
	}
	if len(e.Args) == 1 {
		return ev.unary(e, ev.Eval(e.Args[0]))
	}
	return binary(e.Op, ev.Eval(e.Args[0]), ev.Eval(e.Args[1]))
}

func (ev *Evaluator) read(input *Input) value.Value {
	if input.Process+1 == ev.dead {
		// A crash unsets the variables, and leaves label and done as they were.
		if input.isUp {
			return value.Bool(false)
		}
		if input.variable != "" {
			return value.Unknown
		}
	}
	i := input.IndexNear(ev.Cut[input.Process], ev.hints[input.id])
	ev.hints[input.id] = i
	return input.Values[i]
}

// unary applies e's operator to v. A value of the wrong type gives unknown.
func (ev *Evaluator) unary(e *Expr, v value.Value) value.Value {
	switch kind := v.Kind(); {
	case e.Op == IsNull:
		return value.Bool(!v.Known())
	case e.Op == AsNumber || e.Op == AsText || e.Op == ItemsAsNumbers:
		return applyConversion(e.Op, v)
	case e.Op == syntax.Neg:
		return value.Neg(v)
	case e.Op == Abs:
		return value.Abs(v)
	case e.Op == syntax.Not && kind == value.KindBool:
		return value.Bool(v.IsFalse())
	case e.Op == Len && kind == value.KindList:
		return value.Int(int64(len(v.Items())))
	case e.Op == Len && kind == value.KindString:
		return value.Int(int64(utf8.RuneCountInString(v.Text())))
	case e.Op == syntax.Match && kind == value.KindString:
		key := match{e.Pattern, v}
		matched, known := ev.matches[key]
		if !known {
			matched = e.Pattern.MatchString(v.Text())
			if len(ev.matches) < maxRememberedMatches {
				ev.matches[key] = matched
			}
		}
		return value.Bool(matched)
	}
	return value.Unknown
}

// binary applies op to a and b. Values of different types are unequal, and have no order.
func binary(op syntax.Op, a, b value.Value) value.Value {
	if !a.Known() || !b.Known() {
		return value.Unknown
	}
	switch op {
	case syntax.Mul:
		return value.Mul(a, b)
	case syntax.Div:
		return value.Div(a, b)
	case syntax.Mod:
		return value.Mod(a, b)
	case syntax.Equal:
		return value.Bool(value.Same(a, b))
	case syntax.NotEqual:
		return value.Bool(!value.Same(a, b))
	case syntax.In:
		if b.Kind() != value.KindList {
			return value.Unknown
		}
		f := fold{op: syntax.Or}
		for _, item := range b.Items() {
			f.add(binary(syntax.Equal, a, item))
		}
		return f.result()
	}
	sign, ordered := value.Order(a, b)
	switch {
	case !ordered:
		return value.Unknown
	case sign == 0:
		return value.Bool(op == syntax.LessEqual || op == syntax.GreaterEqual)
	default:
		return value.Bool((sign < 0) == (op == syntax.Less || op == syntax.LessEqual))
	}
}

func (ev *Evaluator) quantify(e *Expr) value.Value {
	f := fold{op: e.Fold}
	if e.Op == OverProcesses {
		e.Each(&ev.Env, func() bool { return ev.proceed() && f.add(ev.Eval(e.Args[0])) })
		return f.result()
	}
	for _, d := range ev.inTransit() {
		ev.Env[e.Slots[0]] = d
		if !ev.proceed() || e.inRange[d] && !f.add(ev.Eval(e.Args[0])) {
			break
		}
	}
	return f.result()
}

// proceed counts a quantifier's term, and reports whether to go on.
func (ev *Evaluator) proceed() bool {
	ev.Work++
	if ev.Work%termsPerPoll == 0 && ev.ctx.Err() != nil {
		ev.Work-- // The next call lands on the same count, so every enclosing quantifier stops too.
		return false
	}
	return true
}

// inTransit returns the deliveries in transit in Cut, in no particular order.
//
// Only a delivery with a send or a receive between the last cut and this one can have changed,
// so only those are looked at again. A step to a neighbouring cut thus costs a binary search,
// however many messages the execution has.
func (ev *Evaluator) inTransit() []int32 {
	x := ev.program.X
	if ev.synced == nil {
		ev.synced = x.Order.Bottom()
		ev.transitAt = make([]int32, len(x.Deliveries))
	}
	for p, k := range ev.Cut {
		if k == ev.synced[p] {
			continue
		}
		endpoints := ev.program.endpoints[p]
		lo, hi := min(k, ev.synced[p]), max(k, ev.synced[p])
		i := sort.Search(len(endpoints), func(i int) bool { return int(endpoints[i].k) > lo })
		for ; i < len(endpoints) && int(endpoints[i].k) <= hi; i++ {
			d := endpoints[i].delivery
			at := ev.transitAt[d]
			switch inTransit := x.InTransit(x.Deliveries[d], ev.Cut); {
			case inTransit && at == 0:
				ev.transit = append(ev.transit, d)
				ev.transitAt[d] = int32(len(ev.transit))
			case !inTransit && at > 0:
				// The last delivery fills the gap.
				last := ev.transit[len(ev.transit)-1]
				ev.transit[at-1] = last
				ev.transitAt[last] = at
				ev.transit = ev.transit[:len(ev.transit)-1]
				ev.transitAt[d] = 0
			}
		}
		ev.synced[p] = k
	}
	return ev.transit
}
