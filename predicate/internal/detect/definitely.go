package detect

import (
	"cmp"
	"errors"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// Definitely decides whether every run passes through a cut in which the program is
// true. If enumerate is set, it searches the whole lattice with no shortcut.
func (d *Detector) Definitely(enumerate bool) (answer Answer, err error) {
	condition := d.condition(enumerate)
	if err := d.factory.Err(); err != nil {
		return answer, err
	}
	methods := definitelyMethods
	if enumerate {
		methods = []*definitelyMethod{definitelyByEnumeration}
	} else {
		condition = forEveryRun(condition)
	}
	method, run, err := d.findAvoidingRun(condition, methods)
	answer = Answer{Method: method.name, Plan: []string{d.explain(method, condition)}, Run: run}
	d.addTemporalPlan(&answer)
	err = cmp.Or(err, d.factory.Err()) // an evaluator that was cut short may have said anything
	if err != nil {
		return answer, err
	}
	if run != nil {
		return answer, d.verifyRun(condition, run)
	}
	answer.Holds = true
	return answer, nil
}

// findAvoidingRun returns the answer of the first method that does not decline: a run
// on which condition never holds, or nil if there is none.
func (d *Detector) findAvoidingRun(condition *normal.Node, methods []*definitelyMethod) (label, []poset.Event, error) {
	memory := budget.Open(d.ctx)
	defer memory.Release()
	for _, method := range methods {
		run, err := method.avoid(d, memory, condition)
		if !errors.Is(err, errDeclined) {
			return method.label, run, err
		}
	}
	return label{}, nil, errDeclined
}
