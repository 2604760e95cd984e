package detect

import (
	"cmp"
	"errors"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// endlessWait looks for a state in which guards hold and AF(goal) does not, which is how
// "every request is answered" fails. It serves AP too, with time reversed.
//
// Every state of the guards lies below their greatest (slice.go), so a state of the goal that is
// not below it comes after all the guards' states on its run. If every run has such a state,
// every wait ends. That is a definitely, and if the guards read one process and the goal is a
// conjunction, it is linear. Otherwise there is a run without one. If the guards hold on it
// after the goal last has, that state is a witness and the rest of the run its evidence. If
// they do not, some other run may still have a witness, and the method declines.
var endlessWait = &possiblyMethod{
	label: label{
		name:   "last-wait",
		reason: "a wait can be endless only if some run avoids what it waits for, beyond the last state in which it can begin",
	},
	cost:       searchOfMessages,
	mayDecline: true,
	match: func(c conjunction) (*normal.Node, bool) {
		if len(c.others) != 1 {
			return nil, false
		}
		formula := c.others[0].Formula()
		return c.others[0], formula != nil && isInevitability(formula) && c.others[0].Negated
	},
	find: (*Detector).findEndlessWait,
}

func (d *Detector) findEndlessWait(_ *budget.Account, t *task) ([]int, error) {
	f, formula := d.factory, t.core.Formula()
	guards := f.And(t.guards...)
	extreme, within := d.greatestSatisfying, f.NoLaterThan
	if formula.Past {
		extreme, within = d.leastSatisfying, f.NoEarlierThan
	}
	last := extreme(t.guards)
	if last == nil {
		return nil, nil
	}
	beyond := f.Not(within(last, guards.Processes))
	method, run, err := d.findAvoidingRun(f.And(formula.Goal, beyond), d.solver.definitely)
	if errors.Is(err, budget.ErrMemory) && f.Err() == nil { // A labelling takes less for each state.
		return nil, errDeclined
	}
	var witness []int
	if err == nil && run != nil {
		witness, err = d.beginningOfWait(formula, guards, run)
	}
	if !errors.Is(err, errDeclined) {
		d.solver.record(method, formula, "")
	}
	return witness, err
}

// beginningOfWait goes along a run from the end at which the formula's paths stop, for as long
// as the goal does not hold. It returns the last state on that way in which the guards do.
func (d *Detector) beginningOfWait(formula *normal.Formula, guards *normal.Node, run []poset.Event) ([]int, error) {
	_, stop := d.ends(formula.Past)
	inward, step := slices.Clone(run), 1
	if !formula.Past {
		slices.Reverse(inward)
		step = -1
	}
	ev := d.factory.NewEvaluator(d.ctx)
	copy(ev.Cut, stop)
	poll := d.poll("following the run on which a wait does not end", "event")
	steps := -1 // from stop to the witness
	for i := 0; !ev.Holds(formula.Goal); i++ {
		if ev.Holds(guards) {
			steps = i
		}
		if i == len(inward) {
			break
		}
		if err := poll.Tick(1); err != nil {
			return nil, err
		}
		ev.Cut[inward[i].P] += step
	}
	if steps < 0 {
		return nil, cmp.Or(d.factory.Err(), errDeclined)
	}
	witness := slices.Clone(stop)
	for _, e := range inward[:steps] {
		witness[e.P] += step
	}
	events := run[len(run)-steps:]
	if formula.Past {
		events = run[:steps]
	}
	h := d.solver.historyOf(formula)
	h.escapesFrom = slices.Clone(witness)
	h.escape = &probe.Path{Past: formula.Past, Events: events, To: stop, Ending: probe.Exhausted}
	return witness, nil
}
