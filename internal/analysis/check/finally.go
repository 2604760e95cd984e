package check

import (
	"fmt"

	"github.com/causal-debug/causal/internal/analysis/review"
)

var finallyKind = &Kind{
	Name:           "finally",
	Meaning:        "holds in the final state",
	TakesPredicate: true,
	decide:         decideFinally,
}

func decideFinally(j *judge) (conclusion, error) {
	final := j.g.Final()
	holds, known, err := j.compiled.Eval(j.ctx, final)
	if err != nil {
		return conclusion{}, err
	}
	if holds {
		return pass("it holds in the final state"), nil
	}
	truth := "unknown"
	if known {
		truth = "false"
	}
	text := fmt.Sprintf("it is %s at %s", truth, j.x.FormatCut(final))
	finding := j.withReasons(j.stateFinding(text, final), review.OfTemporal(j.ctx, j.compiled, final))
	return fail("it is %s in the final state", truth).showing(finding), nil
}
