package detect

import (
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

var (
	localScan = label{name: "local-scan", reason: "it reads one process, so one pass over that process's changes makes it a local condition"}
	settled   = label{name: "end-state", reason: "the state in which its paths stop settles it"}
	oneWay    = label{name: "monotone", reason: "what it waits for cannot come about along its paths, so it is true only where that is"}
	neverMet  = label{name: "never-met", reason: "what it waits for holds in no consistent state"}
)

// Reduce returns the condition that a formula holds, with no temporal operator if it can.
func (s *solver) Reduce(formula *normal.Formula) *normal.Node {
	f := s.factory
	switch {
	case s.order.Size() == 0 && formula.OneStep:
		return f.Truth(false)
	case s.order.Size() == 0:
		return formula.Goal
	case s.literally:
		return s.irreducible(formula)
	case formula.OneStep && formula.Goal.Op == normal.Const:
		_, stop := s.ends(formula.Past)
		return f.And(formula.Goal, f.Not(f.Exactly(stop)))
	case formula.OneStep:
		return s.irreducible(formula)
	case formula.Goal.Op == normal.Const || formula.Hold.Is(false):
		return formula.Goal
	case len(s.axesOf(formula)) == 1:
		return s.irreducible(formula)
	}
	return s.reduceUntil(formula)
}

// reduceUntil takes a formula that reads several processes, and is not of one step.
func (s *solver) reduceUntil(formula *normal.Formula) *normal.Node {
	f := s.factory
	goal := formula.Goal
	towards, away := staysTrue, staysFalse
	if formula.Past {
		towards, away = away, towards
	}
	_, stop := s.ends(formula.Past)
	switch trend := trendOf(goal); {
	case trend == away:
		s.record(oneWay, formula, "")
		return goal
	case formula.Hold.Is(true) && s.holdsAt(goal, stop):
		s.record(settled, formula, "")
		return f.Truth(true)
	case trend == towards && !s.holdsAt(goal, stop):
		s.record(settled, formula, "")
		return f.Truth(false)
	}
	if parts := s.split(formula); parts != nil {
		return f.Or(parts...)
	}
	if isReachability(formula) {
		if sliced := s.slice(formula); sliced != nil {
			return sliced
		}
	}
	if s.cannotHold(goal) {
		s.record(neverMet, formula, "")
		return f.Truth(false)
	}
	return s.irreducible(formula)
}

// split returns conditions of which one holds exactly where the formula does, each for a part
// of its goal, or nil.
//
// On some path, an until distributes over a disjunction. On every path it does not, since
// different paths may meet different disjuncts. But every path takes a process through all its
// later states. So a local disjunct of AF is met on all paths or on none, and can be taken out.
func (s *solver) split(formula *normal.Formula) (parts []*normal.Node) {
	if formula.Goal.Op != normal.Or || formula.Every && !formula.Hold.Is(true) {
		return nil
	}
	f := s.factory
	until := func(goal *normal.Node) *normal.Node {
		return f.Reduced(f.Formula(formula.Rule, formula.Hold, goal, formula.Expr))
	}
	var rest []*normal.Node
	for _, disjunct := range formula.Goal.Args {
		if formula.Every && disjunct.Op != normal.Local {
			rest = append(rest, disjunct)
		} else {
			parts = append(parts, until(disjunct))
		}
	}
	if parts == nil {
		return nil
	}
	return append(parts, until(f.Or(rest...)))
}

// cannotHold is false unless it is quick to see that a condition holds in no state.
func (s *solver) cannotHold(condition *normal.Node) bool {
	c := s.takeApart(condition)
	if c.pinned {
		cut := s.leastSatisfying(c.guards)
		return cut == nil || !s.holdsAt(condition, cut)
	}
	return !c.temporal && s.isImpossible(condition)
}

// irreducible leaves a formula to be asked about or labelled. One that reads a single
// process is labelled at once, and becomes a Local.
func (s *solver) irreducible(formula *normal.Formula) *normal.Node {
	axes := s.axesOf(formula)
	if len(axes) == 1 {
		s.factory.Fail(s.label(formula, false))
	}
	return s.factory.Irreducible(formula, axes)
}

// axesOf returns the events that can change a formula.
//
// Those are the events that can change its operands. Any other event only makes a path repeat
// what the operands say, and every path among the kept events is that of some real one. An until
// cannot tell such repeats (it is invariant under stuttering; Lamport, 1983). A single step can,
// so it keeps every event.
func (s *solver) axesOf(formula *normal.Formula) (axes []walk.Axis) {
	if !formula.OneStep && !s.literally {
		return normal.AxesOf(formula.Hold, formula.Goal)
	}
	for _, axis := range walk.WholeAxes(s.order) {
		if len(axis.Kept) > 1 {
			axes = append(axes, axis)
		}
	}
	return axes
}

// trend says how a condition can change as a run goes on. It is 0 if it may change either way.
type trend int

const (
	staysTrue  trend = 1  // once it is true
	staysFalse trend = -1 // once it is false
)

// trendOf returns the trend that the shapes of all the conditions share.
func trendOf(conditions ...*normal.Node) (shared trend) {
	for i, n := range conditions {
		var own trend
		switch formula := n.Formula(); {
		case n.Op == normal.And || n.Op == normal.Or:
			own = trendOf(n.Args...)
		case n.Op == normal.Local && len(n.Series.At) == 2:
			own = trend(n.Series.Values[1].Sign() - n.Series.Values[0].Sign())
		case formula == nil || !isReachability(formula):
		case formula.Past != n.Negated:
			own = staysTrue
		default:
			own = staysFalse
		}
		if own == 0 || i > 0 && own != shared {
			return 0
		}
		shared = own
	}
	return shared
}
