package detect

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/cuts/statecount"
	"github.com/causal-debug/causal/predicate/internal/labelling"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

var labelled = label{
	name:   "labelling",
	reason: "it marks each state of the lattice of the events that can change it (linear in the states, which may be very many)",
}

// smallLattice is a number of states that is sooner labelled than counted.
const smallLattice = 1 << 20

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
	ev := s.factory.NewEvaluator(s.ctx)
	operands := labelling.Operands{
		Cut:  ev.Cut,
		Hold: func() bool { return ev.Holds(formula.Hold) },
		Goal: func() bool { return ev.Holds(formula.Goal) },
	}
	table, err := lattice.Label(s.poll("labelling the states for "+quote(formula), "state"), s.memory, formula.Rule, operands)
	if err = cmp.Or(err, s.factory.Err()); err != nil {
		return err
	}
	formula.Table = table
	return nil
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
	scratch := budget.Open(s.ctx)
	defer scratch.Release()
	space, err := s.spaceOf(scratch, axes)
	if err != nil {
		return nil, err
	}
	doing := "building the lattice that " + quote(formula) + " reads"
	if space.Whole().Volume() > smallLattice {
		least, most := statecount.Quick(s.ctx, space)
		if quickly && most.Cmp(big.NewInt(quickLabelling)) > 0 {
			return nil, errDeclined
		}
		doing += ", which has " + statecount.Describe(least, most)
		if least.Cmp(big.NewInt(labelling.MaxStates)) > 0 {
			budget.Begin(s.ctx, doing, "state")
			return nil, tooLarge(scratch, least)
		}
	}
	memory := budget.Open(s.ctx)
	lattice, err := labelling.New(s.poll(doing, "state"), memory, space)
	if err != nil {
		memory.Release()
		return nil, err
	}
	s.lattices = append(s.lattices, lattice)
	s.accounts = append(s.accounts, memory)
	return lattice, nil
}

// tooLarge returns why so many states cannot be labelled: the memory limit, if that alone rules it out.
func tooLarge(scratch *budget.Account, states *big.Int) error {
	bytes := new(big.Int).Div(states, big.NewInt(8))
	if free := scratch.Free(); bytes.Cmp(big.NewInt(free)) > 0 {
		return scratch.Take(int(free) + 1)
	}
	return labelling.ErrTooLarge
}
