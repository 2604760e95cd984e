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

// Table says in which states of a lattice a formula holds. It is immutable.
type Table struct {
	lattice *Lattice
	marks   Set
}

// Holds reports whether the formula holds in a consistent cut.
func (t *Table) Holds(cut []int) bool {
	state, ok := t.lattice.number(cut)
	return ok && t.marks.Has(state)
}

// StatesOf returns the states in which the formula holds, if the table is of that lattice, and
// otherwise nil. The caller must not change them.
func (t *Table) StatesOf(l *Lattice) Set {
	if t.lattice != l {
		return nil
	}
	return t.marks
}

// Set holds states of one lattice by their numbers, in a bit each.
type Set []uint64

// NewSet returns an empty set.
func (l *Lattice) NewSet(memory *budget.Account) (Set, error) {
	words := l.States/64 + 1
	if err := memory.Take(8 * words); err != nil {
		return nil, err
	}
	return make(Set, words), nil
}

// Has reports whether a state is in the set.
func (s Set) Has(state int32) bool { return s[state>>6]&(1<<(state&63)) != 0 }

// Add puts a state in the set.
func (s Set) Add(state int32) { s[state>>6] |= 1 << (state & 63) }

// Label returns the states in which a rule holds, given those in which its conditions do. A nil
// hold is true everywhere.
//
// It goes through the trie depth first, from the end at which the paths stop. Beside the node
// at hand it carries that node's neighbours: the nodes of the same level that differ from it by
// one step of one axis. The neighbours of a child are its sibling, and the children of those
// neighbours at its own position. So a state's successors cost one look-up each and no search,
// and all of them are labelled already.
func (l *Lattice) Label(poll *budget.Poll, memory *budget.Account, rule Rule, hold, goal Set) (*Table, error) {
	marks, err := l.NewSet(memory)
	if err != nil {
		return nil, err
	}
	s := &sweep{
		Rule: rule, levels: l.levels, poll: poll,
		hold: hold, goal: goal, marks: marks, neighbours: make([][]int32, len(l.levels)+1),
	}
	if err := s.descend(0, 0); err != nil {
		return nil, err
	}
	return &Table{lattice: l, marks: marks}, nil
}

// sweep is the state of one call of Label.
type sweep struct {
	Rule
	levels            []level
	poll              *budget.Poll
	hold, goal, marks Set
	neighbours        [][]int32 // by level: those of the node at hand
}

// descend labels the states below node i of level a.
func (s *sweep) descend(a int, i int32) error {
	if a == len(s.levels) {
		if s.holdsAt(i, s.neighbours[a]) {
			s.marks.Add(i)
		}
		return s.poll.Tick(1)
	}
	level := s.levels[a]
	own := level.nodes[i]
	width := level.nodes[i+1].first - own.first
	offset, step := width-1, int32(-1)
	if s.Past {
		offset, step = 0, 1
	}
	for done := range width {
		child, k := own.first+offset, own.lo+offset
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

// holdsAt decides one state, given those that are a step away.
func (s *sweep) holdsAt(state int32, neighbours []int32) bool {
	if s.OneStep {
		return s.leadsInto(s.goal, neighbours)
	}
	return s.goal.Has(state) || (s.hold == nil || s.hold.Has(state)) && s.leadsInto(s.marks, neighbours)
}

// leadsInto reports whether some step leads into a set or, for Every, whether there is a step and all do.
func (s *sweep) leadsInto(set Set, neighbours []int32) bool {
	for _, neighbour := range neighbours {
		if set.Has(neighbour) != s.Every {
			return !s.Every
		}
	}
	return s.Every && len(neighbours) > 0
}
