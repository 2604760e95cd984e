package check

import (
	"context"
	"fmt"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/analysis/review"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// This file has what the kinds that take a predicate share.

// question is a method of a predicate, such as Possibly.
type question func(context.Context, predicate.Options) (predicate.Result, error)

// ask puts a question, and records the method that answered it.
func (j *judge) ask(q question) (predicate.Result, error) {
	result, err := q(j.ctx, predicate.Options{})
	j.method, j.isStopped = result.Method, result.Reason != ""
	return result, err
}

// findState looks for a consistent state in which p holds. It concludes with found if there
// is one, and with notFound if there is none. The verb says what such a state does to the property.
func (j *judge) findState(p *predicate.Predicate, verb string, found, notFound func(string, ...any) conclusion) (conclusion, error) {
	result, err := j.ask(p.Possibly)
	switch {
	case err != nil:
		return conclusion{}, err
	case result.Verdict == predicate.Undecided:
		return undecided("%s", result.Reason), nil
	case result.Verdict == predicate.False:
		return notFound("no consistent state %s it", verb), nil
	}
	text := fmt.Sprintf("the state %s %s it", j.x.FormatCut(result.Witness), verb)
	finding := j.stateFinding(text, result.Witness)
	reviewed := review.Of(j.ctx, p, result.Witness)
	finding = j.withReasons(finding, reviewed.Temporal)
	if byClocks := reviewed.Clocks(); byClocks != "" {
		finding.Details = append(finding.Details, byClocks)
	}
	for _, note := range reviewed.Notes() {
		j.remarks.Notes.Once("%s", note)
	}
	return found("a consistent state %s it", verb).showing(finding), nil
}

// withReasons adds to the finding about a state why the temporal operators have their values in it.
func (j *judge) withReasons(f Finding, temporal review.Temporal) Finding {
	f.Reasons = temporal.Reasons
	f.Details = append(f.Details, explain.Reasons(j.compiled, temporal.Reasons)...)
	if temporal.Unexplained != "" {
		j.remarks.Notes.Once("%s", temporal.Unexplained)
	}
	return f
}

// stateFinding shows a cut: the last event of each process, and what the predicate read there.
func (j *judge) stateFinding(text string, cut hb.Cut) Finding {
	f := Finding{Text: text, Cut: cut, Details: explain.Witness(j.g, j.compiled, cut)}
	for p, k := range cut {
		if k > 0 {
			f.Events = append(f.Events, trace.At(p, k))
		}
	}
	return f
}
