package group

import (
	"math/big"
	"slices"
	"sync"
)

// MostShown is how many groups an answer shows with their evidence. So many fill a screen.
const MostShown = 3

// Groups finish in any order, and their evidence is gone once they have. The types here tell which
// of them may be among those shown in the end, so that the evidence of the others is never worked
// out. They admit some that turn out not to be, and never refuse one that is.

// shortlist admits the first groups that matter.
type shortlist struct {
	mutex sync.Mutex
	first []int // ascending
}

func (s *shortlist) admit(i int) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	rank, _ := slices.BinarySearch(s.first, i)
	if rank >= MostShown {
		return false
	}
	s.first = slices.Insert(s.first, rank, i)
	s.first = s.first[:min(len(s.first), MostShown)]
	return true
}

// records admits the first group with the least value, and the first with the greatest.
type records struct {
	mutex           sync.Mutex
	least, greatest record
}

type record struct {
	value *big.Rat
	group int
}

func (r *records) admit(i int, least, greatest *big.Rat) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	isLeast, isGreatest := r.least.beat(i, least, -1), r.greatest.beat(i, greatest, +1)
	return isLeast || isGreatest
}

// beat replaces the record if v is further in the direction of sign, or as far in an earlier group.
func (r *record) beat(group int, v *big.Rat, sign int) bool {
	if r.value != nil {
		if further := v.Cmp(r.value) * sign; further < 0 || further == 0 && group > r.group {
			return false
		}
	}
	*r = record{v, group}
	return true
}
