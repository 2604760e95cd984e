package check

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/caveat"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
)

// This file judges properties in every trace, key or run. tally.go sums up the results.

// ErrNothingToCheck is the error for logs with no properties.
var ErrNothingToCheck = errors.New("there is nothing to check; write the properties in a checks.txt beside the logs, or give some")

// Grouped is the judgement of a suite in every group.
type Grouped[T any] struct {
	By group.By
	// Results has one for each property, over all the groups that have it.
	Results []*Result
	Groups  []GroupResult[T] // in order of name
	Remarks diag.Remarks
}

// GroupResult is the judgement of a suite in one group.
type GroupResult[T any] struct {
	group.Status
	Outcome Outcome // the worst
	Checks  []InGroup
	Kept    T
}

// InGroup is what is left of a Result once its group's execution is gone.
type InGroup struct {
	Property *Property // not compiled
	Outcome  Outcome
	Summary  string
	Method   string
	Vacuous  bool
	Doubted  bool
	Lacks    []probe.Lack
	Findings int
	First    *Finding // in words alone, if it failed
}

// Keep makes something of one group's results, while its execution is at hand. It is called
// from several goroutines at once, and may be nil.
type Keep[T any] func(g *hb.Graph, results []*Result) T

// RunEach judges a suite, chosen as by Suite, in every group of a set. Each run brings its own checks.txt.
//
// A property that names its own groups keeps them: it is judged within each run, but not within each
// trace or key. Nor are snapshots and clocks, which are about the whole run.
func RunEach[T any](ctx context.Context, set *group.Set, files []string, others []*Property, keep Keep[T]) (*Grouped[T], error) {
	if set.By == group.ByRun {
		return runEachRun(ctx, set, files, others, keep)
	}
	properties, notes, err := Suite(set.Whole, files, uncompiled(others))
	if err != nil {
		return nil, err
	}
	if len(properties) == 0 {
		return nil, ErrNothingToCheck
	}
	isApart := func(p *Property) bool { return p.Each != "" && p.Each != set.By || p.Kind.isOfWholeRun }
	grouped, err := runInParts(ctx, set, slices.DeleteFunc(slices.Clone(properties), isApart), keep)
	if err != nil {
		return nil, err
	}
	for i, p := range properties {
		if !isApart(p) {
			continue
		}
		result, err := Run(ctx, set.Whole, p)
		if err != nil {
			return nil, err
		}
		grouped.Results = slices.Insert(grouped.Results, i, result)
	}
	for _, note := range notes {
		grouped.Remarks.Notes.Once("%s", note)
	}
	return grouped, nil
}

func runEachRun[T any](ctx context.Context, set *group.Set, files []string, others []*Property, keep Keep[T]) (*Grouped[T], error) {
	given, err := ReadFiles(files)
	if err != nil {
		return nil, err
	}
	given = append(given, others...)
	if _, err := Compile(set.Subject(ctx), uncompiled(given)); err != nil {
		return nil, err
	}
	do := func(ctx context.Context, _ int, g *hb.Graph) (GroupResult[T], string, error) {
		properties, notes, err := Suite(g, nil, uncompiled(given))
		if err != nil {
			return GroupResult[T]{}, "", err
		}
		if len(properties) == 0 {
			return GroupResult[T]{}, "", ErrNothingToCheck
		}
		results, err := RunSuite(ctx, g, withoutRepeats(properties))
		if err != nil {
			return GroupResult[T]{}, "", err
		}
		r, stoppedBy := leftOf(g, results, keep)
		for i, result := range results {
			r.Checks[i].Property = result.uncompiled()
		}
		remarks := Remarks(results)
		r.Warnings, r.Notes = remarks.Warnings.Lines(), slices.Concat(notes, remarks.Notes.Lines())
		return r, stoppedBy, nil
	}
	done, err := group.Each(ctx, set, group.Work[GroupResult[T]]{Do: do})
	if err != nil {
		return nil, err
	}
	grouped, err := Summarise(set.By, given, resultsOf(done), false)
	if err != nil {
		return nil, err
	}
	for _, r := range grouped.Results {
		r.Audience = diag.AudienceOf(ctx)
	}
	return grouped, nil
}

// runInParts judges properties, which are compiled for the whole, in each of its traces or keys.
func runInParts[T any](ctx context.Context, set *group.Set, properties []*Property, keep Keep[T]) (*Grouped[T], error) {
	var work group.Work[GroupResult[T]]
	for _, p := range properties {
		if p.compiled != nil {
			work.Reads = append(work.Reads, probe.Of(p.compiled))
		} else {
			work.FollowsMessages = true
		}
	}
	readsTimes := func(p *Property) bool { return p.For != nil || p.Kind == possiblyKind } // The latter does to review its witness.
	if keep == nil && !slices.ContainsFunc(properties, readsTimes) {
		work.IsGeneral = func(r *GroupResult[T]) bool { return r.Outcome == Pass }
	}
	work.Do = func(ctx context.Context, _ int, g *hb.Graph) (GroupResult[T], string, error) {
		own := uncompiled(properties)
		for _, p := range own {
			p.Each = ""
		}
		if _, err := Compile(g, own); err != nil {
			return GroupResult[T]{}, "", err
		}
		results, err := RunSuite(ctx, g, own)
		if err != nil {
			return GroupResult[T]{}, "", err
		}
		for i, p := range own {
			p.Each = properties[i].Each
		}
		r, stoppedBy := leftOf(g, results, keep)
		for i, result := range results {
			r.Checks[i].Property = properties[i]
			r.Warnings = append(r.Warnings, result.Remarks.Warnings.Lines()...)
			r.Notes = append(r.Notes, result.Remarks.Notes.Lines()...)
		}
		return r, stoppedBy, nil
	}
	done, err := group.Each(ctx, set, work)
	if err != nil {
		return nil, err
	}
	whole := trace.Of(set.Whole)
	grouped, err := Summarise(set.By, properties, resultsOf(done), whole.Part != nil && !whole.Part.IsAlone)
	if err != nil {
		return nil, err
	}
	for _, r := range grouped.Results {
		r.Audience = whole.Audience
		if r.compiled != nil && r.Outcome != Fail {
			r.Remarks.Merge(caveat.Doubts(probe.Of(r.compiled)))
		}
	}
	return grouped, nil
}

// runOwnGroups judges a property that says "each".
func runOwnGroups(ctx context.Context, g *hb.Graph, p *Property) (*Result, error) {
	set, err := group.Of(g, p.Each)
	if errors.Is(err, group.ErrNoGroups) && trace.Of(g).Part != nil { // Other runs may have some.
		lack := probe.Lack{Name: string(p.Each), Err: func() error { return err }}
		return &Result{Property: p, Outcome: Pass, Summary: "there are " + p.Each.Count(0), Vacuous: true, lacks: []probe.Lack{lack}}, nil
	}
	if err != nil {
		return nil, p.placeError(err)
	}
	grouped, err := runInParts[struct{}](ctx, set, []*Property{p}, nil)
	if budget.Exhausted(err) {
		return &Result{Property: p, Outcome: Undecided, Summary: budget.Reason(ctx, err), isStopped: true}, nil
	}
	if err != nil {
		return nil, err
	}
	result := grouped.Results[0]
	result.Remarks.Merge(&grouped.Remarks)
	return result, nil
}

// leftOf returns what to remember of a group's results, but for their properties, and why a limit stopped any.
func leftOf[T any](g *hb.Graph, results []*Result, keep Keep[T]) (r GroupResult[T], stoppedBy string) {
	r.Outcome, r.Checks = Worst(results), make([]InGroup, len(results))
	for i, result := range results {
		c := InGroup{
			Outcome: result.Outcome, Summary: result.Summary, Method: result.Method,
			Vacuous: result.Vacuous, Doubted: result.Doubted, Lacks: result.lacks,
		}
		if result.compiled != nil {
			c.Lacks = slices.Concat(c.Lacks, probe.Of(result.compiled).Lacks)
		}
		if result.Outcome == Fail {
			c.Findings, c.First = result.Findings, &Finding{Text: result.Summary}
			for f := range result.Evidence(1) {
				c.First = &Finding{Text: f.Text, Details: f.Details, In: f.In, State: f.State}
				for p, k := range shownCut(g, f.Cut) {
					c.First.State = append(c.First.State, Position{trace.Of(g).Processes[p].Name, k})
				}
			}
		}
		if result.isStopped && stoppedBy == "" {
			stoppedBy = result.Summary
		}
		r.Checks[i] = c
	}
	if keep != nil {
		r.Kept = keep(g, results)
	}
	return r, stoppedBy
}

func shownCut(g *hb.Graph, cut []int) []int {
	if cut == nil {
		return nil
	}
	return trace.Of(g).ShownCut(cut)
}

func resultsOf[T any](done []group.Done[GroupResult[T]]) []GroupResult[T] {
	results := make([]GroupResult[T], len(done))
	for i, d := range done {
		r := d.Result
		r.Status = d.With(r.Warnings, r.Notes)
		if !d.HasResult {
			r.Outcome = Undecided
		}
		results[i] = r
	}
	return results
}

// uncompiled returns a copy of p that holds no execution in memory.
func (p *Property) uncompiled() *Property {
	copied := *p
	copied.compiled = nil
	return &copied
}

func uncompiled(properties []*Property) (copies []*Property) {
	for _, p := range properties {
		copies = append(copies, p.uncompiled())
	}
	return copies
}

// identity is the same for the properties that several files state alike.
func (p *Property) identity() string { return fmt.Sprintf("%s\x00%s", p.Label, p.Statement()) }

// withoutRepeats keeps one of a property that both a run's checks.txt and that of all runs state.
func withoutRepeats(properties []*Property) []*Property {
	stated := map[string]bool{}
	return slices.DeleteFunc(properties, func(p *Property) bool {
		isRepeat := stated[p.identity()]
		stated[p.identity()] = true
		return isRepeat
	})
}
