package detect

import (
	"cmp"
	"sync"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/cuts/statecount"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/predicate/internal/batch"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// enumeration labels the answers that a user asks for in order to check the others.
//
// It follows the definitions on the whole lattice (Cooper and Marzullo, 1991). Possibly
// visits the states in lexical order, which needs no record of those seen, so its witness
// is the lexically first. Definitely is the search of search.go without its shortcuts.
// The cost is the number of states, which is exponential in the number of processes.
var enumeration = label{name: "enumerate", reason: "visits every state, with no projection and no shortcut"}

// These are in no table, since the planner never chooses them.
var (
	possiblyByEnumeration   = &possiblyMethod{label: enumeration, cost: searchOfLattice, find: (*Detector).firstState}
	definitelyByEnumeration = &definitelyMethod{label: enumeration, avoid: (*Detector).searchEveryState}
)

// cacheLinePadding fills two counts up to 128 bytes, so that no two cores write to one
// cache line, or to a pair of lines that are fetched together.
const cacheLinePadding = 112

// compileWhole prepares a walk of every state.
func (d *Detector) compileWhole(memory *budget.Account, condition *normal.Node) (*walk.Space, *batch.Program, error) {
	if err := cmp.Or(d.labelAll(condition), d.factory.Err()); err != nil {
		return nil, nil, err
	}
	s, err := walk.New(d.ctx, memory, d.order, walk.WholeAxes(d.order))
	if err != nil {
		return nil, nil, err
	}
	statecount.WarnBeforeWalk(d.ctx, s)
	program, err := batch.Compile(memory, d.factory, condition, s)
	return s, program, err
}

// firstState returns the lexically first state in which the task's condition holds.
func (d *Detector) firstState(memory *budget.Account, t *task) ([]int, error) {
	s, program, err := d.compileWhole(memory, t.condition)
	if err != nil {
		return nil, err
	}
	point, err := s.WalkAll(d.ctx, program.Slots, func() walk.Visitor { return program.NewMachine(d.ctx).First })
	if point == nil {
		return nil, err
	}
	return s.Lift(point), nil
}

// countByWalk counts the states in which condition holds, and all states. With an
// error, the counts are of the states visited.
func (d *Detector) countByWalk(condition *normal.Node) (matching, total uint64, err error) {
	s, program, err := d.compileWhole(d.memory, condition)
	if err != nil {
		return 0, 0, err
	}
	type counts struct {
		matching, total uint64
		_               [cacheLinePadding]byte
	}
	var mutex sync.Mutex
	var perCore []*counts
	_, err = s.WalkAll(d.ctx, program.Slots, func() walk.Visitor {
		machine := program.NewMachine(d.ctx)
		mine := &counts{}
		mutex.Lock()
		defer mutex.Unlock()
		perCore = append(perCore, mine)
		return func(point []int32, changed int, b *walk.Batch) int {
			mine.matching += uint64(batch.Count(machine.Eval(point, changed, b)))
			mine.total += uint64(b.Len)
			return -1
		}
	})
	for _, c := range perCore {
		matching += c.matching
		total += c.total
	}
	return matching, total, cmp.Or(err, budget.Stopped(d.ctx))
}

// Walk calls visit with each state in which the program is true, in lexical
// order, until it returns false. The cut is reused.
func (d *Detector) Walk(visit func(cut []int) bool) error {
	condition := d.factory.Condition()
	if d.isImpossible(condition) {
		return nil
	}
	s, program, err := d.compileWhole(d.memory, condition)
	if err != nil {
		return err
	}
	machine := program.NewMachine(d.ctx)
	cut := d.order.Bottom()
	visitBatch := func(point []int32, changed int, b *walk.Batch) int {
		results := machine.Eval(point, changed, b)
		if d.ctx.Err() != nil { // the results may be wrong now
			return 0
		}
		for row, holds := range results {
			if holds == 1 {
				b.Fill(point, row)
				s.Place(point, cut)
				if !visit(cut) {
					return row
				}
			}
		}
		return -1
	}
	poll := d.poll("walking the lattice", "state")
	_, err = s.NewWalker(poll, program.Slots, visitBatch).Walk(s.Whole())
	return cmp.Or(err, budget.Stopped(d.ctx))
}
