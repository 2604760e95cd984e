package episode

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// findTemporal is Find for a predicate with temporal operators.
//
// Those speak of the runs through a state, so they need a consistent one. The clocks give one
// unless they put a receive before its send. But what has been received has been sent, whatever
// the sender's clock says. So the predicate is evaluated in the least consistent state that
// holds all that the clocks say is done, and such an early receive is one of its changes.
func findTemporal(ctx context.Context, program *probe.Program, atLeast time.Duration) (*Result, error) {
	x := program.X
	memory := budget.Open(ctx)
	defer memory.Release()
	clocks, err := x.Order.Clocks(ctx, memory, nil)
	if err != nil {
		return nil, err
	}
	early, first := earlyReceives(x)
	var evaluators []probe.TemporalEvaluator
	completed := *program
	completed.Temporal = nil
	completed.NewEvaluator = func(ctx context.Context) probe.Evaluator {
		evaluator := program.Temporal.NewEvaluator(ctx)
		evaluators = append(evaluators, evaluator)
		return &completingEvaluator{Evaluator: evaluator, completion: newCompletion(x, clocks)}
	}
	completed.Changes = func() [][]int32 {
		changes := program.Changes()
		for p := range changes {
			changes[p] = value.Union(changes[p], early[p])
		}
		return changes
	}
	r, err := Find(ctx, &completed, atLeast)
	for _, evaluator := range evaluators {
		err = cmp.Or(evaluator.Err(), err)
	}
	if err != nil {
		return nil, err
	}
	if first.K > 0 {
		r.clocks = clocks
		r.Remarks.Notes.Add(x.Pos(first), "temporal operators need a consistent state, so where the clocks put a receive "+
			"before its send, as here, the send and all that led to it count as done at the receive")
	}
	return r, nil
}

// earlyReceives returns, for each process, the positions of the receives that the clocks put
// before their sends, after a 0 if there are any. first is one of them, if there is one.
func earlyReceives(x *trace.Execution) (early [][]int32, first trace.Event) {
	clocks := x.WallClocks()
	starts := make([]int64, len(clocks))
	for p, clock := range clocks {
		starts[p] = firstTime(clock)
	}
	timeOf := func(e trace.Event) int64 { return max(clocks[e.P].Earliest[e.K], starts[e.P]) }
	early = make([][]int32, len(x.Processes))
	for p := range early {
		for _, edge := range x.Order.In[p] {
			if !x.Order.OnTimeline(edge.From) && timeOf(edge.To) < timeOf(edge.From) {
				early[p] = append(early[p], edge.To.K)
				first = cmp.Or(first, edge.To)
			}
		}
		if early[p] != nil {
			early[p] = slices.Compact(slices.Insert(early[p], 0, 0))
		}
	}
	return early, first
}

// completion gives the least consistent cut that holds a given one. That is the join of the
// vector clocks of its last events. A sweep only moves on, so it costs one clock for each move.
type completion struct {
	clocks       *poset.Clocks
	given, whole []int
	vector       []int
}

func newCompletion(x *trace.Execution, clocks *poset.Clocks) *completion {
	return &completion{clocks: clocks, given: x.Order.Bottom(), whole: x.Order.Bottom(), vector: x.Order.Bottom()}
}

// of returns a cut that is valid until the next call.
func (c *completion) of(cut []int) []int {
	for p, k := range cut {
		if k < c.given[p] {
			clear(c.given)
			clear(c.whole)
			break
		}
	}
	for p, k := range cut {
		if k > c.whole[p] {
			c.clocks.Vector(trace.At(p, k), c.vector)
			for q, known := range c.vector {
				c.whole[q] = max(c.whole[q], known)
			}
		}
	}
	copy(c.given, cut)
	return c.whole
}

// completingEvaluator evaluates in the completion of each cut.
type completingEvaluator struct {
	probe.Evaluator
	*completion
}

func (ev *completingEvaluator) Holds(cut []int) bool { return ev.Evaluator.Holds(ev.of(cut)) }

func (ev *completingEvaluator) HoldsIfDead(cut []int, p int) bool {
	return ev.Evaluator.HoldsIfDead(ev.of(cut), p)
}
