package detect

import (
	"cmp"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// pathFrom returns a path that shows why a formula holds in cut or does not, or nil if no one path does.
func (s *solver) pathFrom(formula *normal.Formula, cut []int, holds bool) (*probe.Path, error) {
	_, stop := s.ends(formula.Past)
	to := func(end []int, ending probe.Ending) *probe.Path {
		return s.pathThrough(cut, nil, end, formula.Past, ending)
	}
	// Every path meets local conditions alike, and no path meets one that holds nowhere.
	anyPathWillDo := isInevitability(formula) && (allLocal(formula.Goal.Disjuncts()) || s.factory.Reduced(formula).Is(false))
	switch {
	case !holds && !formula.Every:
		return nil, nil
	case formula.OneStep:
		next := s.stepTo(formula, cut)
		if next == nil {
			return nil, errUnsound
		}
		return to(next, probe.Settled), nil
	case holds && s.holdsAt(formula.Goal, cut):
		return to(cut, probe.Settled), nil
	case holds && (isReachability(formula) || anyPathWillDo):
		return s.pathToGoal(formula, cut)
	case anyPathWillDo:
		return to(stop, probe.Exhausted), nil
	case !holds && isInevitability(formula):
		if path := s.knownEscape(formula, cut); path != nil {
			return path, nil
		}
	}
	return s.follow(formula, cut, holds)
}

// knownEscape returns a path from cut that a search has found to avoid the goal of AF or AP, or nil.
// If local disjuncts were split off the goal, the search was for the rest, and they hold on no path.
func (s *solver) knownEscape(formula *normal.Formula, cut []int) *probe.Path {
	rest := slices.DeleteFunc(slices.Clone(formula.Goal.Disjuncts()), func(n *normal.Node) bool { return n.Op == normal.Local })
	h := s.historyOf(s.factory.Formula(formula.Rule, formula.Hold, s.factory.Or(rest...), formula.Expr))
	if slices.Equal(h.escapesFrom, cut) {
		return h.escape
	}
	return nil
}

// pathToGoal returns any path from cut to a state of the formula's goal.
func (s *solver) pathToGoal(formula *normal.Formula, cut []int) (*probe.Path, error) {
	goal, err := s.reach(formula, cut)
	if goal == nil {
		return nil, cmp.Or(err, errUnsound)
	}
	return s.pathThrough(cut, nil, goal, formula.Past, probe.Settled), nil
}

// follow walks from cut until the formula is settled, among the events that can change it.
//
// An until that is not yet settled has the same value one step on: after some step if it is true
// of some path or false of every path, and after any step if it is true of every path. So the
// walk takes such a step each time, and never has to turn back.
func (s *solver) follow(formula *normal.Formula, cut []int, holds bool) (*probe.Path, error) {
	unchanged := s.factory.Truth(true) // what a step must keep true
	switch {
	case !holds:
		unchanged = s.factory.Not(s.factory.Reduced(formula))
	case !formula.Every:
		unchanged = s.factory.Reduced(formula)
	}
	memory := budget.Open(s.ctx)
	defer memory.Release()
	w, err := s.newPathWalk(memory, formula, unchanged, cut)
	if err != nil {
		return nil, err
	}
	poll := s.poll("following a path for "+quote(formula), "step")
	for {
		switch {
		case w.ev.Holds(formula.Goal):
			return s.pathThrough(cut, w.taken, s.endOfSteps(cut, w), formula.Past, probe.Settled), nil
		case !w.ev.Holds(formula.Hold):
			return s.pathThrough(cut, w.taken, s.endOfSteps(cut, w), formula.Past, probe.Broken), nil
		case !w.step(unchanged):
			if holds || !w.atStop() {
				return nil, errUnsound
			}
			_, stop := s.ends(formula.Past)
			return s.pathThrough(cut, w.taken, stop, formula.Past, probe.Exhausted), nil
		}
		if err := poll.Tick(1); err != nil {
			return nil, err
		}
	}
}

// pathWalk is a walk of a projected lattice, in one direction.
type pathWalk struct {
	space *walk.Space
	past  bool
	point []int32
	ev    *normal.Evaluator // kept at point
	taken []poset.Event     // the events done, or undone, in that order
}

func (s *solver) newPathWalk(memory *budget.Account, formula *normal.Formula, unchanged *normal.Node, cut []int) (*pathWalk, error) {
	if err := cmp.Or(s.labelAll(formula.Hold), s.labelAll(formula.Goal), s.labelAll(unchanged)); err != nil {
		return nil, err
	}
	space, err := s.spaceOf(memory, normal.AxesOf(formula.Hold, formula.Goal, unchanged))
	if err != nil {
		return nil, err
	}
	w := &pathWalk{space: space, past: formula.Past, ev: s.factory.NewEvaluator(s.ctx)}
	for _, axis := range space.Axes {
		w.point = append(w.point, positionOn(axis, int32(cut[axis.Process])))
	}
	space.Place(w.point, w.ev.Cut)
	return w, nil
}

// step takes a step after which a condition holds, and reports whether there is one. It
// prefers the event that is nearest in Lamport time, which keeps the processes abreast.
func (w *pathWalk) step(condition *normal.Node) bool {
	direction := int32(1)
	if w.past {
		direction = -1
	}
	event := func(a int) poset.Event {
		axis := w.space.Axes[a]
		return poset.Event{P: int32(axis.Process), K: axis.Kept[max(w.point[a], w.point[a]+direction)]}
	}
	var open []int
	for a, k := range w.point {
		if w.past && w.space.Removable(w.point, a) || !w.past && w.space.Enabled(w.point, a, k+1) {
			open = append(open, a)
		}
	}
	lamport := func(a int) int32 { return direction * w.space.Order.Lamport(event(a)) }
	slices.SortStableFunc(open, func(a, b int) int { return cmp.Compare(lamport(a), lamport(b)) })
	for _, a := range open {
		e := event(a)
		w.point[a] += direction
		w.space.Place(w.point, w.ev.Cut)
		if w.ev.Holds(condition) {
			w.taken = append(w.taken, e)
			return true
		}
		w.point[a] -= direction
	}
	return false
}

func (w *pathWalk) atStop() bool {
	if w.past {
		return slices.Equal(w.point, w.space.Whole().Lo)
	}
	return slices.Equal(w.point, w.space.Top)
}

// endOfSteps returns the consistent cut nearest to from in which a walk's steps are taken.
func (d *Detector) endOfSteps(from []int, w *pathWalk) []int {
	end := slices.Clone(from)
	for _, e := range w.taken {
		end[e.P] = int(e.K)
		if w.past {
			end[e.P]--
		}
	}
	if w.past {
		return d.order.Below(end)
	}
	return d.order.Above(end)
}

// pathThrough returns a path between two consistent cuts that takes some events in the order
// given, counted from the first cut. Every other event comes as late as that allows.
func (d *Detector) pathThrough(from []int, taken []poset.Event, to []int, past bool, ending probe.Ending) *probe.Path {
	path := &probe.Path{Past: past, To: to, Ending: ending}
	if past {
		from, to = to, from
		slices.Reverse(taken)
	}
	done := d.order.NewDownSet()
	for p, k := range from {
		done.Raise(p, k)
	}
	done.OnAdvance = func(p, before, after int) {
		for k := before + 1; k <= after; k++ {
			path.Events = append(path.Events, poset.Event{P: int32(p), K: int32(k)})
		}
	}
	for _, e := range taken {
		done.Raise(int(e.P), int(e.K))
	}
	path.Events = append(path.Events, d.order.Between(done.Cut, to)...)
	return path
}
