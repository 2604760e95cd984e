package predicate

import (
	"context"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/predicate/internal/detect"
)

// temporalInside returns what the analyses above this package may ask of a predicate's judge.
func temporalInside(judge *detect.Judge) *probe.Temporal {
	return &probe.Temporal{
		NewEvaluator: func(ctx context.Context) probe.TemporalEvaluator {
			return &temporalEvaluator{ctx: budget.Ensure(ctx, 0), judge: judge}
		},
		Reasons: func(ctx context.Context, cut []int) ([]probe.Reason, error) {
			return judge.Reasons(budget.Ensure(ctx, 0), cut)
		},
		Forget: judge.Forget,
	}
}

// temporalEvaluator asks a judge until its first error.
type temporalEvaluator struct {
	ctx   context.Context
	judge *detect.Judge
	err   error
}

func (ev *temporalEvaluator) Err() error { return ev.err }

func (ev *temporalEvaluator) Holds(cut []int) bool {
	if ev.err != nil {
		return false
	}
	v, err := ev.judge.At(ev.ctx, cut)
	ev.err = err
	return v.IsTrue()
}

func (ev *temporalEvaluator) HoldsIfDead(cut []int, p int) (holds bool) {
	if ev.err == nil {
		holds, ev.err = ev.judge.HoldsIfDead(ev.ctx, cut, p)
	}
	return holds
}
