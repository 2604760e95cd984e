package detect

import (
	"errors"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// possiblyMethods are tried in order on each case. The last one takes anything.
var possiblyMethods = []*possiblyMethod{
	constantCase,
	conjunctive,
	atOneState,
	endlessWait,
	waitForCycle,
	messageFlights,
	slidingWindow,
	sumAgainstBound,
	sumEqualToBound,
	branchAndBound,
}

// definitelyMethods are tried in order on the condition. The last one takes anything.
var definitelyMethods = []*definitelyMethod{
	endState,
	neverTrue,
	localState,
	overlappingIntervals,
	lamportRun,
	rowReachability,
	overlappingIntervalsOfDisjunct,
	depthFirstSearch,
}

// errDeclined hands a question on to the next method in the table.
var errDeclined = errors.New("the method does not settle this condition")

// label is how a method is shown to users. Methods may share one.
type label struct {
	name   string // as it stands in the JSON output, where it may never change
	reason string // why the method suits the condition, and what it costs
}

// possiblyMethod is one way to look for a consistent cut in which a case holds.
type possiblyMethod struct {
	label
	cost       cost
	mayDecline bool // find may return errDeclined

	// match reports whether the method takes a case. The conjunct that it returns, if
	// any, comes back to find as the task's core.
	match func(c conjunction) (core *normal.Node, ok bool)
	// find returns a consistent cut in which t.condition holds, or nil if there is none.
	find func(d *Detector, memory *budget.Account, t *task) ([]int, error)
}

// cost ranks methods by how likely they are not to finish. Cheaper cases are tried
// first, because one witness settles the question.
type cost int

const (
	polynomial       cost = iota
	searchOfWaits         // exponential at worst, but few waits overlap
	searchOfMessages      // exponential at worst, but within the flight of one message
	searchOfLattice
)

// definitelyMethod is one way to look for a run that avoids a condition.
type definitelyMethod struct {
	label
	// avoid returns a run on which condition never holds, or nil if there is none, or
	// errDeclined. It may rely on the methods above it having declined.
	avoid func(d *Detector, memory *budget.Account, condition *normal.Node) ([]poset.Event, error)
}
