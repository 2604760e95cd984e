// Package episode finds when a predicate held, taking the wall clocks at their word.
//
// Sorted by time, the events are one run, so there is no lattice to search. Find
// sweeps once over the events that change what the predicate reads (sweep.go),
// applies those of one instant together, and evaluates the predicate after each
// instant. That costs O(log processes) and one evaluation for each such event.
// certain.go then asks whether an episode survives clocks that are a little off.
package episode

import (
	"context"
	"sort"
	"time"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Episode is a stretch of time in which the predicate held. It is never empty.
type Episode struct {
	From, To int64 // nanoseconds since 1970
	// Began and Ended are the events that made the predicate true, and false
	// again. K is 0 if it held from the start of the logs, or until their end.
	Began, Ended trace.Event
	// Certain says that it held at some instant of the episode, however the
	// clocks are off within the execution's skew.
	Certain bool
}

// Length returns how long the episode lasted.
func (e Episode) Length() time.Duration { return trace.Elapsed(e.From, e.To) }

// Result is all that held between the first and the last line of the logs.
type Result struct {
	First, Last int64
	Episodes    []Episode
	Shorter     int           // episodes that were left out for their length
	Longest     time.Duration // of all episodes, those too
	Remarks     diag.Remarks

	x      *trace.Execution
	clocks *poset.Clocks // set if its states must be completed; see findTemporal
}

// Total returns the length of the episodes together.
func (r *Result) Total() (total time.Duration) {
	for _, e := range r.Episodes {
		total += e.Length()
	}
	return total
}

// ShownCutAt is CutAt as people are to see it. For a key that is the state of the whole run at t.
func (r *Result) ShownCutAt(t int64) []int {
	shown := r.x.ShownCut(r.CutAt(t))
	if r.x.ShowsWhole() {
		for p, k := range (&Result{x: r.x.Whole()}).ShownCutAt(t) {
			if r.clocks == nil || k > shown[p] { // A completed state may be ahead of the clocks.
				shown[p] = k
			}
		}
	}
	return shown
}

// CutAt returns the global state at time t, with that instant's events applied.
func (r *Result) CutAt(t int64) []int {
	cut := r.x.Order.Bottom()
	for p, clock := range r.x.WallClocks() {
		if t >= firstTime(clock) {
			cut[p] = sort.Search(r.x.Processes[p].Len, func(k int) bool { return clock.Earliest[k+1] > t })
		}
	}
	if r.clocks != nil {
		return newCompletion(r.x, r.clocks).of(cut)
	}
	return cut
}

// firstTime returns the first time that a clock shows, or DistantFuture.
func firstTime(clock trace.WallClock) int64 {
	k := sort.Search(len(clock.Earliest), func(k int) bool { return clock.Earliest[k] > trace.DistantPast })
	if k == len(clock.Earliest) {
		return trace.DistantFuture
	}
	return clock.Earliest[k]
}

// ErrNoTimes is Find's answer to logs with no wall clock.
var ErrNoTimes = diag.Errorf(`no event has a "time"; say where the logs keep it with --field time=PATH, or with a time rule`)

// Find returns the episodes that last at least so long.
func Find(ctx context.Context, program *probe.Program, atLeast time.Duration) (*Result, error) {
	x := program.X
	if !x.HasTimes() {
		return nil, ErrNoTimes
	}
	if program.Temporal != nil {
		return findTemporal(ctx, program, atLeast)
	}
	r := &Result{x: x}
	r.First, r.Last = x.Span()
	if x.Skew == nil { // with a bound, reading the logs has said all this
		x.RemarkOnClocks(&r.Remarks)
		warnOfReversal(x, &r.Remarks)
	}
	changes, err := timedChanges(program, &r.Remarks)
	if err != nil {
		return nil, err
	}
	f := &finder{
		Result:    r,
		atLeast:   atLeast,
		poll:      &budget.Poll{Ctx: ctx},
		sweep:     newSweep(changes),
		evaluator: program.NewEvaluator(ctx),
		silent:    watchSilent(program, r.Last),
		certainty: newCertainty(changes, program.NewEvaluator(ctx), skewOf(x)),
	}
	if err := f.run(); err != nil {
		return nil, err
	}
	f.silent.report(&r.Remarks)
	f.certainty.report(&r.Remarks)
	r.Remarks.Address(x.Audience)
	return r, budget.Stopped(ctx)
}

func skewOf(x *trace.Execution) time.Duration {
	if x.Skew == nil {
		return 0
	}
	return *x.Skew
}

// warnOfReversal speaks up if messages show that the clocks cannot be taken at their word.
func warnOfReversal(x *trace.Execution, remarks *diag.Remarks) {
	clocks := x.WallClocks()
	var greatest time.Duration
	var send, receive trace.Event
	for _, edge := range x.Edges(func(*trace.Message) bool { return true }) {
		sent, received := clocks[edge.From.P].Earliest[edge.From.K], clocks[edge.To.P].Latest[edge.To.K]
		if reversal := trace.Elapsed(received, sent); reversal > greatest {
			greatest = reversal
			send, receive = edge.From, edge.To
		}
	}
	if greatest > 0 {
		remarks.Warnings.Add(x.Pos(receive), "by the wall clocks this is received %v before %s sends it, "+
			"so they differ by at least that; give --skew to see which episodes are certain",
			greatest, x.Describe(send))
	}
}
