// Package caveat says where a witness, though right for the logs, may mislead about
// the run: it rests on a process that may have been dead, or on logs that order so
// little that nearly any state is consistent. What it returns is safe to print.
//
// Silence and LittleOrder are those two remarks. Doubts, in doubts.go, needs no witness:
// it finds the signs, in what a predicate reads, that the logs were misread.
package caveat

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Survivors returns the processes that the predicate reads, and that are up at the
// end of their logs.
func Survivors(program *probe.Program) (processes []int) {
	for _, input := range program.Inputs {
		if n := len(processes); n > 0 && processes[n-1] == input.Process {
			continue // The inputs come sorted by process.
		}
		up := program.X.Processes[input.Process].Up()
		if up.Values[len(up.Values)-1].IsTrue() && program.X.EndsLog(input.Process) {
			processes = append(processes, input.Process)
		}
	}
	return processes
}

// mostNamed keeps a note about many processes to a line or two.
const mostNamed = 4

// SilenceNote says that an answer takes these processes to have outlived their logs.
func SilenceNote(x *trace.Execution, processes []int) string {
	var names []string
	for _, p := range processes {
		names = append(names, x.Processes[p].Name)
	}
	if len(names) == 1 {
		return x.Audience.Sprintf("this takes %s to keep its last state after its log ends, while others go on; "+
			"if it died, say so with --down %s",
			textfmt.Safe(names[0]), diag.Shell(names[0]))
	}
	return x.Audience.Sprintf("this takes %s to keep their last states after their logs end, while others go on; "+
		"if one died, say so, as in --down %s",
		textfmt.Names(names, mostNamed), diag.Shell(names[0]))
}

// Silence returns a note if the predicate's value in cut rests on the state in
// which a process's log ends while others go on, and otherwise "".
func Silence(ctx context.Context, program *probe.Program, cut []int) string {
	// Each process that is tried costs an evaluation, which may read them all.
	const mostTried = 200
	x := program.X
	evaluator := program.NewEvaluator(ctx)
	failure := func() error { return nil }
	if program.Temporal != nil {
		temporal := program.Temporal.NewEvaluator(ctx)
		evaluator, failure = temporal, temporal.Err
	}
	holds := evaluator.Holds(cut)
	changes := program.Changes()
	var silent []int
	survivors := Survivors(program)
	for _, p := range survivors[:min(len(survivors), mostTried)] {
		isFinal := int(changes[p][len(changes[p])-1]) <= cut[p]
		if isFinal && othersGoOn(x, cut, p) && evaluator.HoldsIfDead(cut, p) != holds {
			silent = append(silent, p)
		}
	}
	if silent == nil || failure() != nil {
		return ""
	}
	return SilenceNote(x, silent)
}

// othersGoOn reports whether cut holds an event that may have come after p's last.
func othersGoOn(x *trace.Execution, cut []int, p int) bool {
	n := x.Processes[p].Len
	if n == 0 {
		return false
	}
	if first, last := x.Processes[p].Span(); first <= last {
		for q, clock := range x.WallClocks() {
			if clock.Earliest[cut[q]] > last {
				return true
			}
		}
		return false
	}
	// With no times, only the last line itself is taken for the end of a log.
	if cut[p] < n {
		return false
	}
	return !slices.Equal(cut, x.Order.Vector(trace.At(p, n)))
}

// LittleOrder returns a remark if the logs have wall clocks, which were not used,
// and too few messages to rule out a cut that those clocks would. Otherwise it is "".
func LittleOrder(x *trace.Execution, cut []int) string {
	const (
		eventsPerMessage = 20          // Logs written for tracing have a message in every few events.
		plausibleSkew    = time.Second // Clocks that are kept in step at all agree within this.
	)
	if x.KeepsOrder() { // A key's own messages say nothing of how much order the run has.
		if !x.Part.IsAlone || !x.ShowsWhole() {
			return ""
		}
		x, cut = x.Whole(), x.ShownCut(cut)
	}
	if x.Skew != nil || len(x.Processes) < 2 || !x.HasTimes() {
		return ""
	}
	remedy := x.Audience.Sprintf("--skew 50ms orders events by clocks that differ by at most that, " +
		"and causal when says when it held by the clocks")
	received := len(x.Edges(func(*trace.Message) bool { return true }))
	_, _, gap := x.ClockGap(cut)
	switch {
	case received == 0:
		return "the logs have no messages to order the processes, so nearly anything is possible; " + remedy
	case received*eventsPerMessage < x.Order.Size():
		return "the logs have few messages to order the processes, so nearly anything is possible; " + remedy
	case gap > plausibleSkew && !x.CountsSeconds && !x.UnitIsUnclear:
		return fmt.Sprintf("the messages allow this state, but the wall clocks would have to differ by %v; %s", gap, remedy)
	}
	return ""
}
