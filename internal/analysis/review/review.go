// Package review gathers what a reader should know beside a witness, so that the
// commands, the checks and the browser page all say the same. Begin with Of, which
// reviews a witness; OfAvoidance does the like for a run that avoids a predicate.
package review

import (
	"context"
	"slices"

	"github.com/causal-debug/causal/internal/analysis/caveat"
	"github.com/causal-debug/causal/internal/analysis/episode"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/predicate"
)

// Witness is the review of one. Its texts are safe to print, and empty where
// there is nothing to say.
type Witness struct {
	Silence     string // it rests on a process that may have died
	LittleOrder string // the logs allow nearly any state
	// ByClocks, under a bound on skew, is when the predicate held if the clocks are right.
	ByClocks *episode.Result
	// Avoidance is for evidence that is a run, and no witness.
	Avoidance Avoidance
	Temporal

	audience diag.Audience
}

// Of reviews a cut in which p holds. The cut may be nil, for no witness.
func Of(ctx context.Context, p *predicate.Predicate, cut []int) (w Witness) {
	if cut == nil {
		return w
	}
	program := probe.Of(p)
	w.audience = program.X.Audience
	w.Temporal = OfTemporal(ctx, p, cut)
	if program.Temporal != nil {
		defer program.Temporal.Forget() // It may hold a lattice, and a suite has many predicates.
		var cancel context.CancelFunc
		ctx, cancel = budget.Within(ctx, patience) // Each state by the clocks may take a search.
		defer cancel()
	}
	w.Silence = caveat.Silence(ctx, program, cut)
	w.LittleOrder = caveat.LittleOrder(program.X, cut)
	if program.X.Skew != nil {
		// The verdict stands even if time runs out here, or p reads a process with no times.
		w.ByClocks, _ = episode.Find(ctx, program, 0)
	}
	return w
}

// Doubts returns the warnings that p raises about how the logs were read, never nil.
func Doubts(p *predicate.Predicate) []string { return caveat.Doubts(probe.Of(p)).Warnings.Lines() }

// Notes returns the caveats.
func (w Witness) Notes() []string {
	return slices.DeleteFunc([]string{w.Silence, w.LittleOrder, w.Unexplained}, func(note string) bool { return note == "" })
}

// Clocks says whether the wall clocks alone show the predicate.
func (w Witness) Clocks() string {
	switch found := w.ByClocks; {
	case found == nil:
		return ""
	case len(found.Episodes) == 0:
		return "The clocks alone do not show it: taken at their word, they give it no stretch of time."
	default:
		return w.audience.Sprintf("The clocks alone show it: %s, %s in all, which causal when lists.",
			textfmt.Count(len(found.Episodes), "episode"), explain.Duration(found.Total()))
	}
}
