package trace

import (
	"slices"
	"time"

	"github.com/causal-debug/causal/internal/model/poset"
)

// timedEvent is an event with one of the bounds of its time.
type timedEvent struct {
	time  int64
	event Event
}

// OrderOf returns the order given by the messages that keep accepts, and by the
// wall clocks if Skew is set. It is nil if they contradict each other.
func (x *Execution) OrderOf(keep func(*Message) bool) *poset.Order {
	edges, points := x.Edges(keep), 0
	if x.Skew != nil {
		edges, points = x.appendTimeline(edges)
	}
	order, _ := poset.WithTimeline(x.Causal.Lens, points, edges)
	return order
}

// WithoutMarkers returns the order that the program would have had if no
// snapshot had been taken.
func (x *Execution) WithoutMarkers() *poset.Order {
	if !slices.ContainsFunc(x.Messages, func(m Message) bool { return m.Marker != "" && !m.Implied }) {
		return x.Order
	}
	return x.OrderOf(func(m *Message) bool { return m.Marker == "" || m.Implied })
}

// steps returns, sorted by time, the events at which each process's clock moves
// on: the first event of each earliest time, and the last of each latest time.
// The process's own order implies what the others' times would add.
func (x *Execution) steps() (firsts, lasts []timedEvent) {
	firstRuns, lastRuns := make([][]timedEvent, len(x.Processes)), make([][]timedEvent, len(x.Processes))
	for p, clock := range x.WallClocks() {
		n := x.Processes[p].Len
		firstRuns[p], lastRuns[p] = make([]timedEvent, 0, n), make([]timedEvent, 0, n)
		for k := 1; k <= n; k++ {
			if clock.Earliest[k] > clock.Earliest[k-1] {
				firstRuns[p] = append(firstRuns[p], timedEvent{clock.Earliest[k], At(p, k)})
			}
			if clock.Latest[k] < clock.Latest[k+1] {
				lastRuns[p] = append(lastRuns[p], timedEvent{clock.Latest[k], At(p, k)})
			}
		}
	}
	return mergeRuns(firstRuns), mergeRuns(lastRuns)
}

// mergeRuns merges sorted runs, of which there must be at least one. Ties keep the order of the runs.
func mergeRuns(runs [][]timedEvent) []timedEvent {
	if len(runs) == 1 {
		return runs[0]
	}
	a, b := mergeRuns(runs[:len(runs)/2]), mergeRuns(runs[len(runs)/2:])
	merged := make([]timedEvent, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		if b[0].time < a[0].time {
			merged = append(merged, b[0])
			b = b[1:]
		} else {
			merged = append(merged, a[0])
			a = a[1:]
		}
	}
	merged = append(merged, a...)
	return append(merged, b...)
}

// appendTimeline adds the edges that put e before f whenever e's latest time is more than Skew
// before f's earliest.
//
// An edge for each such pair would be quadratic, so they go through the timeline, an extra chain
// of points (see package poset). A sweep takes the events f in order of time, and adds a point
// whenever more events have fallen far enough behind. Those lead into the point, and it leads to
// f. So the past of the newest point is always exactly what is behind. A process needs only one
// edge into a point, from its last such event, and one out of it, to its first. That makes at
// most two edges an event, in O(events × log processes) time.
func (x *Execution) appendTimeline(edges []poset.Edge) (_ []poset.Edge, points int) {
	ahead, behind := x.steps()
	edges = slices.Grow(edges, len(behind)+len(ahead))
	timeline := len(x.Processes)
	type link struct{ point, edge int }
	into := make([]link, len(x.Processes)) // each process's last edge into the timeline
	outOf := make([]int, len(x.Processes)) // the last point that leads to each process
	for _, later := range ahead {
		nextPoint := points + 1
		for len(behind) > 0 && Elapsed(behind[0].time, later.time) > *x.Skew {
			e := behind[0].event
			behind = behind[1:]
			points = nextPoint
			if into[e.P].point == points {
				edges[into[e.P].edge].From = e
			} else {
				into[e.P] = link{point: points, edge: len(edges)}
				edges = append(edges, poset.Edge{From: e, To: At(timeline, points)})
			}
		}
		if f := later.event; outOf[f.P] < points {
			outOf[f.P] = points
			edges = append(edges, poset.Edge{From: At(timeline, points), To: f})
		}
	}
	return edges, points
}

// GreatestReversal returns the pair of events, one before the other by messages,
// whose times run backwards the most. No bound below that fits, and any other
// does: around a cycle, time would gain more at each step by the clocks than it
// could lose between two of them.
func (x *Execution) GreatestReversal() (earlier, later Event, by time.Duration) {
	clocks := x.WallClocks()
	latest := perEvent[Event](x) // the event with the greatest time in each one's past
	for _, e := range x.Causal.Between(x.Causal.Bottom(), x.Causal.Lens) {
		best := latest[e.P][e.K-1]
		consider := func(other Event) {
			if t := x.Time(other); t.OK && (best.K == 0 || t.N > x.Time(best).N) {
				best = other
			}
		}
		for _, edge := range x.Causal.Causes(e) {
			consider(latest[edge.From.P][edge.From.K])
		}
		consider(e)
		latest[e.P][e.K] = best
		if !x.Time(e).OK {
			continue
		}
		if reversal := Elapsed(clocks[e.P].Latest[e.K], x.Time(best).N); reversal > by {
			earlier, later, by = best, e, reversal
		}
	}
	return earlier, later, by
}

// Untimely returns an event outside cut and one inside it that the wall clocks
// put after it, if there are such.
func (x *Execution) Untimely(cut []int) (earlier, later Event, found bool) {
	if x.Skew == nil {
		return earlier, later, false
	}
	earlier, later, gap := x.ClockGap(cut)
	return earlier, later, gap > *x.Skew
}

// ClockGap returns the earliest event outside cut and the latest inside it. If
// the gap between them is positive, wall clocks must differ by that much for the
// run to have passed through cut.
func (x *Execution) ClockGap(cut []int) (outside, inside Event, gap time.Duration) {
	clocks := x.WallClocks()
	for p, process := range x.Processes {
		for k, t := range process.events.Times {
			switch {
			case !t.OK:
			case k <= cut[p] && (inside.K == 0 || t.N > x.Time(inside).N):
				inside = At(p, k)
			case k > cut[p] && (outside.K == 0 || clocks[p].Latest[k] < clocks[outside.P].Latest[outside.K]):
				outside = At(p, k)
			}
		}
	}
	if outside.K == 0 || inside.K == 0 {
		return outside, inside, 0
	}
	return outside, inside, Elapsed(clocks[outside.P].Latest[outside.K], x.Time(inside).N)
}
