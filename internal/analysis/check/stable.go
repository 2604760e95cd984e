package check

import (
	"fmt"

	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/analysis/review"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

var stableKind = &Kind{
	Name:           "stable",
	Meaning:        "stays true once it is true",
	TakesPredicate: true,
	decide:         decideStable,
}

func decideStable(j *judge) (conclusion, error) {
	result, err := j.ask(j.compiled.Stable)
	switch {
	case err != nil:
		return conclusion{}, err
	case result.Verdict == predicate.Undecided:
		return undecided("%s", result.Reason), nil
	case result.Verdict == predicate.True:
		return pass("no event ends it once it holds"), nil
	}
	endedBy := explain.Event(result.EndedBy)
	text := fmt.Sprintf("it holds at %s, and no longer after %s", j.x.FormatCut(result.Witness), j.x.Describe(endedBy))
	finding := j.withReasons(j.stateFinding(text, result.Witness), review.OfTemporal(j.ctx, j.compiled, result.Witness))
	finding.Events = []trace.Event{endedBy}
	return fail("it can hold and then stop holding").showing(finding), nil
}
