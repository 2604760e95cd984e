package viewer

import (
	"context"
	"slices"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/overview"
	"github.com/causal-debug/causal/internal/analysis/review"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

const (
	// fewStates is the size of lattice up to which a file lists every state in which a
	// predicate holds, so that the page can mark them with no engine.
	fewStates = 20_000
	// mostFindings bounds a check's findings, and the details of each, to what a panel can show.
	mostFindings = 20
)

// verdict answers one question. A run is given by the process of each step.
type verdict struct {
	Verdict string       `json:"verdict"`
	Method  string       `json:"method"`
	Reason  string       `json:"reason"`
	Notes   []string     `json:"notes"`
	Witness []int        `json:"witness"`
	Run     []int        `json:"run"`
	Reasons []reasonData `json:"reasons"`
}

type answer struct {
	Predicate  string   `json:"predicate"`
	Possibly   *verdict `json:"possibly"`
	Definitely *verdict `json:"definitely"`
	// Holds lists every state in which it holds, for a file of a run with few.
	Holds [][]int `json:"holds"`
}

type checkData struct {
	Name      string        `json:"name"`
	Predicate string        `json:"predicate"`
	Result    string        `json:"result"`
	Summary   string        `json:"summary"`
	Findings  int           `json:"findings"`
	Evidence  []findingData `json:"evidence"`
}

type findingData struct {
	Text    string       `json:"text"`
	Details []string     `json:"details"`
	Events  [][2]int32   `json:"events"`
	Cut     []int        `json:"cut"`
	Run     []int        `json:"run"`
	Reasons []reasonData `json:"reasons"`
}

func steps(run []hb.Event) []int {
	if run == nil {
		return nil
	}
	processes := make([]int, len(run))
	for i, e := range run {
		processes[i] = e.Process
	}
	return processes
}

func verdictOf(ctx context.Context, p *predicate.Predicate, result predicate.Result) *verdict {
	reviewed := review.Of(ctx, p, result.Witness)
	return &verdict{
		Verdict: result.Verdict.String(), Method: result.Method, Reason: result.Reason,
		Notes:   slices.Concat(review.Doubts(p), p.Notes(), reviewed.Notes()),
		Witness: result.Witness, Run: steps(result.Run), Reasons: describeReasons(trace.Of(p), reviewed.Reasons),
	}
}

// answerAll decides both questions and, where there are few states, all of those.
func answerAll(ctx context.Context, g *hb.Graph, p *predicate.Predicate, limits Limits) (*answer, error) {
	ask := func(question func(context.Context, predicate.Options) (predicate.Result, error)) (predicate.Result, error) {
		ctx, cancel := limits.on(ctx)
		defer cancel()
		return question(ctx, predicate.Options{})
	}
	possibly, err := ask(p.Possibly)
	if err != nil {
		return nil, err
	}
	definitely, err := ask(p.Definitely)
	ctx, cancel := limits.on(ctx)
	defer cancel()
	a := &answer{
		Predicate:  textfmt.OneLine(p.String()),
		Possibly:   verdictOf(ctx, p, possibly),
		Definitely: verdictOf(ctx, p, definitely),
	}
	if err != nil || !overview.LatticeFits(ctx, trace.Of(g), fewStates) {
		return a, err
	}
	holds := [][]int{}
	stopped := p.Walk(ctx, func(cut hb.Cut) bool {
		holds = append(holds, slices.Clone(cut))
		return true
	})
	if stopped == nil { // A partial list would mark the other states as false.
		a.Holds = holds
	}
	return a, nil
}

func runChecks(ctx context.Context, g *hb.Graph, properties []*check.Property, limits Limits) ([]checkData, error) {
	all := []checkData{}
	for _, p := range properties {
		limited, cancel := limits.on(ctx)
		r, err := check.Run(limited, g, p)
		cancel()
		if err != nil {
			return nil, err
		}
		all = append(all, describeCheck(trace.Of(g), r))
	}
	return all, nil
}

func describeCheck(x *trace.Execution, r *check.Result) checkData {
	c := checkData{
		Name: textfmt.OneLine(r.Name()), Predicate: textfmt.OneLine(r.Predicate),
		Result: string(r.Outcome), Summary: r.Summary, Findings: r.Findings,
	}
	for f := range r.Evidence(mostFindings) {
		details := f.Details[:min(len(f.Details), mostFindings)]
		finding := findingData{Text: f.Text, Details: details, Cut: f.Cut, Run: steps(f.Run), Reasons: describeReasons(x, f.Reasons)}
		for _, e := range f.Events {
			finding.Events = append(finding.Events, [2]int32{e.P, e.K})
		}
		c.Evidence = append(c.Evidence, finding)
	}
	return c
}
