package bind

import (
	"errors"
	"regexp"
	regexpsyntax "regexp/syntax"

	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// bindOperator checks the types of an operator's bound arguments, and applies it.
func (b *binder) bindOperator(op syntax.Op, at syntax.Span, args []*Expr) (*Expr, error) {
	switch op {
	case syntax.Not, syntax.And, syntax.Or:
		return apply(op, value.KindBool, args...), b.require(value.KindBool, "compare it with something", args...)
	case syntax.Neg, syntax.Add, syntax.Mul, syntax.Div, syntax.Mod, Abs, Min, Max:
		if op == syntax.Neg && args[0].Value.Kind() == value.KindNumber {
			return literal(value.Neg(args[0].Value)), nil
		}
		for i, arg := range args {
			args[i] = b.operand(arg)
		}
		err := b.require(value.KindNumber, "arithmetic is for numbers, and count(p: …) counts what is true", args...)
		return apply(op, value.KindNumber, args...), err
	case Len:
		args[0] = b.asLogged(args[0])
		err := b.require(value.KindString|value.KindList, "only those have a length", args...)
		return apply(op, value.KindNumber, args...), err
	case syntax.List:
		return b.bindList(args)
	case syntax.Match:
		return b.bindMatch(b.asLogged(args[0]), args[1])
	case syntax.In:
		return b.bindIn(at, args[0], args[1])
	default:
		return b.bindComparison(op, at, args[0], args[1])
	}
}

// require returns an error for the first of args that can never be of the given kind.
func (b *binder) require(kind value.Kind, remedy string, args ...*Expr) error {
	for _, arg := range args {
		if !can(arg, kind) && !b.isOutlined() {
			return b.errorf(arg.Span, "%s is %s, but %s is needed here; %s", b.text(arg.Span), arg.Kinds, kind, remedy)
		}
	}
	return nil
}

func (b *binder) bindList(args []*Expr) (*Expr, error) {
	items := make([]value.Value, len(args))
	for i, arg := range args {
		if arg.Op != syntax.Literal {
			return nil, b.errorf(arg.Span, "a list can hold only plain values; write x == a || x == b")
		}
		items[i] = arg.Value
	}
	return literal(value.List(items)), nil
}

func (b *binder) bindMatch(text, pattern *Expr) (*Expr, error) {
	if pattern.Value.Kind() != value.KindString {
		return nil, b.errorf(pattern.Span, `=~ needs a regular expression in quotes, as in label(p) =~ "lock.*held"`)
	}
	e := apply(syntax.Match, value.KindBool, text)
	var err error
	e.Pattern, err = b.compilePattern(pattern.Value.Text(), pattern.Span)
	if err != nil {
		return nil, err
	}
	return e, b.require(value.KindString, "only a string can match", text)
}

func (b *binder) compilePattern(text string, at syntax.Span) (*regexp.Regexp, error) {
	if b.isOutlined() {
		return b.outline.patterns[text], nil
	}
	pattern, err := regexp.Compile(text)
	if err != nil {
		if fault, ok := errors.AsType[*regexpsyntax.Error](err); ok {
			err = errors.New(string(fault.Code))
		}
		return nil, b.errorf(at, "bad regular expression: %v; use RE2 syntax, with a backslash before a literal ( or [", err)
	}
	if b.sketch != nil {
		b.sketch.patterns[text] = pattern
	}
	return pattern, nil
}

func (b *binder) bindIn(at syntax.Span, item, list *Expr) (*Expr, error) {
	if err := b.require(value.KindList, `write a list as in ["a", "b"], or use =~ to look inside a string`, list); err != nil {
		return nil, err
	}
	var itemKinds value.Kind
	for v := range b.valuesOf(list) {
		for _, element := range v.Items() {
			itemKinds |= element.Kind()
		}
	}
	ways := b.memberships(item, list, itemKinds)
	unconverted := ways[0] == [2]*Expr{item, list}
	if unconverted && itemKinds != value.KindUnknown && !can(item, itemKinds) && !b.isOutlined() {
		return nil, b.errorf(at,
			"%s is %s, but each item of %s is %s, so it can never be among them; look for a value of that type",
			b.text(item.Span), item.Kinds, b.text(list.Span), itemKinds)
	}
	return ways.holds(syntax.In), nil
}

// bindComparison makes a comparison with null into IsNull, the one test that is never unknown.
func (b *binder) bindComparison(op syntax.Op, at syntax.Span, left, right *Expr) (*Expr, error) {
	equality := op == syntax.Equal || op == syntax.NotEqual
	if isNull(left) {
		left, right = right, left
	}
	if isNull(right) {
		if !equality {
			return nil, b.errorf(at, "null has no order; test for it with == null or != null")
		}
		test := apply(IsNull, value.KindBool, left)
		if op == syntax.NotEqual {
			return apply(syntax.Not, value.KindBool, test), nil
		}
		return test, nil
	}
	if equality {
		return b.bindEquality(op, at, left, right)
	}
	return b.bindOrder(op, at, left, right)
}

func (b *binder) bindEquality(op syntax.Op, at syntax.Span, left, right *Expr) (*Expr, error) {
	ways := b.equalities(left, right)
	b.noteAbsentString(left, right)
	b.noteAbsentString(right, left)
	switch {
	case left.Op == syntax.Literal || right.Op == syntax.Literal:
		// A literal's quotes, or their absence, say which of text and number is meant.
	case left.Kinds&right.Kinds&value.KindString != 0:
		b.noteTwins(left, right, "differ as text; to compare them as numbers, write a - b == 0")
	default:
		b.noteTwins(left, right, "are equal here; to compare them as text, compare each with a string in quotes")
	}
	return ways.holds(op), b.requireComparable(at, ways[0][0], ways[0][1])
}

func (b *binder) bindOrder(op syntax.Op, at syntax.Span, left, right *Expr) (*Expr, error) {
	first, second := b.ordered(left, right)
	if err := b.requireComparable(at, first, second); err != nil {
		return nil, err
	}
	e := apply(op, value.KindBool, first, second)
	switch {
	case first == left && second == right:
		// No numeral is read as a number, so there is nothing to explain.
	case b.needsTieBreak(left, right):
		b.noteTwins(left, right, "are ordered as text; to compare them as numbers, write a - b < 0")
		e = breakTies(e, left, right)
	default:
		b.noteTwins(left, right, "neither is less than the other")
	}
	return e, b.require(value.KindNumber|value.KindString, "only those have an order", first, second)
}

// requireComparable returns an error if the two can never be of one type. It names them in the
// order of the source, which binding may have swapped.
func (b *binder) requireComparable(at syntax.Span, left, right *Expr) error {
	if can(left, right.Kinds) || right.Kinds == value.KindUnknown || b.isOutlined() {
		return nil
	}
	if right.Span.Start < left.Span.Start {
		left, right = right, left
	}
	return b.errorf(at, "%s is %s and %s is %s, so they can never be compared; "+
		"compare values of one type (a string needs quotes, a number none)",
		b.text(left.Span), left.Kinds, b.text(right.Span), right.Kinds)
}
