package spans

import (
	"cmp"
	"slices"

	"github.com/causal-debug/causal/internal/base/textfmt"
)

// lane is one instance's events, in order.
type lane struct {
	name     string
	events   []*event
	logs     []*Span // until they are among the events
	hasSpans bool

	done    int32 // how many events breakCycles has passed
	waiting bool
}

// makeLanes gives each instance a lane with its events in order.
func (f *forest) makeLanes() error {
	var all []*instance
	laneOf := func(s *Span) *lane {
		if s.lane == nil {
			s.lane = &lane{}
			all = append(all, s.instance)
		}
		return s.lane
	}
	for _, s := range f.spans {
		l := laneOf(s)
		l.events = append(l.events, &s.first)
		l.hasSpans = true
		if s.end.OK {
			l.events = append(l.events, &s.last)
		}
	}
	for _, s := range f.logs {
		l := laneOf(s)
		l.logs = append(l.logs, s)
	}
	f.nameLanes(all)
	for _, in := range all {
		l := in.lane
		if err := f.poll.Tick(len(l.events) + len(l.logs)); err != nil {
			return err
		}
		slices.SortFunc(l.events, compareEvents)
		l.number()
		f.insertLogs(l)
		f.lanes = append(f.lanes, l)
	}
	slices.SortFunc(f.lanes, func(a, b *lane) int { return textfmt.Natural(a.name, b.name) })
	return nil
}

// compareEvents orders by time. At one time, ends go before starts, so that spans which only
// touch do not overlap, and the tour decides the rest.
func compareEvents(a, b *event) int {
	switch {
	case a.time != b.time:
		return cmp.Compare(a.time, b.time)
	case a.early == b.early:
		return cmp.Compare(a.tour, b.tour)
	case a.early:
		return -1
	}
	return 1
}

// number gives each event its position, from 1.
func (l *lane) number() {
	for i, e := range l.events {
		e.position = int32(i + 1)
	}
}
