package check

import (
	"cmp"
	"strings"

	"github.com/causal-debug/causal/hb"
	engine "github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/output/textpage"
)

// Outcome is what became of a property. The zero Outcome is none of these, and so no pass.
type Outcome string

// The outcomes.
const (
	Pass      Outcome = "pass"
	Fail      Outcome = "fail"
	Undecided Outcome = "undecided"
)

// Report is the judgement of some properties.
type Report struct {
	// Outcome is Fail if any result is, else Undecided if any is, else Pass.
	Outcome Outcome
	Results []Result
	// Remarks are all that there is to know before trusting the results, those on the logs first. A property
	// that passes because the logs have nothing of its kind earns a warning here.
	Remarks []hb.Remark

	page string
}

// String returns the results and their first evidence as the command prints them, and then the remarks.
func (r Report) String() string {
	lines := []string{cmp.Or(strings.TrimRight(r.page, "\n"), "nothing was checked")}
	for _, remark := range r.Remarks {
		lines = append(lines, remark.String())
	}
	return strings.Join(lines, "\n")
}

// Result is the judgement of one property. Its texts, but for Name, are safe to print on a terminal.
type Result struct {
	Property Property
	Name     string // the property's or, if it has none, what it states
	Outcome  Outcome
	Summary  string // why, in a line
	Method   string // how a predicate was decided; docs/performance.md lists the methods

	Findings int       // how much evidence there is
	Evidence []Finding // the first of it, up to Options.MaxFindings

	// Groups is set if the property was judged in each of several. Each that fails gives one finding.
	Groups []GroupResult
}

// GroupResult is what became of a property in one trace, key or run.
type GroupResult struct {
	Group   string
	Outcome Outcome
	Summary string
}

// Finding is one piece of evidence, in words and as data.
type Finding struct {
	Text    string
	Details []string // lines to print below it

	Events  []hb.Event // those that it is about
	Cut     hb.Cut     // the state that it is about, if any
	Run     []hb.Event // for Definitely: every event, in an order that avoids the predicate
	Episode *Episode   // for Never with a duration
	Reasons []Reason   // why the predicate's temporal operators have their values in Cut

	// Group names the group that the finding is about, if any. It then has words alone; for the
	// data, [Groups.Open] that group and check it.
	Group string
}

// Reason says why a temporal operator has its value in one state.
type Reason struct {
	Formula  string            // the operator's call, as it was written
	Bindings map[string]string // what each quantified name in it stands for
	Holds    bool
	Cut      hb.Cut
	// Path is the events, in the order in which they happen, of a path that shows the value. It leads
	// from Cut to End or, for an operator of the past, from End to Cut. End is nil if no one path shows it.
	Path []hb.Event
	End  hb.Cut
	// Inner has the reasons for the operators within Formula.
	Inner []Reason
}

func newReport(results []*engine.Result, remarks []hb.Remark, options Options) Report {
	var page strings.Builder
	textpage.Printer{W: &page, Audience: diag.Library}.Suite(results)
	report := Report{Outcome: Outcome(engine.Worst(results)), Remarks: remarks, page: page.String()}
	for _, r := range results {
		report.Results = append(report.Results, publicResult(r, cmp.Or(options.MaxFindings, usualFindings)))
	}
	return report
}

func publicResult(r *engine.Result, maxFindings int) Result {
	result := Result{
		Property: publicProperty(r.Property), Name: r.Name(),
		Outcome: Outcome(r.Outcome), Summary: r.Summary, Method: r.Method, Findings: r.Findings,
	}
	for f := range r.Evidence(maxFindings) {
		result.Evidence = append(result.Evidence, publicFinding(f))
	}
	if r.Groups != nil {
		for _, m := range r.Groups.Members {
			result.Groups = append(result.Groups, GroupResult{m.Group, Outcome(m.Outcome), m.Summary})
		}
	}
	return result
}

func publicFinding(f engine.Finding) Finding {
	finding := Finding{
		Text: f.Text, Details: f.Details,
		Events: publicEvents(f.Events), Cut: f.Cut, Run: f.Run, Reasons: publicReasons(f.Reasons),
	}
	if f.Episode != nil {
		finding.Episode = new(publicEpisode(*f.Episode, f.Cut))
	}
	if f.In != nil {
		finding.Group = f.In[0].Name
	}
	return finding
}

func publicReasons(reasons []probe.Reason) (all []Reason) {
	for _, r := range reasons {
		reason := Reason{Formula: r.Formula, Holds: r.Holds, Cut: r.At, Inner: publicReasons(r.Inner)}
		if r.Bindings != nil {
			reason.Bindings = map[string]string{}
		}
		for _, binding := range r.Bindings {
			reason.Bindings[binding.Name] = binding.Value
		}
		if r.Path != nil {
			reason.Path, reason.End = publicEvents(r.Path.Events), r.Path.To
		}
		all = append(all, reason)
	}
	return all
}

func publicEvents(events []trace.Event) (all []hb.Event) {
	for _, e := range events {
		all = append(all, explain.Public(e))
	}
	return all
}
