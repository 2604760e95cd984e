package bind

import (
	"iter"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// A numeral, such as "1.10", is text where it meets text and a number where it meets
// a number. Binding spells that out, with conversions around what is read. Each
// converts a value of one process or one message, which the plain evaluator tabulates
// for every detector. So no detector knows of numerals, and none can get them wrong.

// spelling is how the logs write the values of one name, in all processes or messages.
type spelling struct {
	untyped  bool // its numbers come from text, so they are text too
	numerals bool // a string spells a number
	items    bool // a list holds a numeral
	// codes says that a string has digits and is no numeral, as a hash or "1.2.3" has.
	codes bool
	// twins says that two numerals spell one number.
	twins bool

	byNumber map[value.Key][]string // the first two numerals of each number
}

func (s *spelling) observe(v value.Value) {
	if v.Kind() != value.KindString {
		s.items = s.items || slices.ContainsFunc(v.Items(), value.Value.IsNumeral)
		return
	}
	number := v.AsNumber()
	if number.Kind() != value.KindNumber {
		s.codes = s.codes || strings.ContainsAny(v.Text(), "0123456789")
		return
	}
	s.numerals = true
	if seen := s.byNumber[number.Key()]; len(seen) < 2 && !slices.Contains(seen, v.Text()) {
		s.byNumber[number.Key()] = append(seen, v.Text())
		s.twins = s.twins || len(seen) > 0
	}
}

// spellingOf returns how the logs write what e reads. It is the zero spelling for an
// expression that computes its value.
func (b *binder) spellingOf(e *Expr) *spelling {
	key, name, values := b.namesake(e)
	if s := b.spellings[key]; s != nil {
		return s
	}
	if b.isOutlined() && b.outline.spellings[key] != nil {
		return b.outline.spellings[key]
	}
	s := &spelling{untyped: name != "" && b.X.Untyped[name], byNumber: map[value.Key][]string{}}
	for v := range values {
		s.observe(v)
	}
	if key != "" {
		b.spellings[key] = s
	}
	return s
}

// namesake returns every value that goes by the name that e reads, and a key for
// them if they are worth remembering.
func (b *binder) namesake(e *Expr) (key, name string, values iter.Seq[value.Value]) {
	if e.Op == MessageField && slices.Contains([]string{"id", "from", "to"}, e.Field) {
		return "message " + e.Field, "", b.valuesOf(e)
	}
	if e.Op == MessageField {
		return "message " + e.Field, strings.TrimPrefix(e.Field, payloadPrefix), b.valuesOf(e)
	}
	i := slices.IndexFunc(e.Inputs, func(in *Input) bool { return in != nil && in.variable != "" })
	if e.Op != Read || i < 0 {
		return "", "", b.valuesOf(e)
	}
	name = e.Inputs[i].variable
	return "variable " + name, name, func(yield func(value.Value) bool) {
		inputs := make([]*Input, len(b.X.Processes))
		for p := range inputs {
			inputs[p] = b.variableOrDefault(p, name)
		}
		b.valuesOf(&Expr{Op: Read, Inputs: inputs})(yield)
	}
}

// convert applies AsNumber, AsText or ItemsAsNumbers.
func convert(op syntax.Op, kinds value.Kind, e *Expr) *Expr {
	converted := apply(op, kinds, e)
	if e.Op == syntax.Literal {
		converted = literal(applyConversion(op, e.Value))
	}
	converted.Span = e.Span
	return converted
}

func applyConversion(op syntax.Op, v value.Value) value.Value {
	switch {
	case op == AsNumber:
		return v.AsNumber()
	case op == AsText:
		return v.AsText()
	case v.Kind() != value.KindList:
		return v
	}
	items := slices.Clone(v.Items())
	for i, item := range items {
		items[i] = item.AsNumber()
	}
	return value.List(items)
}

// asNumber returns e with its numerals read as numbers, or e itself if it has none.
func (b *binder) asNumber(e *Expr) *Expr {
	if e.Kinds&value.KindString == 0 || !b.spellingOf(e).numerals {
		return e
	}
	var kinds value.Kind
	for v := range b.valuesOf(e) {
		kinds |= v.AsNumber().Kind()
	}
	if kinds&value.KindNumber == 0 {
		return e
	}
	return convert(AsNumber, kinds, e)
}

// operand is asNumber for arithmetic, in which a quoted literal is a mistake.
func (b *binder) operand(e *Expr) *Expr {
	if e.Op == syntax.Literal {
		return e
	}
	return b.asNumber(e)
}

// asText returns e with its numbers read as text, or e itself if it has none.
func asText(e *Expr) *Expr {
	if e.Kinds&value.KindNumber == 0 {
		return e
	}
	return convert(AsText, e.Kinds&^value.KindNumber|value.KindString, e)
}

// asLogged returns e with the numbers of a text log as the text that they were.
func (b *binder) asLogged(e *Expr) *Expr {
	if e.Kinds&value.KindNumber == 0 || !b.spellingOf(e).untyped {
		return e
	}
	return asText(e)
}

// mayBeQuoted reports whether the numbers of e can also be written as strings. If
// not, comparing it with a quoted number is a mistake.
func (b *binder) mayBeQuoted(e *Expr) bool {
	s := b.spellingOf(e)
	return e.Op != syntax.Literal && (s.untyped || s.numerals)
}

// alternatives are pairs of operands. An equality or an "in" holds if it does of one.
type alternatives [][2]*Expr

// equalities returns the ways in which two values can be equal: as they are, or by
// one being a numeral of the other. It leaves out those that the types rule out.
func (b *binder) equalities(left, right *Expr) (ways alternatives) {
	if left.Op == syntax.Literal && left.Value.Kind() == value.KindString {
		left, right = right, left
	}
	if right.Op == syntax.Literal && right.Value.Kind() == value.KindString {
		if right.Value.IsNumeral() && b.mayBeQuoted(left) {
			left = asText(left)
		}
		return alternatives{{left, right}}
	}
	if right.Kinds&value.KindNumber != 0 {
		if number := b.asNumber(left); number != left {
			ways = append(ways, [2]*Expr{number, right})
		}
	}
	if left.Kinds&value.KindNumber != 0 {
		if number := b.asNumber(right); number != right {
			ways = append(ways, [2]*Expr{left, number})
		}
	}
	if len(ways) == 0 || left.Kinds&right.Kinds&value.KindString != 0 {
		ways = append(ways, [2]*Expr{left, right})
	}
	return ways
}

// memberships is equalities for an item and a list whose items are of the given kinds.
func (b *binder) memberships(item, list *Expr, kinds value.Kind) (ways alternatives) {
	hasNumerals := b.spellingOf(list).items
	if hasNumerals && item.Kinds&value.KindNumber != 0 {
		if list.Op != syntax.Literal {
			ways = append(ways, [2]*Expr{item, convert(ItemsAsNumbers, list.Kinds, list)})
		} else if b.mayBeQuoted(item) {
			ways = append(ways, [2]*Expr{asText(item), list})
		}
	}
	if kinds&value.KindNumber != 0 {
		if number := b.operand(item); number != item {
			ways = append(ways, [2]*Expr{number, list})
		}
	}
	if len(ways) == 0 || item.Kinds&kinds != 0 {
		ways = append(ways, [2]*Expr{item, list})
	}
	return ways
}

// holds returns the condition that op holds of one of the alternatives.
func (ways alternatives) holds(op syntax.Op) *Expr {
	var conditions []*Expr
	for _, pair := range ways {
		conditions = append(conditions, apply(op, value.KindBool, pair[0], pair[1]))
	}
	switch {
	case len(conditions) == 1:
		return conditions[0]
	case op == syntax.NotEqual:
		return apply(syntax.And, value.KindBool, conditions...)
	}
	return apply(syntax.Or, value.KindBool, conditions...)
}

// ordered returns the operands of <, <=, > or >=. Numerals are in the order of their
// numbers, so that "9" < "10", unless they are only some among other codes.
func (b *binder) ordered(left, right *Expr) (_, _ *Expr) {
	isText := func(e *Expr) bool {
		if e.Op == syntax.Literal {
			return e.Value.Kind() == value.KindString && !e.Value.IsNumeral()
		}
		s := b.spellingOf(e)
		return s.codes && !s.untyped
	}
	if left.Kinds&right.Kinds&value.KindString != 0 && (isText(left) || isText(right)) {
		return left, right
	}
	beside := func(other, e *Expr) *Expr {
		if b.mayBeQuoted(other) {
			return b.asNumber(e)
		}
		return b.operand(e)
	}
	return beside(right, left), beside(left, right)
}

// needsTieBreak reports whether the logs quote one number in two ways, such as "1.1"
// and "1.10". Those are unequal, so one of them must be the lesser.
func (b *binder) needsTieBreak(left, right *Expr) bool {
	hasTwins := func(e *Expr) bool { return b.spellingOf(e).twins && !b.spellingOf(e).untyped }
	return left.Kinds&right.Kinds&value.KindString != 0 && (hasTwins(left) || hasTwins(right))
}

// breakTies orders by their text the numerals that byNumber finds to be one number.
func breakTies(byNumber, left, right *Expr) *Expr {
	condition := func(op syntax.Op, args ...*Expr) *Expr { return apply(op, value.KindBool, args...) }
	strictly := syntax.Less
	if byNumber.Op == syntax.Greater || byNumber.Op == syntax.GreaterEqual {
		strictly = syntax.Greater
	}
	byText := condition(byNumber.Op, asText(left), asText(right))
	tie := condition(syntax.And, condition(syntax.Equal, byNumber.Args...), byText)
	return condition(syntax.Or, condition(strictly, byNumber.Args...), tie)
}

// noteTwins speaks up where two values are one number in two spellings, since the
// answer then depends on whether they are taken as text.
func (b *binder) noteTwins(left, right *Expr, taken string) {
	for _, pair := range [][2]*Expr{{left, right}, {right, left}} {
		if pair[0].Kinds&value.KindString == 0 || !b.spellingOf(pair[0]).numerals {
			continue
		}
		numerals := b.spellingOf(pair[0]).byNumber
		untyped := b.spellingOf(pair[1]).untyped
		for v := range b.valuesOf(pair[1]) {
			if untyped {
				v = v.AsText()
			}
			if !v.IsNumeral() {
				continue
			}
			for _, other := range numerals[v.AsNumber().Key()] {
				if other != v.Text() && !b.noted[taken] {
					b.noted[taken] = true
					b.notes.Add(diag.Pos{}, "%q and %q spell one number, and %s",
						textfmt.Clip(other, quotedSource), textfmt.Clip(v.Text(), quotedSource), taken)
				}
			}
		}
	}
}
