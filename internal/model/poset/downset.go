package poset

import "slices"

// DownSet is a consistent cut that only grows.
//
// To take in an event it moves that event's process forward, until it meets an edge
// from an event that is still outside. That cause becomes a goal on a stack, and is
// taken in first, as in a depth-first topological sort. The set is therefore consistent
// after every step. No edge is looked at again once it is satisfied, so all its growth
// together costs one pass over the edges.
type DownSet struct {
	Cut []int
	// OnAdvance, if set, is told of each growth of one process. Growths come
	// in an order that agrees with happened-before.
	OnAdvance func(p, from, to int)

	onAnyAdvance func(p, from, to int) // of the timeline too

	order   *Order
	reached []int // Cut, then the timeline's position
	next    []int // first edge of In not known to be satisfied
	goals   []Event
	waiting []bool // has a goal on the stack
}

// NewDownSet starts at the initial cut.
func (o *Order) NewDownSet() *DownSet {
	n := len(o.Lens)
	reached := make([]int, len(o.Chains))
	return &DownSet{
		Cut:     reached[:n:n],
		order:   o,
		reached: reached,
		next:    make([]int, len(reached)),
		waiting: make([]bool, len(reached)),
	}
}

// Raise adds p's first k events and all their causes.
func (d *DownSet) Raise(p, k int) { d.raise(p, k) }

// raise returns a cycle if it meets one, which only New can.
func (d *DownSet) raise(p, k int) []Edge {
	if d.reached[p] >= k {
		return nil
	}
	d.push(Event{int32(p), int32(k)})
	for len(d.goals) > 0 {
		goal := d.goals[len(d.goals)-1]
		blocker, blocked := d.advance(goal)
		switch {
		case !blocked:
			d.goals = d.goals[:len(d.goals)-1]
			d.waiting[goal.P] = false
		case d.waiting[blocker.P]:
			return d.cycleThrough(blocker.P)
		default:
			d.push(blocker)
		}
	}
	return nil
}

func (d *DownSet) push(goal Event) {
	d.goals = append(d.goals, goal)
	d.waiting[goal.P] = true
}

// advance moves goal's process towards it, and returns the cause that stops it.
func (d *DownSet) advance(goal Event) (blocker Event, blocked bool) {
	p, to := int(goal.P), int(goal.K)
	for in := d.order.In[p]; d.next[p] < len(in) && in[d.next[p]].To.K <= goal.K; d.next[p]++ {
		e := in[d.next[p]]
		ownEarlier := e.From.P == e.To.P && e.From.K < e.To.K
		if !ownEarlier && int(e.From.K) > d.reached[e.From.P] {
			to = int(e.To.K) - 1
			blocker, blocked = e.From, true
			break
		}
	}
	if from := d.reached[p]; to > from {
		d.reached[p] = to
		if d.onAnyAdvance != nil {
			d.onAnyAdvance(p, from, to)
		}
		if d.OnAdvance != nil && p < len(d.Cut) {
			d.OnAdvance(p, from, to)
		}
	}
	return blocker, blocked
}

// cycleThrough returns the edges at which the goals are stuck, from the latest back to p's.
func (d *DownSet) cycleThrough(p int32) []Edge {
	var cycle []Edge
	for _, goal := range slices.Backward(d.goals) {
		cycle = append(cycle, d.order.In[goal.P][d.next[goal.P]])
		if goal.P == p {
			break
		}
	}
	return cycle
}

// Above returns the least consistent cut that contains cut.
func (o *Order) Above(cut []int) []int {
	d := o.NewDownSet()
	for p, k := range cut {
		d.Raise(p, k)
	}
	return d.Cut
}

// Below returns the greatest consistent cut that cut contains. It drops each
// event whose cause is outside, which may put further causes outside. An edge is
// passed once, when its From leaves the cut.
func (o *Order) Below(cut []int) []int {
	cut = slices.Concat(cut, o.Chains[len(o.Lens):])
	kept := make([]int, len(cut))      // edges of Out whose From may still be in
	pending := make([]int32, len(cut)) // chains that have shrunk since their edges were looked at
	for p := range cut {
		kept[p] = len(o.Out[p])
		pending[p] = int32(p)
	}
	for len(pending) > 0 {
		p := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for ; kept[p] > 0 && int(o.Out[p][kept[p]-1].From.K) > cut[p]; kept[p]-- {
			if to := o.Out[p][kept[p]-1].To; int(to.K) <= cut[to.P] {
				cut[to.P] = int(to.K) - 1
				pending = append(pending, to.P)
			}
		}
	}
	return slices.Clip(cut[:len(o.Lens)])
}

// Vector returns e's vector timestamp.
func (o *Order) Vector(e Event) []int {
	d := o.NewDownSet()
	d.Raise(int(e.P), int(e.K))
	return d.Cut
}

// RunThrough returns a run that does the given events in their order, and every
// other event as late as that allows.
func (o *Order) RunThrough(milestones []Event) []Event {
	return o.PathThrough(o.Bottom(), milestones, o.Lens)
}

// PathThrough is RunThrough from one consistent cut to a later one. The milestones must lie between them.
func (o *Order) PathThrough(start []int, milestones []Event, end []int) []Event {
	run := make([]Event, 0, Level(end)-Level(start))
	d := o.NewDownSet()
	for p, k := range start {
		d.Raise(p, k)
	}
	d.OnAdvance = func(p, from, to int) {
		for k := from + 1; k <= to; k++ {
			run = append(run, Event{int32(p), int32(k)})
		}
	}
	for _, e := range milestones {
		d.Raise(int(e.P), int(e.K))
	}
	return append(run, o.Between(d.Cut[:len(end)], end)...)
}
