package detect

import (
	"context"
	"sync"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
)

// Judge evaluates a program with temporal operators in one state after another. It keeps a
// detector between calls, so that a lattice is labelled once and not for each state. It is
// safe for concurrent use, and takes the calls in turn.
type Judge struct {
	program *bind.Program

	mutex    sync.Mutex
	detector *Detector // nil until it is needed
	plain    *bind.Evaluator
}

// relay is a context that stands for another, which can be exchanged. A detector and all its
// evaluators hold one, so that the detector can outlive the call that made it.
type relay struct{ context.Context }

// NewJudge returns a judge that knows nothing yet.
func NewJudge(program *bind.Program) *Judge { return &Judge{program: program} }

// Adopt takes over a closed detector of the same program, with all that it has worked out.
func (j *Judge) Adopt(d *Detector) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.detector = d
	j.plain = d.program.NewEvaluator(d.ctx)
}

// Forget lets go of all that has been worked out.
func (j *Judge) Forget() {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.detector, j.plain = nil, nil
}

// under calls use with the detector bound to ctx. A detector that has failed is of no further use.
func (j *Judge) under(ctx context.Context, use func() error) error {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.detector == nil {
		j.detector = New(ctx, j.program)
		j.plain = j.detector.program.NewEvaluator(j.detector.ctx)
	} else {
		j.detector.relay.Context = ctx
		*j.detector.memory = *budget.Open(ctx)
	}
	defer j.detector.Close()
	err := use()
	if failure := j.detector.factory.Err(); failure != nil {
		err = failure
	}
	if err != nil {
		j.detector, j.plain = nil, nil
	}
	return err
}

// At returns the program's value in a consistent cut.
func (j *Judge) At(ctx context.Context, cut []int) (v value.Value, err error) {
	err = j.under(ctx, func() error {
		v = j.plain.At(cut)
		return nil
	})
	return v, err
}

// HoldsIfDead is that of bind.Evaluator. The temporal operators keep the values that they have if p lives.
func (j *Judge) HoldsIfDead(ctx context.Context, cut []int, p int) (holds bool, err error) {
	err = j.under(ctx, func() error {
		holds = j.plain.HoldsIfDead(cut, p)
		return nil
	})
	return holds, err
}

// Reasons is that of Detector.
func (j *Judge) Reasons(ctx context.Context, cut []int) (reasons []probe.Reason, err error) {
	err = j.under(ctx, func() error {
		reasons, err = j.detector.Reasons(cut)
		return err
	})
	return reasons, err
}
