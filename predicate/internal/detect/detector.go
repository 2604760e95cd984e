package detect

import (
	"context"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// Detector answers one question about one program. It is not safe for concurrent use.
type Detector struct {
	ctx     context.Context
	relay   *relay // what ctx is, for a Judge to exchange
	x       *trace.Execution
	order   *poset.Order
	program *bind.Program
	factory *normal.Factory
	memory  *budget.Account // for what outlives one method
	clocks  *poset.Clocks   // nil until sharedClocks is called
	solver  *solver

	maximise bool // a witness should be the best of its case, not the first
	warned   bool // the user has been told that a search may not finish
}

// New returns a detector, which must be closed.
func New(ctx context.Context, program *bind.Program) *Detector {
	d := &Detector{relay: &relay{ctx}, x: program.X, order: program.X.Order, program: program, memory: budget.Open(ctx)}
	d.ctx = d.relay
	d.factory = normal.NewFactory(d.ctx, d.memory, program)
	d.solver = &solver{Detector: d, definitely: definitelyMethods}
	if program.HasOperators {
		d.solver.histories = map[*normal.Formula]*history{}
		d.program = d.factory.Solve(d.solver)
	}
	return d
}

// Close gives back the detector's memory.
func (d *Detector) Close() {
	d.memory.Release()
	for _, account := range d.solver.accounts {
		account.Release()
	}
	d.solver.accounts = nil
}

// Answer is what a detector found. With an error it still says what was tried.
type Answer struct {
	Holds   bool
	Method  string        // several names are joined by "+"
	Plan    []string      // why that method, in words
	Witness []int         // if possibly holds, or the last state before stable fails
	Run     []poset.Event // if definitely does not, or the one event at which stable fails
}

// sharedClocks returns vector clocks for every process that the program reads. They
// are computed once, for all its cases.
func (d *Detector) sharedClocks() (*poset.Clocks, error) {
	if d.clocks != nil {
		return d.clocks, nil
	}
	var processes []int // nil stands for all
	readsAll := d.program.ReadsTransit || d.program.HasSteps || d.program.HasEnds || d.program.HasOperators && d.solver.literally
	if !readsAll {
		for _, input := range d.program.Inputs {
			processes = append(processes, input.Process)
		}
		processes = slices.Compact(processes)
	}
	clocks, err := d.order.Clocks(d.ctx, d.memory, processes)
	if err == nil {
		d.clocks = clocks
	}
	return clocks, err
}

// project returns the lattice of the events that can change condition, which is then ready
// to be evaluated in any of its points.
func (d *Detector) project(memory *budget.Account, condition *normal.Node) (*walk.Space, error) {
	if err := d.labelAll(condition); err != nil {
		return nil, err
	}
	return d.spaceOf(memory, condition.Axes())
}

func (d *Detector) spaceOf(memory *budget.Account, axes []walk.Axis) (*walk.Space, error) {
	clocks, err := d.sharedClocks()
	if err != nil {
		return nil, err
	}
	return walk.FromClocks(d.ctx, memory, d.order, clocks, axes)
}

func (d *Detector) holdsAt(condition *normal.Node, cut []int) bool {
	ev := d.factory.NewEvaluator(d.ctx)
	copy(ev.Cut, cut)
	return ev.Holds(condition)
}

// poll begins a stage of the progress line, which counts the given unit.
func (d *Detector) poll(doing, unit string) *budget.Poll {
	return &budget.Poll{Ctx: d.ctx, Stage: budget.Begin(d.ctx, doing, unit)}
}

// axesByProcess returns each process's axis, or -1.
func axesByProcess(s *walk.Space) []int {
	axisOf := slices.Repeat([]int{-1}, len(s.Order.Lens))
	for a, axis := range s.Axes {
		axisOf[axis.Process] = a
	}
	return axisOf
}

// along returns a series's value at each position of an axis.
func along(axis walk.Axis, series *value.Series) []value.Value {
	if len(axis.Kept) == len(series.At) {
		return series.Values
	}
	values := make([]value.Value, len(axis.Kept))
	i := 0
	for k, position := range axis.Kept {
		i = series.IndexNear(int(position), i)
		values[k] = series.Values[i]
	}
	return values
}

// positionOn returns the last position of an axis that is not past the process's kth.
func positionOn(axis walk.Axis, k int32) int32 {
	i, found := slices.BinarySearch(axis.Kept, k)
	if !found {
		i--
	}
	return int32(i)
}
