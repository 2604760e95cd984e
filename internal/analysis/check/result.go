package check

import (
	"iter"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/episode"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Outcome is spelled as in JSON.
type Outcome string

// The outcomes.
const (
	Pass      Outcome = "pass"
	Fail      Outcome = "fail"
	Undecided Outcome = "undecided"
)

// Result is the judgement of one property. Its texts are safe to print.
type Result struct {
	*Property
	Outcome Outcome
	Summary string
	Method  string
	Vacuous bool         // it passed because the logs have nothing of the kind
	Doubted bool         // it passed, but the logs may have been misread, as Summary says
	Remarks diag.Remarks // what to know before trusting the outcome

	Audience diag.Audience // whose terms the texts are in

	// Groups is set if the property was judged in each of several. Each that fails then gives one finding.
	Groups *Groups

	// Findings counts the evidence, which is put into words only when it is asked for.
	Findings int
	finding  func(i int) Finding

	isStopped bool         // by a limit, so that more time or memory might decide it
	lacks     []probe.Lack // beyond those of its predicate
}

// Finding is one piece of evidence.
type Finding struct {
	Text    string
	Details []string
	Events  []trace.Event    // those to mark in a picture
	Cut     []int            // the state that it is about, if any
	Run     []hb.Event       // an avoiding run, for definitely
	Episode *episode.Episode // for never with a duration
	Reasons []probe.Reason   // why the temporal operators have their values in Cut

	// In leads to the group that the finding is about, the outermost first. Its Events, Cut and Run are then empty.
	In []group.Selector
	// State stands for Cut in a finding about a group, whose processes need not be those of the whole.
	State []Position
}

// Position is how many events a process has done.
type Position struct {
	Process string
	Events  int
}

// Evidence returns the first findings, up to a limit.
func (r *Result) Evidence(limit int) iter.Seq[Finding] {
	return func(yield func(Finding) bool) {
		for i := range min(r.Findings, limit) {
			if !yield(r.finding(i)) {
				return
			}
		}
	}
}

// Worst returns Fail if any result is, else Undecided if any is, else Pass.
func Worst(results []*Result) Outcome {
	worst := Pass
	for _, r := range results {
		if r.Outcome != Pass && worst != Fail {
			worst = r.Outcome
		}
	}
	return worst
}

// Remarks gathers what there is to say of all the results, each thing once.
func Remarks(results []*Result) *diag.Remarks {
	var all diag.Remarks
	for _, r := range results {
		if r.Vacuous {
			all.Warnings.Once("%s has nothing to check: %s; see that the program logs what it should", r.Kind.Name, r.Summary)
		}
		all.Warnings.Include(&r.Remarks.Warnings)
		all.Notes.Include(&r.Remarks.Notes)
	}
	return &all
}
