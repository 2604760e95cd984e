package assemble

import (
	"cmp"
	"slices"

	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// assignments is a variable in the making. Its series holds every assignment, whether or not
// it changes the value, and in any order; of two at one position the later counts. The first
// entry is always the initial value. Only after compact is it a valid series.
type assignments struct{ trace.Variable }

func (v *assignments) assign(k int, to value.Value, by growth) {
	v.At = grow(v.At, int32(k), by)
	v.Values = grow(v.Values, to, by)
}

// sortAssignments orders them by position, and keeps the order of those at one.
func (v *assignments) sortAssignments() {
	if slices.IsSorted(v.At) {
		return
	}
	order := make([]int, len(v.At))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(v.At[i], v.At[j]) })
	sorted := value.Series{At: make([]int32, len(order)), Values: make([]value.Value, len(order))}
	for to, from := range order {
		sorted.At[to], sorted.Values[to] = v.At[from], v.Values[from]
	}
	v.Series = sorted
}

// compact orders the assignments and drops those that change nothing. It works in place, which
// is safe because the series never grows faster than the loop reads it.
func (v *assignments) compact() {
	v.sortAssignments()
	at, values := v.At, v.Values
	v.At, v.Values = at[:0], values[:0]
	for i, k := range at {
		switch {
		case k == 0:
			v.Set(0, values[i])
		case i+1 == len(at) || at[i+1] != k:
			v.Assign(int(k), values[i])
		}
	}
}
