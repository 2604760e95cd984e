package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Chain gives the steps by which one event led to another.
func Chain(x *trace.Execution, from, to hb.Event, chain []hb.Message) (steps []string) {
	describe := func(e hb.Event) string { return x.Describe(Event(e)) }
	goOn := func(next hb.Event) {
		if next != from {
			steps = append(steps, fmt.Sprintf("%s comes before %s in its process", describe(from), describe(next)))
		}
	}
	for _, m := range chain {
		goOn(m.Send)
		step := fmt.Sprintf("%s sends %s, received by %s", describe(m.Send), textfmt.Clip(m.ID, NameWidth), describe(m.Receive))
		if m.ID == "" {
			step = byWallClocks(x, m.Send, m.Receive)
		} else if x.FromClocks {
			step = fmt.Sprintf("%s is in the clock of %s", describe(m.Send), describe(m.Receive))
		}
		steps = append(steps, step)
		from = m.Receive
	}
	goOn(to)
	return steps
}

func byWallClocks(x *trace.Execution, earlier, later hb.Event) string {
	a, b := Event(earlier), Event(later)
	gap := trace.Elapsed(x.Time(a).N, x.Time(b).N)
	return fmt.Sprintf("%s is %v before %s by the wall clocks, more than the skew of %v",
		x.Describe(a), gap, x.Describe(b), *x.Skew)
}

// A turn is a stretch of a run in which one process does all the events. Of a long run,
// these many turns are shown at each end, which fills about five lines.
const (
	firstTurns = 40
	lastTurns  = 10
)

// longestListed is the longest turn whose events are named one by one. A range saves little below that.
const longestListed = 3

// Run spells a run, with consecutive events of one process as a range, and only
// both ends of a long one.
func Run(x *trace.Execution, run []hb.Event) string {
	if x.ShowsWhole() && x.Order.Size() < x.Whole().Order.Size() {
		return spellRun(x, run) + " " + ownEventsOnly
	}
	return spellRun(x, run)
}

func spellRun(x *trace.Execution, run []hb.Event) string {
	if len(run) == 0 {
		return "(no events)"
	}
	var starts []int // of each turn, and then the end of the run
	for i, e := range run {
		if i == 0 || e.Process != run[i-1].Process {
			starts = append(starts, i)
		}
	}
	turns := len(starts)
	starts = append(starts, len(run))
	speller := &runSpeller{x: x}
	spell := func(from, to int) (parts []string) {
		for i := from; i < to; i++ {
			parts = append(parts, speller.turn(run[starts[i]:starts[i+1]])...)
		}
		return parts
	}
	resume := turns - lastTurns
	if resume <= firstTurns {
		return strings.Join(spell(0, turns), " → ")
	}
	gap := x.Audience.Sprintf("… %s, which --json lists …", textfmt.Count(starts[resume]-starts[firstTurns], "more event"))
	parts := slices.Concat(spell(0, firstTurns), []string{gap}, spell(resume, turns))
	return strings.Join(parts, " → ")
}

func (s *runSpeller) turn(events []hb.Event) (parts []string) {
	if len(events) > longestListed {
		first, last := Event(events[0]), Event(events[len(events)-1])
		return []string{s.name(first) + ".." + s.name(last)}
	}
	for _, e := range events {
		parts = append(parts, s.name(Event(e)))
	}
	return parts
}
