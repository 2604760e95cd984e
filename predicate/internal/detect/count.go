package detect

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/cuts/statecount"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// intervalCount names the count that visits no state. It has no plan, and so no reason.
const intervalCount = "interval-count"

// Count returns in how many states the program is true, and how many there are.
// With an error they are at least so many.
//
// A conjunction of local conditions only strikes positions out of each process, so
// package statecount can count its states without visiting them. So it can for a
// disjunction of them, which fails where a conjunction holds. Anything else costs a walk.
func (d *Detector) Count(enumerate bool) (matching, total *big.Int, method string, err error) {
	condition := d.condition(enumerate)
	if !enumerate && d.isImpossible(condition) {
		condition = d.factory.Truth(false)
	}
	countable := condition.Op == normal.Const || allLocal(condition.Conjuncts()) || allLocal(condition.Disjuncts())
	if !enumerate && countable {
		matching, total, err = d.countIntervals(condition)
		if !errors.Is(err, budget.ErrMemory) { // a walk needs next to none
			return matching, total, intervalCount, err
		}
	}
	m, t, err := d.countByWalk(condition)
	return new(big.Int).SetUint64(m), new(big.Int).SetUint64(t), enumeration.name, err
}

// isImpossible is false unless methods that are sure to finish say so.
func (d *Detector) isImpossible(condition *normal.Node) bool {
	tasks := d.planPossibly(condition)
	if slices.ContainsFunc(tasks, func(t task) bool { return t.method.cost != polynomial || t.method.mayDecline }) {
		return false
	}
	cut, err := d.find(tasks)
	return cut == nil && err == nil
}

// countIntervals takes a constant, or a conjunction or disjunction of Locals.
func (d *Detector) countIntervals(condition *normal.Node) (matching, total *big.Int, err error) {
	memory := budget.Open(d.ctx)
	defer memory.Release()
	none := new(big.Int)
	negated := condition.Op == normal.Or
	if negated {
		condition = d.factory.Not(condition)
	}
	s, err := walk.New(d.ctx, memory, d.order, walk.WholeAxes(d.order))
	if err = cmp.Or(err, d.factory.Err()); err != nil {
		return none, none, err
	}
	total, err = statecount.Count(d.ctx, s)
	if condition.Is(true) {
		return total, total, err
	}
	if condition.Is(false) || err != nil {
		return none, total, err
	}
	locals, _ := d.guardsByProcess(condition.Conjuncts())
	allowed := func(p int, k int32) bool { return locals[p] == nil || locals[p].Series.Get(int(k)).Sign() != 0 }
	matching, err = statecount.CountWhere(d.ctx, s, allowed)
	if !negated {
		return matching, total, err
	}
	if err != nil { // too few failing states would give too many matching ones
		return none, total, err
	}
	return matching.Sub(total, matching), total, nil
}
