package labelling

import (
	"github.com/causal-debug/causal/internal/base/budget"
)

// Rule is one of the forms to which all temporal operators reduce. It speaks of two conditions.
// With OneStep, the goal holds one step away. Without, the goal comes to hold along a path, and
// the other condition, the hold, is true in every state before that.
type Rule struct {
	OneStep bool
	Every   bool // of every path, and not of some path; there must be a step for that
	Past    bool // the paths lead back
}

// Operands evaluate a rule's conditions in Cut, which Label moves from state to state.
type Operands struct {
	Cut        []int
	Hold, Goal func() bool
}

// Table says in which states of a lattice a formula holds. It is immutable.
type Table struct {
	Lattice *Lattice
	marks   bitset
}

// Holds reports whether the formula holds in a consistent cut.
func (t *Table) Holds(cut []int) bool {
	state, ok := t.Lattice.number(cut)
	return ok && t.marks.has(state)
}

type bitset []uint64

func newBitset(size int) bitset   { return make(bitset, size/64+1) }
func (b bitset) has(i int32) bool { return b[i>>6]&(1<<(i&63)) != 0 }
func (b bitset) add(i int32)      { b[i>>6] |= 1 << (i & 63) }

// Label returns the states in which a rule holds.
//
// It goes through the trie depth first, from the end at which the paths stop. Beside the node
// at hand it carries that node's neighbours: the nodes of the same level that differ from it by
// one step of one axis. The neighbours of a child are its sibling, and the children of those
// neighbours at its own position. So a state's successors cost one look-up each and no search,
// and all of them are labelled already. The operands are evaluated at most once in each state.
func (l *Lattice) Label(poll *budget.Poll, memory *budget.Account, rule Rule, operands Operands) (*Table, error) {
	s := &sweep{Lattice: l, Rule: rule, Operands: operands, poll: poll, neighbours: make([][]int32, len(l.Axes)+1)}
	bitsets := 1
	if rule.OneStep {
		bitsets = 2
	}
	if err := memory.Take(bitsets * (l.States/8 + 8)); err != nil {
		return nil, err
	}
	s.marks = newBitset(l.States)
	if rule.OneStep {
		s.goals = newBitset(l.States)
	}
	if err := s.descend(0, 0); err != nil {
		return nil, err
	}
	return &Table{Lattice: l, marks: s.marks}, nil
}

// sweep is the state of one call of Label.
type sweep struct {
	*Lattice
	Rule
	Operands
	poll       *budget.Poll
	marks      bitset
	goals      bitset    // where the goal holds; only for OneStep
	neighbours [][]int32 // by level: those of the node at hand
}

// descend labels the states below node i of level a.
func (s *sweep) descend(a int, i int32) error {
	if a == len(s.levels) {
		s.settle(i, s.neighbours[a])
		return s.poll.Tick(1)
	}
	level, axis := s.levels[a], s.Axes[a]
	own := level.nodes[i]
	width := level.nodes[i+1].first - own.first
	offset, step := width-1, int32(-1)
	if s.Past {
		offset, step = 0, 1
	}
	for done := range width {
		child, k := own.first+offset, own.lo+offset
		s.Cut[axis.Process] = int(axis.Kept[k])
		neighbours := s.neighbours[a+1][:0]
		if done > 0 {
			neighbours = append(neighbours, child-step)
		}
		for _, other := range s.neighbours[a] {
			if cousin, ok := level.child(other, k); ok {
				neighbours = append(neighbours, cousin)
			}
		}
		s.neighbours[a+1] = neighbours
		if err := s.descend(a+1, child); err != nil {
			return err
		}
		offset += step
	}
	return nil
}

// settle labels one state, given those that are a step away.
func (s *sweep) settle(state int32, neighbours []int32) {
	var holds bool
	if s.OneStep {
		if s.Goal() {
			s.goals.add(state)
		}
		holds = s.leadsInto(s.goals, neighbours)
	} else {
		holds = s.leadsInto(s.marks, neighbours) && s.Hold() || s.Goal()
	}
	if holds {
		s.marks.add(state)
	}
}

// leadsInto reports whether some step leads into a set or, for Every, whether there is a step and all do.
func (s *sweep) leadsInto(set bitset, neighbours []int32) bool {
	for _, neighbour := range neighbours {
		if set.has(neighbour) != s.Every {
			return !s.Every
		}
	}
	return s.Every && len(neighbours) > 0
}
