package trace

import (
	"encoding/binary"
	"iter"

	"github.com/causal-debug/causal/internal/model/value"
)

// restatements are the positions at which an event gave a variable the value that it had. A series
// forgets those, but they decide which group an event is in. Most fields of most logs repeat, so
// they are kept as varints of their differences, at about a byte each.
type restatements struct {
	gaps []byte
	last int
}

// Assign records that the kth event sets the variable. Calls must come in order of k, one for each,
// after the initial value is set.
func (v *Variable) Assign(k int, to value.Value) {
	if !value.Same(v.Values[len(v.Values)-1], to) {
		v.At, v.Values = append(v.At, int32(k)), append(v.Values, to)
		return
	}
	v.restated.gaps = binary.AppendUvarint(v.restated.gaps, uint64(k-v.restated.last))
	v.restated.last = k
}

// Assigned yields, in order, each position at which an event sets or unsets the variable, whether
// or not that changes it, and the value that it gives.
func (v *Variable) Assigned() iter.Seq2[int, value.Value] {
	return func(yield func(int, value.Value) bool) {
		next, k := 1, 0 // the next change, and the latest restatement
		changesBefore := func(end int) bool {
			for ; next < len(v.At) && int(v.At[next]) < end; next++ {
				if !yield(int(v.At[next]), v.Values[next]) {
					return false
				}
			}
			return true
		}
		for gaps := v.restated.gaps; len(gaps) > 0; {
			gap, size := binary.Uvarint(gaps)
			k, gaps = k+int(gap), gaps[size:]
			if !changesBefore(k) || !yield(k, v.Values[next-1]) {
				return
			}
		}
		changesBefore(int(v.At[len(v.At)-1]) + 1)
	}
}

// Logged is Assigned with the values that the events' records give, even where a crash overrides those.
func (v *Variable) Logged() iter.Seq2[int, value.Value] {
	if v.AtCrashes == nil {
		return v.Assigned()
	}
	return func(yield func(int, value.Value) bool) {
		for k, to := range v.Assigned() {
			if logged, isOverridden := v.AtCrashes[k]; isOverridden {
				to = logged
			}
			if !yield(k, to) {
				return
			}
		}
	}
}
