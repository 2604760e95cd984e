package check

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"
	"time"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	engine "github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// Groups is the traces, the keys or the runs of some logs. Its methods judge them on all cores, and answer in
// order of name. A name that one group lacks is unset there, and one that all lack is an error. A group that
// a limit stops, or that cannot be read, is undecided and hides no other. It is safe for concurrent use.
type Groups struct{ set *group.Set }

// Each divides g by "trace", or by the values of a field or of a span's attribute. A trace is an execution of
// its own. In the group of a value, only its own events change variables, and the order is still all of g's.
func Each(g *hb.Graph, by string) (*Groups, error) {
	if by == "" || group.By(by) == group.ByRun {
		return nil, publish(errors.New(`a graph is divided by "trace" or by the name of a field; for runs, use check.EachRun`))
	}
	set, err := group.Of(g, group.By(by))
	if err != nil {
		return nil, publish(err)
	}
	return &Groups{set}, nil
}

// EachRun finds the runs under paths: the subfolders of one folder, each of several paths, or the executions
// of a ShiViz log. A run is read, with those options, only while it is judged, so memory is that of the runs in hand.
// Options.FS must stay open for that, and Stdin and Readers cannot be used.
func EachRun(ctx context.Context, paths []string, options ingest.Options) (*Groups, error) {
	if len(options.Readers) > 0 {
		return nil, publish(errors.New("runs are read one at a time, which ingest.Options.Readers does not allow; use FS"))
	}
	if len(paths) == 0 && options.FS != nil {
		paths = []string{"."}
	}
	if len(paths) == 0 {
		return nil, publish(errors.New("no logs given; name the folder that has a subfolder for each run"))
	}
	load := func(ctx context.Context, paths []string, execution int) (*hb.Graph, error) {
		options := options
		options.Execution = max(options.Execution, execution)
		return ingest.Load(ctx, paths, options)
	}
	set, err := group.RunsIn(ctx, textfile.Store{FS: options.FS}, paths, load, options.Execution > 0)
	if err != nil {
		return nil, publish(err)
	}
	set.Remarks.Address(diag.Library)
	return &Groups{set}, nil
}

// Names returns the groups' names, in order.
func (s *Groups) Names() []string { return slices.Clone(s.set.Names) }

// Open returns one group as a graph, to look into or to ask more of. That of a field's value has all the events,
// though the others set nothing. Each call goes through all the logs, but for a run.
func (s *Groups) Open(ctx context.Context, name string) (*hb.Graph, error) {
	g, err := s.set.Open(budget.Ensure(ctx, 0), name, group.ToAsk)
	return g, publish(err)
}

// Check is the function [Run] for all groups. A property passes only if it does in every one. With no
// properties, each run brings its own.
func (s *Groups) Check(ctx context.Context, properties []Property, options Options) (Report, error) {
	given, err := internalProperties(properties)
	if err != nil {
		return Report{}, publish(err)
	}
	ctx = budget.Ensure(ctx, options.MaxMemory)
	grouped, err := engine.RunEach[struct{}](ctx, s.set, nil, given, nil)
	if budget.Exhausted(err) {
		return newReport(engine.Unread(budget.Reason(ctx, err)), s.remarks(), options), nil
	}
	if err != nil {
		return Report{}, publish(err)
	}
	grouped.Remarks.Merge(engine.Remarks(grouped.Results))
	return newReport(grouped.Results, withRemarks(s.remarks(), &grouped.Remarks), options), nil
}

// remarks returns those on the logs, or on how the runs were found.
func (s *Groups) remarks() []hb.Remark {
	if s.set.Whole != nil {
		return s.set.Whole.Remarks()
	}
	var own diag.Remarks
	own.Merge(&s.set.Remarks)
	return withRemarks(nil, &own)
}

// GroupEpisodes is what [Groups.When] found in one group.
type GroupEpisodes struct {
	Group     string
	Undecided string    // why the group has no answer, or empty if it has one
	Episodes  []Episode // with the events and cuts of the graph that [Groups.Open] returns
}

// When is the function [When] for each group.
func (s *Groups) When(ctx context.Context, predicate string, atLeast time.Duration) ([]GroupEpisodes, []hb.Remark, error) {
	keep := func(d *group.Detail) []Episode { return publicEpisodes(trace.Of(d.Graph), d.Episodes) }
	q := group.Question{Kind: group.When, Source: predicate, AtLeast: atLeast}
	report, err := group.Ask(ctx, s.set, q, group.Keeper[[]Episode]{Keep: keep, All: true})
	if err != nil {
		return nil, nil, publish(err)
	}
	answers := make([]GroupEpisodes, len(report.Results))
	for i, r := range report.Results {
		answers[i] = GroupEpisodes{Group: r.Group, Undecided: whyUndecided(r.Verdict, r.Reason), Episodes: r.Kept}
	}
	return answers, s.remarksWith(&report.Remarks, report.Caveats), nil
}

// GroupRange is what [Groups.Range] found in one group.
type GroupRange struct {
	Group     string
	Undecided string   // why the group has no answer, or empty if it has one
	Min, Max  *big.Rat // nil if it has none, or if the expression is unknown in all its states
}

// Range is [predicate.Range] for each group.
func (s *Groups) Range(ctx context.Context, expression string, options predicate.Options) ([]GroupRange, []hb.Remark, error) {
	q := group.Question{Kind: group.Range, Source: expression, Enumerate: options.Enumerate}
	report, err := group.Ask(budget.Ensure(ctx, options.MaxMemory), s.set, q, group.Keeper[struct{}]{})
	if err != nil {
		return nil, nil, publish(err)
	}
	answers := make([]GroupRange, len(report.Results))
	for i, r := range report.Results {
		answers[i] = GroupRange{Group: r.Group, Undecided: whyUndecided(r.Verdict, r.Reason), Min: r.Min, Max: r.Max}
	}
	return answers, s.remarksWith(&report.Remarks, report.Caveats), nil
}

// whyUndecided is never empty for an undecided verdict, so that one cannot be taken for a group with nothing to show.
func whyUndecided(verdict predicate.Verdict, reason string) string {
	if verdict != predicate.Undecided {
		return ""
	}
	return cmp.Or(reason, "it was not judged")
}

func (s *Groups) remarksWith(more *diag.Remarks, caveats []string) []hb.Remark {
	return withNotes(withRemarks(s.remarks(), more), caveats)
}
