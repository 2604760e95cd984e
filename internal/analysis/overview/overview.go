// Package overview gathers what someone who meets an execution for the first time wants to
// know: what became of its messages, which variables it has, how large its lattice is,
// whether its checks pass, and what to ask next. Begin at Gather.
package overview

import (
	"context"
	"math/big"
	"slices"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/delivery"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/analysis/question"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

const (
	// shortLog is the most events whose timestamps still fit on a screen.
	shortLog = 50
	// mostLineKinds is how many kinds of unmatched line are enough to start writing rules from.
	mostLineKinds = 15
)

// Timestamps says when an overview has the timestamps of every event.
type Timestamps int

// The choices of Timestamps.
const (
	NoTimestamps Timestamps = iota
	TimestampsIfShort
	AllTimestamps
)

// Request says what an overview holds beyond what every one does.
type Request struct {
	Properties []*check.Property      // to check; they are compiled
	Predicates []*predicate.Predicate // to decide possibly and definitely for
	Timestamps Timestamps
}

// Overview is all that Gather finds.
type Overview struct {
	Graph *hb.Graph

	Traffic   *delivery.Traffic
	Overtaken []delivery.Overtaking

	Variables     []*Variable
	PayloadFields []*Variable

	// Unmatched has the most frequent kinds of line that no rule matched, and UnmatchedLines
	// counts all such lines. Only logs that are text, or that have rules, have any.
	Unmatched      []*LineKind
	UnmatchedLines int

	Cuts   []*hb.CutReport // the recorded ones
	Groups []group.Offer

	// MinStates and MaxStates bound the size of the lattice. They are equal if it was counted.
	MinStates, MaxStates *big.Int

	Clocks  *poset.Clocks // nil unless the timestamps were requested
	Checks  []*check.Result
	Answers []question.Both
}

// Gather makes the overview of g. A check or a predicate that a limit stops is undecided.
func Gather(ctx context.Context, g *hb.Graph, request Request) (_ *Overview, err error) {
	x := trace.Of(g)
	o := &Overview{Graph: g}
	if request.Timestamps == AllTimestamps || request.Timestamps == TimestampsIfShort && x.Order.Size() <= shortLog {
		o.Clocks, err = x.Order.Clocks(ctx, budget.Open(ctx), nil)
		if err != nil {
			return nil, err
		}
	}
	o.Traffic = delivery.TrafficOf(x)
	o.Overtaken = delivery.ChannelsOf(x).FIFO()
	o.Variables = Variables(x)
	o.PayloadFields = PayloadFields(x)
	if len(x.Rules) > 0 || slices.Contains(x.Formats, "text") {
		o.Unmatched, o.UnmatchedLines = Unmatched(x, mostLineKinds)
	}
	o.Cuts = g.CheckRecorded()
	o.Groups = group.Offers(g)
	o.MinStates, o.MaxStates = LatticeSize(ctx, x)

	checking, cancel := timeForChecks(ctx)
	defer cancel()
	o.Checks, err = check.RunSuite(checking, g, request.Properties)
	if err != nil {
		return nil, err
	}
	o.Answers, err = question.AskBoth(ctx, request.Predicates)
	if err != nil {
		return nil, err
	}
	return o, nil
}

// timeForChecks keeps a slow check from holding up the overview, unless the caller has
// said how long it is willing to wait.
func timeForChecks(ctx context.Context) (context.Context, context.CancelFunc) {
	if _, hasDeadline := ctx.Deadline(); hasDeadline {
		return ctx, func() {}
	}
	return budget.Within(ctx, question.Patience)
}

// IsCounted reports whether the size of the lattice is known exactly.
func (o *Overview) IsCounted() bool { return o.MinStates.Cmp(o.MaxStates) == 0 }
