package detect

import (
	"errors"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// atOneState decides a case with temporal formulas by evaluating it in a single state.
//
// The states in which the guards hold have a least and a greatest (slice.go). If the other
// conjuncts can only turn false as the run goes on, as EF and AH do, then they hold in one of
// those states only if they hold in the least. For EP and AG it is the greatest. Guards such as
// initial and final leave one state, whatever else is asked. The cost is that of asking each
// formula about one state, which for EF is a possibly, and for AF in the initial state a definitely.
var atOneState = &possiblyMethod{
	label: label{name: "slice", reason: "if it holds anywhere, it holds in the first or the last state that its local conditions allow"},
	cost:  searchOfWaits,
	match: func(c conjunction) (*normal.Node, bool) {
		return nil, c.temporal && (c.pinned || trendOf(c.others...) != 0)
	},
	find: func(d *Detector, _ *budget.Account, t *task) ([]int, error) {
		var cut []int
		if trendOf(d.takeApart(t.condition).others...) == staysTrue {
			cut = d.greatestSatisfying(t.guards)
		} else {
			cut = d.leastSatisfying(t.guards)
		}
		if cut == nil || !d.holdsAt(t.condition, cut) {
			return nil, nil
		}
		return cut, nil
	},
}

// pinsOneState reports whether the guards leave every process a single position.
func (d *Detector) pinsOneState(guards []*normal.Node) bool {
	free := slices.Clone(d.order.Lens) // by process: how many more positions than one it has
	for _, guard := range guards {
		if guard.Op != normal.Local {
			continue
		}
		p, series := guard.Processes[0], guard.Series
		free[p] = -1
		for i, holds := range series.Values {
			end := d.order.Lens[p] + 1
			if i+1 < len(series.At) {
				end = int(series.At[i+1])
			}
			free[p] += holds.Sign() * (end - int(series.At[i]))
		}
	}
	return slices.Max(free) == 0
}

// forSomeState returns a condition that is possible exactly if the given one is, and that
// implies it. An until holds somewhere if its goal does, and holds there. The negation of
// one holds in the state where its paths stop, if the goal does not hold there.
func (d *Detector) forSomeState(condition *normal.Node) *normal.Node {
	formula := condition.Formula()
	if formula == nil || formula.OneStep {
		return condition
	}
	if !condition.Negated {
		return formula.Goal
	}
	_, stop := d.ends(formula.Past)
	if d.holdsAt(formula.Goal, stop) {
		return condition
	}
	return d.factory.Exactly(stop)
}

// forEveryRun returns a condition that holds somewhere on exactly the same runs. Wherever AF or
// AU holds, the run at hand is one of those that come to its goal, and so it is with AP and AS.
func forEveryRun(condition *normal.Node) *normal.Node {
	for {
		formula := condition.Formula()
		if formula == nil || !formula.Every || condition.Negated {
			return condition
		}
		condition = formula.Goal
	}
}

// guessWitnesses tries the least and the greatest state of a task's guards, if its formulas can
// be decided in a single state with no lattice. It returns each of them, or nil if the task's
// condition does not hold there.
func (d *Detector) guessWitnesses(t *task) (least, greatest []int) {
	if slices.ContainsFunc(t.condition.Formulas(), needsLattice) {
		return nil, nil
	}
	if cut := d.leastSatisfying(t.guards); cut == nil || d.holdsAt(t.condition, cut) {
		return cut, nil
	}
	if cut := d.greatestSatisfying(t.guards); d.holdsAt(t.condition, cut) {
		return nil, cut
	}
	return nil, nil
}

// searchTemporal is branch and bound for a case with temporal formulas, which must be labelled
// first. That search finds an earliest state, such as the one in which an endless wait begins.
// So a guess at a late state is used only if the labelling does not fit.
func (d *Detector) searchTemporal(memory *budget.Account, t *task) ([]int, error) {
	least, greatest := d.guessWitnesses(t)
	if least != nil {
		return least, nil
	}
	cut, err := d.searchProjection(memory, t.condition)
	if greatest != nil && errors.Is(err, budget.ErrMemory) {
		return greatest, nil
	}
	return cut, err
}
