package detect

import (
	"cmp"
	"errors"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/predicate/internal/batch"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// branchAndBound decides any case (Land and Doig, 1960, with interval arithmetic for
// the bounds).
//
// A box is the consistent states between two of them. The ranges of the values in a box
// may show that the condition holds nowhere in it, or everywhere; box.go works that out.
// Any other box is halved, or walked if it is small. Every state that satisfies the
// condition lies in a box that is still to be searched. The cost is exponential in the
// number of processes at worst, as it must be unless P = NP (Chase and Garg, 1995).
var branchAndBound = &possiblyMethod{
	label: label{
		name:   "branch-and-bound",
		reason: "no polynomial shape fits, so it halves the lattice and prunes by the values' ranges (exponential at worst)",
	},
	cost:  searchOfLattice,
	match: func(conjunction) (*normal.Node, bool) { return nil, true },
	find:  (*Detector).searchBoxes,
}

const (
	// walkVolume is the size of box below which walking beats bounding.
	walkVolume = 4096
	// branchParts is how many boxes the cores share. It is fixed, so that the
	// witness does not depend on their number.
	branchParts = 64
)

var errGaveUp = errors.New("the search was called off")

// brancher is what all cores share in the search for one condition. They only read it.
type brancher struct {
	*Detector
	space     *walk.Space
	condition *normal.Node
	axisOf    []int
	nodes     []*normal.Node // of condition, each after its arguments
	indexOf   []int32        // by node ID: its index in nodes
	extremes  []*rangeIndex  // by index in nodes, for Locals
	walk      *batch.Program // nil if the condition reads a message, which a batch cannot
}

func (d *Detector) searchBoxes(memory *budget.Account, t *task) ([]int, error) {
	condition := t.condition
	if d.program.HasOperators && len(condition.Formulas()) > 0 {
		return d.searchTemporal(memory, t)
	}
	for _, end := range [][]int{d.order.Bottom(), d.order.Lens} {
		if d.holdsAt(condition, end) {
			return slices.Clone(end), nil
		}
	}
	return d.searchProjection(memory, condition)
}

// searchProjection returns a state of the condition that no other lies below in the projected lattice, or nil.
func (d *Detector) searchProjection(memory *budget.Account, condition *normal.Node) ([]int, error) {
	s, err := d.project(memory, condition)
	if err != nil {
		return nil, err
	}
	b, err := d.newBrancher(memory, s, condition)
	if err != nil {
		return nil, err
	}
	defer d.warnIfSlow(s)()
	parts := b.newWorker(&budget.Poll{Ctx: d.ctx}).divide(s.Whole())
	search := func(w *branchWorker, part int) ([]int32, error) { return w.search(parts[part]) }
	return b.race("searching the lattice by branch and bound", len(parts), search)
}

// partSearch returns a point of one numbered part at which the condition holds, or nil.
type partSearch func(w *branchWorker, part int) ([]int32, error)

// race searches numbered parts on all cores, and returns the find of the lowest-numbered.
func (b *brancher) race(doing string, parts int, search partSearch) ([]int, error) {
	stage := budget.Begin(b.ctx, doing, "step")
	point, err := walk.RunRace(func(race *walk.Race) {
		w := b.newWorker(&budget.Poll{Ctx: b.ctx, Stage: stage})
		part := 0
		w.giveUp = func() bool { return race.Lost(part) }
		for part = race.Claim(); part < parts && !race.Lost(part); part = race.Claim() {
			point, err := search(w, part)
			race.Report(part, point, err)
			if err != nil {
				return
			}
		}
	})
	if point == nil {
		return nil, err
	}
	return b.space.Lift(point), nil
}

func (d *Detector) newBrancher(memory *budget.Account, s *walk.Space, condition *normal.Node) (b *brancher, err error) {
	b = &brancher{Detector: d, space: s, condition: condition, axisOf: axesByProcess(s), nodes: condition.Nodes()}
	b.indexOf = make([]int32, condition.ID+1)
	b.extremes = make([]*rangeIndex, len(b.nodes))
	for i, n := range b.nodes {
		b.indexOf[n.ID] = int32(i)
		if n.Op == normal.Local {
			if err := memory.Take(rangeIndexBytes * len(n.Series.At)); err != nil {
				return nil, err
			}
			b.extremes[i] = newRangeIndex(n.Series)
		}
	}
	if !slices.Contains(condition.Processes, d.factory.Message()) {
		b.walk, err = batch.Compile(memory, d.factory, condition, s)
	}
	return b, cmp.Or(err, d.factory.Err())
}

// branchWorker is one core's share of a brancher.
type branchWorker struct {
	*brancher
	poll   *budget.Poll
	giveUp func() bool // asked before each box
	exact  *normal.Evaluator
	walker *walk.Walker      // nil if walk is
	ranges []normal.Interval // by index in nodes
	spans  [][2]int32        // likewise, for Locals: the positions that the range covers
	open   []bool            // likewise, for widestOpenAxis
}

func (b *brancher) newWorker(poll *budget.Poll) *branchWorker {
	w := &branchWorker{
		brancher: b,
		poll:     poll,
		giveUp:   func() bool { return false },
		exact:    b.factory.NewEvaluator(b.ctx),
		ranges:   make([]normal.Interval, len(b.nodes)),
		spans:    slices.Repeat([][2]int32{{-1}}, len(b.nodes)), // no box has this span
		open:     make([]bool, len(b.nodes)),
	}
	if b.walk != nil {
		w.walker = b.space.NewWalker(poll, b.walk.Slots, b.walk.NewMachine(b.ctx).First)
	}
	return w
}

// divide cuts box into parts, in the order in which search would take them.
func (w *branchWorker) divide(box walk.Box) []walk.Box {
	parts := []walk.Box{box}
	for divided := true; divided && len(parts) < branchParts; {
		var next []walk.Box
		divided = false
		for _, part := range parts {
			switch outcome := w.judge(part); {
			case outcome == never:
			case outcome == always || part.Volume() <= walkVolume:
				next = append(next, part)
			default:
				upper := w.halve(part)
				next = append(next, part, upper)
				divided = true
			}
		}
		if w.ctx.Err() != nil { // the judgements may be wrong now, so no part may be left out
			return []walk.Box{w.space.Whole()}
		}
		parts = next
	}
	return parts
}

// search returns a point of box at which the condition holds, or nil.
func (w *branchWorker) search(box walk.Box) ([]int32, error) {
	for stack := []walk.Box{box.Clone()}; len(stack) > 0; {
		box = stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if err := w.poll.Tick(len(w.nodes)); err != nil {
			return nil, err
		}
		if w.giveUp() {
			return nil, errGaveUp
		}
		switch outcome := w.judge(box); {
		case outcome == always:
			return box.Lo, nil
		case outcome == never:
		case w.walker != nil && box.Volume() <= walkVolume:
			if point, err := w.walker.Walk(box); point != nil || err != nil {
				return point, err
			}
		default:
			upper := w.halve(box)
			stack = append(stack, upper, box)
		}
	}
	return nil, nil
}
