package detect

import (
	"cmp"
	"errors"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/predicate/internal/labelling"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// solver decides the temporal formulas of one detector. It has three ways, and tries them in turn.
//
//  1. While the predicate is lowered, it rewrites a formula as a condition with no temporal
//     operator where it can (reduce.go, slice.go). Every other method then applies as usual.
//  2. A formula that is left is an Opaque. Asked about one state, the solver hands the
//     question to the methods of possibly or definitely, if it is theirs (this file).
//  3. Before a method searches a lattice, each formula in its condition is labelled (label.go).
type solver struct {
	*Detector
	// literally forbids all but the labelling of the whole lattice.
	literally bool
	// definitely is definitelyMethods. A method of possibly cannot name that table, which refers to its own.
	definitely []*definitelyMethod

	histories map[*normal.Formula]*history
	lattices  []*labelling.Lattice // those built so far, which formulas share
	accounts  []*budget.Account    // the memory of those, each of which may fail alone
	steps     []planStep
}

// history is what the questions about one formula have shown.
type history struct {
	searches int
	tooLarge bool // for a labelling that nobody has asked for

	// The formula holds wherever its paths can lead to reached, and fails wherever they can lead
	// from cleared. Those are mostly for EF and EP.
	reached, cleared []int
	// These serve AF and AP. On the path escape, which leads from escapesFrom, the goal never holds.
	escapesFrom []int
	escape      *probe.Path
}

// recall returns the formula's value in cut, if that follows from what has been shown.
func (h *history) recall(cut []int, past bool) (holds, isKnown bool) {
	if h.reached != nil && leadsTo(cut, h.reached, past) {
		return true, true
	}
	return false, h.cleared != nil && leadsTo(h.cleared, cut, past) || slices.Equal(h.escapesFrom, cut)
}

const (
	// searchesBeforeLabelling is how many states a formula is decided in one by one. A question
	// about a few states needs no more, and whoever asks about more will mostly ask about many.
	searchesBeforeLabelling = 32
	// quickLabelling is the most states that are labelled only to save searches. It takes a second or two.
	quickLabelling = 1 << 24
)

func (s *solver) historyOf(formula *normal.Formula) *history {
	if s.histories[formula] == nil {
		s.histories[formula] = &history{}
	}
	return s.histories[formula]
}

// isReachability reports whether a formula is EF or EP of its goal.
func isReachability(formula *normal.Formula) bool {
	return !formula.OneStep && !formula.Every && formula.Hold.Is(true)
}

// isInevitability reports whether a formula is AF or AP of its goal.
func isInevitability(formula *normal.Formula) bool { return formula.Every && formula.Hold.Is(true) }

// ends returns the state from which all paths of one direction can start, and that in which they stop.
func (d *Detector) ends(past bool) (start, stop []int) {
	if past {
		return slices.Clone(d.order.Lens), d.order.Bottom()
	}
	return d.order.Bottom(), slices.Clone(d.order.Lens)
}

// leadsTo reports whether a path of one direction leads from one consistent cut to another.
func leadsTo(from, to []int, past bool) bool {
	if past {
		from, to = to, from
	}
	for p := range from {
		if from[p] > to[p] {
			return false
		}
	}
	return true
}

// Ask decides a formula in one consistent cut.
func (s *solver) Ask(formula *normal.Formula, cut []int) (bool, error) {
	if !s.literally {
		holds, err := s.askWithoutLattice(formula, cut)
		if !errors.Is(err, errDeclined) {
			return holds, cmp.Or(err, s.factory.Err())
		}
	}
	if err := s.label(formula, false); err != nil {
		return false, err
	}
	return formula.Table.Holds(cut), nil
}

func (s *solver) askWithoutLattice(formula *normal.Formula, cut []int) (bool, error) {
	start, stop := s.ends(formula.Past)
	h := s.historyOf(formula)
	if holds, isKnown := h.recall(cut, formula.Past); isKnown {
		return holds, nil
	}
	switch {
	case s.labelsInstead(formula, h):
		return false, errDeclined
	case formula.OneStep:
		return s.stepTo(formula, cut) != nil, nil
	case s.holdsAt(formula.Goal, cut):
		return true, nil
	case slices.Equal(cut, stop) || !s.holdsAt(formula.Hold, cut):
		return false, nil
	case isReachability(formula):
		goal, err := s.reach(formula, cut)
		return goal != nil, err
	case isInevitability(formula) && slices.Equal(cut, start):
		return s.isDefiniteFromStart(formula)
	}
	return false, errDeclined
}

// labelsInstead counts a search, and labels the formula if there have been many and that is quick.
func (s *solver) labelsInstead(formula *normal.Formula, h *history) bool {
	h.searches++
	if h.searches <= searchesBeforeLabelling || h.tooLarge {
		return false
	}
	h.tooLarge = s.label(formula, true) != nil // Any other error comes up again in the search.
	return !h.tooLarge
}

// stepTo returns a state one event away from cut in which the formula's goal holds, or nil.
func (s *solver) stepTo(formula *normal.Formula, cut []int) []int {
	s.record(singleSteps, formula, "")
	step := 1
	if formula.Past {
		step = -1
	}
	for p, n := range s.order.Lens {
		next := slices.Clone(cut)
		next[p] += step
		if next[p] >= 0 && next[p] <= n && s.order.Consistent(next) && s.holdsAt(formula.Goal, next) {
			return next
		}
	}
	return nil
}

var singleSteps = label{name: "single-steps", reason: "it is asked of few states, so the steps from each are tried"}

// reach returns a state in which the goal of EF or EP holds and to which a path leads from
// cut, or nil. That is possibly, with guards that keep it on one side of cut.
func (s *solver) reach(formula *normal.Formula, cut []int) ([]int, error) {
	side, nearer := s.factory.NoEarlierThan, func(a, b int) int { return max(a, b) }
	if formula.Past {
		side, nearer = s.factory.NoLaterThan, func(a, b int) int { return min(a, b) }
	}
	tasks := s.planPossibly(s.factory.And(formula.Goal, side(cut, formula.Goal.Processes)))
	goal, err := s.find(tasks)
	s.recordTasks(tasks, formula)
	h := s.historyOf(formula)
	switch {
	case err != nil:
		return nil, err
	case goal == nil:
		h.cleared = cut
		return nil, nil
	}
	for p := range goal { // It may be on the wrong side in the processes that the goal does not read.
		goal[p] = nearer(goal[p], cut[p])
	}
	h.reached = goal
	return goal, nil
}

// isDefiniteFromStart decides AF in the initial state, or AP in the final one. That is definitely.
func (s *solver) isDefiniteFromStart(formula *normal.Formula) (bool, error) {
	method, run, err := s.findAvoidingRun(forEveryRun(formula.Goal), s.definitely)
	s.record(method, formula, "")
	if err = cmp.Or(err, s.factory.Err()); err != nil {
		return false, err
	}
	h := s.historyOf(formula)
	start, stop := s.ends(formula.Past)
	if run == nil {
		h.reached = start // No path leads there but from that state itself.
		return true, nil
	}
	h.escapesFrom = start
	h.escape = &probe.Path{Past: formula.Past, Events: run, To: stop, Ending: probe.Exhausted}
	return false, nil
}

// condition returns the condition that the program is true. With enumerate, its temporal
// operators are labelled on the whole lattice.
func (d *Detector) condition(enumerate bool) *normal.Node {
	d.solver.literally = enumerate
	return d.factory.Condition()
}
