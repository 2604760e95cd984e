package detect

import (
	"cmp"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/predicate/internal/bind"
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

	// definitionsWork lets temporal operators be checked by their definitions in a few thousand
	// states of a small execution, which takes some hundredths of a second.
	definitionsWork = 1 << 20
)

// verifyWitness checks that cut is consistent, and that the program is true there by the
// plain evaluator, which shares nothing with the normal form or the methods.
func (d *Detector) verifyWitness(cut []int) error {
	if d.order.Consistent(cut) && d.holdsPlainly(cut) {
		return d.factory.Err()
	}
	return cmp.Or(d.factory.Err(), errUnsound)
}

// holdsPlainly evaluates the program by the plain evaluator. Its temporal operators go by their
// definitions if that is quick, and otherwise have the values that the methods used.
func (d *Detector) holdsPlainly(cut []int) bool {
	if d.program.HasOperators {
		definitions := bind.NewDefinitions(d.program, definitionsWork)
		holds := definitions.Program.NewEvaluator(d.ctx).Holds(cut)
		if !definitions.GaveUp() {
			return holds
		}
		return d.evaluatorFor([]*bind.Expr{d.program.Root}, bind.Env{}, cut).Holds(cut)
	}
	return d.program.NewEvaluator(d.ctx).Holds(cut)
}

// verifyEnd checks that the program is true in before, and not after the event end.
func (d *Detector) verifyEnd(before []int, end poset.Event) error {
	if before != nil {
		after := slices.Clone(before)
		after[end.P]++
		if d.order.Consistent(after) && !d.holdsPlainly(after) {
			return d.verifyWitness(before)
		}
	}
	return cmp.Or(d.factory.Err(), errUnsound)
}

// verifyRun checks that run is one, and that the program is true nowhere on it.
func (d *Detector) verifyRun(condition *normal.Node, run []poset.Event) error {
	if d.program.HasOperators {
		return d.verifyTemporalRun(condition, run)
	}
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

// verifyTemporalRun is verifyRun on one core, since a formula may yet have to be decided. The
// definitions judge the states for as long as they can, and the normal form judges the rest.
func (d *Detector) verifyTemporalRun(condition *normal.Node, run []poset.Event) error {
	if !d.order.IsRun(run) {
		return errUnsound
	}
	poll := d.poll("checking the run", "event")
	definitions := bind.NewDefinitions(d.program, definitionsWork)
	plain, lowered := definitions.Program.NewEvaluator(d.ctx), d.factory.NewEvaluator(d.ctx)
	for i := 0; ; i++ {
		var holds bool
		byDefinitions := func() bool { return !definitions.GaveUp() && plain.Work <= plainWork }
		if byDefinitions() {
			holds = plain.Holds(lowered.Cut)
		}
		if !byDefinitions() {
			holds = lowered.Holds(condition)
		}
		if holds {
			return cmp.Or(d.factory.Err(), errUnsound)
		}
		if err := poll.Tick(1); err != nil || i == len(run) {
			return cmp.Or(err, d.factory.Err())
		}
		lowered.Cut[run[i].P]++
	}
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
