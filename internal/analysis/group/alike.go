package group

import (
	"sync"

	"github.com/causal-debug/causal/internal/model/split"
)

// mostShapeBytes bounds the memory of the shapes that one call of Each remembers.
const mostShapeBytes = 8 << 20

// alike remembers results by the shape of their trace.
//
// A service takes few paths, so most of its traces are alike but for their ids and times. A predicate that
// reads neither has one answer in all of those, and working out a shape costs a fraction of making and
// judging an execution. Only an answer with no evidence is passed on, since evidence names the events.
// Which of several alike traces is judged depends on the cores, and their result does not.
type alike[R any] struct {
	parts      *split.Parts
	withLabels bool

	mutex   sync.RWMutex
	results map[string]R
	bytes   int
}

// newAlike returns nil if the work can tell apart two groups of one shape.
func newAlike[R any](parts *split.Parts, work Work[R]) *alike[R] {
	if parts == nil || work.IsGeneral == nil || work.FollowsMessages {
		return nil
	}
	a := &alike[R]{parts: parts, results: map[string]R{}}
	for _, program := range work.Reads {
		if program.ReadsTransit || program.Events != nil {
			return nil
		}
		a.withLabels = a.withLabels || program.ReadsOthers
	}
	return a
}

// find returns the result of a group like the ith, if there is one, and the shape to remember its own
// result by. That is empty if it has none. It reuses the buffer.
func (a *alike[R]) find(i int, buffer []byte) (result R, isKnown bool, shape []byte) {
	if a == nil {
		return result, false, nil
	}
	shape, hasShape := a.parts.AppendShape(buffer[:0], i, a.withLabels)
	if !hasShape {
		return result, false, nil
	}
	a.mutex.RLock()
	defer a.mutex.RUnlock()
	result, isKnown = a.results[string(shape)]
	return result, isKnown, shape
}

func (a *alike[R]) remember(shape []byte, result R) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.bytes+len(shape) <= mostShapeBytes {
		a.bytes += len(shape)
		a.results[string(shape)] = result
	}
}
