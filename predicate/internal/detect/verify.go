package detect

import (
	"cmp"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

var errUnsound = diag.Errorf("internal error: the evidence found fails its own check, so no verdict is given; " +
	"try --method enumerate, and please report this with the logs and the predicate")

const (
	// eventsPerPart is how much of a run one core checks at a time. It is large enough
	// that setting up the evaluators does not count.
	eventsPerPart = 1 << 17

	// The plain evaluator goes through every pair of processes, or every message in
	// transit, in each state, so on its own it could not check a long run at all. In each
	// part it may do plainWork, and plainWorkPerEvent more for each event. While it is over
	// that, the normal form's evaluator takes the states.
	plainWork         = 1 << 20
	plainWorkPerEvent = 32
)

// verifyWitness checks that cut is consistent, and that the program is true there by the
// plain evaluator, which shares nothing with the normal form or the methods.
func (d *Detector) verifyWitness(cut []int) error {
	if d.order.Consistent(cut) && d.program.NewEvaluator(d.ctx).At(cut).IsTrue() {
		return budget.Stopped(d.ctx)
	}
	return cmp.Or(budget.Stopped(d.ctx), errUnsound)
}

// verifyEnd checks that the program is true in before, and not after the event end.
func (d *Detector) verifyEnd(before []int, end poset.Event) error {
	if before != nil {
		after := slices.Clone(before)
		after[end.P]++
		if d.order.Consistent(after) && !d.program.NewEvaluator(d.ctx).At(after).IsTrue() {
			return d.verifyWitness(before)
		}
	}
	return cmp.Or(budget.Stopped(d.ctx), errUnsound)
}

// verifyRun checks that run is one, and that the program is true nowhere on it.
func (d *Detector) verifyRun(condition *normal.Node, run []poset.Event) error {
	stage := budget.Begin(d.ctx, "checking the run", "event")
	changes := d.program.Changes()
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	group.Go(func() error {
		if !d.order.IsRun(run) || d.program.NewEvaluator(d.ctx).At(d.order.Bottom()).IsTrue() {
			return errUnsound
		}
		return nil
	})
	cut := d.order.Bottom()
	for part := range slices.Chunk(run, eventsPerPart) {
		from := slices.Clone(cut)
		group.Go(func() error {
			return d.verifySteps(&budget.Poll{Ctx: d.ctx, Stage: stage}, condition, changes, from, part)
		})
		for _, e := range part {
			cut[e.P]++
		}
	}
	err := group.Wait()
	return cmp.Or(budget.Stopped(d.ctx), err)
}

// verifySteps checks the state after each step that is among the changes of its process.
func (d *Detector) verifySteps(
	poll *budget.Poll, condition *normal.Node, changes [][]int32, from []int, steps []poset.Event,
) error {
	plain, lowered := d.program.NewEvaluator(d.ctx), d.factory.NewEvaluator(d.ctx)
	copy(plain.Cut, from)
	copy(lowered.Cut, from)
	next := make([]int, len(from)) // by process: the index of its next change
	for p, k := range from {
		next[p], _ = slices.BinarySearch(changes[p], int32(k+1))
	}
	for i, e := range steps {
		plain.Cut[e.P]++
		lowered.Cut[e.P]++
		if next[e.P] == len(changes[e.P]) || changes[e.P][next[e.P]] != e.K {
			continue
		}
		next[e.P]++
		var holds bool
		if plain.Work <= plainWork+plainWorkPerEvent*i {
			holds = plain.Eval(d.program.Root).IsTrue()
		} else {
			holds = lowered.Holds(condition)
		}
		if holds {
			return errUnsound
		}
		if err := poll.Tick(1); err != nil {
			return err
		}
	}
	return nil
}
