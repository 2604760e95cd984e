package detect

import (
	"cmp"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/cuts/cutset"
	"github.com/causal-debug/causal/internal/cuts/statecount"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// depthFirstSearch decides any condition, by looking for a path through the states in
// which it is false (Cooper and Marzullo, 1991, who go breadth first).
//
// If there is an avoiding run, one goes through the state at hand or through a choice
// on the stack. A state is expanded once, so time and memory are the number of states at
// worst, which is exponential in the number of processes. Three things mostly save it
// from that: moves that need no choice (dominance.go), a guess at the best choice
// (closeness.go), and proofs that no run gets through (barrier.go).
var depthFirstSearch = &definitelyMethod{
	label: label{
		name:   "run-search",
		reason: "no polynomial shape fits, so it searches depth first for a run that avoids it (exponential at worst)",
	},
	avoid: (*Detector).searchRuns,
}

// runSearch is the state of that search.
type runSearch struct {
	*Detector
	space     *walk.Space
	condition *normal.Node
	memory    *budget.Account
	exact     *normal.Evaluator // kept at point
	visited   *cutset.Set

	point   []int32
	steps   []int32 // the axes stepped to reach point
	choices []choice

	// The rest is unset in a search that takes no shortcut.
	dominating [][]int32 // see dominatingPositions
	barrier    *barrierSearch
}

// choice is a step that is still to be tried.
type choice struct {
	depth     int32 // how many steps lead to the state that it starts from
	axis      int32
	closeness float64
}

func (d *Detector) newRunSearch(memory *budget.Account, s *walk.Space, condition *normal.Node) *runSearch {
	return &runSearch{
		Detector:  d,
		space:     s,
		condition: condition,
		memory:    memory,
		exact:     d.factory.NewEvaluator(d.ctx),
		visited:   cutset.New(memory, s.Top),
		point:     s.Whole().Lo,
	}
}

func (d *Detector) searchEveryState(memory *budget.Account, condition *normal.Node) ([]poset.Event, error) {
	if err := d.labelAll(condition); err != nil {
		return nil, err
	}
	s, err := walk.New(d.ctx, memory, d.order, walk.WholeAxes(d.order))
	if err != nil {
		return nil, err
	}
	statecount.WarnBeforeWalk(d.ctx, s)
	return d.newRunSearch(memory, s, condition).run()
}

func (d *Detector) searchRuns(memory *budget.Account, condition *normal.Node) ([]poset.Event, error) {
	s, err := d.project(memory, condition)
	if err != nil {
		return nil, err
	}
	r := d.newRunSearch(memory, s, condition)
	r.dominating = dominatingPositions(s, condition)
	r.barrier = &barrierSearch{runSearch: r, nextTry: firstBarrierTry}
	defer d.warnIfSlow(s)()
	return r.run()
}

func (r *runSearch) run() ([]poset.Event, error) {
	if r.exact.Holds(r.condition) {
		return nil, nil
	}
	poll := r.poll("searching for a run that avoids the predicate", "state")
	for {
		if err := r.takeDominatingMoves(poll); err != nil {
			return nil, err
		}
		if slices.Equal(r.point, r.space.Top) {
			return r.space.LiftRun(r.steps), nil
		}
		_, isNew, err := r.visited.Add(r.point)
		if err = cmp.Or(err, poll.Tick(1)); err != nil {
			return nil, err
		}
		if !isNew || !r.offerSteps() {
			if blocked, err := r.barrier.deadEnd(); blocked || err != nil {
				return nil, err
			}
		}
		if len(r.choices) == 0 {
			return nil, nil
		}
		next := r.choices[len(r.choices)-1]
		r.choices = r.choices[:len(r.choices)-1]
		r.retreatTo(int(next.depth))
		r.step(int(next.axis))
	}
}

// place moves the evaluator to axis a's position in point.
func (r *runSearch) place(a int) {
	r.exact.Cut[r.space.Axes[a].Process] = int(r.space.Axes[a].Kept[r.point[a]])
}

func (r *runSearch) step(a int) {
	r.point[a]++
	r.place(a)
	r.steps = append(r.steps, int32(a))
}

func (r *runSearch) retreatTo(depth int) {
	for ; len(r.steps) > depth; r.steps = r.steps[:len(r.steps)-1] {
		a := r.steps[len(r.steps)-1]
		r.point[a]--
		r.place(int(a))
	}
}

// offerSteps stacks the steps that avoid the condition, the most promising on
// top, and reports whether there are any.
func (r *runSearch) offerSteps() bool {
	depth := len(r.steps)
	first := len(r.choices)
	for a := range r.point {
		if !r.space.Enabled(r.point, a, r.point[a]+1) {
			continue
		}
		r.step(a)
		if !r.exact.Holds(r.condition) {
			c := choice{depth: int32(depth), axis: int32(a)}
			if r.dominating != nil {
				c.closeness = closeness(r.exact, r.condition)
			}
			r.choices = append(r.choices, c)
		}
		r.retreatTo(depth)
	}
	// A step that brings the condition near goes below the others, and so does a late one.
	due := func(c choice) int32 {
		axis := r.space.Axes[c.axis]
		return r.order.Lamport(poset.Event{P: int32(axis.Process), K: axis.Kept[r.point[c.axis]+1]})
	}
	slices.SortFunc(r.choices[first:], func(a, b choice) int {
		return cmp.Or(cmp.Compare(b.closeness, a.closeness), cmp.Compare(due(b), due(a)), cmp.Compare(b.axis, a.axis))
	})
	return len(r.choices) > first
}

// takeDominatingMoves makes every move that no avoiding run needs to put off.
func (r *runSearch) takeDominatingMoves(poll *budget.Poll) error {
	for moved := r.dominating != nil; moved; {
		moved = false
		for a := range r.point {
			for r.moveToDominating(a) {
				moved = true
				if err := poll.Tick(1); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// moveToDominating takes axis a to its dominating position, if it can get there by itself
// while avoiding the condition, and reports whether it did.
func (r *runSearch) moveToDominating(a int) bool {
	depth := len(r.steps)
	target := r.dominating[a][r.point[a]]
	if target == 0 || !r.space.Enabled(r.point, a, target) {
		return false
	}
	for r.step(a); r.point[a] < target; r.step(a) {
		if r.exact.Holds(r.condition) {
			r.retreatTo(depth)
			return false
		}
	}
	return true
}
