package bind

import (
	"cmp"
	"slices"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// binder holds what Bind needs while it builds a Program.
type binder struct {
	*Program
	source string
	scopes []*scope // a scope's index is its slot
	inputs map[inputKey]*Input
	notes  diag.List
	noted  map[string]bool // the subjects that need no further note

	operators int // how many temporal operators the node at hand lies in

	spellings map[string]*spelling // by the key that namesake gives

	// A group of a whole is bound by an outline, which binding the whole sketches. See part.go.
	outline, sketch *outline
}

// Bind resolves root, parsed from source, against x. Its value must be able to
// have the wanted kind.
func Bind(x *trace.Execution, source string, root *syntax.Node, want value.Kind) (*Program, error) {
	return newBinder(x, source).bindRoot(root, want)
}

func newBinder(x *trace.Execution, source string) *binder {
	return &binder{
		Program: &Program{X: x}, source: source,
		inputs: map[inputKey]*Input{}, noted: map[string]bool{}, spellings: map[string]*spelling{},
	}
}

func (b *binder) bindRoot(root *syntax.Node, want value.Kind) (*Program, error) {
	var err error
	b.Root, err = b.bind(root)
	if err != nil {
		return nil, err
	}
	if want == value.KindNumber {
		b.Root = b.operand(b.Root)
	}
	if !can(b.Root, want) && !b.isOutlined() {
		remedy := "compare it with something, as in x > 0"
		if want == value.KindNumber {
			remedy = "give a numeric expression, such as p1.x - p2.x or count(p: p.leader)"
		}
		return nil, b.errorf(root.Span, "this is %s, not %s; %s", b.Root.Kinds, want, remedy)
	}
	slices.SortStableFunc(b.Inputs, func(a, b *Input) int { return cmp.Compare(a.Process, b.Process) })
	if b.ReadsTransit {
		b.indexEndpoints()
	}
	b.lackCrossings()
	b.noteUnset()
	b.notes.Address(b.X.Audience)
	b.Notes = b.notes.Lines()
	return b.Program, nil
}

func (b *binder) errorf(at syntax.Span, format string, args ...any) error {
	return syntax.Errorf(b.source, at, "%s", b.X.Audience.Sprintf(format, args...))
}

// text returns the source at a place, short enough to quote in a message.
func (b *binder) text(at syntax.Span) string {
	return textfmt.Clip(b.source[at.Start:at.End], quotedSource)
}

// can reports whether e may be of one of the given kinds. That is true also of an expression
// that is always unknown, which has no type to clash.
func can(e *Expr, kind value.Kind) bool { return e.Kinds&kind != 0 || e.Kinds == value.KindUnknown }

func isNull(e *Expr) bool { return e.Op == syntax.Literal && !e.Value.Known() }

func literal(v value.Value) *Expr { return &Expr{Op: syntax.Literal, Value: v, Kinds: v.Kind()} }

// apply returns op of args, which depends on every quantified name that they do.
func apply(op syntax.Op, result value.Kind, args ...*Expr) *Expr {
	e := &Expr{Op: op, Args: args, Kinds: result}
	for _, arg := range args {
		e.Free |= arg.Free
	}
	return e
}

// bind returns the expression for n, with n's place in the source.
func (b *binder) bind(n *syntax.Node) (*Expr, error) {
	e, err := b.bindInGroup(n)
	if err != nil {
		return nil, err
	}
	e.Span = n.Span
	return e, nil
}

func (b *binder) bindUnplaced(n *syntax.Node) (*Expr, error) {
	if e, err := b.bindTemporal(n); e != nil || err != nil {
		return e, err
	}
	switch {
	case n.Op == syntax.Literal:
		return literal(n.Value), nil
	case n.Op == syntax.Name:
		return b.bindName(n)
	case n.Op == syntax.Over:
		return b.bindQuantifier(n)
	case n.Function == "seen":
		return b.bindSeen(n)
	case n.Op == syntax.Call && !takes(n.Function, len(n.Args)):
		return nil, b.errorf(n.Span, "%s cannot take %s; give it one", n.Function, textfmt.Count(len(n.Args), "argument"))
	case n.Function == "done":
		return b.bindDone(n.Args[0])
	case n.Function == "label":
		return b.bindOfProcess(n.Function, n.Args[0], b.label)
	case n.Function == "up":
		return b.bindOfProcess(n.Function, n.Args[0], b.up)
	case n.Function == "cycle":
		return b.bindCycle(n.Args[0])
	}
	args := make([]*Expr, len(n.Args))
	for i, arg := range n.Args {
		e, err := b.bind(arg)
		if err != nil {
			return nil, err
		}
		args[i] = e
	}
	op := cmp.Or(syntax.Op(n.Function), n.Op) // Abs, Len, Min and Max are spelled as their functions are.
	return b.bindOperator(op, n.Span, args)
}

// takes reports whether a function accepts so many arguments.
func takes(function string, arguments int) bool {
	if function == "min" || function == "max" {
		return arguments >= 1
	}
	return arguments == 1
}
