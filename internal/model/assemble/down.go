package assemble

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// placeDowns returns, for each process, the crashes that Options.Down gives it.
func (b *builder) placeDowns() ([][]unloggedCrash, error) {
	given := make([][]unloggedCrash, len(b.lanes))
	for i, down := range b.Down {
		if slices.Contains(b.Down[:i], down) {
			continue
		}
		p, crash, err := b.placeDown(down)
		if err == nil {
			given[p], err = b.addDown(p, given[p], crash)
		}
		if err != nil {
			return nil, diag.Errorf("--down %s: %w", textfmt.Safe(down), err)
		}
	}
	return given, nil
}

// placeDown finds where the crash that NAME or NAME@TIME stands for falls in its process.
func (b *builder) placeDown(down string) (p int, crash unloggedCrash, err error) {
	name, when, isTimed := b.splitDown(down)
	p, err = b.FindProcess(name)
	if err != nil {
		return 0, crash, err
	}
	lane := b.lanes[p]
	crash = unloggedCrash{label: "crash (--down)", isTimed: isTimed}
	if !isTimed {
		crash.after = lane.len()
		for _, t := range lane.events.Times {
			crash.time = laterOf(crash.time, t)
		}
		return p, crash, nil
	}
	crash.time, err = b.downTime(p, when)
	if err != nil {
		return 0, crash, err
	}
	crash.after = lane.positionAt(crash.time.N)
	if _, last := b.Span(); crash.time.N > last {
		b.Remarks.Notes.Once("--down %s is after the last line of the logs, at %s", textfmt.Safe(down), walltime.Format(last))
	}
	return p, crash, nil
}

// splitDown splits NAME@TIME. A name may have an @ of its own.
func (b *builder) splitDown(down string) (name, when string, isTimed bool) {
	at := strings.LastIndexByte(down, '@')
	if _, isProcess := b.Process(down); isProcess || at < 0 {
		return down, "", false
	}
	return down[:at], down[at+1:], true
}

// downTime reads the time at which process p is said to have crashed.
func (b *builder) downTime(p int, when string) (walltime.Time, error) {
	process := b.Processes[p]
	first, last := process.Span()
	if first > last {
		return walltime.Time{}, fmt.Errorf(`no event of %q has a "time"; give its name alone, for a crash after its last line`,
			process.Name)
	}
	runFirst, runLast := b.Span()
	t, err := walltime.ParseIn(when, runFirst, runLast)
	if err != nil {
		return walltime.Time{}, err
	}
	if t < first {
		return walltime.Time{}, fmt.Errorf("that is before the first line of %q, at %s; check the date and the zone",
			process.Name, walltime.Format(first))
	}
	// The user's time is exact. It is marked as coarse only to match logs in which all times are.
	wholeSeconds := t%int64(time.Second) == 0 && !b.HasFineTimes()
	return walltime.Time{N: t, OK: true, WholeSeconds: wholeSeconds}, nil
}

// positionAt returns the last position that the process reached by time t. An event
// with no time goes with the one before it, unless it is a start. That goes with the next.
func (l *Lane) positionAt(t int64) int {
	reached := 0
	goesWithNext := false
	for k := 1; k <= l.len(); k++ {
		own := l.events.Times.Get(k)
		if own.OK && own.N > t {
			break
		}
		isRestart := k > 1 && l.events.Lifecycles.Get(k) == trace.Start
		goesWithNext = !own.OK && (goesWithNext || isRestart)
		if !goesWithNext {
			reached = k
		}
	}
	return reached
}

// addDown adds a crash to those given for p. It becomes the only one of its life, so any that
// the log has there is made an ordinary event.
func (b *builder) addDown(p int, given []unloggedCrash, crash unloggedCrash) ([]unloggedCrash, error) {
	lane := b.lanes[p]
	born, next := lane.lifeAround(crash.after)
	if slices.ContainsFunc(given, func(other unloggedCrash) bool { return other.after >= born && other.after < next }) {
		return nil, diag.Errorf("another --down ends that life already, and the log shows no start between them; " +
			"keep one, or mark the start with a rule")
	}
	if lane.endsWith(crash) {
		return given, nil
	}
	for k := born; k < next; k++ {
		if lane.events.Lifecycles.Get(k).Ends() {
			lane.events.Lifecycles[k] = trace.Ordinary
		}
	}
	if linesAfter := next - 1 - crash.after; linesAfter > 0 {
		b.Remarks.Warnings.Add(b.Pos(trace.At(p, crash.after+1)),
			"%q logs %s after the time that --down gives, with no start before them; "+
				"check that time and its zone, or mark the start with a rule", lane.name, textfmt.Count(linesAfter, "more line"))
	}
	return append(given, crash), nil
}

// endsWith reports whether the lane's last line records this same crash.
func (l *Lane) endsWith(crash unloggedCrash) bool {
	if crash.after != l.len() || !l.events.Lifecycles.Get(crash.after).Ends() {
		return false
	}
	logged := l.events.Times.Get(crash.after)
	return !crash.isTimed || logged.OK && logged.N == crash.time.N
}

// lifeAround returns the positions of the last start at or before k, and of the first after it.
// They are 0, and one past the last event, where there is no such start.
func (l *Lane) lifeAround(k int) (born, next int) {
	born, next = k, k+1
	for born > 0 && l.events.Lifecycles.Get(born) != trace.Start {
		born--
	}
	for next <= l.len() && l.events.Lifecycles.Get(next) != trace.Start {
		next++
	}
	return born, next
}
