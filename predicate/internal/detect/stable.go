package detect

import (
	"cmp"
	"errors"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

var (
	monotone    = label{name: "monotone", reason: "no event moves a value that it reads away from making it true"}
	firstStates = label{
		name:   "first-states",
		reason: "finds each first state in which it holds, and looks for a later one in which it does not",
	}
	lapseWalk = label{name: enumeration.name, reason: "visits every state of the events that can change it, and each step from there"}
)

// maxFirstStates bounds the first states that are taken one by one. Termination has
// one and a deadlock a few, but a sum against a bound can have billions.
const maxFirstStates = 24

// lapse shows that a condition is not stable: it holds in the consistent cut from, and
// not in the greater one to.
type lapse struct{ from, to []int }

// Stable decides whether the program, once true, stays true (Chandy and Lamport, 1985).
// If enumerate is set, it goes straight to the walk that is otherwise the last resort.
func (d *Detector) Stable(enumerate bool) (answer Answer, err error) {
	condition := d.condition(enumerate)
	if err := d.factory.Err(); err != nil {
		return answer, err
	}
	method, found, err := d.findLapse(condition, enumerate)
	answer = Answer{Method: method.name, Plan: []string{d.explain(method, condition)}}
	d.addTemporalPlan(&answer)
	err = cmp.Or(err, d.factory.Err()) // an evaluator that was cut short may have said anything
	if err != nil {
		return answer, err
	}
	if found == nil {
		answer.Holds = true
		return answer, nil
	}
	before, end := d.endOf(condition, found)
	answer.Witness = before
	answer.Run = []poset.Event{end}
	return answer, d.verifyEnd(before, end)
}

// endOf follows a run through a lapse. It returns the first event after which condition
// is false, and the state before it, which is nil if there is no such event.
func (d *Detector) endOf(condition *normal.Node, l *lapse) (before []int, end poset.Event) {
	ev := d.factory.NewEvaluator(d.ctx)
	copy(ev.Cut, l.from)
	for _, e := range d.order.Between(l.from, l.to) {
		ev.Cut[e.P]++
		if !ev.Holds(condition) {
			ev.Cut[e.P]--
			return ev.Cut, e
		}
	}
	return nil, poset.Event{}
}

// findLapse returns the method that answered, and a lapse if there is one.
func (d *Detector) findLapse(condition *normal.Node, enumerate bool) (label, *lapse, error) {
	if !enumerate {
		if isMonotone(condition) || trendOf(condition) == staysTrue {
			return monotone, nil, nil
		}
		found, err := d.lapseAfterFirstStates(condition)
		if !errors.Is(err, errDeclined) {
			return firstStates, found, err
		}
	}
	found, err := d.walkForLapse(condition)
	return lapseWalk, found, err
}

// isMonotone reports whether every change of every value brings condition nearer to true.
// No event can then end it. The cost is one pass over the changes.
func isMonotone(condition *normal.Node) bool {
	descending := func(a, b value.Value) int { return value.Cmp(b, a) }
	for n, p := range polaritiesIn(condition) {
		switch {
		case n.Op == normal.Opaque:
			return false
		case n.Op != normal.Local:
		case p&byRising != 0 && !slices.IsSortedFunc(n.Series.Values, value.Cmp):
			return false
		case p&byFalling != 0 && !slices.IsSortedFunc(n.Series.Values, descending):
			return false
		}
	}
	return true
}

// lapseAfterFirstStates reduces stable to possibly. It finds a state in which condition
// holds, and asks for one beyond it in which it does not. If there is none, all the states
// beyond are cleared, and the next round looks among the rest. No cleared state begins a
// lapse, so the condition is stable once it holds in no other. The cost is two questions
// a round, and it declines after maxFirstStates rounds.
func (d *Detector) lapseAfterFirstStates(condition *normal.Node) (*lapse, error) {
	f := d.factory
	uncleared := condition
	for range maxFirstStates {
		from, err := d.find(d.planPossibly(uncleared))
		if from == nil {
			return nil, err
		}
		if !d.holdsAt(condition, d.order.Lens) {
			return &lapse{from: from, to: d.order.Lens}, nil
		}
		var reached []*normal.Node
		for _, p := range condition.Processes {
			reached = append(reached, f.Reached(p, from[p]))
		}
		beyond := f.And(reached...)
		to, err := d.find(d.planPossibly(f.And(beyond, f.Not(condition))))
		if err != nil {
			return nil, err
		}
		if to != nil {
			for p := range to { // it may be behind in the processes that condition does not read
				to[p] = max(to[p], from[p])
			}
			return &lapse{from: from, to: to}, nil
		}
		uncleared = f.And(uncleared, f.Not(beyond))
	}
	return nil, errDeclined
}

// walkForLapse tries every step from every state in which condition holds, in the lattice
// of the events that can change it.
func (d *Detector) walkForLapse(condition *normal.Node) (found *lapse, err error) {
	if condition.Op == normal.Const {
		return nil, nil
	}
	memory := budget.Open(d.ctx)
	defer memory.Release()
	s, err := d.project(memory, condition)
	if err != nil {
		return nil, err
	}
	defer d.warnIfSlow(s)()
	ev := d.factory.NewEvaluator(d.ctx)
	holds := func(point []int32) bool {
		s.Place(point, ev.Cut)
		return ev.Holds(condition)
	}
	visit := func(point []int32, _ int, b *walk.Batch) int {
		for row := range b.Len {
			b.Fill(point, row)
			if !holds(point) {
				continue
			}
			for a := range point {
				next := slices.Clone(point)
				next[a]++
				if s.Enabled(point, a, next[a]) && !holds(next) {
					found = &lapse{from: s.Lift(point), to: s.Lift(next)}
					return row
				}
			}
		}
		return -1
	}
	_, err = s.NewWalker(d.poll("walking the lattice", "state"), 1, visit).Walk(s.Whole())
	return found, err
}
