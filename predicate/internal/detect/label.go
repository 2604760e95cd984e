package detect

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/cuts/statecount"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/predicate/internal/labelling"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

var labelled = label{
	name:   "labelling",
	reason: "it marks each state of the lattice of the events that can change it (linear in the states, which may be very many)",
}

const (
	// smallLattice is a number of states that is sooner labelled than counted.
	smallLattice = 1 << 20
	// hopelessLattice is more states than any memory has bits for, and few enough to reckon with in an int64.
	hopelessLattice = 1 << 56
)

// labelAll labels the formulas in a condition, which a search of many states must do first.
func (d *Detector) labelAll(condition *normal.Node) error {
	if !d.program.HasOperators {
		return nil
	}
	for _, formula := range condition.Formulas() {
		if err := d.solver.label(formula, false); err != nil {
			return err
		}
	}
	return nil
}

// label gives a formula its table. If quickly is set, it refuses a lattice that may be large.
func (s *solver) label(formula *normal.Formula, quickly bool) error {
	if formula.Table != nil {
		return nil
	}
	lattice, err := s.latticeOf(formula, quickly)
	if err != nil {
		if !quickly {
			s.record(labelled, formula, "")
		}
		return err
	}
	// The operands' lattices are projections of this one, so they are no larger.
	if err := cmp.Or(s.labelAll(formula.Hold), s.labelAll(formula.Goal)); err != nil {
		return err
	}
	if len(lattice.Axes) == 1 && !s.literally {
		s.record(localScan, formula, "")
	} else {
		s.record(labelled, formula, fmt.Sprintf("%s of %s", textfmt.Count(lattice.States, "state"), s.namesOf(lattice.Axes)))
	}
	scratch := budget.Open(s.ctx)
	defer scratch.Release()
	poll := s.poll("labelling the states for "+quote(formula), "step")
	sets := stateSets{Detector: s.Detector, lattice: lattice, poll: poll, memory: scratch}
	goal, err := sets.where(formula.Goal)
	var hold labelling.Set
	if err == nil && !formula.Hold.Is(true) {
		hold, err = sets.where(formula.Hold)
	}
	if err = cmp.Or(err, s.factory.Err()); err != nil {
		return err
	}
	formula.Table, err = lattice.Label(poll, s.memory, formula.Rule, hold, goal)
	return err
}

// latticeOf returns the lattice of the events that can change a formula. One that does not fit
// gives its memory back, since another case of the question may need less.
func (s *solver) latticeOf(formula *normal.Formula, quickly bool) (*labelling.Lattice, error) {
	if err := s.factory.Err(); err != nil {
		return nil, err
	}
	axes := s.axesOf(formula)
	if len(axes) == 1 {
		return labelling.Chain(axes[0]), nil
	}
	if i := slices.IndexFunc(s.lattices, func(l *labelling.Lattice) bool { return l.Has(axes) }); i >= 0 {
		return s.lattices[i], nil
	}
	memory := budget.Open(s.ctx)
	lattice, err := s.buildLattice(memory, formula, axes, quickly)
	if err != nil {
		memory.Release()
		return nil, err
	}
	s.lattices = append(s.lattices, lattice)
	s.accounts = append(s.accounts, memory)
	return lattice, nil
}

// buildLattice counts the states first, so that it can refuse at once what cannot fit.
func (s *solver) buildLattice(
	memory *budget.Account, formula *normal.Formula, axes []walk.Axis, quickly bool,
) (*labelling.Lattice, error) {
	space, err := s.spaceOf(memory, axes)
	if err != nil {
		return nil, err
	}
	doing := "building the lattice that " + quote(formula) + " reads"
	if space.Whole().Volume() <= smallLattice {
		return labelling.New(s.poll(doing, "state"), memory, space)
	}
	least, most := statecount.Quick(s.ctx, space)
	if quickly && most.Cmp(big.NewInt(quickLabelling)) > 0 {
		return nil, errDeclined
	}
	doing += ", which has " + statecount.Describe(least, most)
	if formula.OneStep {
		doing += " since every event is a step"
	}
	poll := s.poll(doing, "state")
	states := int64(hopelessLattice)
	if least.Cmp(big.NewInt(states)) < 0 {
		states = least.Int64()
	}
	switch free := memory.Free(); {
	case labelling.LeastBytes(space, states) > free:
		return nil, memory.Take(int(free) + 1)
	case states > labelling.MaxStates:
		return nil, labelling.ErrTooLarge
	}
	return labelling.New(poll, memory, space)
}
