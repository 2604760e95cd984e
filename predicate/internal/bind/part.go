package bind

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// This file binds a predicate to one group among others. A name that the group lacks is no error
// there, but unset, and the program lists it among its Lacks (lacks.go).
//
// The traces or keys of one execution share an outline: the predicate is parsed and bound to the
// whole once, which settles its errors, its notes, what each name means and how numerals are read.
// A name thus means the same in every group, and binding a small group takes microseconds.

// outline is what binding to a whole execution settled. It never changes once it is made.
type outline struct {
	root      *syntax.Node
	meanings  map[*syntax.Node]meaning
	ranges    map[rangeKey]map[string]bool // the names of the processes that it takes
	unmatched map[*syntax.Node]bool        // the calls of seen that match no event
	patterns  map[string]*regexp.Regexp
	spellings map[string]*spelling
	notes     []string
}

// meaning is what a name stands for.
type meaning struct {
	op                syntax.Op // of its expression
	process, variable string    // of a Read that is not quantified
	value             value.Value
	kinds             value.Kind
	setter            setter // noEvent also if the variable never changes
	isLength          bool   // the name is that of the rest, and then .len
}

type outlineKey struct {
	source string
	want   value.Kind
}

// Compile parses source and binds it to x, which may be a group.
func Compile(x *trace.Execution, source string, want value.Kind) (*Program, error) {
	if x.Whole() == nil {
		root, err := syntax.Parse(source)
		if err != nil {
			return nil, err
		}
		return Bind(x, source, root, want)
	}
	o, err := outlineOf(x, source, want)
	if err != nil {
		return nil, err
	}
	b := newBinder(x, source)
	b.outline = o
	program, err := b.bindRoot(o.root, want)
	if err != nil {
		return nil, err
	}
	program.Notes = slices.Clip(o.notes)
	for _, lack := range program.Lacks {
		if x.Part.IsAlone {
			program.Notes = append(program.Notes, lack.String()+" in this group")
		}
	}
	return program, nil
}

// outlineOf returns the outline for a part, which comes from the execution that was read.
func outlineOf(part *trace.Execution, source string, want value.Kind) (*outline, error) {
	whole := part.Whole()
	if whole.Whole() != nil {
		return outlineOf(whole, source, want)
	}
	return trace.Shared(part.Part.Family, outlineKey{source, want}, func() (*outline, error) {
		root, err := syntax.Parse(source)
		if err != nil {
			return nil, err
		}
		b := newBinder(whole, source)
		b.sketch = &outline{
			root: root, meanings: map[*syntax.Node]meaning{}, ranges: map[rangeKey]map[string]bool{},
			unmatched: map[*syntax.Node]bool{}, patterns: map[string]*regexp.Regexp{}, spellings: b.spellings,
		}
		program, err := b.bindRoot(root, want)
		if err != nil {
			return nil, err
		}
		b.sketch.notes = program.Notes
		return b.sketch, nil
	})
}

// isOutlined reports whether the whole has been checked and remarked on, so that b need do neither.
func (b *binder) isOutlined() bool { return b.outline != nil }

// missing marks the error for a name that the execution lacks.
type missing struct{ error }

func (m missing) Unwrap() error { return m.error }

func (b *binder) missingf(at syntax.Span, format string, args ...any) error {
	if b.isOutlined() {
		return missing{} // The words would cost more than the rest of the binding, and are not used.
	}
	return missing{b.errorf(at, format, args...)}
}

// bindInGroup is bindUnplaced, but for what that needs in a group or in the whole of one.
func (b *binder) bindInGroup(n *syntax.Node) (*Expr, error) {
	if b.isOutlined() && n.Op == syntax.Name {
		if m, isKnown := b.outline.meanings[n]; isKnown {
			return b.bindMeaning(n, m), nil
		}
	}
	e, err := b.bindUnplaced(n)
	if absent, isMissing := errors.AsType[missing](err); isMissing && b.X.Part != nil {
		if n.Function == "done" && b.X.KeepsOrder() { // The event is in the run, so unset would be untrue.
			_, err = b.X.FindEvent(n.Args[0].Value.Text())
			return nil, b.errorf(n.Args[0].Span, "%v", err)
		}
		return b.bindAbsent(n, absent.error), nil
	}
	if err != nil {
		return nil, err
	}
	if b.sketch != nil && n.Op == syntax.Name {
		b.sketch.meanings[n] = b.meaningOf(e)
	}
	return e, nil
}

func (b *binder) meaningOf(e *Expr) (m meaning) {
	if e.Op == Len {
		m.isLength = true
		for e = e.Args[0]; e.Op == AsText; {
			e = e.Args[0]
		}
	}
	m.op, m.value, m.kinds = e.Op, e.Value, e.Kinds
	changes := func(input *Input) bool { return input != nil && len(input.At) > 1 }
	if e.Op == Read && slices.ContainsFunc(e.Inputs, changes) {
		m.setter = b.setterOf(e)
	}
	if e.Op == Read && e.Slot == NoSlot {
		m.process, m.variable = b.X.Processes[e.Inputs[0].Process].Name, e.Inputs[0].variable
	}
	return m
}

// bindMeaning binds a name to what it stands for in the whole.
func (b *binder) bindMeaning(n *syntax.Node, m meaning) (e *Expr) {
	path := n.Path
	if m.isLength {
		path = path[:len(path)-1]
	}
	switch slot := b.slotOf(path[0]); {
	case m.op == syntax.Literal:
		return literal(m.value)
	case m.op == Initial || m.op == Final:
		return b.end(string(m.op))
	case slot != NoSlot:
		field := strings.Join(path[1:], ".")
		var err error
		if e, err = b.bindQuantified(n.Span, slot, field); err != nil {
			e = b.absentField(n, slot, field, nil)
		}
	default:
		e = b.bindVariableOf(n, m.process, m.variable)
	}
	b.lackChanges(n.Span, e, m.setter)
	e.Kinds |= m.kinds
	if m.isLength {
		return apply(Len, value.KindNumber, b.asLogged(e))
	}
	return e
}

// bindVariableOf binds a variable that the whole has, and that this group may lack, as it may the process.
func (b *binder) bindVariableOf(n *syntax.Node, process, variable string) *Expr {
	p, hasProcess := b.X.Process(process)
	if hasProcess {
		if input := b.variable(p, variable); input != nil {
			return b.read(input)
		}
	}
	initial := b.defaultOf(process+"."+variable, variable)
	if !initial.Known() {
		b.lack(n.Span, nil)
	}
	if !hasProcess {
		return standIn(initial)
	}
	return b.read(b.absentVariable(p, variable))
}

// absentVariable is the input for a variable that process p has only outside the group.
func (b *binder) absentVariable(p int, variable string) *Input {
	process := b.X.Processes[p]
	return b.input(p, Qualified(process.Name, variable), variable, func() value.Series {
		return untilCrash(process, b.defaultOf(process.Name+"."+variable, variable))
	})
}

// defaultOf returns the default that was given under the first of these names to have one, or unknown.
func (b *binder) defaultOf(names ...string) value.Value {
	for _, name := range names {
		for _, defaults := range [][]value.Field{b.X.OwnDefaults, b.X.Defaults} {
			if i := slices.IndexFunc(defaults, func(d value.Field) bool { return d.Name == name }); i >= 0 {
				return defaults[i].Value
			}
		}
	}
	return value.Unknown
}

// standIn is a constant in place of a variable. It is no literal, since a comparison with the
// literal null is a test, and not unknown.
func standIn(v value.Value) *Expr {
	unchanged := AsText // A conversion leaves what it does not apply to as it is.
	if v.Kind() == value.KindNumber {
		unchanged = AsNumber
	}
	return apply(unchanged, v.Kind(), literal(v))
}

// bindAbsent returns what stands for a name, or a function of one, that the group lacks.
func (b *binder) bindAbsent(n *syntax.Node, cause error) *Expr {
	if n.Op == syntax.Name {
		field := strings.Join(n.Path[1:], ".")
		if slot := b.slotOf(n.Path[0]); slot != NoSlot {
			return b.absentField(n, slot, field, cause)
		}
		if initial := b.defaultOf(strings.Join(n.Path, "."), field); initial.Known() {
			return standIn(initial)
		}
		b.lack(n.Span, cause)
		return standIn(value.Unknown)
	}
	b.lack(n.Args[0].Span, cause)
	switch n.Function {
	case "seen":
		b.lackMatches(n)
		return standIn(value.Int(0))
	case "cycle":
		return standIn(value.Bool(false))
	}
	return standIn(value.Unknown)
}

// absentField reads what no process sets, or no message carries. That leaves its quantifier nothing to range over.
func (b *binder) absentField(n *syntax.Node, slot int, field string, cause error) *Expr {
	b.lack(n.Span, cause)
	if !b.scopes[slot].messages {
		return b.quantifiedRead(slot, field, make([]*Input, len(b.X.Processes)))
	}
	e := &Expr{Op: MessageField, Slot: slot, Free: 1 << slot, Field: field}
	b.scopes[slot].reads = append(b.scopes[slot].reads, e)
	return e
}
