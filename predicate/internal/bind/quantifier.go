package bind

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// scope is one quantified name, and what the body reads through it.
type scope struct {
	name      string
	messages  bool
	reads     []*Expr
	operators int // how many temporal operators its quantifier lies in
}

// folds says how each quantifier combines its terms.
var folds = map[string]syntax.Op{
	"all": syntax.And, "any": syntax.Or, "count": Count, "sum": syntax.Add, "min": Min, "max": Max,
}

// slotOf returns the slot of the innermost quantified name so spelled, or NoSlot.
func (b *binder) slotOf(name string) int {
	for slot, s := range slices.Backward(b.scopes) {
		if s.name == name {
			return slot
		}
	}
	return NoSlot
}

// bindQuantifier binds the body first, since what the body reads decides the range.
func (b *binder) bindQuantifier(n *syntax.Node) (*Expr, error) {
	first := len(b.scopes)
	if err := b.openScopes(n); err != nil {
		return nil, err
	}
	body, err := b.bind(n.Args[0])
	if err != nil {
		return nil, err
	}
	fold := folds[n.Function]
	logical := fold == syntax.And || fold == syntax.Or
	numeric := !logical && fold != Count
	if numeric {
		body = b.operand(body)
	}
	e := apply(OverProcesses, value.KindNumber, body)
	e.Fold = fold
	if logical {
		e.Kinds = value.KindBool
	}
	b.closeScopes(n, e, first)
	if !n.Transit && (!logical || len(e.Slots) > 1) {
		b.ComparesProcesses = true
	}
	if numeric {
		return e, b.require(value.KindNumber, "count(…) counts what is true", body)
	}
	return e, b.require(value.KindBool, "compare it with something, or add numbers up with sum(…)", body)
}

// openScopes gives each name that n binds the next slot.
func (b *binder) openScopes(n *syntax.Node) error {
	if len(b.scopes)+len(n.Binders) > MaxBinders {
		return b.errorf(n.Span, "more than %d quantified names are in scope, which is the limit; "+
			`use count to say "at least so many"`, MaxBinders)
	}
	if n.Transit && len(n.Binders) > 1 {
		return b.errorf(n.Span, "a quantifier over messages takes one name; "+
			"nest them, as in any(m in transit: any(n in transit: m.id != n.id && …))")
	}
	for i, name := range n.Binders {
		if slices.Contains(n.Binders[:i], name) {
			return b.errorf(n.Span, "the quantifier names %q twice; give each its own name", name)
		}
		b.scopes = append(b.scopes, &scope{name: name, messages: n.Transit, operators: b.operators})
	}
	return nil
}

// closeScopes hands the slots from first on, with their ranges, to the quantifier e.
func (b *binder) closeScopes(n *syntax.Node, e *Expr, first int) {
	e.Free &= 1<<first - 1
	for slot := first; slot < len(b.scopes); slot++ {
		e.Slots = append(e.Slots, slot)
		if n.Transit {
			e.Op = OverMessages
			e.Ranges, e.inRange = b.messageRange(n, b.scopes[slot])
			b.ReadsTransit = true
		} else {
			e.Ranges = append(e.Ranges, b.processRange(n, b.scopes[slot]))
		}
	}
	b.scopes = b.scopes[:first]
}

// processRange returns the processes that ever set all that is read through s, and in a group some more.
func (b *binder) processRange(n *syntax.Node, s *scope) (members []int32) {
	var left []string
	for p, process := range b.X.Processes {
		lacks := func(read *Expr) bool { return isLacked(read, p) }
		if slices.ContainsFunc(s.reads, lacks) && !b.staysInRange(n, s, p) {
			left = append(left, process.Name)
			continue
		}
		members = append(members, int32(p))
		for _, read := range s.reads {
			if read.Inputs[p] == nil {
				read.Inputs[p] = b.absentVariable(p, read.Field)
			}
			b.use(read.Inputs[p])
		}
	}
	b.compareRange(n, s, members)
	if b.isOutlined() {
		return members
	}
	if names := textfmt.Names(left, listedProcesses); len(left) > 0 && !b.noted["left "+names] {
		b.noted["left "+names] = true
		b.notes.Add(diag.Pos{}, "%s(…) ranges over %d of the %d processes: it leaves out %s, which never set all that it reads",
			n.Function, len(members), len(b.X.Processes), names)
	}
	return members
}

// messageRange returns the deliveries of the messages that carry all that is read through s.
func (b *binder) messageRange(n *syntax.Node, s *scope) (ranges [][]int32, inRange []bool) {
	members := make([]int32, 0, len(b.X.Deliveries))
	inRange = make([]bool, len(b.X.Deliveries))
	left, lacked := 0, ""
	for i, d := range b.X.Deliveries {
		if b.X.Messages[d.Message].Marker != "" {
			continue
		}
		lacks := slices.IndexFunc(s.reads, func(read *Expr) bool {
			return read.Field != "id" && !FieldOf(b.X, d, read.Field).Known()
		})
		if lacks < 0 {
			members = append(members, int32(i))
			inRange[i] = true
			continue
		}
		left++
		if left == 1 && !b.isOutlined() {
			m := b.X.Messages[d.Message]
			lacked = fmt.Sprintf("%s from %s has no %q",
				textfmt.Clip(m.ID.Text, quotedSource), b.X.Describe(m.Send), s.reads[lacks].Field)
		}
	}
	if lacked != "" && !b.noted[lacked] {
		b.noted[lacked] = true
		b.notes.Add(diag.Pos{}, "%s(…) ranges over %d of the %d messages: "+
			"it leaves out those that lack a field that it reads, as %s",
			n.Function, len(members), len(members)+left, lacked)
	}
	return [][]int32{members}, inRange
}

// bindQuantified binds a quantified name, or a field of it.
func (b *binder) bindQuantified(at syntax.Span, slot int, field string) (*Expr, error) {
	s := b.scopes[slot]
	switch {
	case s.messages && field == "":
		return nil, b.errorf(at, "%s is a message, not a value; read a field of it, as in %[1]s.id", s.name)
	case s.messages:
		return b.bindMessageField(at, slot, field)
	case field == "":
		return &Expr{Op: ProcessName, Slot: slot, Free: 1 << slot, Kinds: value.KindString}, nil
	}
	inputs, owners := b.variables(field)
	if len(owners) == 0 {
		return nil, b.missingf(at, "no log has the variable %q; %s", field, b.suggest(at, field, false))
	}
	return b.quantifiedRead(slot, field, inputs), nil
}

// quantifiedRead returns a Read of the process in a slot, and records it for that slot's
// range. The field is "" for what is no variable.
func (b *binder) quantifiedRead(slot int, field string, inputs []*Input) *Expr {
	e := &Expr{Op: Read, Slot: slot, Free: 1 << slot, Field: field, Inputs: inputs}
	e.isInOperator = b.operators > b.scopes[slot].operators
	for _, input := range inputs {
		if input != nil {
			e.Kinds |= input.Kinds()
		}
	}
	b.scopes[slot].reads = append(b.scopes[slot].reads, e)
	return e
}

func (b *binder) bindMessageField(at syntax.Span, slot int, field string) (*Expr, error) {
	e := &Expr{Op: MessageField, Slot: slot, Free: 1 << slot, Field: field}
	names := []string{"id", "from", "to"}
	for _, d := range b.X.Deliveries {
		e.Kinds |= FieldOf(b.X, d, field).Kind()
	}
	if e.Kinds == value.KindUnknown && !slices.Contains(names, field) {
		seen := map[string]bool{}
		for _, m := range b.X.Messages {
			for _, f := range m.Payload {
				if !seen[f.Name] {
					seen[f.Name] = true
					names = append(names, f.Name)
				}
			}
		}
		if !seen[field] {
			nearest := textfmt.Safe(syntax.Quote(textfmt.Nearest(field, names)))
			return nil, b.missingf(at, `no message has %q in its "payload"; the nearest name is %s`, field, nearest)
		}
	}
	b.scopes[slot].reads = append(b.scopes[slot].reads, e)
	return e, nil
}

// indexEndpoints lists where each process sends and receives, for Evaluator.inTransit and
// Program.Changes.
func (b *binder) indexEndpoints() {
	b.endpoints = make([][]endpoint, len(b.X.Processes))
	for i, d := range b.X.Deliveries {
		send := b.X.Messages[d.Message].Send
		b.endpoints[send.P] = append(b.endpoints[send.P], endpoint{send.K, int32(i)})
		if d.Receive > 0 {
			b.endpoints[d.To] = append(b.endpoints[d.To], endpoint{d.Receive, int32(i)})
		}
	}
	for _, endpoints := range b.endpoints {
		slices.SortFunc(endpoints, func(a, b endpoint) int { return cmp.Compare(a.k, b.k) })
	}
	if b.X.FromClocks {
		b.notes.Add(diag.Pos{}, "transit is incomplete: the messages are inferred from clocks, "+
			"which cannot show one that was lost or told its receiver nothing new")
	}
}
