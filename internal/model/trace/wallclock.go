package trace

import (
	"math"
	"slices"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// Elapsed returns later - earlier, held within what a Duration can express.
func Elapsed(earlier, later int64) time.Duration {
	if d := later - earlier; (d < 0) == (later < earlier) {
		return time.Duration(d)
	}
	if later < earlier {
		return -math.MaxInt64
	}
	return math.MaxInt64
}

// RemarkOnUnit says what the times were taken to count, if their size did not show it.
func (x *Execution) RemarkOnUnit(remarks *diag.Remarks) {
	remedy := diag.Textf("if they count something else, give their unit with --time-unit s, ms, us or ns")
	if x.UnitIsUnclear {
		remarks.Doubt(diag.Doubt{
			Sign:   "the times are numbers that are no dates, and their unit is taken to be the nanosecond",
			Remedy: remedy,
		})
	}
	if x.CountsSeconds {
		remarks.Notes.Once("times too small to be dates are read as seconds; %s", remedy)
	}
}

// The bounds of an event that no timed event of its process comes before, or after.
const (
	DistantPast   = math.MinInt64
	DistantFuture = math.MaxInt64
)

// WallClock bounds when each event of one process happened, by that process's
// own clock. Both slices are indexed by position, never fall, and have an entry
// before the first event and one after the last.
//
// The bounds are equal for most events. They differ for one that has no time, and
// for one logged in whole seconds among finer times. Where the logged time steps
// back, as between the lines of two threads, the clock is taken to stand still:
// the order of the lines is better evidence than their times.
type WallClock struct {
	Earliest, Latest []int64
}

// WallClocks returns each process's clock. Callers must not change them.
func (x *Execution) WallClocks() []WallClock {
	x.makeWallClocks.Do(func() {
		if x.KeepsOrder() {
			x.wallClocks = x.inheritedClocks()
			return
		}
		slack := int64(0)
		if x.HasFineTimes() {
			slack = int64(time.Second - 1)
		}
		for _, process := range x.Processes {
			x.wallClocks = append(x.wallClocks, process.wallClock(slack))
		}
	})
	return x.wallClocks
}

// HasFineTimes reports whether some logged time is finer than whole seconds. A time that was given
// for a crash does not count, since it says nothing of the logs' clocks.
func (x *Execution) HasFineTimes() bool {
	for _, p := range x.Processes {
		for k, t := range p.events.Times {
			if t.OK && !t.WholeSeconds && p.events.Lifecycles.Get(k) != UnloggedCrash {
				return true
			}
		}
	}
	return false
}

// wallClock allows a time in whole seconds to be early by slack.
func (p *Process) wallClock(slack int64) WallClock {
	earliest, latest := make([]int64, p.Len+2), make([]int64, p.Len+2)
	earliest[0], latest[p.Len+1] = DistantPast, DistantFuture
	for k := 1; k <= p.Len+1; k++ {
		earliest[k] = earliest[k-1]
		if t := p.events.Times.Get(k); t.OK {
			earliest[k] = max(earliest[k], t.N)
		}
	}
	for k := p.Len; k >= 0; k-- {
		latest[k] = latest[k+1]
		t := p.events.Times.Get(k)
		switch {
		case t.WholeSeconds:
			latest[k] = min(latest[k], max(earliest[k], t.N+slack))
		case t.OK:
			latest[k] = earliest[k]
		}
	}
	return WallClock{earliest, latest}
}

// Span returns the times of the first and the last line of logs that have any.
func (x *Execution) Span() (first, last int64) {
	if x.KeepsOrder() {
		return x.inheritedSpan()
	}
	first, last = DistantFuture, DistantPast
	if x.Watch != nil && x.HasTimes() {
		first, last = x.Watch.From, x.Watch.To
	}
	for _, process := range x.Processes {
		from, to := process.Span()
		first, last = min(first, from), max(last, to)
	}
	return first, last
}

// Span returns the times of the process's first and last lines, by a clock that
// never steps back. With no times, first is greater than last.
func (p *Process) Span() (first, last int64) {
	first, last = DistantFuture, DistantPast
	for k, t := range p.events.Times {
		if !t.OK || p.events.Lifecycles.Get(k) == UnloggedCrash {
			continue
		}
		if first == DistantFuture {
			first = t.N
		}
		last = max(last, t.N)
	}
	return first, last
}

// RemarkOnClocks says what is assumed of the wall clocks, for an answer that rests on them.
func (x *Execution) RemarkOnClocks(remarks *diag.Remarks) {
	x.RemarkOnUnit(remarks)
	if first, last := x.Span(); first == last {
		remarks.Doubt(diag.Doubt{
			Sign:   "the logs span no time",
			Remedy: diag.Textf("if their wall clock is under another key, say which with --field time=PATH"),
		})
	}
	var coarse []string
	for p, process := range x.Processes {
		x.remarkOnStepBack(p, remarks)
		if slices.ContainsFunc(process.events.Times, func(t walltime.Time) bool { return t.WholeSeconds }) {
			coarse = append(coarse, process.Name)
		}
	}
	if coarse != nil && x.HasFineTimes() {
		const namesShown = 4
		remarks.Notes.Once("some times of %s are in whole seconds, "+
			"so those events may have come up to a second later than logged", textfmt.Names(coarse, namesShown))
	}
}

// remarkOnStepBack reports the furthest that a process's clock steps back.
func (x *Execution) remarkOnStepBack(p int, remarks *diag.Remarks) {
	// Threads cross by milliseconds. More than this means that the clock was set.
	const threadsCrossBy = time.Second
	process, clock := x.Processes[p], x.WallClocks()[p]
	var furthest time.Duration
	var at Event
	for k, t := range process.events.Times {
		step := Elapsed(t.N, clock.Earliest[k])
		isRounding := t.WholeSeconds && step < time.Second
		if t.OK && !isRounding && step > furthest {
			furthest, at = step, At(p, k)
		}
	}
	const cause = "the clock of %q steps back by %v, and is taken as standing still until it catches up"
	if furthest > threadsCrossBy {
		remarks.Warnings.Add(x.Pos(at), cause+"; if it was set, or the file holds several processes or runs, "+
			"answers that use times may be wrong", process.Name, furthest)
	} else if furthest > 0 {
		remarks.Notes.Add(x.Pos(at), cause, process.Name, furthest)
	}
}
