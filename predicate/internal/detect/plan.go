package detect

import (
	"cmp"
	"slices"

	"github.com/causal-debug/causal/predicate/internal/normal"
)

// conjunction is one case of a possibly, taken apart for the methods to match.
type conjunction struct {
	condition *normal.Node
	guards    []*normal.Node // the conjuncts that read one process, or say that channels are empty
	others    []*normal.Node // the remaining conjuncts
	temporal  bool           // those have a temporal formula
	pinned    bool           // the guards leave one state at most; it is set only in a program with temporal operators
}

// task is one case of a possibly, and the method that took it.
type task struct {
	method    *possiblyMethod
	condition *normal.Node
	guards    []*normal.Node // as in conjunction
	core      *normal.Node   // what the method's match returned
}

// maxDistributed bounds the cases made by distributing a conjunction over
// disjunctions. Their number multiplies, and past a few hundred one search of the
// whole is the better bet.
const maxDistributed = 512

// planPossibly returns cases of which one is possible exactly if condition is, the
// cheapest first.
//
// Possibly distributes over a disjunction, so each disjunct is a case. One that only
// branch and bound would take is split further, if that gives every part a better method.
func (d *Detector) planPossibly(condition *normal.Node) []task {
	var tasks []task
	for _, disjunct := range condition.Disjuncts() {
		if simpler := d.forSomeState(disjunct); simpler != disjunct {
			tasks = append(tasks, d.planPossibly(simpler)...)
			continue
		}
		t := d.assign(disjunct, possiblyMethods)
		if t.method != branchAndBound {
			tasks = append(tasks, t)
		} else if cases, ok := d.distribute(nil, disjunct, maxDistributed); ok {
			tasks = append(tasks, cases...)
		} else {
			tasks = append(tasks, t)
		}
	}
	slices.SortStableFunc(tasks, func(a, b task) int { return cmp.Compare(a.method.cost, b.method.cost) })
	return tasks
}

// distribute splits condition into at most limit cases that each have a method
// of their own, and appends them.
func (d *Detector) distribute(tasks []task, condition *normal.Node, limit int) (_ []task, ok bool) {
	if t := d.assign(condition, possiblyMethods); t.method != branchAndBound {
		return append(tasks, t), true
	}
	conjuncts := condition.Conjuncts()
	for i, conjunct := range conjuncts {
		cases := d.factory.Cases(conjunct)
		if cases == nil || len(cases) == 1 && cases[0] == conjunct {
			continue
		}
		if len(cases) > limit || d.factory.Err() != nil {
			return nil, false
		}
		for _, c := range cases {
			narrowed := slices.Clone(conjuncts)
			narrowed[i] = c
			tasks, ok = d.distribute(tasks, d.factory.And(narrowed...), limit/len(cases))
			if !ok {
				return nil, false
			}
		}
		return tasks, true
	}
	return nil, false
}

// assign gives a case to the first of methods that matches it.
func (d *Detector) assign(condition *normal.Node, methods []*possiblyMethod) task {
	c := d.takeApart(condition)
	t := task{condition: condition, guards: c.guards}
	for _, method := range methods {
		if core, ok := method.match(c); ok {
			t.method, t.core = method, core
			break
		}
	}
	return t
}

func (d *Detector) takeApart(condition *normal.Node) conjunction {
	c := conjunction{condition: condition}
	for _, conjunct := range condition.Conjuncts() {
		if conjunct.Op == normal.Local || conjunct.Op == normal.ChannelsEmpty && !conjunct.Negated {
			c.guards = append(c.guards, conjunct)
		} else {
			c.others = append(c.others, conjunct)
		}
	}
	if len(c.others) == 1 { // "some message is in transit" is a sum against a bound
		c.others[0] = d.factory.AsLinear(c.others[0])
	}
	if d.program.HasOperators {
		c.temporal = len(condition.Formulas()) > 0
		c.pinned = d.pinsOneState(c.guards)
	}
	return c
}

// firstOther returns the first conjunct that is no guard and passes the test.
func (c conjunction) firstOther(test func(*normal.Node) bool) (*normal.Node, bool) {
	if i := slices.IndexFunc(c.others, test); i >= 0 {
		return c.others[i], true
	}
	return nil, false
}

// linear returns the only conjunct that is no guard, if that compares a sum of Locals
// with zero by one of the given operators.
func (c conjunction) linear(ops ...normal.Op) (*normal.Node, bool) {
	if len(c.others) == 1 && c.others[0].IsLinear() && slices.Contains(ops, c.others[0].Op) {
		return c.others[0], true
	}
	return nil, false
}

func allLocal(conditions []*normal.Node) bool {
	return !slices.ContainsFunc(conditions, func(c *normal.Node) bool { return c.Op != normal.Local })
}
