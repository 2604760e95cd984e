// Package labelling is the general method for temporal operators: it marks each state of a
// lattice with whether a formula holds there (Clarke, Emerson and Sistla, 1986).
//
// Begin with New, which numbers the states of a projected lattice, and then Lattice.Label,
// which makes a Table of one bit for each. A lattice of cuts has no cycle, so no fixed point
// needs iterating: one pass in lexical order, or in its reverse, meets every state after all
// those that its value depends on.
package labelling

import (
	"fmt"
	"math"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/cuts/walk"
)

// MaxStates is the most states that a lattice can number.
const MaxStates = math.MaxInt32

// ErrTooLarge is the error for a lattice with more.
var ErrTooLarge = fmt.Errorf("%w (no more than %s can be labelled)", budget.ErrMemory, textfmt.Count(MaxStates, "state"))

// Lattice numbers the states of a projected lattice in lexical order. It is immutable.
//
// It is a trie with a level for each axis. Fixing the first axes leaves the next an interval,
// so a node needs only the start of that interval and the number of its first child. The nodes
// below the last level are the states, which take no memory at all.
type Lattice struct {
	Axes   []walk.Axis
	States int
	Space  *walk.Space // whose walk meets the states in the order of their numbers; nil for a Chain

	levels []level
}

// level has a node for each setting of the axes before its own.
type level struct {
	nodes []node // and one more, whose first ends the children of the last
}

type node struct {
	first int32 // the number of its first child, in the next level
	lo    int32 // that child's position on the axis
}

// nodeBytes is twice the size of a node, to allow for the growth of their slice.
const nodeBytes = 16

// child returns the child of node i at position k.
func (l level) child(i, k int32) (child int32, ok bool) {
	offset := k - l.nodes[i].lo
	return l.nodes[i].first + offset, offset >= 0 && offset < l.nodes[i+1].first-l.nodes[i].first
}

// Chain returns the lattice of one axis, which nothing constrains.
func Chain(axis walk.Axis) *Lattice {
	states := len(axis.Kept)
	return &Lattice{Axes: []walk.Axis{axis}, States: states, levels: []level{{[]node{{}, {first: int32(states)}}}}}
}

// New numbers the points of s. It costs one pass over the axes for each node of the trie.
func New(poll *budget.Poll, memory *budget.Account, s *walk.Space) (*Lattice, error) {
	n := len(s.Axes)
	b := &builder{space: s, poll: poll, memory: memory, levels: make([]level, n), children: make([]int, n)}
	for range n {
		b.boxes = append(b.boxes, s.Whole())
	}
	if err := b.add(0); err != nil {
		return nil, err
	}
	for a := range b.levels {
		b.levels[a].nodes = append(b.levels[a].nodes, node{first: int32(b.children[a])})
	}
	return &Lattice{Axes: s.Axes, Space: s, States: b.children[n-1], levels: b.levels}, nil
}

// LeastBytes returns a lower bound on the memory that it takes to label so many states of s.
func LeastBytes(s *walk.Space, states int64) int64 {
	const sets = 2 // the goal's, and the table
	rows := states / int64(s.Top[len(s.Top)-1]+1)
	return rows*nodeBytes + states/8*sets
}

// builder walks the lattice as a walk.Walker does, and keeps the intervals.
type builder struct {
	space    *walk.Space
	poll     *budget.Poll
	memory   *budget.Account
	boxes    []walk.Box // boxes[a] is what the axes before a leave open
	levels   []level
	children []int // by level: how many its nodes have so far
}

// add appends a node to level a, and all that lies below it.
func (b *builder) add(a int) error {
	box := b.boxes[a]
	width := int(box.Hi[a]-box.Lo[a]) + 1
	b.levels[a].nodes = append(b.levels[a].nodes, node{first: int32(b.children[a]), lo: box.Lo[a]})
	b.children[a] += width
	if b.children[a] > MaxStates {
		return ErrTooLarge
	}
	if err := b.memory.Take(nodeBytes); err != nil {
		return err
	}
	if a == len(b.levels)-1 {
		return b.poll.Tick(width)
	}
	for k := box.Lo[a]; k <= box.Hi[a]; k++ {
		lower, upper, narrowed := b.space.LowerBounds(a, k), b.space.UpperBounds(a, k), b.boxes[a+1]
		for later := a + 1; later < len(lower); later++ {
			narrowed.Lo[later] = max(box.Lo[later], lower[later])
			narrowed.Hi[later] = min(box.Hi[later], upper[later])
		}
		if err := b.add(a + 1); err != nil {
			return err
		}
	}
	return nil
}

// Has reports whether the lattice is that of these axes.
func (l *Lattice) Has(axes []walk.Axis) bool {
	same := func(a, b walk.Axis) bool { return a.Process == b.Process && slices.Equal(a.Kept, b.Kept) }
	return slices.EqualFunc(l.Axes, axes, same)
}

// number returns the state that cut projects to. Every consistent cut has one.
func (l *Lattice) number(cut []int) (state int32, ok bool) {
	for a, axis := range l.Axes {
		state, ok = l.levels[a].child(state, position(axis.Kept, int32(cut[axis.Process])))
		if !ok {
			break
		}
	}
	return state, ok
}

// position returns the last position of an axis that is not past the process's kth.
func position(kept []int32, k int32) int32 {
	if int(k) < len(kept) && kept[k] == k { // All events so far are kept.
		return k
	}
	i, found := slices.BinarySearch(kept, k)
	if !found {
		i--
	}
	return int32(i)
}
