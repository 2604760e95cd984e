package oracle

import (
	"fmt"
	"slices"
)

// Events returns every event, by process.
func (x *Execution) Events() (events []Event) {
	for p, n := range x.Lens {
		for k := 1; k <= n; k++ {
			events = append(events, Event{p, k})
		}
	}
	return events
}

// causes returns the events directly before e.
func (x *Execution) causes(e Event) (causes []Event) {
	if e.Index > 1 {
		causes = append(causes, Event{e.Process, e.Index - 1})
	}
	for _, m := range x.Messages {
		if m.Received[e.Process] == e.Index {
			causes = append(causes, m.Send)
		}
	}
	for other, t := range x.Standing {
		if own, timed := x.Standing[e]; timed && own-t > x.Skew {
			causes = append(causes, other)
		}
	}
	return causes
}

// past adds e and all that happened before it to a set.
func (x *Execution) past(e Event, set map[Event]bool) map[Event]bool {
	if !set[e] {
		set[e] = true
		for _, cause := range x.causes(e) {
			x.past(cause, set)
		}
	}
	return set
}

// Before reports whether a happened before b.
func (x *Execution) Before(a, b Event) bool { return a != b && x.past(b, map[Event]bool{})[a] }

// Vector counts each process's events in e's past.
func (x *Execution) Vector(e Event) []int {
	vector := make([]int, len(x.Lens))
	for earlier := range x.past(e, map[Event]bool{}) {
		vector[earlier.Process]++
	}
	return vector
}

// Lamport returns the length of the longest chain that ends in e.
func (x *Execution) Lamport(e Event) int {
	times := map[Event]int{}
	for _, next := range x.made {
		times[next] = 1
		for _, cause := range x.causes(next) {
			times[next] = max(times[next], times[cause]+1)
		}
	}
	return times[e]
}

// Crossing is a message between its send and one recipient.
type Crossing struct {
	*Message
	Recipient int
}

func (x *Execution) crossings(cut []int, sent bool) (found []Crossing) {
	for _, m := range x.Messages {
		for _, to := range m.To {
			received := m.Received[to] > 0 && m.Received[to] <= cut[to]
			isSent := m.Send.Index <= cut[m.Send.Process]
			if isSent == sent && received != sent && (!sent || x.concerns(m, to)) {
				found = append(found, Crossing{m, to})
			}
		}
	}
	return found
}

// InTransit returns what is sent in cut and not received in it.
func (x *Execution) InTransit(cut []int) []Crossing { return x.crossings(cut, true) }

// Orphans returns what is received in cut and not sent in it.
func (x *Execution) Orphans(cut []int) []Crossing { return x.crossings(cut, false) }

// Cuts returns every cut, consistent or not, in lexical order.
func (x *Execution) Cuts() [][]int {
	cuts := [][]int{nil}
	for _, n := range x.Lens {
		var longer [][]int
		for _, cut := range cuts {
			for k := 0; k <= n; k++ {
				longer = append(longer, append(slices.Clone(cut), k))
			}
		}
		cuts = longer
	}
	return cuts
}

// Consistent reports whether cut holds the causes of all that it holds.
func (x *Execution) Consistent(cut []int) bool {
	for outside, early := range x.Standing {
		for inside, late := range x.Standing {
			if outside.Index > cut[outside.Process] && inside.Index <= cut[inside.Process] && late-early > x.Skew {
				return false
			}
		}
	}
	return len(x.Orphans(cut)) == 0
}

// Runs returns every order of the events that agrees with happened-before, in
// lexical order of processes.
func (x *Execution) Runs() (runs [][]Event) {
	var extend func(run []Event, cut []int)
	extend = func(run []Event, cut []int) {
		if slices.Equal(cut, x.Lens) {
			runs = append(runs, slices.Clone(run))
		}
		for p := range cut {
			cut[p]++
			if cut[p] <= x.Lens[p] && x.Consistent(cut) {
				extend(append(run, Event{p, cut[p]}), cut)
			}
			cut[p]--
		}
	}
	extend(nil, make([]int, len(x.Lens)))
	return runs
}

// Below reports whether one cut is contained in another.
func Below(a, b []int) bool {
	for p := range a {
		if a[p] > b[p] {
			return false
		}
	}
	return true
}

// Lattice returns every consistent cut, in lexical order.
func (x *Execution) Lattice() [][]int {
	return slices.DeleteFunc(x.Cuts(), func(cut []int) bool { return !x.Consistent(cut) })
}

// Definitely reports whether every run passes through a state where holds is
// true. holds goes with lattice, which is in lexical order.
func (x *Execution) Definitely(lattice [][]int, holds []bool) bool {
	avoiding := map[string]bool{}
	for i, cut := range lattice {
		reached := i == 0
		for p := range cut {
			before := slices.Clone(cut)
			before[p]--
			reached = reached || avoiding[fmt.Sprint(before)]
		}
		avoiding[fmt.Sprint(cut)] = reached && !holds[i]
	}
	return !avoiding[fmt.Sprint(x.Lens)]
}

// StatesOf returns the states that a run passes through, or nil if it is no run.
func (x *Execution) StatesOf(run []Event) [][]int {
	states := [][]int{make([]int, len(x.Lens))}
	for _, e := range run {
		cut := slices.Clone(states[len(states)-1])
		cut[e.Process]++
		if cut[e.Process] != e.Index || !x.Consistent(cut) {
			return nil
		}
		states = append(states, cut)
	}
	if !slices.Equal(states[len(states)-1], x.Lens) {
		return nil
	}
	return states
}
