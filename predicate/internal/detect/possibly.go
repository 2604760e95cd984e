package detect

import (
	"cmp"
	"errors"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// Possibly decides whether the program is true in some consistent cut. If enumerate
// is set, it visits every state instead of planning.
func (d *Detector) Possibly(enumerate bool) (answer Answer, err error) {
	condition := d.condition(enumerate)
	if err := d.factory.Err(); err != nil {
		return answer, err
	}
	tasks := d.tasksFor(condition, enumerate)
	answer.Witness, err = d.find(tasks)
	answer.Method, answer.Plan = d.describe(tasks)
	d.addTemporalPlan(&answer)
	if answer.Witness == nil {
		return answer, err
	}
	answer.Holds = true
	return answer, d.verifyWitness(answer.Witness)
}

func (d *Detector) tasksFor(condition *normal.Node, enumerate bool) []task {
	if enumerate {
		return []task{{method: possiblyByEnumeration, condition: condition}}
	}
	return d.planPossibly(condition)
}

// find returns a cut in which one of the tasks' conditions holds, or nil. A task that
// runs out of memory does not end the search, because a later one may still find a cut.
func (d *Detector) find(tasks []task) ([]int, error) {
	if err := d.factory.Err(); err != nil {
		return nil, err
	}
	var outOfMemory error
	for i := range tasks {
		cut, err := d.run(&tasks[i])
		err = cmp.Or(err, d.factory.Err()) // an evaluator that was cut short may have said anything
		switch {
		case errors.Is(err, budget.ErrMemory):
			outOfMemory = cmp.Or(outOfMemory, err)
		case err != nil:
			return nil, err
		case cut != nil:
			return cut, nil
		}
	}
	return nil, outOfMemory
}

// run does one task. If its method declines, t is left naming the one that took over.
func (d *Detector) run(t *task) ([]int, error) {
	memory := budget.Open(d.ctx)
	defer memory.Release()
	for {
		cut, err := t.method.find(d, memory, t)
		if !errors.Is(err, errDeclined) {
			return cut, err
		}
		next := slices.Index(possiblyMethods, t.method) + 1
		*t = d.assign(t.condition, possiblyMethods[next:])
	}
}
