package assemble

import (
	"fmt"
	"strings"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/trace"
)

func everyMessage(*trace.Message) bool { return true }

// warnOfTimestamps warns of recorded timestamps that contradict the messages. Vector clocks
// that the messages were inferred from have been checked already, by linkClocks.
func (b *builder) warnOfTimestamps() {
	faults := b.AuditLamport().Faults
	if !b.FromClocks {
		faults = append(faults, b.AuditVectors().Faults...)
	}
	for _, f := range faults {
		if !f.Stalls {
			b.Remarks.Warnings.Add(b.Pos(f.Event),
				"%s; the messages give the order, so check that all are logged, and how the program keeps its clock", f.Text)
		}
	}
}

// order computes happened-before from the messages.
func (b *builder) order() error {
	lens := make([]int, len(b.Processes))
	for p, process := range b.Processes {
		lens[p] = process.Len
	}
	order, cycle := poset.New(lens, b.Edges(everyMessage))
	for broken := 0; cycle != nil; broken++ {
		if b.Tolerance&FaultsInTraces == 0 || broken == mostCycles {
			return b.cycleError(cycle)
		}
		b.breakCycle(cycle)
		order, cycle = poset.New(lens, b.Edges(everyMessage))
	}
	b.Order, b.Causal = order, order
	return nil
}

// cycleError spells out a cycle, one step a line.
func (b *builder) cycleError(cycle []poset.Edge) error {
	var steps []string
	for i, edge := range cycle {
		from, to := b.Describe(edge.From), b.Describe(edge.To)
		if b.FromClocks {
			steps = append(steps, fmt.Sprintf("%s is in the clock of %s", from, to))
		} else {
			id := textfmt.Safe(b.MessageOn(edge).ID.Text)
			steps = append(steps, fmt.Sprintf("%s sends %s, received by %s", from, id, to))
		}
		if next := cycle[(i+1)%len(cycle)].From; next != edge.To {
			steps = append(steps, fmt.Sprintf("%s comes before %s in its process", to, b.Describe(next)))
		}
	}
	remedy := `look for a message id used twice, or for lines out of order (which "seq" can put right)`
	if b.FromClocks {
		remedy = "these clocks cannot all be right; check how the program merges and logs them"
	}
	return diag.At(b.Pos(cycle[0].From), "causal cycle, in which an event happens before itself:\n  %s\n%s",
		strings.Join(steps, "\n  "), remedy)
}

// applySkew orders the events whose wall-clock times are more than skew apart.
func (b *builder) applySkew(skew *time.Duration) error {
	switch {
	case skew == nil:
		return nil
	case *skew < 0:
		return diag.Errorf("--skew %v: a bound cannot be negative", *skew)
	case !b.HasTimes():
		return diag.Errorf(`--skew: no event has a "time"; say where the logs keep it with --field time=PATH`)
	}
	b.Execution.Skew = skew
	b.RemarkOnClocks(&b.Remarks)
	b.assume(fmt.Sprintf("Events more than %v apart by the wall clocks are taken as ordered.", *skew))
	b.Order = b.OrderOf(everyMessage)
	if b.Order == nil {
		earlier, later, least := b.GreatestReversal()
		return diag.At(b.Pos(later), "--skew %v contradicts the logs: %s happened before %s, yet its time is %v later; "+
			"the least bound that fits is --skew %[4]v", *skew, b.Describe(earlier), b.Describe(later), least)
	}
	b.noteUntimedEvents()
	return nil
}

func (b *builder) noteUntimedEvents() {
	for _, lane := range b.lanes {
		untimed := lane.len()
		for _, t := range lane.events.Times {
			if t.OK {
				untimed--
			}
		}
		if untimed > 0 {
			b.Remarks.Notes.Add(diag.Pos{}, `--skew says nothing of %s of %q with no "time"`,
				textfmt.Count(untimed, "event"), lane.name)
		}
	}
}
