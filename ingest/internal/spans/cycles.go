package spans

import "github.com/causal-debug/causal/internal/base/textfmt"

// goal is an event that is to be reached, and the message that its process waits for.
type goal struct {
	*event
	blocker *message
}

// breakCycles runs the processes as far as their messages allow. Where they wait
// for each other in a ring, it drops the least certain message of the ring.
//
// It is a depth-first search with a stack of goals, each of which waits for the next. A lane
// is waiting just while it has a goal on the stack, so to need such a lane is to close a
// ring. No event or receive is passed twice, so the cost is linear but for the rings.
func (f *forest) breakCycles() error {
	for _, l := range f.lanes {
		l.waiting = true
		for goals := []goal{{event: l.events[len(l.events)-1]}}; len(goals) > 0; {
			if err := f.poll.Tick(1); err != nil {
				return err
			}
			top := &goals[len(goals)-1]
			top.blocker = top.lane.advance(top.position)
			switch {
			case top.blocker == nil:
				top.lane.waiting = false
				goals = goals[:len(goals)-1]
			case !top.blocker.from.lane.waiting:
				top.blocker.from.lane.waiting = true
				goals = append(goals, goal{event: top.blocker.from})
			default:
				goals = f.breakRing(goals)
			}
		}
	}
	return nil
}

// breakRing takes goals whose last waits for the process of an earlier one, and returns those still to reach.
func (f *forest) breakRing(goals []goal) []goal {
	weakest := len(goals) - 1
	closing := goals[weakest].blocker.from.lane
	for i := weakest; goals[i].lane != closing; {
		i--
		if goals[i].blocker.isWeakerThan(goals[weakest].blocker) {
			weakest = i
		}
	}
	f.dropFromCycle(goals[weakest].blocker)
	for _, g := range goals[weakest+1:] {
		g.lane.waiting = false
	}
	return goals[:weakest+1]
}

// isWeakerThan puts a message that the clocks speak against first, and then the less certain kind.
func (m *message) isWeakerThan(other *message) bool {
	if m.doubted != other.doubted {
		return m.doubted
	}
	return m.certainty < other.certainty
}

// advance does the lane's events up to a position, and returns the message that stops it.
func (l *lane) advance(position int32) *message {
	for ; l.done < position; l.done++ {
		for e := l.events[l.done]; int(e.heard) < len(e.receives); e.heard++ {
			if m := e.receives[e.heard]; !m.dropped && m.from.lane.done < m.from.position {
				return m
			}
		}
	}
	return nil
}

func (f *forest) dropFromCycle(m *message) {
	m.dropped = true
	name := func(e *event) string { return textfmt.Clip(e.label(), 50) + " in " + textfmt.Safe(e.lane.name) }
	f.remarks.Warnings.Add(m.to.pos(), "dropped the %s from %s to %s, the least certain message of a cycle; "+
		"a clock stepped, or a span was timed loosely, so check those two", m.certainty, name(m.from), name(m.to))
}
