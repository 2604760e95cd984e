package detect

import (
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/predicate/internal/batch"
	"github.com/causal-debug/causal/predicate/internal/labelling"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// stateSets finds the states of one lattice in which conditions hold. Their formulas must have tables.
type stateSets struct {
	*Detector
	lattice *labelling.Lattice
	poll    *budget.Poll
	memory  *budget.Account
}

// where returns the states in which a condition holds.
//
// Nested operators mostly share a lattice. The table of an inner one is then already such a set,
// and is combined with the rest 64 states at a time, which saves looking each state up in it.
func (s stateSets) where(condition *normal.Node) (labelling.Set, error) {
	set, err := s.lattice.NewSet(s.memory)
	if err != nil {
		return nil, err
	}
	parts := condition.Conjuncts()
	isDisjunction := condition.Op == normal.Or
	if isDisjunction {
		parts = condition.Args
	}
	rest := slices.DeleteFunc(slices.Clone(parts), func(part *normal.Node) bool { return s.tableOf(part) != nil })
	if isDisjunction {
		err = s.evaluate(set, s.factory.Or(rest...))
	} else {
		err = s.evaluate(set, s.factory.And(rest...))
	}
	for _, part := range parts {
		for i, word := range s.tableOf(part) {
			if part.Negated {
				word = ^word
			}
			if isDisjunction {
				set[i] |= word
			} else {
				set[i] &= word
			}
		}
	}
	return set, err
}

// tableOf returns the states of the formula that n stands for, if that was labelled on this lattice, or nil.
func (s stateSets) tableOf(n *normal.Node) labelling.Set {
	if formula := n.Formula(); formula != nil {
		return formula.Table.StatesOf(s.lattice)
	}
	return nil
}

// evaluate adds to set the states in which a condition holds.
func (s stateSets) evaluate(set labelling.Set, condition *normal.Node) error {
	space := s.lattice.Space
	if space == nil {
		ev, axis := s.factory.NewEvaluator(s.ctx), s.lattice.Axes[0]
		for state, k := range axis.Kept {
			ev.Cut[axis.Process] = int(k)
			if ev.Holds(condition) {
				set.Add(int32(state))
			}
		}
		return nil
	}
	program, err := batch.Compile(s.memory, s.factory, condition, space)
	if err != nil {
		return err
	}
	machine := program.NewMachine(s.ctx)
	state := int32(0)
	visit := func(point []int32, changed int, b *walk.Batch) int {
		for _, holds := range machine.Eval(point, changed, b) {
			if holds == 1 {
				set.Add(state)
			}
			state++
		}
		return -1
	}
	_, err = space.NewWalker(s.poll, program.Slots, visit).Walk(space.Whole())
	return err
}
